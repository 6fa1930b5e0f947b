"""A support's solutions by elimination, however degenerate: the values that each unknown takes.

The *projection* of the solutions on an unknown's axis is a union of closed intervals. Each end is a
local extreme of that unknown, so it is among the critical points that `candidates` finds.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq_mpoly

from exactgames.algebra.intervals import Intervals, Span, distinct, union
from exactgames.binary.boxes.exact_blocks import BlockSystem
from exactgames.binary.boxes.solutions import Support, in_shared_field
from exactgames.games.terms import Goal
from exactgames.numbers.enclosed import Pinned
from exactgames.numbers.equations import rational_between
from exactgames.numbers.irrational import Exact
from exactgames.support.budget import Deadline

Bounds = dict[int, Span]  # for each unknown; they are rational, and constrain the solutions
Strategies = Mapping[int, Exact]


class BlockPiece(NamedTuple):
    """All the solutions in a box. Every value in each interval occurs."""

    box: Mapping[int, tuple[Pinned, Pinned]]
    example: Mapping[int, Pinned]

    @staticmethod
    def at(point: Mapping[int, Pinned]) -> BlockPiece:
        return BlockPiece({unknown: (x, x) for unknown, x in point.items()}, point)


class BlockProjections:
    def __init__(self, support: Support, deadline: Deadline) -> None:
        self._system = BlockSystem(support.conditions, support.unknowns, Goal())
        self._deadline = deadline

    def pieces(self, bounds: Bounds) -> Iterator[BlockPiece]:
        """Split the solutions between the intervals of a projection, until each has just one."""
        box, example = {}, None
        for unknown in bounds:
            projection, example = self._projection(unknown, bounds, example)
            if len(projection) != 1:
                cuts = [rational_between(high, low) for (_, high), (low, _) in pairwise(projection)]
                ends = [bounds[unknown][0], *cuts, bounds[unknown][1]] if projection else []
                for span in pairwise(ends):
                    yield from self.pieces(bounds | {unknown: span})
                return
            (box[unknown],) = projection
        yield BlockPiece(box, in_shared_field(example or {}))

    def some_solution(self, bounds: Bounds) -> Strategies | None:
        return next(self._solutions(self._system.objective.context().constant(1), bounds), None)

    def _projection(
        self, unknown: int, bounds: Bounds, example: Strategies | None
    ) -> tuple[Intervals, Strategies | None]:
        """Also returns a solution: inside the projection if that is possible, or else `example`."""
        extremes = list(self._solutions(self._system.unknowns[unknown], bounds))
        values = distinct(solution[unknown] for solution in extremes)
        intervals = [(value, value) for value in values]
        example = example or next(iter(extremes), None)
        for low, high in pairwise(values):  # between two, it takes all values or none
            between = rational_between(low, high)
            if inside := self.some_solution(bounds | {unknown: (between, between)}):
                intervals, example = [*intervals, (low, high)], inside
        return union(intervals), example

    def _solutions(self, objective: fmpq_mpoly, bounds: Bounds) -> Iterator[Strategies]:
        system, x = self._system, self._system.unknowns
        equations, inequalities = (*system.equations,), (*system.inequalities,)
        for unknown, (low, high) in bounds.items():
            ends = x[unknown] - low, x[unknown] - high
            equations += ends * (low == high)
            inequalities += ends * (low != high)
        box = [bounds[unknown] for unknown in x]
        for found in system.solutions(objective, equations, inequalities, box, self._deadline):
            yield found.strategies
