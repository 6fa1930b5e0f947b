"""The set of all pure equilibria, counted without being listed."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from exactgames.algebra.intervals import Span
from exactgames.discrete.choices import Choices
from exactgames.discrete.elimination import VariableElimination, elimination_order
from exactgames.discrete.sums import Sums
from exactgames.enumeration.outlines import Outline
from exactgames.enumeration.pieces import Example
from exactgames.games.effort import Effort
from exactgames.games.game import Game, effective_players
from exactgames.verification.verdicts import confirm_none_is_pure


class PureEquilibria:
    def __init__(self, game: Game, effort: Effort) -> None:
        self._game, self._players = game, range(len(game))
        self._all = self._eliminated(effort)
        if self._all is None:
            confirm_none_is_pure(game, elimination_order(game).players)
        self.count = self._all.count if self._all else 0

    def _eliminated(self, effort: Effort) -> Choices | None:
        players = effective_players(self._game)
        elimination = VariableElimination(lambda at: Sums(players[at]), effort.hold, keeps_all=True)
        return elimination.run(self._game, elimination_order(self._game))

    def __getstate__(self) -> dict[str, object]:
        """The choices are nested far deeper than pickle can go, so a copy finds them again."""
        return vars(self) | {"_all": None}

    def ranges(self) -> list[list[Span]]:
        plays = self._all.plays() if self._all else set()
        return [
            [(fmpq(action), fmpq(action)) for action in (0, 1) if (player, action) in plays]
            for player in self._players
        ]

    def examples(self, effort: Effort) -> Iterator[Example]:
        if self.count and self._all is None:
            self._all = self._eliminated(effort)
        for actions in map(self._all.actions, range(self.count)) if self._all else ():
            effort.deadline.check()
            profile = [fmpq(actions[player]) for player in self._players]
            yield (), Outline([(x, x) for x in profile], frozenset()), profile
