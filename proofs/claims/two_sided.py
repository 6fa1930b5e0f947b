"""Section 6.3: The program of Theorem 5 can take upper bounds on payoffs as well."""

from fractions import Fraction

import exactgames as eg
from proofs.certified import is_rejected, only_equilibrium
from proofs.games import payoffs, stored
from proofs.programs.repaired import BOTH_REPAIRS, REJECTED, bounded, slack, small_paths
from proofs.verdicts import Finding, refuted, tested


def meets_both_bounds(game: eg.Game) -> bool:
    earned, eps = payoffs(game, eg.solve(game, "any").profile or {}), slack(game)
    found = bounded(game, eps, repaired=True)(min(earned), max(earned))
    if found is None or not eg.check(game, found.profile):
        return False
    return all(min(earned) - eps <= x <= max(earned) + eps for x in payoffs(game, found.profile))


def examine() -> Finding:
    game = stored("off-grid")
    earned = payoffs(game, only_equilibrium(game) or {})
    found = bounded(game, Fraction(7), repaired=False)(min(earned), max(earned))
    return Finding(
        [refuted(REJECTED, found and is_rejected(game, found.profile))],
        BOTH_REPAIRS,
        [tested(meets_both_bounds, small_paths())],
    )
