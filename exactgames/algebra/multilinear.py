"""Multilinear functions, held as tables of their values on {0, 1}^k, first variable highest."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from flint import fmpq

from exactgames.numbers.rational import ONE, ZERO

T = TypeVar("T")


def evaluate(table: Sequence[Any], point: Sequence[T]) -> T:
    """The value at a point, whose coordinates may lie in any ring that holds the rationals.

    >>> evaluate([fmpq(0), fmpq(3), fmpq(0), fmpq(2)], [fmpq(1, 2), fmpq(1)])
    5/2
    """
    for x in point:
        half = len(table) >> 1
        if type(x) is fmpq and (not x or x == ONE):  # most strategies are pure
            table = table[half:] if x else table[:half]
        else:
            table = [a + (b - a) * x for a, b in zip(table[:half], table[half:], strict=True)]
    value: T = table[0]
    return value


def corner_values(table: Sequence[fmpq], box: Sequence[Sequence[fmpq]]) -> Sequence[fmpq]:
    """The values on a grid, such as a box's corners, in the order of `itertools.product(*box)`.

    With every side a point or a pair of ends, the result is again a table: that of the function
    on the box, over the sides that are not points.

    >>> corner_values([fmpq(0), fmpq(3), fmpq(0), fmpq(2)], [[fmpq(1, 2)], [fmpq(0), fmpq(1)]])
    [0, 5/2]
    """
    for side in reversed(box):
        lows, highs = table[::2], table[1::2]
        spread: list[fmpq] = []
        for x in side:
            if not x:
                spread += lows
            elif x == ONE:
                spread += highs
            else:
                spread += [a + (b - a) * x for a, b in zip(lows, highs, strict=True)]
        table = spread
    return table


def rearranged(table: Sequence[T], old: Sequence[int], new: Sequence[int]) -> list[T]:
    """Re-index a table from the variables `old` to `new`.

    Variables that are only in `new` have no effect. Those only in `old` are set to 0.

    >>> rearranged("abcd", [7, 8], [8, 7])
    ['a', 'c', 'b', 'd']
    """
    indices = [0]
    for variable in reversed(new):
        step = 1 << (len(old) - 1 - old.index(variable)) if variable in old else 0
        indices += [index + step for index in indices]
    return [table[index] for index in indices]


def depends_on(table: Sequence[object], position: int) -> bool:
    """Whether the variable at `position` ever changes the value."""
    step = len(table) >> (position + 1)
    return any(table[i] != table[i + step] for i in range(len(table)) if not i & step)


def without_idle(table: Sequence[T], variables: Sequence[int]) -> tuple[list[T], list[int]]:
    """Drop the variables that never change the value. The first variable is the highest bit.

    >>> without_idle("abab", [7, 8])
    (['a', 'b'], [8])
    """
    values, kept = list(table), []
    for variable in reversed(variables):
        lows, highs = values[::2], values[1::2]
        if lows == highs:
            values = lows
        else:  # the lowest bit becomes the highest, so those kept end up in their old order
            values = lows + highs
            kept.append(variable)
    return values, kept[::-1]


def where_equal(first: Sequence[fmpq], second: Sequence[fmpq]) -> fmpq | None:
    """The value that two functions share wherever they are equal, if a mixture of them is constant.

    If first + t * (second - first) is c at every corner, it is c everywhere. So it is where the
    difference is 0, and there it is the value of both.

    >>> where_equal([fmpq(0), fmpq(3)], [fmpq(2), fmpq(2)])
    2
    """
    gaps = [b - a for a, b in zip(first, second, strict=True)]
    other = next((at for at, gap in enumerate(gaps) if gap != gaps[0]), None)
    if other is None:
        return None
    share = (first[0] - first[other]) / (gaps[other] - gaps[0])
    value, *others = {a + share * gap for a, gap in zip(first, gaps, strict=True)}
    return None if others else value


class Multilinear(NamedTuple):
    """A table with the names of its variables, each of which has an effect."""

    variables: tuple[int, ...]
    table: Sequence[Any]

    @staticmethod
    def of(variables: Sequence[int], table: Sequence[Any]) -> Multilinear:
        values, kept = without_idle(table, variables)
        return Multilinear(tuple(kept), values)

    def at(self, point: Mapping[int, T]) -> T:
        return evaluate(self.table, [point[variable] for variable in self.variables])

    def given(self, values: Mapping[int, fmpq]) -> Multilinear:
        """With some variables fixed."""
        sides = [(values[each],) if each in values else (ZERO, ONE) for each in self.variables]
        rest = [each for each in self.variables if each not in values]
        return (
            self
            if len(rest) == len(sides)
            else Multilinear.of(rest, corner_values(self.table, sides))
        )

    def in_floats(self) -> Multilinear:
        """Scaled so that its largest value is 1, which keeps its roots and its signs."""
        size = max(map(abs, self.table)) or 1
        return Multilinear(self.variables, [float(value / size) for value in self.table])

    def slopes(self) -> dict[int, Multilinear]:
        """The derivative along each variable."""
        found = {}
        for position, variable in enumerate(self.variables):
            step = len(self.table) >> (position + 1)
            rises = [self.table[i + step] - x for i, x in enumerate(self.table) if not i & step]
            found[variable] = Multilinear(
                self.variables[:position] + self.variables[position + 1 :], rises
            )
        return found

    def range_on(self, box: Mapping[int, tuple[fmpq, fmpq]]) -> tuple[fmpq, fmpq]:
        corners = corner_values(self.table, [box[variable] for variable in self.variables])
        return min(corners), max(corners)
