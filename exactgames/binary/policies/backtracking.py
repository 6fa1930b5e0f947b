"""A downstream pass that takes rational strategies only, and goes back on a choice that fails.

Bounds can tie two children to an irrational point for most strategies above them, but not for all.
No complete method is known for finding rational points, so this tries short ones, for a while.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, product

from flint import fmpq

from exactgames.algebra.intervals import Intervals, covers, pick
from exactgames.binary.policies.passes import Upstream
from exactgames.binary.policies.rules import Rule, points_in
from exactgames.games.effort import Effort
from exactgames.games.forests import Rooting
from exactgames.numbers.exact import Exact
from exactgames.numbers.rational import ZERO
from exactgames.support import tuning

_SHORT = [fmpq(p, q) for q in range(1, 10) for p in range(q + 1) if fmpq(p, q).q == q]

Options = Iterator[dict[int, fmpq]]  # each gives strategies to some players, together


def rational_downstream(
    rules: Sequence[Rule], rooting: Rooting, found: Upstream, effort: Effort
) -> list[Exact] | None:
    """A rational equilibrium within the policies. None does not mean that there is none."""
    effort.stage("search for rational strategies")
    search = _Backtracking(rules, rooting, found, effort)
    settled = all(search.settle(root, played) for root, played in found.roots.items())
    return search.profile if settled else None


class _Backtracking:
    def __init__(
        self, rules: Sequence[Rule], rooting: Rooting, found: Upstream, effort: Effort
    ) -> None:
        self.rules, self.rooting, self.offers, self.effort = rules, rooting, found.offers, effort
        self.profile: list[Exact] = [ZERO] * len(rules)
        self.tries = tuning.RATIONAL_TRIES + tuning.TRIES_EACH * len(rules)

    def settle(self, root: int, played: Intervals) -> bool:
        """Depth first, without recursion. A failure undoes only the choice that led to it."""
        stack: list[tuple[Options, list[Options]]] = [(self._alone(root, played), [])]
        holds = False  # whether the choice on top of the stack has been made, and still stands
        while stack and (holds or self.tries > 0):
            options, waiting = stack[-1]
            if holds and waiting:
                stack.append((waiting.pop(), []))
                holds = False
            elif holds or (option := next(options, None)) is None:
                stack.pop()
            else:
                for player, strategy in option.items():
                    self.profile[player] = strategy
                waiting[:] = chain.from_iterable(map(self._choices_below, option))
                holds = True
        return holds

    def _choices_below(self, player: int) -> Iterator[Options]:
        """Its inputs go together, and each other child by itself."""
        rule, own, parent = self.rules[player], self.profile[player], self.rooting.parent[player]
        offered = {child: pairs.at(own) for child, pairs in self.offers[player].items()}
        yield from (self._alone(c, played) for c, played in offered.items() if c not in rule.inputs)
        if any(other != parent for other in rule.inputs):
            offered[parent] = ((self.profile[parent], self.profile[parent]),)
            yield self._together(player, [offered[other] for other in rule.inputs])

    def _alone(self, player: int, played: Intervals) -> Options:
        return ({player: x} for x in self._rationals(played))

    def _together(self, player: int, choices: list[Intervals]) -> Options:
        rule, parent = self.rules[player], self.rooting.parent[player]
        self.effort.turn_to(player)
        for box in product(*choices):
            self.effort.spend(1)
            for point in points_in(
                rule.constraints(self.profile[player]), box, self._rationals, self.effort
            ):
                yield {
                    other: x for other, x in zip(rule.inputs, point, strict=True) if other != parent
                }

    def _rationals(self, played: Intervals) -> Iterator[fmpq]:
        """The simplest, then the ends, at which conditions often degenerate, then short ones."""
        seen: list[Exact] = []
        for x in chain([pick(played)] if played else [], *played, _SHORT):
            if self.tries > 0 and isinstance(x, fmpq) and x not in seen and covers(played, (x, x)):
                self.tries -= 1
                seen.append(x)
                yield x
