"""Stopping a search early enough for its proof to be checked within the time limit.

All figures here are estimates, and decide only when to stop. They are counted in turns of a plain
Python loop, which is timed on the spot, because machines differ.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, cached_property

from exactgames.games.game import Game, player_data
from exactgames.solver.contract import Proof
from exactgames.solver.search import Case
from exactgames.support.budget import Deadline, OutOfTime

# Turns for writing and checking each of these: fitted to the benchmark's families, plus a quarter.
_PER_PLAYER, _PER_PAYOFF, _PER_ENTRY, _PER_CORNER = 900, 160, 900, 60
_MARGIN = 1.25
QUICK = 0.2  # seconds: a check that takes less can always follow a stop
_HOPELESS = 3  # an estimate this many times the time left is not worth an attempt
_SHORTEST_PAUSE = 0.1  # seconds between two estimates


@cache
def _seconds_per_turn() -> float:
    def timed(turns: int) -> float:
        start = time.perf_counter()
        sum(turn * turn % 7 for turn in range(turns))
        return (time.perf_counter() - start) / turns

    return sorted(timed(10_000) for _ in range(3))[1]


class CheckingTime:
    """How long the checker will take over one game's certificates."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self._measured: float | None = None  # seconds for a profile alone

    @cached_property
    def _profile_turns(self) -> int:
        players = player_data(self._game)
        return sum(_PER_PLAYER + _PER_PAYOFF * player.payoffs[0].size for player in players)

    @contextmanager
    def measuring_a_profile(self) -> Iterator[None]:
        """A long check tells the machine's speed better than a short loop does."""
        start = time.perf_counter()
        yield
        self._measured = time.perf_counter() - start

    def seconds(self, cases: Sequence[Case] = ()) -> float:
        """For a certificate with a profile and this proof."""
        turns = min(self._profile_turns + sum(_turns(case.proof) for case in cases), 10**30)
        if self._measured is None or self._measured < QUICK:
            return turns * _seconds_per_turn()
        return turns * _MARGIN * self._measured / self._profile_turns


def _turns(proof: Proof) -> int:
    entries, corners = proof.effort()
    return _PER_ENTRY * entries + _PER_CORNER * corners


def is_hopeless(seconds_needed: float, seconds_left: float) -> bool:
    return seconds_needed > _HOPELESS * seconds_left


class Pace(Deadline):
    """The deadline of a search: its time limit, or the last moment to start checking its proof."""

    def __init__(self, deadline: Deadline, seconds_needed: Callable[[], float]) -> None:
        super().__init__(deadline._seconds, deadline._start)
        self._seconds_needed, self._checked_by = seconds_needed, deadline.for_checking()
        self._next_estimate = deadline.extended(-0.75, 0)

    def check(self) -> None:
        super().check()
        if self._next_estimate.remaining() == 0:
            needed, left = self._seconds_needed(), self._checked_by.remaining() or 0
            if left <= needed and not is_hopeless(needed, left):
                raise OutOfTime
            # An estimate walks the whole proof, so halve the time to the next one.
            slack = left - needed if left > needed else left
            self._next_estimate = Deadline(max(slack / 2, _SHORTEST_PAUSE))
