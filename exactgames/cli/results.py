"""Showing a solver's result, to people and to scripts."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import fmpq

from exactgames.cli.output import by_label, complain, say
from exactgames.games.game import Game
from exactgames.numbers.exact import to_json
from exactgames.solver.findings import findings_lines
from exactgames.solver.result import Result
from exactgames.solver.search import progress_text
from exactgames.solver.supervision import Watcher


def result_document(game: Game, result: Result) -> dict[str, Any]:
    return {
        "status": result.status,
        "objective": result.objective,
        **{key: x for key, x in result.certificate.items() if key in ("profile", "distribution")},
        "payoffs": by_label(game, result.payoffs),
        "value": None if result.value is None else to_json(result.value),
        "bound": result.certificate["bound"],
        "optimality": result.optimality,
        "shortfalls": by_label(game, result.shortfalls),
        "claim": result.claim,
        "reason": result.reason,
    }


def print_result(result: Result) -> None:
    for line in findings_lines(result, "--json and -o give all in full"):
        say(line)


class StatusWatcher(Watcher):
    """Keeps a status line up to date. `doing` starts it."""

    def __init__(self, show: Callable[[str], None], is_shown: bool, doing: str = "Solving") -> None:
        super().__init__()
        self._show, self.is_shown, self._doing = show, is_shown, doing
        show(doing)

    def improved(self, value: fmpq | None, bound: fmpq | None) -> None:
        if self.is_shown:
            self._show(progress_text(self._doing, value, bound))

    def checking(self) -> None:
        self._show("Checking the result")

    def interrupted(self) -> None:
        self._show("Checking what is known so far")
        complain("interrupted: stopping with what can be checked at once")
