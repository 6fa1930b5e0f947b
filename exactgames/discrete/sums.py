"""One player at pure profiles, by sums to which each neighbour who plays 1 adds its own part."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, pairwise
from math import lcm
from operator import sub
from typing import NamedTuple

from flint import fmpq

from exactgames.games.payoffs.compact import padded
from exactgames.games.payoffs.interface import Payoff
from exactgames.games.payoffs.spelling import as_compact
from exactgames.games.players import Player
from exactgames.games.terms import Limit, misses_of
from exactgames.numbers.rational import ZERO
from exactgames.support import tuning
from exactgames.support.specified import FEW_NEIGHBORS

# (action, index, gain, paid): the sums of the steps, of the gain's slopes and of the payoff's
# slopes. The last is kept only if there are limits. Slopes are integers over the player's unit.
State = tuple[int, int, int, int]

# What some neighbours can add to a state: all their steps, and the least and the most gain.
Reach = tuple[int, ...]


class Contribution(NamedTuple):
    """What one neighbour adds by playing 1."""

    step: int
    gain: int
    slopes: Sequence[fmpq]  # to each action's payoff
    reach: Reach


NO_CONTRIBUTION = Contribution(0, 0, (ZERO, ZERO), (0, 0, 0))


class Earning(NamedTuple):
    """A part of the payoffs of a player who plays this action."""

    player: int
    action: int
    amounts: Sequence[fmpq]  # for each of its two actions


class Sums:
    """A player who is not *bound* need not be content, so its gain counts as 0."""

    def __init__(
        self,
        player: Player,
        weight: fmpq = ZERO,
        limits: Sequence[Limit] = (),
        is_bound: bool = True,
    ) -> None:
        zero, one = (payoff.tally() for payoff in _compact_if_possible(player))
        numbers = chain(zero.core, one.core, zero.slopes, one.slopes)
        self._weight, self._limits = weight, limits
        self.unit = lcm(*[int(number.q) for number in numbers]) if is_bound else 0
        length = max(len(zero.core), len(one.core))
        self.cores = list(zip(padded(zero.core, length), padded(one.core, length), strict=True))
        self._gains = [self._scaled(second - first) for first, second in self.cores]
        self._last = length - 1  # index of the core
        self._run_starts = [0]  # for each index, the first from which the cores stay as they are
        for index, (before, pair) in enumerate(pairwise(self.cores), 1):
            self._run_starts.append(self._run_starts[-1] if pair == before else index)
        self._extremes = min(self._gains), max(self._gains)
        self.parts: dict[int, Contribution] = {}
        for other, step, first, second in zip(
            player.neighbors, zero.steps, zero.slopes, one.slopes, strict=True
        ):
            gain = 0 if first == second else self._scaled(second - first)
            reach = step, min(gain, 0), max(gain, 0)
            self.parts[other] = Contribution(step, gain, (first, second), reach)
        reaches = [part.reach for part in (NO_CONTRIBUTION, *self.parts.values())]
        _, least, most = self._reach = tuple(map(sum, zip(*reaches, strict=True)))
        self.has_linear_gain = least != most

    def _scaled(self, number: fmpq) -> int:
        return int((number * self.unit).p)

    def gain(self, index: int, linear: int) -> int:
        """With all neighbours counted, over the unit."""
        return self._gains[min(index, self._last)] + linear

    def met(self, part: Contribution, action: int) -> tuple[State, fmpq]:
        """What a neighbour who plays 1 adds to the state, and to the weighted payoff."""
        step, gain, slopes, _ = part
        paid = self._scaled(slopes[action]) if self._limits else 0
        return (action, min(step, self._last), gain, paid), self._weight * slopes[action]

    def added(self, counted: Reach, pair: tuple[State, State]) -> State | None:
        """None if the player would deviate, whatever the neighbours who are not counted do."""
        (action, index, gain, paid), (_, its_index, its_gain, its_paid) = pair
        index, gain = min(index + its_index, self._last), gain + its_gain
        steps, least, most = map(sub, self._reach, counted)
        if self._run_starts[min(index + steps, self._last)] <= index:
            index = self._run_starts[index]  # nothing that is yet to come can tell them apart
        is_short = steps <= tuning.CORE_LOOKAHEAD or self._last < tuning.CORE_LOOKAHEAD
        gains = self._gains[index : index + steps + 1] if is_short else self._extremes
        is_hopeless = max(gains) + gain + most < 0 if action else min(gains) + gain + least > 0
        return None if is_hopeless else (action, index, gain, paid + its_paid)

    def earned(self, state: State) -> fmpq | None:
        """With all neighbours counted: the rest of the weighted payoff, if all is well."""
        action, index, linear, paid = state
        gain, core = self.gain(index, linear), self.cores[index][action]
        if (gain < 0 if action else gain > 0) or (
            self._limits and misses_of(core + fmpq(paid, self.unit), self._limits)
        ):
            return None
        return self._weight * core


def _compact_if_possible(player: Player) -> Sequence[Payoff]:
    """Even with few neighbours, a count or a sum has fewer states than a table's index."""
    zero, one = player.payoffs
    is_small = 2 < len(player.neighbors) <= FEW_NEIGHBORS
    if is_small and (first := as_compact(zero)) and (second := as_compact(one)):
        return first, second
    return zero, one
