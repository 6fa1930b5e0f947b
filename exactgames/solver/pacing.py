"""Stopping a search early enough for its proof to be checked within the time limit.

All figures here are estimates, and decide only when to stop. They are counted in turns of a plain
Python loop, which is timed on the spot, because machines differ.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, cached_property

from exactgames.contract import Proof
from exactgames.games.game import Game, player_data
from exactgames.solver.search import Case
from exactgames.support import tuning
from exactgames.support.budget import Deadline, OutOfTime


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
        sizes = (player.payoffs[0].size for player in player_data(self._game))
        return sum(tuning.PLAYER_TURNS + tuning.PAYOFF_TURNS * size for size in sizes)

    @contextmanager
    def measuring_a_profile(self) -> Iterator[None]:
        """A long check tells the machine's speed better than a short loop does."""
        start = time.perf_counter()
        yield
        self._measured = time.perf_counter() - start

    def seconds(self, cases: Sequence[Case] = ()) -> float:
        """For a certificate with a profile and this proof."""
        turns = min(self._profile_turns + sum(_turns(case.proof) for case in cases), 10**30)
        if self._measured is None or self._measured < tuning.QUICK_CHECK:
            return turns * _seconds_per_turn()
        return turns * tuning.CHECK_MARGIN * self._measured / self._profile_turns


def _turns(proof: Proof) -> int:
    entries, corners = proof.effort()
    return tuning.ENTRY_TURNS * entries + tuning.CORNER_TURNS * corners


def is_hopeless(seconds_needed: float, seconds_left: float) -> bool:
    return seconds_needed > tuning.HOPELESS_CHECK * seconds_left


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
            self._next_estimate = Deadline(max(slack / 2, tuning.ESTIMATE_PAUSE))
