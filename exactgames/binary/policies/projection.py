"""The values of a box's first variable at which a best response can also meet payoff bounds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, product
from typing import NamedTuple

from exactgames.algebra.constraints import Constraint
from exactgames.algebra.intervals import (
    UNIT,
    Box,
    Interval,
    Intervals,
    distinct,
    intersection,
    union,
)
from exactgames.algebra.multilinear import depends_on
from exactgames.binary.policies.critical import critical_points
from exactgames.games.effort import Effort
from exactgames.numbers.equations import rational_between
from exactgames.numbers.exact import Exact
from exactgames.numbers.rational import ZERO
from exactgames.support import tuning


class Projection(NamedTuple):
    """The true set lies between these. They are equal unless three more variables matter."""

    sure: Intervals
    possible: Intervals


def project(constraints: Sequence[Constraint], box: Box, effort: Effort) -> Projection:
    """Where on the box's first side one or two constraints can hold together."""
    effort.spend(1 + (len(constraints[0].table) >> 4))
    each: Intervals = (box[0],)
    for constraint in constraints:
        each = intersection(each, constraint.projected([UNIT, *box[1:]]))
    if len(constraints) == 1 or not each:
        return Projection(each, each)
    box = [(each[0][0], each[-1][1]), *box[1:]]
    if any(constraint.on(box).always_holds() for constraint in constraints):
        return Projection(each, each)
    constraints, free = _reduced(constraints, box)
    sides = [box[position] for position in free]
    if free[0] != 0:  # the first variable does not matter, so another takes its place
        sure, possible = project(constraints, sides, effort)
        return Projection(each if sure else (), each if possible else ())
    if len(free) > 3:
        return _bracket(constraints, sides, each, effort)
    exact = each if len(free) == 1 else _scan(constraints, sides[1:], each, effort)
    return Projection(exact, exact)


def _reduced(constraints: Sequence[Constraint], box: Box) -> tuple[list[Constraint], list[int]]:
    """The constraints over just the variables that vary and have an effect, and their positions."""
    free = [position for position, (low, high) in enumerate(box) if low != high]
    constraints = [
        constraint.on([side if side[0] == side[1] else UNIT for side in box])
        for constraint in constraints
    ]
    matters = [
        any(depends_on(constraint.table, i) for constraint in constraints) for i in range(len(free))
    ]
    sides = [UNIT if keep else (ZERO, ZERO) for keep in matters]
    kept = [position for position, keep in zip(free, matters, strict=True) if keep]
    return [constraint.on(sides) for constraint in constraints], kept


def _scan(
    constraints: Sequence[Constraint], rest: Box, within: Intervals, effort: Effort
) -> Intervals:
    """Test one point between each two critical points. The set is closed, which settles most."""
    effort.spend(tuning.SCAN_STEPS)

    def holds(w: Exact) -> bool:
        return bool(project(constraints, [(w, w), *rest], effort).sure)

    critical = list(critical_points(constraints[0], constraints[1], rest))
    found: list[Interval] = []
    for low, high in within:
        points = distinct([low, high, *(w for w in critical if low < w < high)])
        gaps = [gap for gap in pairwise(points) if holds(rational_between(*gap))]
        ends = [end for gap in gaps for end in gap]
        found += gaps + [(w, w) for w in points if w not in ends and holds(w)]
    return union(found)


def _bracket(
    constraints: Sequence[Constraint], box: Box, within: Intervals, effort: Effort
) -> Projection:
    """From inside by the box's two-dimensional faces, and from outside by a convex hull."""
    sure: Intervals = ()
    for face in _faces(box[1:]):
        sure = union(sure + project(constraints, [box[0], *face], effort).sure)
        if sure == within:
            return Projection(sure, sure)
    gain, payoff = (constraint.on([UNIT, *box[1:]]) for constraint in constraints)
    for side in (payoff._replace(low=None), payoff._replace(high=None)):
        if side.low is not None or side.high is not None:
            within = intersection(within, _on_chords([gain, side], box[0], effort))
    return Projection(sure, within)


def _faces(box: Box) -> Iterator[tuple[Interval, ...]]:
    for pair in combinations(range(len(box)), 2):
        yield from product(
            *([side] if i in pair else [(x, x) for x in side] for i, side in enumerate(box))
        )


def _on_chords(constraints: Sequence[Constraint], first: Interval, effort: Effort) -> Intervals:
    """Where the constraints hold at a mixture of two corners' values.

    The pair (gain, payoff) stays in the convex hull of its values at the corners. In the part of
    the hull that the gain allows, the best payoff is found on such a chord.
    """
    corners = len(constraints[0].table) // 2
    found: list[Interval] = []
    for a, b in combinations(range(corners), 2):
        chord = (a, b, corners + a, corners + b)
        on_chord = [
            constraint._replace(table=[constraint.table[i] for i in chord])
            for constraint in constraints
        ]
        found += project(on_chord, [first, UNIT], effort).sure
    return union(found)
