"""Theorem 3, a step: To each strategy of its parent, a player has a potential best response
among its discrete strategies.
"""

import exactgames as eg
from proofs.games import samples
from proofs.programs.grids import paper_grid
from proofs.verdicts import Finding, tested


def always_replies(game: eg.Game) -> bool:
    grid = paper_grid(game, 5)
    return all(
        any(grid.in_policy(player, w, v) for v in grid.strategies[player])
        for parent, children in grid.children.items()
        for player in children
        for w in grid.strategies[parent]
    )


def examine() -> Finding:
    return Finding([tested(always_replies, samples("path", 15))])
