"""A bound that takes no search, for a run with cycles that stops before it has a better one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from exactgames.games.game import Game, effective_players, is_forest
from exactgames.games.questions import Question
from exactgames.numbers.rational import ONE, total
from exactgames.solver.search import Case, Proved


class _OneStep(NamedTuple):
    """A search that counts no player, so that each counts for its best pure payoff."""

    poorest: int | None = None  # who cannot earn more than a maximin bound

    def effort(self) -> tuple[int, int]:
        return 1, 1

    def document(self, labels: Sequence[str]) -> dict[str, Any]:
        step = ["bound"] if self.poorest is None else ["dead", labels[self.poorest]]
        return {"searches": [{"scope": [], "players": [], "children": [], "steps": [step]}]}


def plain_bound(game: Game, question: Question) -> Proved:
    """No one earns more than its best pure payoff. A forest has a better bound after one sweep."""
    if is_forest(game) or question.objective not in ("welfare", "maximin"):
        return Proved()
    best = [
        max(
            question.weights.get(index, ONE) * x for each in player.payoffs for x in each.range_on()
        )
        for index, player in enumerate(effective_players(game))
    ]
    if question.objective == "welfare":
        return Proved(total(best), [Case(None, _OneStep())])
    return Proved(min(best), [Case(None, _OneStep(best.index(min(best))))])
