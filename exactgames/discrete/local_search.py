"""Good pure profiles without a proof: one player after another flips its action.

Best response dynamics end at a pure equilibrium in a game with a potential, and often in others.
They prove nothing about the equilibria that they do not reach. Each `step` below may raise.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from random import Random

from flint import fmpq

from exactgames.discrete.sums import Contribution, Sums
from exactgames.games.players import Player
from exactgames.numbers.rational import ZERO
from exactgames.support import tuning
from exactgames.support.log import count


class LocalSearch:
    """A pure profile, with each player's sums kept up to date."""

    def __init__(self, players: Sequence[Player], step: Callable[[], None]) -> None:
        self._sums, self._step = [Sums(player) for player in players], step
        self._watchers: list[list[tuple[int, Contribution]]] = [[] for _ in players]
        for player, each in enumerate(self._sums):
            for other, part in each.parts.items():
                self._watchers[other].append((player, part))

    def _start_at(self, actions: Iterable[int]) -> None:
        count("local searches")
        self._actions, self._indices, self._gains = ([0] * len(self._sums) for _ in range(3))
        for player, action in enumerate(actions):
            if action:
                self._flip(player)

    def _flip(self, player: int) -> None:
        sign = 1 - 2 * self._actions[player]
        self._actions[player] += sign
        for watcher, (step, gain, _, _) in self._watchers[player]:
            self._indices[watcher] += sign * step
            self._gains[watcher] += sign * gain

    def _own_rise(self, player: int) -> int:
        """What the player would gain by a flip, over its unit."""
        gain = self._sums[player].gain(self._indices[player], self._gains[player])
        return -gain if self._actions[player] else gain

    def equilibria(self) -> Iterator[list[int]]:
        """By best response dynamics: at most one from each of a few seeded starts."""
        rng = Random(0)
        for share in tuning.SHARES_OF_ONES:
            self._start_at(rng.random() < share for _ in self._sums)
            suspects = {*range(len(self._sums))}  # whoever may be discontent
            changes_left = tuning.FLIPS_EACH * len(suspects) + tuning.SPARE_FLIPS
            while suspects and changes_left > 0:
                self._step()
                for player in rng.sample(sorted(suspects), len(suspects)):
                    suspects.discard(player)
                    if self._own_rise(player) > 0:
                        self._flip(player)
                        suspects.update(watcher for watcher, _ in self._watchers[player])
                        changes_left -= 1
            if not suspects:
                yield self._actions

    def climbed(self, weights: Mapping[int, fmpq], start: Iterable[int]) -> list[int]:
        """A profile whose weighted sum is at least that of `start`."""
        self._start_at(start)
        for _ in range(tuning.CLIMBING_PASSES):
            earlier = [*self._actions]
            for player in range(len(earlier)):
                self._step()
                if self._total_rise(player, weights) > 0:
                    self._flip(player)
            if self._actions == earlier:
                break
        return self._actions

    def _total_rise(self, player: int, weights: Mapping[int, fmpq]) -> fmpq:
        """What the player's flip would add to the weighted sum."""
        sign = 1 - 2 * self._actions[player]
        rise = weights.get(player, ZERO) * self._own_rise(player) / self._sums[player].unit
        for watcher, (step, _, slopes, _) in self._watchers[player]:
            cores, action = self._sums[watcher].cores, self._actions[watcher]
            index, last = self._indices[watcher], len(cores) - 1
            change = cores[min(index + sign * step, last)][action] - cores[min(index, last)][action]
            rise += weights.get(watcher, ZERO) * (change + sign * slopes[action])
        return rise
