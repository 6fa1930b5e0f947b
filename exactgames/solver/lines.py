"""A line that lies above a set of points, across one cell of the parent."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from typing import NamedTuple

from flint import fmpq

from exactgames.numbers.rational import ZERO
from exactgames.solver.boxes import Mixture
from exactgames.solver.cells import Cell, Cells
from exactgames.solver.entries import Ratio

# A bound on the subtree's value, a denominator, and over it how far across the cell that is. Then
# the children's cells, and the vertex in them. Named tuples take too long to make.
Point = tuple[int, int, int, Cells, Mixture]
Line = tuple[Sequence[Ratio], Point, Point]  # the ends, and the points that it rests on


class Place(NamedTuple):
    across: fmpq  # how far through the parent's cell
    below: Cells
    positions: Sequence[fmpq]  # and through each of the children's cells that is an interval


def place_of(point: Point) -> Place:
    below, (mass, *positions, across, _, _) = point[3:]
    return Place(fmpq(across, mass) if across else ZERO, below, [fmpq(x, mass) for x in positions])


def point_at(value: fmpq, place: Place) -> Point:
    numbers = (*place.positions, place.across, value)
    mass = lcm(*(int(number.q) for number in numbers))
    *positions, across, top = (int((number * mass).p) for number in numbers)
    return top, mass, across, place.below, (mass, *positions, across, 0, 0)


class Points:
    """The points over one cell. Of those at an end, only the highest is kept."""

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
        if cell.scale > 1:
            (start, stop), (low, high) = line[0], cell.numerators
            rise = abs(stop[0] * start[1] - start[0] * stop[1])
            if rise * cell.scale > steepest * (high - low) * start[1] * stop[1]:
                return _level(_top(points))
        return line


def _outermost(points: list[Point], direction: int) -> Point:
    best = points[0]
    for point in points:
        if (point[2] * best[1] - best[2] * point[1]) * direction > 0:
            best = point
    return best


def _top(points: list[Point]) -> Point:
    best = points[0]
    for point in points:
        if point[0] * best[1] > best[0] * point[1]:
            best = point
    return best


def _level(top: Point) -> Line:
    return (top, top), top, top


def _fit(points: list[Point], left: Point, right: Point) -> Line:
    """The lowest line at the middle, unless that rises far above every point at an end."""
    if left[2] * right[1] == right[2] * left[1]:
        return _level(_top(points))
    (start, stop), left, right = line = _bridge(points, left, right)
    if not left[2] and right[2] == right[1]:
        return (left, right), left, right
    top = _top(points)
    low, high = sorted((start[0], stop[0]))
    return line if (3 * high + low) * top[1] <= 4 * top[0] * start[1] else _level(top)


def _bridge(points: list[Point], left: Point, right: Point) -> Line:
    """The edge of the points' upper hull that spans the middle of their range."""
    middle, span = left[2] * right[1] + right[2] * left[1], 2 * left[1] * right[1]
    chord = True
    while True:
        (y, unit, x, _, _), (next_y, next_unit, next_x, _, _) = left, right
        run, rise = next_x * unit - x * next_unit, next_y * unit - y * next_unit
        start = y * next_x - next_y * x
        above = [(h, p) for p in points if (h := p[0] * run - start * p[1] - rise * p[2]) > 0]
        if not above:
            return ((start, run), (start + rise, run)), left, right
        if chord:  # what is below the first chord is below the hull
            points, chord = [left, right, *[point for _, point in above]], False
        excess, highest = above[0]
        for height, point in above[1:]:
            if height * highest[1] > excess * point[1]:
                excess, highest = height, point
        is_left = highest[2] * span <= middle * highest[1]
        left, right = (highest, right) if is_left else (left, highest)


def upper_hull(abscissas: list[int], heights: list[int], indices: range) -> list[int]:
    """The indices of the points on the upper convex hull."""
    hull: list[int] = []
    for i in sorted(indices, key=abscissas.__getitem__):
        if hull and abscissas[hull[-1]] == abscissas[i]:
            if heights[i] <= heights[hull[-1]]:
                continue
            hull.pop()
        while len(hull) > 1:
            a, b = hull[-2:]
            turn = (heights[b] - heights[a]) * (abscissas[i] - abscissas[a])
            if turn > (heights[i] - heights[a]) * (abscissas[b] - abscissas[a]):
                break
            hull.pop()
        hull.append(i)
    return hull
