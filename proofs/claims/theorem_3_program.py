"""Theorem 3, its program: The best chain of pairs from the policies is an equilibrium.

A best reply ties a player to both neighbours at once, and the program tests one edge at a time.
On the paper's own example it returns welfare 8/3, and no equilibrium has as much as 2.03. The
profile (0, 0, 2/3) has welfare 8/3 and consists of event points, so a finer grid does not help.
The obvious repair adds the missing test. It then finds equilibria only, but may find none.
"""

from proofs.certified import bound, is_rejected
from proofs.games import stored
from proofs.programs.grids import paper_grid
from proofs.programs.printed import path_program
from proofs.programs.repaired import obvious_repair
from proofs.verdicts import Finding, refuted


def beats_every_equilibrium(steps: int) -> bool:
    game = stored("quadratic")
    found = path_program(paper_grid(game, steps))
    return found is not None and is_rejected(game, found.profile) and found.welfare > bound(game)


def examine() -> Finding:
    witness = "by quadratic: the checker rejects the output"
    return Finding(
        [refuted(witness, *map(beats_every_equilibrium, (16, 30)))],
        "add the test of best replies",
        [
            refuted(
                "by off-grid, where it finds nothing",
                obvious_repair(stored("off-grid"), 26) is None,
            )
        ],
    )
