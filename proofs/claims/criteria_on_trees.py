"""Remark 1 and the end of section 6: Thresholds, the least payoff and the spread extend to trees of
bounded degree, as Theorem 4 does.

The game of theorem_4 decides exact cover for each of them. With a cover, some equilibrium pays
everyone between 0 and 1. Without, every equilibrium fines a judge K >= 3, and pays a free player 0.
"""

import exactgames as eg
from proofs.claims.theorem_4 import hardness
from proofs.games import payoffs
from proofs.programs.exact_cover import Reduction
from proofs.verdicts import Finding


def decides_the_instance(reduction: Reduction) -> bool:
    game = reduction.game
    if reduction.cover is None:
        result = eg.solve(game, "any", at_least=1 - reduction.fine, eps="1/2")
        return result.status == "infeasible" and bool(eg.check(game, result.certificate))
    profile = reduction.equilibrium(reduction.cover)
    return bool(eg.check(game, profile)) and all(0 <= x <= 1 for x in payoffs(game, profile))


def examine() -> Finding:
    return Finding([hardness(decides_the_instance)])
