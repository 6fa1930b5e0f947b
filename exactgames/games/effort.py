"""The budget, the time limit and progress reports of one computation."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager

from exactgames.games.game import Game
from exactgames.numbers.foreign import plain
from exactgames.numbers.rational import Rational, to_seconds
from exactgames.support.budget import Deadline, OutOfTime, cut_short_at
from exactgames.support.errors import BudgetError, InputError, quoted
from exactgames.support.log import count

DEFAULT_BUDGET = 250_000

Progress = Callable[[str], None]

_REPORT_EVERY = 5_000  # steps
_ADVICE = "`solve` finds good equilibria without computing policies"


class Effort:
    """Counts the steps spent on one player: a step is about one box or one interval."""

    def __init__(
        self,
        game: Game,
        budget: int | None = None,
        time_limit: Rational | None = None,
        progress: Progress | None = None,
    ) -> None:
        budget = plain(budget)
        if budget is not None and (not isinstance(budget, int) or budget < 1):
            raise InputError(f"the budget must be a positive integer, but it is {quoted(budget)}")
        self._names, self._budget, self._progress = game.players, budget, progress
        self.deadline = Deadline(to_seconds(time_limit))
        self._stage, self._done = "", 0
        self._player = self._steps = self._unreported = 0

    def enforced(self) -> AbstractContextManager[None]:
        """Also stop a single step, such as the checker's, that runs long or fills the memory."""
        return cut_short_at(self.deadline.for_steps())

    def stage(self, name: str) -> None:
        self._stage, self._done = name, 0

    def turn_to(self, player: int) -> None:
        self._player, self._steps = player, 0
        self._done += 1
        count("players visited")
        self.spend(1)

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._budget is not None and self._steps > self._budget:
            raise BudgetError(
                f"the policies grew past the budget of {self._budget:,} steps {self._place()}. "
                f"Raise the budget; or {_ADVICE}"
            )
        try:
            self.deadline.check()
        except OutOfTime as error:
            raise OutOfTime(f"{error} {self._place()}") from None
        self._unreported += steps
        if self._progress and self._unreported >= _REPORT_EVERY:
            self._unreported = 0
            self._progress(f"{self._steps:,} steps {self._place()}")

    def step(self) -> None:
        """One box of a search over the whole game, which has one budget for all its players."""
        count("boxes searched")
        self._steps += 1
        self.deadline.check()
        if self._budget is not None and self._steps > self._budget:
            raise BudgetError(
                f"the search grew past the budget of {self._budget:,} boxes. Raise the budget; "
                "or `solve` finds good equilibria without listing all"
            )
        if self._progress and self._steps % 200 == 0:
            self._progress(f"{self._steps:,} boxes searched")

    def hold(self, player: int, entries: int) -> None:
        """One step in eliminating a player, whose table of pure profiles has so many entries."""
        self._steps += 1
        self.deadline.check()
        if self._budget is not None and entries > self._budget:
            raise BudgetError(
                f"the count grew past the budget of {self._budget:,} entries at player "
                f"{quoted(self._names[player])}. Raise the budget; or `solve` finds good "
                "equilibria without counting all"
            )
        if self._progress and self._steps % _REPORT_EVERY == 0:
            self._progress(f"{self._steps:,} steps")

    def give_up(self, reason: str) -> BudgetError:
        return BudgetError(f"cannot go on {self._place()}: {reason}. {_ADVICE}")

    def _place(self) -> str:
        position = f", {self._done:,} of {len(self._names):,}" * (self._stage != "listing")
        return f"at player {quoted(self._names[self._player])} ({self._stage}{position})"
