"""Section 4.1: With positive payoffs, a step of eps Pmin / (24 Pmax) gives an equilibrium with
1 - eps of the best welfare.

The arithmetic is right, and the program is that of Theorem 3. A constant added to every payoff of
`off-grid` changes no equilibrium, so the same game refutes it.
"""

from fractions import Fraction

import exactgames as eg
from proofs.certified import bound, is_rejected
from proofs.games import largest_payoff, stored, table_entries, with_payoffs
from proofs.programs.grids import paper_grid
from proofs.programs.printed import path_program
from proofs.programs.repaired import BOTH_REPAIRS, REJECTED, full_repair, slack, small_paths
from proofs.verdicts import Finding, refuted, tested


def made_positive(game: eg.Game, lowest: int) -> eg.Game:
    shift = lowest - min(table_entries(game))
    return with_payoffs(game, lambda name, x: x + shift)


def is_within_a_factor(original: eg.Game) -> bool:
    game = made_positive(original, 2 * int(largest_payoff(original)) + 1)
    eps = slack(game) / min(table_entries(game))
    found, best = full_repair(game), bound(game)
    return (
        found is not None
        and bool(eg.check(game, found.profile))
        and found.welfare >= (1 - eps) * best
    )


def examine() -> Finding:
    game, eps = made_positive(stored("off-grid"), 100), Fraction(9, 10)
    steps = int(24 * largest_payoff(game) / min(table_entries(game)) / eps) + 1
    found = path_program(paper_grid(game, steps))
    return Finding(
        [refuted(REJECTED, found and is_rejected(game, found.profile))],
        BOTH_REPAIRS,
        [tested(is_within_a_factor, small_paths()[:10])],
    )
