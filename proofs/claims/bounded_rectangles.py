"""Section 5.1: On a path, a policy under thresholds is still a finite union of rectangles.

At a best reply, a player's payoff does not depend on its own strategy. So a threshold, like the
best reply itself, is a condition on the two neighbours alone.
"""

import exactgames as eg
from proofs.games import payoffs, samples
from proofs.programs.subtrees import rectangles_match
from proofs.verdicts import Finding, tested


def matches_under_a_threshold(game: eg.Game) -> bool:
    earned = sorted(payoffs(game, eg.solve(game, "any").profile or {}))
    return rectangles_match(game, at_least=earned[len(earned) // 4])


def examine() -> Finding:
    return Finding([tested(matches_under_a_threshold, samples("path", 4, most_players=5))])
