"""Section "Rule 2", by the track test: for boxes that leave one degree of freedom.

The slack is then a rational function of one position, from 0 at a cell's low end to 1 at its high
end. Every denominator here is positive where it is used, so the numerator has the slack's sign.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import count

from ..arithmetic.polynomials import Rational, add, multiply, nonnegative_on, trimmed
from .boxes import Box
from .corners import top
from .model import Curve, Table, Values

Line = tuple[int, int]  # its values at 0 and at 1


def line_of(values: Values) -> Curve:
    """The linear function with these values at 0 and 1, or the constant if there is one value."""
    ends, unit = values
    return trimmed([ends[0], ends[-1] - ends[0]]), [unit]


def plus(f: Curve, g: Curve, sign: int = 1) -> Curve:
    (f_top, f_bottom), (g_top, g_bottom) = f, g
    signed = [sign * coefficient for coefficient in g_top]
    return add(multiply(f_top, g_bottom), multiply(signed, f_bottom)), multiply(f_bottom, g_bottom)


def times(f: Curve, g: Curve) -> Curve:
    (f_top, f_bottom), (g_top, g_bottom) = f, g
    return multiply(f_top, g_top), multiply(f_bottom, g_bottom)


def after(f: Curve, inner: Curve) -> Curve:
    """f(inner), by Horner's rule on both parts, with one power of inner's denominator cleared."""
    (f_top, f_bottom), (inner_top, inner_bottom) = f, inner
    numerator: list[int] = []
    denominator: list[int] = []
    power = [1]
    for k in reversed(range(max(map(len, f)))):
        numerator = add(multiply(numerator, inner_top), multiply(f_top[k : k + 1], power))
        denominator = add(multiply(denominator, inner_top), multiply(f_bottom[k : k + 1], power))
        power = multiply(power, inner_bottom)
    return numerator, denominator


def bound_of(child: Table, above: int, own: int) -> Curve:
    """A child's curve replaces its entry. At most one of the two cells may be an interval."""
    return child.curves.get((above, own)) or line_of(child.rows[above][own])


def unlisted_bound(child: Table, above: int) -> Curve:
    cell, *others = child.rows[above]
    if not others and cell % 2 == 0:
        return bound_of(child, above, cell)
    (start, unit), (stop, stop_unit) = top(child, above, 0), top(child, above, above % 2)
    return line_of(([start * stop_unit, stop * unit], unit * stop_unit))


def passes_track_test(
    bound: Curve,
    table: Table,
    listed: Sequence[Table],
    unlisted: Sequence[Table],
    own: int,
    weight: Rational,
    box: Box,
) -> bool:
    """With `bound` in the entry's place."""
    axes = len(box.gains).bit_length() - 1
    if axes > (0 if own % 2 else 2 if box.kind == "mixed" else 1):
        return False
    # All of the slack but -weight * P is a sum of functions of one position each: one for each
    # axis, or else for the own cell. What is constant goes to the first.
    terms = [line_of(([0], 1))] * max(axes, 1)
    terms[0] = plus(bound, line_of(([table.offset.numerator], table.offset.denominator)))
    next_axis = count(box.above % 2)
    for child, cell in zip(listed, box.below, strict=True):
        axis = next(next_axis) if cell % 2 else 0
        terms[axis] = plus(terms[axis], bound_of(child, own, cell), -1)
    for child in unlisted:
        terms[0] = plus(terms[0], unlisted_bound(child, own), -1)
    costs = [-weight.numerator * payoff for payoff in box.payoffs], weight.denominator * box.unit
    if axes == 2:
        return holds_on_two_axes(terms, costs, box.gains)
    signs = {"zero": [-1], "mixed": [1, -1], "one": [1]}[box.kind]
    demands = [(sign * box.gains[0], sign * box.gains[-1]) for sign in signs]
    return is_nonnegative_where(plus(terms[0], line_of(costs)), demands)


def holds_on_two_axes(terms: Sequence[Curve], costs: Values, gains: Sequence[int]) -> bool:
    """The table's last row. With D(s, 0) = first and D(s, 1) = last, D is 0 at t = first/drop."""
    if gains[0] < gains[1]:  # -D has the same zeros
        gains = [-gain for gain in gains]
    first, last = (gains[0], gains[2]), (gains[1], gains[3])
    drop = [a - b for a, b in zip(first, last, strict=True)]
    if min(drop) <= 0:
        return False
    (t_top, _), (t_bottom, _) = line_of((list(first), 1)), line_of((drop, 1))
    t, (corners, unit), (of_s, of_t) = (t_top, t_bottom), costs, terms
    at_0, at_1 = line_of((corners[::2], unit)), line_of((corners[1::2], unit))
    slack = plus(plus(at_0, times(plus(at_1, at_0, -1), t)), plus(of_s, after(of_t, t)))
    # As drop > 0, t is in [0, 1] just where first >= 0 >= last.
    return is_nonnegative_where(slack, [first, (-last[0], -last[1])])


def is_nonnegative_where(slack: Curve, demands: Sequence[Line]) -> bool:
    """On the part of [0, 1] where all these lines are at least 0."""
    low: Rational = 0
    high: Rational = 1
    for start, stop in demands:
        if start < 0 and stop < 0:
            return True
        if start < 0:
            low = max(low, Fraction(start, start - stop))
        elif stop < 0:
            high = min(high, Fraction(start, start - stop))
    numerator, _ = slack
    return low > high or nonnegative_on(numerator, low, high)
