"""Roots of systems of multilinear equations: found in floats, refined, and proved in rationals."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from exactgames.algebra.intervals import Span
from exactgames.algebra.multilinear import Multilinear
from exactgames.numbers.rational import ZERO, near_float
from exactgames.support import tuning

Point = dict[int, fmpq]


class NearRoot(NamedTuple):
    """A guess. The equations `rows` seem to decide the variables `pivots`, given the others."""

    point: dict[int, float]
    rows: list[int]
    pivots: list[int]


def near_root(equations: Sequence[Multilinear], start: Mapping[int, fmpq]) -> NearRoot | None:
    """Newton's method in floats. Each step moves only as many variables as it must."""
    scaled = [equation.in_floats() for equation in equations]
    slopes = [equation.slopes() for equation in scaled]
    point = {each: float(start[each]) for equation in equations for each in equation.variables}
    for _ in range(tuning.NEWTON_STEPS):
        values = [equation.at(point) for equation in scaled]
        rows = [{each: slope.at(point) for each, slope in row.items()} for row in slopes]
        step, used = sparse_solution(rows, list(values))
        if max(map(abs, values)) < 1e-14:
            return NearRoot(point, used, sorted(step))
        point |= {each: point[each] - change for each, change in step.items()}
        if max(map(abs, step.values()), default=0) < 1e-17 or not all(
            -2 < x < 3 for x in point.values()
        ):
            return None
    return None


def sparse_solution(
    rows: list[dict[int, float]], values: list[float]
) -> tuple[dict[int, float], list[int]]:
    """Gauss's elimination, in place. Variables and rows without a pivot are left out."""
    pivots: dict[int, int] = {}
    for index, row in enumerate(rows):
        for earlier, variable in pivots.items():
            if factor := row.pop(variable, 0.0) / rows[earlier][variable]:
                values[index] -= factor * values[earlier]
                for other, entry in rows[earlier].items():
                    if other != variable:
                        row[other] = row.get(other, 0.0) - factor * entry
        if row and max(map(abs, row.values())) > tuning.NEGLIGIBLE_PIVOT:
            pivots[index] = max(row, key=lambda each: abs(rows[index][each]))
    solution: dict[int, float] = {}
    for index, variable in reversed(pivots.items()):
        rest = sum(entry * solution.get(other, 0.0) for other, entry in rows[index].items())
        solution[variable] = (values[index] - rest) / rows[index][variable]
    return solution, list(pivots)


class SquareSystem:
    """As many equations as variables."""

    def __init__(self, equations: Sequence[Multilinear]) -> None:
        self.equations = equations
        self.variables = sorted({each for equation in equations for each in equation.variables})
        self._slopes = [equation.slopes() for equation in equations]

    def _matrix(self, entry: Callable[[Multilinear], fmpq]) -> fmpq_mat:
        rows = self._slopes
        return fmpq_mat([[entry(r[v]) if v in r else ZERO for v in self.variables] for r in rows])

    def _column(self, entries: Iterable[fmpq]) -> fmpq_mat:
        return fmpq_mat(len(self.variables), 1, list(entries))

    def newton_step(self, point: Point) -> Point | None:
        """Exactly. None if the matrix of slopes is singular."""
        values = self._column(equation.at(point) for equation in self.equations)
        try:
            step = self._matrix(lambda slope: slope.at(point)).solve(values).entries()
        except ZeroDivisionError:
            return None
        return {
            each: point[each] - change for each, change in zip(self.variables, step, strict=True)
        }

    def refined(self, rough: Mapping[int, float], bits: int) -> Point | None:
        """The root near a float, to this many bits past the point. Each step doubles them."""
        point: Point | None = {each: near_float(rough[each]) for each in self.variables}
        for precision in [min(64 << step, bits) for step in range((bits // 32).bit_length() + 1)]:
            if point := point and self.newton_step(point):
                unit = 1 << precision
                point = {each: fmpq((x * unit).floor(), unit) for each, x in point.items()}
        return point

    def krawczyk(self, box: Mapping[int, Span]) -> tuple[bool, bool]:
        """Whether the closed box is shown to hold at most one root, and whether to hold one.

        With Y the inverse of the slopes at the middle m, let g(x) = x - Y f(x), whose fixed points
        are the roots. On the box, the slopes of g are I - Y J with each entry of J in its range.
        If those take the radii r to less than r, then g is a contraction. If there is also room
        for the move g(m) - m, it maps the box into itself.
        """
        middle = {each: (box[each][0] + box[each][1]) / 2 for each in self.variables}
        radii = [box[each][1] - middle[each] for each in self.variables]
        at_middle = self._matrix(lambda slope: slope.at(middle))
        try:
            inverse = at_middle.inv()
        except ZeroDivisionError:
            return False, False

        def drift(slope: Multilinear) -> fmpq:
            (least, most), usual = slope.range_on(box), slope.at(middle)
            return max(most - usual, usual - least)

        size = len(radii)
        sizes = fmpq_mat(size, size, [abs(entry) for entry in inverse.entries()])
        images = (sizes * (self._matrix(drift) * self._column(radii))).entries()
        moves = (inverse * self._column(each.at(middle) for each in self.equations)).entries()
        rooms = [radius - image for radius, image in zip(radii, images, strict=True)]
        # Half the room is left for the checker, whose inverse is rounded.
        return min(rooms) > 0, all(2 * abs(x) < room for x, room in zip(moves, rooms, strict=True))
