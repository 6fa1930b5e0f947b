"""The grid algorithm of Kearns, Littman and Singh for eps-Nash equilibria of tree games.

Going up, it marks each pair of multiples of 1/steps, for a parent and a player, such that some
marked strategies of the children leave the player within eps of a best reply. Going down, it
follows the witnesses. This is the appendix's recursion with that test in place of the policies,
so here it also keeps the witnesses of the highest welfare.
"""

from __future__ import annotations

from fractions import Fraction
from math import ceil

import exactgames as eg
from proofs.games import DUMMY, table_entries
from proofs.programs.grids import uniform_grid
from proofs.programs.printed import Entry, tree_program


def enough_steps(game: eg.Game, eps: Fraction) -> int:
    """With this many steps, an equilibrium rounded to the nearest multiples is eps-Nash.

    If a player's payoffs span R, a move of h in its own strategy raises its regret by at most Rh,
    and one in a neighbour's by at most 2Rh. Rounding moves each by at most 1/(2 steps).
    """
    spans = (
        (max(own) - min(own)) * (2 * len(game.graph.nodes[name]["neighbors"]) + 1)
        for name in game.players
        for own in [table_entries(game, name)]
    )
    return max(1, ceil(max(spans) / (2 * eps)))


def best_approximate(game: eg.Game, eps: Fraction, steps: int | None = None) -> Entry | None:
    """The eps-Nash equilibrium of the highest welfare on the grid."""
    grid = uniform_grid(game, steps or enough_steps(game, eps))
    grid = grid.only(lambda name, x: name != DUMMY or x == 0)
    return tree_program(grid, lambda player, earned, best: best - earned <= eps)
