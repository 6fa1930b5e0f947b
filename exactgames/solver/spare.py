"""Some equilibrium to show while the search for the best welfare has none.

That search probes only where the bound is highest, so on a large game its first equilibrium is
nearly its last. Any equilibrium costs a fifth as much. It comes from an engine of its own, so that
a finished result is the same with it and without.
"""

from __future__ import annotations

import time
from contextlib import suppress

from flint import fmpq

from exactgames.budget import Deadline
from exactgames.errors import BudgetError
from exactgames.game import Game
from exactgames.solver.criteria import feasible
from exactgames.solver.engine import Engine
from exactgames.solver.question import Question
from exactgames.solver.search import Scored, Search


class Spare:
    def __init__(self, game: Game, question: Question) -> None:
        self.game, self.question = game, question
        self.found: Scored | None = None
        # The other searches start from any equilibrium anyway.
        self._wanted = question.objective == "welfare" and question.max_spread is None
        self._start = time.monotonic()

    @property
    def value(self) -> fmpq | None:
        return self.found.value if self.found else None

    def find(self, deadline: Deadline) -> None:
        if self._wanted:
            search = Search(Engine(self.game, deadline), self.question, lambda *_: None)
            feasible.solve(search)
            self.found, self._wanted = search.found, False
            search.engine.release()

    def find_in_haste(self) -> None:
        """After Ctrl-C: for at most as long as the run has taken, or until another Ctrl-C."""
        with suppress(BudgetError, KeyboardInterrupt):
            self.find(Deadline(time.monotonic() - self._start))
