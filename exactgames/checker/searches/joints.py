"""Section "Joint bounds": several players on one box, with their conditions multiplied in."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm

from ..core.errors import Rejected
from ..core.syntax import Rational
from ..tools.corners import Function, rearranged, without_idle_axes
from ..tools.multipliers import multiplied
from .shares import Neighborhood
from .sides import ANYTHING, Sides, reaches_zero

Joint = Mapping[str, Sequence[Rational]]  # each player's multipliers
Neighborhoods = Mapping[str, Neighborhood]
MOST_AXES = 12


def joint_function(
    players: Neighborhoods, joint: Joint, box: Sides, with_payoffs: bool
) -> tuple[Function, bool]:
    """The multiplied gains and margins, each at least 0 at an admissible equilibrium in the box.
    With the weighted payoffs added, it is at least their sum there. Also whether one is strict.
    """
    terms, is_strict = [], False
    for name, multipliers in joint.items():
        player, (kind, *other_kinds) = players[name], box.get(name, ANYTHING).kinds
        term = multiplied(name, None if other_kinds else kind, player.limits, multipliers)
        zero, gains, unit = player.corners(box)
        of_payoff = term.of_payoff + player.weight * with_payoffs
        # For the kind one, P is the payoff of action 0 plus the gain.
        factors = of_payoff, term.of_gain + of_payoff * (kind == "one"), term.constant * unit
        common = lcm(*(factor.denominator for factor in factors))
        a, b, c = (int(factor * common) for factor in factors)
        values = [a * payoff + b * gain + c for payoff, gain in zip(zero, gains, strict=True)]
        terms.append((*without_idle_axes(player.axes(box), values), unit * common))
        is_strict = is_strict or term.is_strict
    axes = list(dict.fromkeys(axis for own_axes, _, _ in terms for axis in own_axes))
    if len(axes) > MOST_AXES:
        raise Rejected(f"a joint bound has {len(axes)} axes, but at most {MOST_AXES} are allowed")
    whole = lcm(*(unit for _, _, unit in terms))
    columns = [rearranged([x * (whole // unit) for x in xs], own, axes) for own, xs, unit in terms]
    corners = [Fraction(sum(row), whole) for row in zip(*columns, strict=True)]
    return Function(axes, corners), is_strict


def refutes(players: Neighborhoods, joint: Joint, box: Sides) -> bool:
    """At an admissible equilibrium the function is >= 0, and > 0 if it has a strict margin."""
    (axes, corners), is_strict = joint_function(players, joint, box, with_payoffs=False)
    sides = [box.get(axis, ANYTHING) for axis in axes]
    return max(corners) <= 0 if is_strict else not reaches_zero(corners, sides)
