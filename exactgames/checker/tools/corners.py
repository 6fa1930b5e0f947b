"""Multilinear functions, by their values at the corners of a box. The first axis is slowest."""

from collections.abc import Sequence
from math import lcm
from typing import Literal, NamedTuple

from ..core.cases import Limit
from ..core.payoffs import Number, Payoff, table_of

Kind = Literal["zero", "mixed", "one"]  # of a strategy
SIGNS = {"zero": [-1], "mixed": [1, -1], "one": [1]}  # what each demands: sign * D >= 0
# Several rationals, as integers over one positive denominator. Fractions would be far slower.
Values = tuple[list[int], int]
Corners = tuple[list[int], list[int], int]  # the payoff of action 0, the gain, and their unit
Axes = Sequence[object]


class Function(NamedTuple):
    axes: list[str]
    corners: list[Number]


def rearranged(corners: Sequence[Number], old: Axes, new: Axes) -> list[Number]:
    """The same function over more axes, or in another order."""
    indices = [0]
    for axis in reversed(new):
        bit = 1 << (len(old) - 1 - old.index(axis)) if axis in old else 0
        indices += [index + bit for index in indices]
    return [corners[index] for index in indices]


def without_idle_axes(axes: Sequence[str], corners: list[Number]) -> Function:
    kept: list[str] = []
    for axis in reversed(axes):  # each in turn is the last, and becomes the first if it is kept
        lows, highs = corners[::2], corners[1::2]
        kept, corners = (kept, lows) if lows == highs else ([axis, *kept], lows + highs)
    return Function(kept, corners)


def whole_corners(payoffs: Sequence[Payoff]) -> Corners:
    """At all pure profiles."""
    tables = [table_of(payoff) for payoff in payoffs]
    unit = lcm(*[payoff.denominator for table in tables for payoff in table])
    zero, one = ([int(payoff * unit) for payoff in table] for table in tables)
    return zero, [b - a for a, b in zip(zero, one, strict=True)], unit


def restricted(values: list[int], ends: Values) -> list[int]:
    """Put these ends in place of the last axis, which becomes the first.

    A line with the values a at 0 and b at 1 is (a*(unit - end) + b*end)/unit at end/unit. So the
    results' denominator has gained the factor `unit`.
    """
    (tops, unit), evens = ends, range(0, len(values), 2)
    return [(unit - end) * values[i] + end * values[i + 1] for end in tops for i in evens]


def contradict(limits: Sequence[Limit]) -> bool:
    """Whether no number keeps to both some lower and some upper limit."""
    pairs = [(low, high) for low in limits for high in limits if low.sign > high.sign]
    return any(a.level > b.level or a.level == b.level and (a.strict or b.strict) for a, b in pairs)
