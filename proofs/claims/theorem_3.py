"""Theorem 3: On a path, an equilibrium within eps of the best welfare takes time polynomial in n,
Pmax and 1/eps.

Neither the printed program nor its obvious repair finds one in `off-grid`. With the closed grid as
well, some discrete equilibrium is within 1/N of the best (theorem_3_grid), it loses at most
6 n Pmax / N (lemma_3), and the program finds one at least as good. For the time, see path_times.
"""

import exactgames as eg
from proofs.certified import is_rejected
from proofs.games import payoffs, stored
from proofs.programs.grids import paper_grid
from proofs.programs.printed import path_program
from proofs.programs.repaired import BOTH_REPAIRS, REJECTED, full_repair, slack, small_paths
from proofs.report import report
from proofs.verdicts import Evidence, Finding, argued, refuted, tested


def is_nearly_best(game: eg.Game) -> bool:
    found, best = full_repair(game), eg.optimum(game).value
    if found is None or best is None or not eg.check(game, found.profile):
        return False
    return bool(best - len(game) * slack(game) <= sum(payoffs(game, found.profile)) <= best)


def argument() -> Evidence:
    grid, lemma = (report(name).finding.verdict for name in ("theorem_3_grid", "lemma_3"))
    return argued(grid == "holds after a repair", lemma == "holds")


def examine() -> Finding:
    game = stored("off-grid")
    found = path_program(paper_grid(game, 26))
    return Finding(
        [refuted(REJECTED, found and is_rejected(game, found.profile))],
        BOTH_REPAIRS,
        [argument(), tested(is_nearly_best, small_paths())],
    )
