"""A line that lies above a set of points, across one cell of the parent.

    Point  (value, unit, across, below, vertex): the height value/unit at the position across/unit
           in the parent's cell. It is reached at this vertex of a box with the children's cells
           `below`. So a Point is also the Ratio of its height
    Line   (ends, left, right): its height at each end of the cell, and two points that it rests on

They are plain tuples because named ones take too long to make.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from typing import NamedTuple

from flint import fmpq

from exactgames.binary.boxes.cells import Cell, Cells
from exactgames.binary.forest.boxes import Mixture
from exactgames.binary.forest.entries import Ratio
from exactgames.numbers.rational import ZERO

Point = tuple[int, int, int, Cells, Mixture]
Line = tuple[Sequence[Ratio], Point, Point]


class Place(NamedTuple):
    """Where a point is."""

    across: fmpq  # how far through the parent's cell
    below: Cells
    positions: Sequence[fmpq]  # and through each of the children's cells that is an interval


def place_of(point: Point) -> Place:
    _, _, _, below, (mass, *positions, across, _, _) = point
    return Place(fmpq(across, mass) if across else ZERO, below, [fmpq(x, mass) for x in positions])


def point_at(value: fmpq, place: Place) -> Point:
    numbers = (*place.positions, place.across, value)
    mass = lcm(*(int(number.q) for number in numbers))
    *positions, across, top = (int((number * mass).p) for number in numbers)
    return top, mass, across, place.below, (mass, *positions, across, 0, 0)


def is_above(value: int, unit: int, point: Point | None) -> bool:
    """Whether value/unit is higher than the point, if there is one."""
    if point is None:
        return True
    height, its_unit, _, _, _ = point
    return value * its_unit > height * unit


class Points:
    """The points over one cell. Of those at its first or last end, only the highest is kept."""

    __slots__ = ("first", "inner", "last")

    def __init__(self) -> None:
        self.first: Point | None = None
        self.last: Point | None = None
        self.inner: list[Point] = []

    def line(self, cell: Cell, steepest: int) -> Line:
        first, last = self.first, self.last
        if first and not cell.is_open:
            return (first,), first, first
        points = [point for point in (first, last) if point] + self.inner
        if first and last and not self.inner:
            line: Line = (first, last), first, last
        else:
            line = _fit(points, first or _outermost(points, -1), last or _outermost(points, 1))
        # The cap makes the bound vary little over a narrow cell, which is why the search ends.
        if cell.scale > 1 and _is_steeper(line, cell, steepest):
            return _level(_top(points))
        return line


def _is_steeper(line: Line, cell: Cell, slope: int) -> bool:
    """|stop - start| / width > slope, with all three denominators multiplied out."""
    (first, last), _, _ = line
    (start, start_unit), (stop, stop_unit) = first[:2], last[:2]
    low, high = cell.numerators
    rise = abs(stop * start_unit - start * stop_unit)
    return rise * cell.scale > slope * (high - low) * start_unit * stop_unit


def _outermost(points: list[Point], direction: int) -> Point:
    best = points[0]
    for point in points:
        if _distance(best, point) * direction > 0:
            best = point
    return best


def _distance(left: Point, right: Point) -> int:
    """How far the second point lies to the right of the first, times both units."""
    (_, left_unit, left_across, _, _), (_, right_unit, right_across, _, _) = left, right
    return right_across * left_unit - left_across * right_unit


def _top(points: list[Point]) -> Point:
    best = points[0]
    for point in points:
        value, unit, _, _, _ = point
        if is_above(value, unit, best):
            best = point
    return best


def _level(top: Point) -> Line:
    return (top, top), top, top


def _fit(points: list[Point], left: Point, right: Point) -> Line:
    """The lowest line at the middle, unless that rises far above every point at an end."""
    if not _distance(left, right):
        return _level(_top(points))
    ((start, unit), (stop, _)), left, right = line = _bridge(points, left, right)
    (_, _, left_across, _, _), (_, right_unit, right_across, _, _) = left, right
    if not left_across and right_across == right_unit:  # it rests on both ends
        return (left, right), left, right
    top, (low, high) = _top(points), sorted((start, stop))
    # A quarter of the way from its high end, the line is at (3*high + low)/4.
    return _level(top) if is_above(3 * high + low, 4 * unit, top) else line


def _bridge(
    points: list[Point], left: Point, right: Point
) -> tuple[tuple[tuple[int, int], tuple[int, int]], Point, Point]:
    """The edge of the points' upper hull that spans the middle of their range.

    Start with the chord from the leftmost point to the rightmost. While some point lies above the
    chord, the one that lies highest above it replaces the end on its own side of the middle.
    """
    (_, unit, x, _, _), (_, next_unit, next_x, _, _) = left, right
    middle, middle_unit = x * next_unit + next_x * unit, 2 * unit * next_unit
    is_first_chord = True
    while True:
        (y, unit, x, _, _), (next_y, next_unit, next_x, _, _) = left, right
        # The chord is (start + rise*t)/run: the cross product of its ends' (x, y, unit).
        run, rise = next_x * unit - x * next_unit, next_y * unit - y * next_unit
        start = y * next_x - next_y * x
        above = []  # each point with its excess over the chord, as a Ratio up to the factor `run`
        for point in points:
            value, its_unit, across, _, _ = point
            if (excess := value * run - start * its_unit - rise * across) > 0:
                above.append((excess, its_unit, point))
        if not above:
            return ((start, run), (start + rise, run)), left, right
        if is_first_chord:  # what is below it is below the hull
            points, is_first_chord = [left, right, *[point for _, _, point in above]], False
        most, most_unit, highest = above[0]
        for excess, its_unit, point in above:
            if excess * most_unit > most * its_unit:
                most, most_unit, highest = excess, its_unit, point
        _, _, across, _, _ = highest
        is_left = across * middle_unit <= middle * most_unit
        left, right = (highest, right) if is_left else (left, highest)
