"""A support's solutions by elimination, however degenerate: the values that each unknown takes.

The *shadow* of the solutions on an unknown's axis is a union of closed intervals. Each end is a
local extreme of that unknown, so it is among the critical points that `candidates` finds.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exactgames.algebra.critical_points import candidates
from exactgames.algebra.intervals import Intervals, Span, distinct, union
from exactgames.boxes.solutions import Support, in_shared_field
from exactgames.numbers.enclosed import Pinned
from exactgames.numbers.equations import rational_between
from exactgames.numbers.irrational import Exact
from exactgames.support.budget import Deadline

Bounds = dict[int, Span]  # for each unknown; they are rational, and constrain the solutions


class BlockPiece(NamedTuple):
    """All the solutions in a box. Every value in each interval occurs."""

    box: Mapping[int, tuple[Pinned, Pinned]]
    example: Mapping[int, Pinned]


class Shadows:
    def __init__(self, support: Support, deadline: Deadline) -> None:
        self._support, self._deadline = support, deadline
        ring = fmpq_mpoly_ctx.get(("x", len(support.unknowns)), "lex")
        self._one = ring.constant(1)
        self._unknowns = dict(zip(support.unknowns, ring.gens(), strict=True))

    def pieces(self, bounds: Bounds) -> Iterator[BlockPiece]:
        """Split the solutions between the intervals of a shadow, until each shadow is just one."""
        box, example = {}, None
        for unknown in bounds:
            shadow, example = self._shadow(unknown, bounds, example)
            if len(shadow) != 1:
                cuts = [rational_between(high, low) for (_, high), (low, _) in pairwise(shadow)]
                ends = [bounds[unknown][0], *cuts, bounds[unknown][1]] if shadow else []
                for span in pairwise(ends):
                    yield from self.pieces(bounds | {unknown: span})
                return
            (box[unknown],) = shadow
        yield BlockPiece(box, in_shared_field(example or {}))

    def some_solution(self, bounds: Bounds) -> dict[int, Exact] | None:
        return next(self._solutions(self._one, bounds), None)

    def _shadow(
        self, unknown: int, bounds: Bounds, example: dict[int, Exact] | None
    ) -> tuple[Intervals, dict[int, Exact] | None]:
        """Also returns a solution: inside the shadow if that is possible, or else `example`."""
        extremes = list(self._solutions(self._unknowns[unknown], bounds))
        values = distinct(solution[unknown] for solution in extremes)
        intervals = [(value, value) for value in values]
        example = example or next(iter(extremes), None)
        for low, high in pairwise(values):  # between two, it takes all values or none
            between = rational_between(low, high)
            if inside := self.some_solution(bounds | {unknown: (between, between)}):
                intervals, example = [*intervals, (low, high)], inside
        return union(intervals), example

    def _solutions(self, objective: fmpq_mpoly, bounds: Bounds) -> Iterator[dict[int, Exact]]:
        """Some solutions, among which is one from each set of the objective's local extremes."""
        support, x = self._support, self._unknowns
        equations = [self._one * each.at(x) for each in support.equations]
        inequalities = [self._one * each.at(x) for each in support.inequalities]
        for unknown, (low, high) in bounds.items():
            (equations if low == high else inequalities).extend(
                [x[unknown] - low, x[unknown] - high]
            )
        box = [bounds[unknown] for unknown in x]
        for point in candidates(
            objective, tuple(equations), tuple(inequalities), box, self._deadline
        ):
            solution = {unknown: point[position] for position, unknown in enumerate(x)}
            is_root = all(each.at(solution) == 0 for each in support.equations)
            if is_root and not support.violated(solution):
                yield solution
