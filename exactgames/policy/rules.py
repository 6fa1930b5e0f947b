"""What one player's best response, and the bounds on its payoff, ask of its neighbours."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from flint import fmpq

from exactgames.errors import InternalError
from exactgames.game import Player
from exactgames.multilinear import depends_on, rearranged
from exactgames.numbers.exact import Exact
from exactgames.numbers.rational import ONE, ZERO
from exactgames.policy.bands import Band, Box
from exactgames.policy.effort import Effort
from exactgames.policy.intervals import (
    EVERYTHING,
    UNIT,
    Interval,
    Intervals,
    covers,
    intersection,
    pick,
    union,
)
from exactgames.policy.projection import Projection, project
from exactgames.policy.relations import Relation, overlay

MIXED = fmpq(1, 2)
"""All strategies strictly between 0 and 1 ask the same, so this one stands for them."""


@dataclass(frozen=True, slots=True)
class Rule:
    """`inputs` are the neighbours that have an effect, and the variables of the tables."""

    inputs: Sequence[int]
    gain: Sequence[fmpq]  # from action 1 over action 0
    payoffs: Sequence[Band]  # one for each action, or none if the payoff is not bounded
    indifferent: bool = False  # asks for a gain of 0 even at a pure strategy

    @staticmethod
    def of(player: Player, low: fmpq | None = None, high: fmpq | None = None) -> Rule:
        gain = [one - zero for zero, one in zip(*player.tables, strict=True)]
        payoffs = [Band(table, low, high) for table in player.tables]
        if all(band.always_holds() for band in payoffs):
            payoffs = []
        tables = [gain, *(band.table for band in payoffs)]
        inputs = [
            other
            for position, other in enumerate(player.neighbors)
            if any(depends_on(table, position) for table in tables)
        ]
        return Rule(player.neighbors, gain, payoffs).over(inputs)

    def over(self, inputs: Sequence[int]) -> Rule:
        gain = rearranged(self.gain, self.inputs, inputs)
        payoffs = [b._replace(table=rearranged(b.table, self.inputs, inputs)) for b in self.payoffs]
        return Rule(inputs, gain, payoffs, self.indifferent)

    def made_indifferent(self) -> Rule:
        return replace(self, indifferent=True)

    def bands(self, strategy: Exact) -> list[Band]:
        """The conditions on the inputs under which the player may use this strategy."""
        low = None if strategy == ZERO and not self.indifferent else ZERO
        high = None if strategy == ONE and not self.indifferent else ZERO
        action = int(strategy == ONE)
        return [Band(self.gain, low, high), *self.payoffs[action : action + 1]]


def respond(
    rule: Rule, target: int, offers: Mapping[int, Relation], within: Relation, effort: Effort
) -> Relation:
    """The pairs (own strategy, target's) in `within` that the other inputs can make good.

    `offers[other]` holds the pairs (own strategy, other's) that are open to them.
    """
    others = [other for other in rule.inputs if other != target]
    rule = rule.over([target, *others])
    cuts, cells = overlay([within, *(offers[other] for other in others)])
    mixed = _Reach(rule.bands(MIXED), effort)
    ends = {0: _Reach(rule.bands(ZERO), effort), len(cells) - 1: _Reach(rule.bands(ONE), effort)}
    slices = []
    for cell, (wanted, *choices) in enumerate(cells):
        slices.append(ends.get(cell, mixed).within(wanted, choices) if wanted else ())
        effort.spend(1 + len(slices[-1]))
    return Relation.of(cuts, slices)


class _Reach:
    """The target's strategies that fit one kind of own strategy. Cells share most boxes."""

    def __init__(self, bands: list[Band], effort: Effort) -> None:
        self.bands, self.effort = bands, effort
        self.known: dict[tuple[int, ...], Projection] = {}

    def within(self, wanted: Intervals, choices: Sequence[Intervals]) -> Intervals:
        sure: list[Interval] = []
        doubtful: list[Interval] = []
        for box in product(*choices):
            key = tuple(map(id, box))  # the relations keep the intervals alive
            if (found := self.known.get(key)) is None:
                found = self.known[key] = project(self.bands, [UNIT, *box], self.effort)
            else:
                self.effort.spend(1)
            if found.sure == EVERYTHING:
                return wanted
            sure += found.sure
            if found.possible is not found.sure:
                doubtful += found.possible
        reached = union(sure)
        if not all(covers(reached, part) for part in intersection(union(doubtful), wanted)):
            raise self.effort.give_up(
                "its payoff bound ties four or more neighbors that vary at once, "
                "and exact policies are complete only up to three"
            )
        return intersection(reached, wanted)


def choose(
    rule: Rule, strategy: Exact, choices: Sequence[Intervals], effort: Effort, *, inside: bool
) -> Sequence[Exact]:
    """Strategies for all the inputs together, rational if any box offers that."""
    fallback = None
    for point in _solutions(rule.bands(strategy), choices, effort, inside):
        if all(isinstance(x, fmpq) for x in point):
            return point
        fallback = fallback or point
    if fallback is None:
        raise InternalError("the downstream pass met a pair that its policy does not support")
    return fallback


def _solutions(
    bands: list[Band], choices: Sequence[Intervals], effort: Effort, inside: bool
) -> Iterator[list[Exact]]:
    for box in product(*choices):
        effort.spend(1)
        if (point := _point_in(bands, box, effort, inside)) is not None:
            yield point


def _point_in(bands: list[Band], box: Box, effort: Effort, inside: bool) -> list[Exact] | None:
    """Fix one variable after another, each where the rest can still follow."""
    if not all(band.on(box).can_hold() for band in bands):
        return None
    point = []
    for position, (x, high) in enumerate(box):
        if x != high:
            if not (found := project(bands, box[position:], effort).sure):
                return None
            x = pick(found, inside=inside)
        point.append(x)
        bands = [band.on([(x, x), *[UNIT] * (len(box) - len(point))]) for band in bands]
    return point
