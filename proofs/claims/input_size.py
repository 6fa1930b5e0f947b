"""Section 2: With at most D children a player, the input is at most n 2^(D+1) numbers.

A player's table also depends on its parent, which makes 2^(D+2) entries. Nothing rests on this.
"""

import exactgames as eg
from proofs.games import samples, stored, table_entries
from proofs.programs.grids import uniform_grid
from proofs.verdicts import Finding, refuted, tested


def fits(game: eg.Game, extra: int) -> bool:
    children = max(map(len, uniform_grid(game, 1).children.values()))
    return len(table_entries(game)) <= len(game) << (children + extra)


def examine() -> Finding:
    return Finding(
        [refuted("by counting the entries of off-grid", not fits(stored("off-grid"), 1))],
        "n 2^(D+2)",
        [tested(lambda game: fits(game, 2), samples("path", 15) + samples("tree4", 20))],
    )
