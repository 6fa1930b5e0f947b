"""Theorem 5: On a path, if some equilibrium pays each player its threshold, polynomial time finds
one that misses none by more than eps.

The program is that of Theorem 3 with a test on each payoff, and needs the same repairs. As printed,
that test compares the payoff of player i - 1 with the threshold of player i - 2. Thresholds are
all equal here, so this slip plays no part.
"""

from fractions import Fraction

import exactgames as eg
from proofs.certified import is_rejected, only_equilibrium
from proofs.claims.theorem_3 import argument
from proofs.games import payoffs, stored
from proofs.programs.repaired import BOTH_REPAIRS, REJECTED, bounded, slack, small_paths
from proofs.verdicts import Finding, refuted, tested


def meets_the_threshold(game: eg.Game) -> bool:
    threshold, eps = min(payoffs(game, eg.solve(game, "maximin").profile or {})), slack(game)
    found = bounded(game, eps, repaired=True)(threshold, None)
    if found is None or not eg.check(game, found.profile):
        return False
    return bool(min(payoffs(game, found.profile)) >= threshold - eps)


def examine() -> Finding:
    game = stored("off-grid")
    threshold = min(payoffs(game, only_equilibrium(game) or {}))
    found = bounded(game, Fraction(7), repaired=False)(threshold, None)
    return Finding(
        [refuted(REJECTED, found and is_rejected(game, found.profile))],
        BOTH_REPAIRS,
        [argument(), tested(meets_the_threshold, small_paths())],
    )
