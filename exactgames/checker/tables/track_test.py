"""Section "Rule 2", by the track test: for boxes that leave one degree of freedom.

The slack is then a rational function of one position, from 0 at a cell's low end to 1 at its high
end. Every denominator here is positive where it is used, so the numerator has the slack's sign.
"""

from collections.abc import Sequence
from fractions import Fraction

from ..tools.corners import SIGNS, Values
from ..tools.polynomials import multiply, nonnegative_on
from .curves import after, line_of, minus
from .reading import Curve, Table, over_one_unit
from .steps import LiveBox, TableStep, top


def curve_or_line(child: Table, above: int, own: int) -> Curve:
    """A child's curve replaces its entry. At most one of the two cells may be an interval."""
    return child.curves.get((above, own)) or line_of(child.rows[above][own])


def passes_track_test(curve: Curve | None, step: TableStep, own: int, box: LiveBox) -> bool:
    """For the box's entry, or for a curve in its place."""
    axes = len(box.gains).bit_length() - 1
    if axes > (0 if own % 2 else 2 if box.kind == "mixed" else 1):
        return False
    # All of the slack but weight * P is a sum of functions of one position each: one for each
    # axis, or else for the own cell. What is constant goes to the first.
    bound = curve or line_of(step.table.rows[box.above][own])
    terms = [minus(bound, ([-step.offset.numerator], [step.offset.denominator])), ([], [1])]
    axis = box.above % 2
    for child, cell in zip(step.listed, box.below, strict=True):
        at, axis = (axis, axis + 1) if cell % 2 else (0, axis)
        terms[at] = minus(terms[at], curve_or_line(child, own, cell))
    for child in step.unlisted:
        cell, *others = child.rows[own]
        tops = over_one_unit([top(child, own, end).as_integer_ratio() for end in (0, own % 2)])
        owed = line_of(tops) if others or cell % 2 else curve_or_line(child, own, cell)
        terms[0] = minus(terms[0], owed)
    (payoffs, unit), weight = box.payoffs, step.weight
    earned = [weight.numerator * payoff for payoff in payoffs], weight.denominator * unit
    if axes == 2:
        return holds_on_two_axes(terms, earned, box.gains)
    demands = [(sign * box.gains[0], sign * box.gains[-1]) for sign in SIGNS[box.kind]]
    return is_nonnegative_where(minus(terms[0], line_of(earned)), demands)


def holds_on_two_axes(terms: Sequence[Curve], earned: Values, gains: Sequence[int]) -> bool:
    """With D(s, 0) = first and D(s, 1) = last, D is 0 at t = first/(first - last)."""
    if gains[0] < gains[1]:  # -D has the same zeros
        gains = [-gain for gain in gains]
    first, drop = [gains[0], gains[2]], [gains[0] - gains[1], gains[2] - gains[3]]
    if min(drop) <= 0:
        return False
    t = line_of((first, 1))[0], line_of((drop, 1))[0]
    at_0, at_1 = (line_of((earned[0][end::2], earned[1])) for end in (0, 1))
    rise = minus(at_1, at_0)  # so weight * P is at_0 + rise * t
    owed = minus((multiply(rise[0], t[0]), multiply(rise[1], t[1])), after(terms[1], t))
    # As drop > 0, t is in [0, 1] just where first >= 0 >= last.
    return is_nonnegative_where(minus(minus(terms[0], at_0), owed), [first, [-gains[1], -gains[3]]])


def is_nonnegative_where(slack: Curve, demands: Sequence[Sequence[int]]) -> bool:
    """On the part of [0, 1] where these lines, given at 0 and at 1, are all at least 0."""
    if any(start < 0 and stop < 0 for start, stop in demands):
        return True
    low = max((Fraction(a, a - b) for a, b in demands if a < 0), default=0)
    high = min((Fraction(a, a - b) for a, b in demands if b < 0), default=1)
    return low > high or nonnegative_on(slack[0], low, high)
