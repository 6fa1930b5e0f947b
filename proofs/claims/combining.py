"""Section 6.1: The two programs combine, to come within eps of both the thresholds and the best
welfare that meets them.
"""

from fractions import Fraction

import exactgames as eg
from proofs.certified import bound, is_rejected, only_equilibrium
from proofs.games import payoffs, stored
from proofs.programs.grids import paper_grid
from proofs.programs.printed import between, path_program
from proofs.programs.repaired import BOTH_REPAIRS, REJECTED, bounded, slack, small_paths
from proofs.verdicts import Finding, refuted, tested


def is_nearly_best(game: eg.Game) -> bool:
    threshold, eps = min(payoffs(game, eg.solve(game, "maximin").profile or {})), slack(game)
    found = bounded(game, eps, repaired=True)(threshold, None)
    if found is None or not eg.check(game, found.profile):
        return False
    earned = payoffs(game, found.profile)
    best = bound(game, at_least=threshold)
    return bool(min(earned) >= threshold - eps and sum(earned) >= best - len(game) * eps)


def examine() -> Finding:
    game = stored("off-grid")
    threshold = min(payoffs(game, only_equilibrium(game) or {}))
    eps = Fraction(7 * (len(game) + 1))  # shared among the players and the dummy
    found = path_program(paper_grid(game, 26), between(threshold - eps))
    return Finding(
        [refuted(REJECTED, found and is_rejected(game, found.profile))],
        BOTH_REPAIRS,
        [tested(is_nearly_best, small_paths())],
    )
