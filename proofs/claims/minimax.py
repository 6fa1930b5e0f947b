"""Section 6.2: Bisection on a common threshold comes within 2 eps of the best least payoff.

The bisection is right, given a working Theorem 5.
"""

from fractions import Fraction

import exactgames as eg
from proofs.certified import bound, is_rejected
from proofs.games import largest_payoff, payoffs, stored
from proofs.programs.repaired import BOTH_REPAIRS, REJECTED, bounded, slack, small_paths
from proofs.programs.searches import bisection
from proofs.verdicts import Finding, refuted, tested


def is_nearly_best(game: eg.Game) -> bool:
    eps = slack(game)
    found = bisection(bounded(game, eps, repaired=True), largest_payoff(game), eps)
    if found is None or not eg.check(game, found.profile):
        return False
    return bool(min(payoffs(game, found.profile)) >= bound(game, "maximin") - 2 * eps)


def examine() -> Finding:
    game, eps = stored("off-grid"), Fraction(7)
    found = bisection(bounded(game, eps, repaired=False), largest_payoff(game), eps)
    return Finding(
        [refuted(REJECTED, found and is_rejected(game, found.profile))],
        BOTH_REPAIRS,
        [tested(is_nearly_best, small_paths())],
    )
