"""Bounds that take no search: no one earns more than its best pure payoff."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from flint import fmpq

from exactgames.contract import Bound
from exactgames.games.game import Game, effective_players
from exactgames.numbers.rational import ONE, total


class _OneStep(NamedTuple):
    """With no table and no search, each player counts for its best pure payoff."""

    poorest: int | None = None  # who cannot earn more than a maximin bound

    def effort(self) -> tuple[int, int]:
        return 1, 1

    def document(self, labels: Sequence[str]) -> dict[str, Any]:
        if self.poorest is None:
            return {"tables": []}
        steps = [["dead", labels[self.poorest]]]
        return {"searches": [{"scope": [], "players": [], "children": [], "steps": steps}]}


def plain_least(game: Game) -> Bound:
    best = _best_payoffs(game, dict.fromkeys(range(len(game)), ONE))
    return Bound(min(best), _OneStep(best.index(min(best))))


def plain_sum(game: Game, weights: Mapping[int, fmpq]) -> Bound:
    return Bound(total(_best_payoffs(game, weights)), _OneStep())


def _best_payoffs(game: Game, weights: Mapping[int, fmpq]) -> list[fmpq]:
    """Weighted, for the players who have a weight."""
    players = effective_players(game)
    return [
        max(weight * end for payoff in players[index].payoffs for end in payoff.range_on())
        for index, weight in weights.items()
    ]
