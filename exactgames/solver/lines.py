"""A line that lies above a set of points, across one cell of the parent."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq

from exactgames.numbers.rational import ONE, ZERO
from exactgames.solver.cells import Cell, Cells


class Point(NamedTuple):
    """A bound on the subtree's value, and the place in the neighbours' cells that gives it."""

    value: fmpq
    across: fmpq
    below: Cells
    positions: tuple[fmpq, ...]


class Line(NamedTuple):
    ends: tuple[fmpq, ...]
    left: Point  # the points that it rests on
    right: Point


class Points:
    """The points over one cell. Of those at an end, only the highest is kept."""

    __slots__ = ("first", "inner", "last")

    def __init__(self) -> None:
        self.first: Point | None = None
        self.last: Point | None = None
        self.inner: list[Point] = []

    def floor(self, cell: Cell) -> fmpq | None:
        """A value that the line cannot go below, whatever is added."""
        if self.first is None or not cell.is_open:
            return self.first and self.first.value
        return self.last and min(self.first.value, self.last.value)

    def line(self, cell: Cell, steepest: fmpq) -> Line:
        first, last = self.first, self.last
        if first and not cell.is_open:
            return Line((first.value,), first, first)
        points = [point for point in (first, last) if point] + self.inner
        if first and last and not self.inner:
            line = Line((first.value, last.value), first, last)
        else:
            line = _fit(points, first or min(points, key=_across), last or max(points, key=_across))
        # The cap makes the bound vary little over a narrow cell, which is why the search ends.
        if cell.scale > 1 and abs(line.ends[1] - line.ends[0]) > steepest * cell.width:
            return _level(max(points, key=_value))
        return line


def _across(point: Point) -> fmpq:
    return point.across


def _value(point: Point) -> fmpq:
    return point.value


def _level(top: Point) -> Line:
    return Line((top.value, top.value), top, top)


def _fit(points: list[Point], left: Point, right: Point) -> Line:
    """The lowest line at the middle, unless that rises far above every point at an end."""
    if left.across == right.across:
        return _level(max(points, key=_value))
    line = _bridge(points, left, right)
    if not line.left.across and line.right.across == ONE:
        return line
    top = max(points, key=_value)
    low, high = sorted(line.ends)
    return line if 4 * (high - top.value) <= high - low else _level(top)


def _bridge(points: list[Point], left: Point, right: Point) -> Line:
    """The edge of the points' upper hull that spans the middle of their range."""
    middle = (left.across + right.across) / 2
    while True:
        slope = (right.value - left.value) / (right.across - left.across)
        start = left.value - slope * left.across
        highest, excess = None, start
        for point in points:
            if (height := point.value - slope * point.across) > excess:
                highest, excess = point, height
        if highest is None:
            return Line((start, start + slope), left, right)
        left, right = (highest, right) if highest.across <= middle else (left, highest)


def upper_hull(abscissas: list[int], heights: list[fmpq], indices: range) -> list[int]:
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
            if turn - (heights[i] - heights[a]) * (abscissas[b] - abscissas[a]) > ZERO:
                break
            hull.pop()
        hull.append(i)
    return hull
