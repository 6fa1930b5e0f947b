"""Appendix, its program: The best choice of pairs from the policies of a tree is an equilibrium.

It has the gap of Theorem 3's program, and rests on the same grid. The stored game `fork` is
`quadratic` with a second child for V, so that it is no path. No grid is known to be small enough
to repair it on all trees, and by theorem_4 none that is quick to compute can be, unless P = NP.
"""

from proofs.certified import bound, is_rejected
from proofs.games import stored
from proofs.programs.grids import paper_grid
from proofs.programs.printed import anything, tree_program
from proofs.programs.repaired import with_best_replies
from proofs.verdicts import Finding, refuted


def examine() -> Finding:
    game, off_grid = stored("fork"), stored("off-grid")
    found = tree_program(paper_grid(game, 4))
    repaired = tree_program(paper_grid(off_grid, 4), with_best_replies(anything))
    return Finding(
        [
            refuted(
                "by fork: the checker rejects the output",
                found and is_rejected(game, found.profile) and found.welfare > bound(game),
            )
        ],
        "add the test of best replies",
        [refuted("by off-grid, where it finds nothing", repaired is None)],
    )
