"""Section "Joint bounds": several players on one box, with their conditions multiplied in."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import lcm
from operator import add

from ..arithmetic.polynomials import Rational
from ..errors import Rejected, quote
from .model import ANYTHING, Limit, Multipliers
from .multilinear import Function, over, without_idle_axes
from .outlooks import Outlook, Sides, reaches_zero

MOST_AXES = 12


def joint_function(
    outlooks: Mapping[str, Outlook], joint: Multipliers, box: Sides, with_payoffs: bool
) -> Function:
    """The multiplied gains and margins, each at least 0 at an admissible equilibrium in the box.
    With the weighted payoffs added, it is at least their sum there.
    """
    terms = [term_of(outlooks[name], joint[name], box, with_payoffs) for name in joint]
    axes = list(dict.fromkeys(axis for term in terms for axis in term.axes))
    if len(axes) > MOST_AXES:
        raise Rejected(f"a joint bound has {len(axes)} axes, but at most {MOST_AXES} are allowed")
    unit = lcm(*(corner.denominator for term in terms for corner in term.corners))
    columns = (
        over(Function(its, [int(x * unit) for x in corners]), axes) for its, corners in terms
    )
    return Function(axes, [Fraction(sum(row), unit) for row in zip(*columns, strict=True)])


def term_of(
    outlook: Outlook,
    multipliers: tuple[Rational, Rational, Rational],
    box: Sides,
    with_payoff: bool,
) -> Function:
    of_gain, *of_limits = multipliers
    kind, *other_kinds = box.get(outlook.name, ANYTHING).kinds
    wrong_sign = of_gain > 0 if kind == "zero" else of_gain < 0 and kind == "one"
    if other_kinds or wrong_sign or min(of_limits) < 0:
        raise Rejected(
            f"a multiplier of {quote(outlook.name)} has a sign that its side does not allow"
        )
    # The term is of_payoff * P + of_gain * D + constant.
    of_payoff, constant = outlook.weight if with_payoff else 0, Fraction(0)
    for sign, multiplier in zip((1, -1), of_limits, strict=True):
        if multiplier:
            of_payoff += multiplier * sign
            constant -= multiplier * sign * tightest(outlook, sign).level
    zero, gains, unit = outlook.corners(box)
    payoffs = list(map(add, zero, gains)) if kind == "one" else zero
    factors = of_payoff, of_gain, constant * unit
    common = lcm(*(factor.denominator for factor in factors))
    a, b, c = (int(factor * common) for factor in factors)
    values = [a * payoff + b * gain + c for payoff, gain in zip(payoffs, gains, strict=True)]
    axes, (values,) = without_idle_axes(outlook.axes(box), values)
    return Function(axes, [Fraction(value, unit * common) for value in values])


def tightest(outlook: Outlook, sign: int) -> Limit:
    if not (limits := [limit for limit in outlook.limits if limit.sign == sign]):
        raise Rejected(
            f"a multiplier of {quote(outlook.name)} is for a limit that it does not have"
        )
    return max(limits, key=lambda limit: (sign * limit.level, limit.strict))


def refutes(outlooks: Mapping[str, Outlook], joint: Multipliers, box: Sides) -> bool:
    """At an admissible equilibrium the function is >= 0, and > 0 if it has a strict margin."""
    axes, corners = joint_function(outlooks, joint, box, with_payoffs=False)
    is_strict = any(
        multiplier and tightest(outlooks[name], sign).strict
        for name, (_, *of_limits) in joint.items()
        for sign, multiplier in zip((1, -1), of_limits, strict=True)
    )
    return (
        max(corners) <= 0
        if is_strict
        else not reaches_zero(corners, [box.get(a, ANYTHING) for a in axes])
    )
