"""Theorem 4, its time: The appendix's program takes O(n D (2N)^D) steps, with D children a player.

That is the cost of one entry for each player. A player has (2N)^(D+1) entries, so the table alone
outgrows the bound as N does. The printed loops take O(n D (2N)^(2D+1)) steps.
"""

from collections import Counter

import sympy

from proofs.games import stored
from proofs.programs.grids import paper_grid
from proofs.programs.printed import tree_program
from proofs.verdicts import Finding, refuted, tested


def work_on(steps: int) -> tuple[Counter[str], int, int]:
    """What the program does on `fork`, where D = 2, with its n and its largest set."""
    grid, work = paper_grid(stored("fork"), steps), Counter[str]()
    tree_program(grid, work=work)
    return work, len(grid.game), max(map(len, grid.strategies.values()))


def fills_the_table(steps: int) -> bool:
    return work_on(steps)[0]["entries"] >= steps**3


def keeps_to_the_repair(steps: int) -> bool:
    work, players, size = work_on(steps)
    return work.total() <= players * 2 * size**5


def examine() -> Finding:
    n, children, steps = sympy.symbols("n D N", positive=True)
    ratio = (2 * steps) ** (children + 1) / (n * children * (2 * steps) ** children)
    unbounded = sympy.limit(sympy.simplify(ratio), steps, sympy.oo) == sympy.oo
    return Finding(
        [refuted("by counting its table", unbounded, *map(fills_the_table, (2, 4, 6)))],
        "O(n D (2N)^(2D+1))",
        [tested(keeps_to_the_repair, (1, 2, 4, 6), "grids")],
    )
