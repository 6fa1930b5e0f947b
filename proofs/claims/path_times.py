"""Theorems 3 and 5, their times: O(n N^3) steps suffice on a path, where 1/N is the grid's step.

The printed program takes that many, but does not work. The repaired one would too, if its sets
kept to 2N points. They can have of the order of nN, so all that we know is O(n^4 N^3). Some other
algorithm may meet the printed bound, so large sets refute nothing.
"""

import exactgames as eg
from proofs.programs.grids import closed_grid
from proofs.verdicts import Evidence, Finding


def examine() -> Finding:
    players = 21
    steps = 5 * (players + 1) + 1
    grid = closed_grid(eg.generate("curve", players=players), steps)
    largest = max(map(len, grid.strategies.values()))
    how = (
        f"the repair needs {largest:,} points for one player of {players}, where 2N is {2 * steps}"
    )
    return Finding([Evidence(largest <= 2 * steps or None, how)])
