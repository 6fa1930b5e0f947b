"""For each edge, exactly the pairs of strategies that occur in some equilibrium."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from exactgames.algebra.constraints import Constraint
from exactgames.algebra.intervals import Intervals
from exactgames.binary.policies.passes import upstream
from exactgames.binary.policies.relations import Relation
from exactgames.binary.policies.rules import Rule, respond
from exactgames.games.effort import Effort
from exactgames.games.forests import NO_PARENT, Rooting
from exactgames.numbers.exact import Exact


@dataclass
class Supports:
    """A non-empty set of equilibria, which can be narrowed and widened again.

    On a forest, narrowing one player needs only one wave outwards to make all exact again.
    """

    rules: list[Rule]
    offers: list[dict[int, Relation]]  # offers[a][b] holds the pairs (a's strategy, b's)
    ranges: list[Intervals]  # what each player plays
    trail: list[tuple[Any, int, Any]] = field(default_factory=list)  # (holder, key, old value)

    @staticmethod
    def of(rules: Sequence[Rule], rooting: Rooting, effort: Effort) -> Supports:
        found = upstream(rules, rooting, effort)
        self = Supports(list(rules), found.offers, [()] * len(rules))
        effort.stage("downstream pass")
        for player in rooting.order:
            effort.turn_to(player)
            offers, parent = self.offers[player], rooting.parent[player]
            played = found.roots[player] if parent == NO_PARENT else offers[parent].domain()
            self.ranges[player] = played
            for child in rooting.children[player]:
                offers[child] = self._support(player, child, effort)
                self.offers[child][player] = offers[child].transposed()
        return self

    def copy(self) -> Supports:
        return Supports(list(self.rules), [dict(each) for each in self.offers], list(self.ranges))

    def narrow(self, player: int, part: Intervals | None, effort: Effort) -> list[int]:
        """Keep a part of a player's range or, given None, the equilibria where it is indifferent.

        In that case its range must be one interval, longer than a point, which then stays whole.
        Returns the players that the change reached.
        """
        if part is None:
            self._set(self.rules, player, replace(self.rules[player], indifferent=True))
        wave = [(player, NO_PARENT, part or self.ranges[player])]
        for reached, source, played in wave:
            effort.turn_to(reached)
            same = played == self.ranges[reached]
            self._set(self.ranges, reached, played)
            for other in self.rules[reached].inputs if same else list(self.offers[reached]):
                if other == source:
                    continue
                support = self._support(reached, other, effort)
                if support != self.offers[reached][other]:
                    self._set(self.offers[reached], other, support)
                    self._set(self.offers[other], reached, support.transposed())
                    wave.append((other, reached, self.offers[other][reached].domain()))
        return [reached for reached, _, _ in wave]

    def undo(self, trail_length: int) -> None:
        while len(self.trail) > trail_length:
            holder, key, old = self.trail.pop()
            holder[key] = old

    def can_prefer(self, player: int, action: Exact, effort: Effort) -> bool:
        """Whether in some equilibrium the player plays this action and strictly prefers it."""
        rule, played = self.rules[player], self.ranges[player]
        if rule.indifferent or action not in (played[0][0], played[-1][1]):
            return False
        effort.turn_to(player)
        content_with_the_other: Constraint = rule.constraints(1 - action)[0]
        for box in product(*(self.offers[player][other].at(action) for other in rule.inputs)):
            effort.spend(1)
            if not content_with_the_other.on(box).always_holds():
                return True
        return False

    def _support(self, player: int, other: int, effort: Effort) -> Relation:
        rule, offers = self.rules[player], self.offers[player]
        within = offers[other].restricted(self.ranges[player])
        # Every strategy in the range has some partner, so a single candidate needs no test.
        forced = all(found[0][0] == found[-1][1] for found in within.slices if found)
        if forced or other not in rule.inputs:
            return within
        return respond(rule, other, offers, within, effort)

    def _set(self, holder: Any, key: int, value: object) -> None:
        self.trail.append((holder, key, holder[key]))
        holder[key] = value
