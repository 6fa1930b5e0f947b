"""Section 6.3: If an equilibrium's payoffs lie within xi of each other, a sliding window finds one
whose payoffs lie within xi + 4 eps.

The sweep is right, given a working Theorem 5. So is a bisection on xi around it.
"""

from fractions import Fraction

import exactgames as eg
from proofs.certified import is_rejected, only_equilibrium
from proofs.games import Profile, largest_payoff, payoffs, stored
from proofs.programs.repaired import BOTH_REPAIRS, REJECTED, bounded, slack, small_paths
from proofs.programs.searches import sweep
from proofs.verdicts import Finding, refuted, tested


def spread(game: eg.Game, profile: Profile) -> Fraction:
    earned = payoffs(game, profile)
    return Fraction(max(earned) - min(earned))


def is_nearly_level(game: eg.Game) -> bool:
    eps = slack(game)
    width = spread(game, eg.solve(game, "spread", eps=eps).profile or {})
    found = sweep(bounded(game, eps, repaired=True), largest_payoff(game), eps, width)
    if found is None or not eg.check(game, found.profile):
        return False
    return spread(game, found.profile) <= width + 4 * eps


def examine() -> Finding:
    game, eps = stored("off-grid"), Fraction(7)
    width = spread(game, only_equilibrium(game) or {})
    found = sweep(bounded(game, eps, repaired=False), largest_payoff(game), eps, width)
    return Finding(
        [refuted(REJECTED, found and is_rejected(game, found.profile))],
        BOTH_REPAIRS,
        [tested(is_nearly_level, small_paths())],
    )
