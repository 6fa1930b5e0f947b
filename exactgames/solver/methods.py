"""Which method solves a game."""

from __future__ import annotations

from exactgames.games.game import Game
from exactgames.solver.contract import Method
from exactgames.solver.forest.method import ForestMethod
from exactgames.support.budget import Deadline


def method_for(game: Game, deadline: Deadline) -> Method:
    return ForestMethod(game, deadline)
