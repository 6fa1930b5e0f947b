"""Cells: a player's cut points, and the open intervals between them."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from enum import IntEnum
from math import lcm

from flint import fmpq

from exactgames.algebra.intervals import Span
from exactgames.numbers.rational import ONE, ZERO, simplest_between
from exactgames.support import tuning


class Kind(IntEnum):
    """What a strategy asks of the gain from action 1: to be <= 0, = 0 or >= 0."""

    ZERO = -1
    MIXED = 0
    ONE = 1


class Cell:
    """A point or an open interval. Cells are compared and hashed by identity, which is fast."""

    __slots__ = ("ends", "is_open", "kind", "numerators", "scale", "width")

    def __init__(self, *ends: fmpq) -> None:
        self.ends = ends
        self.is_open = len(ends) == 2
        self.width = ends[-1] - ends[0]
        self.kind = Kind.ZERO if not ends[-1] else Kind.ONE if ends[0] == ONE else Kind.MIXED
        # The ends as integers over one denominator.
        self.scale = lcm(*(int(end.q) for end in ends))
        self.numerators = tuple(int((end * self.scale).p) for end in ends)

    @property
    def span(self) -> Span:
        """The closure."""
        return self.ends[0], self.ends[-1]

    def short_point(self, position: fmpq, room_below: fmpq, room_above: fmpq) -> fmpq:
        """The strategy at a position, or a shorter one within a millionth of the room around it."""
        point = self.at(position)
        if point.height_bits() <= self.scale.bit_length() + tuning.SPARE_BITS:
            return point
        step = self.width / (1 << 20)
        return simplest_between(point - step * room_below, point + step * room_above)

    def at(self, position: fmpq) -> fmpq:
        """The strategy that lies this fraction of the way through the cell."""
        return self.ends[0] + self.width * position

    def position(self, strategy: fmpq) -> fmpq:
        return (strategy - self.ends[0]) / self.width if self.is_open else ZERO

    def __repr__(self) -> str:
        return f"Cell{self.ends}"


Cells = tuple[Cell, ...]

UNCUT: Cells = (Cell(ZERO), Cell(ZERO, ONE), Cell(ONE))
NOWHERE: Cells = UNCUT[:1]  # the cells of the parent that a root lacks


def cut(cells: Cells, points: Iterable[fmpq]) -> Cells:
    """The cells with more cuts. Those that are not cut stay the same objects."""
    for point in points:
        index = bisect_left(cells, point, key=lambda cell: cell.ends[-1])
        low, high = cells[index].ends[0], cells[index].ends[-1]
        if point != high:
            parts = Cell(low, point), Cell(point), Cell(point, high)
            cells = (*cells[:index], *parts, *cells[index + 1 :])
    return cells


def inner_cuts(cells: Cells) -> list[fmpq]:
    return [cell.ends[0] for cell in cells[2:-1:2]]


def thinned(cells: Cells, focus: fmpq) -> Cells:
    """Fewer cuts: the nearest ones on each side of `focus`, and ever fewer further away."""
    points = [cell.ends[0] for cell in cells[::2]]
    middle = bisect_left(points, focus)
    steps = [0, *(3**power for power in range(len(points).bit_length()))]
    kept = [index for step in steps for index in (middle - 1 - step, middle + step)]
    return cut(UNCUT, (points[index] for index in kept if 0 <= index < len(points)))


def parts_of(old: Cell, cells: Cells) -> Cells:
    """The cells into which an interval has since been cut."""
    first = bisect_left(cells, old.ends[0], key=lambda cell: cell.ends[0]) + 1
    return cells[first : bisect_left(cells, old.ends[1], key=lambda cell: cell.ends[0])]
