"""Section "Multipliers": a player's conditions, multiplied so that none is below 0."""

from collections.abc import Sequence
from typing import NamedTuple

from ..core.cases import Limit
from ..core.errors import Rejected, quote
from ..core.syntax import Rational
from .corners import Kind


class Multiplied(NamedTuple):
    """of_payoff * P + of_gain * D + constant, which is at least 0 at an admissible equilibrium."""

    of_payoff: Rational
    of_gain: Rational
    constant: Rational
    is_strict: bool  # then it is above 0 there


def multiplied(
    name: str, kind: Kind | None, limits: Sequence[Limit], multipliers: Sequence[Rational]
) -> Multiplied:
    """Those of the gain, and of the margins of the lower and the upper limit. It needs a kind."""
    of_gain, *of_limits = multipliers
    wrong_sign = of_gain > 0 if kind == "zero" else of_gain < 0 and kind == "one"
    if kind is None or wrong_sign or min(of_limits) < 0:
        raise Rejected(f"a multiplier of {quote(name)} has a sign that its side does not allow")
    of_payoff: Rational = 0
    constant: Rational = 0
    is_strict = False
    for sign, multiplier in zip((1, -1), of_limits, strict=True):
        own = [(sign * limit.level, limit.strict) for limit in limits if limit.sign == sign]
        if multiplier and not own:
            raise Rejected(f"a multiplier of {quote(name)} is for a limit that it does not have")
        if multiplier:
            level, strict = max(own)  # the tightest, whose margin is sign * P - level
            of_payoff, constant = of_payoff + multiplier * sign, constant - multiplier * level
            is_strict = is_strict or strict
    return Multiplied(of_payoff, of_gain, constant, is_strict)
