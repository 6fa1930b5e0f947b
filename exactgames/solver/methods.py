"""Which method solves a game."""

from __future__ import annotations

from exactgames.games.game import Game, is_forest
from exactgames.solver.contract import Method
from exactgames.solver.forest.method import ForestMethod
from exactgames.support.budget import Deadline


def method_for(game: Game, deadline: Deadline) -> Method:
    if is_forest(game):
        return ForestMethod(game, deadline)
    from exactgames.solver.graph.method import GraphMethod  # a forest should not wait for it

    return GraphMethod(game, deadline)


def warn_of_long_run(game: Game) -> None:
    if not is_forest(game):
        from exactgames.solver.graph.method import warn_if_wide

        warn_if_wide(game)
