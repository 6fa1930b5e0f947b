"""Section 1: An eps-Nash equilibrium can have far higher welfare than any exact one.

On a path, action 1 pays eps. Action 0 pays the first player nothing, and each later player the
probability that the one before it plays 0. So the first player must play 1, and then each other
in turn: the only equilibrium has welfare n eps. If all play 0, nobody regrets more than eps, and
the welfare is n - 1. The grid algorithm of Kearns, Littman and Singh finds that profile.
"""

from fractions import Fraction
from typing import Any

import sympy

import exactgames as eg
from proofs.algebra import nonnegative, positive, same
from proofs.certified import bound
from proofs.programs.baseline import best_approximate
from proofs.verdicts import Finding, proved, tested


def action_values(eps: Any, before: Any) -> tuple[Any, Any]:
    """The first player is paid as if `before` were 1."""
    return 1 - before, eps


def chain(players: int, eps: Fraction) -> eg.Game:
    later = list(zip(action_values(eps, 0), action_values(eps, 1), strict=True))
    return eg.Game(
        {"name": f"p{i}", "neighbors": [f"p{i - 1}"], "payoffs": later}
        if i
        else {"name": "p0", "neighbors": [], "payoffs": action_values(eps, 1)}
        for i in range(players)
    )


def baseline_overshoots(instance: tuple[int, Fraction]) -> bool:
    players, eps = instance
    game = chain(players, eps)
    found = best_approximate(game, eps)
    return found is not None and found.welfare >= players - 1 and bound(game) == players * eps


def examine() -> Finding:
    eps = 1 / (1 + sympy.Symbol("t", positive=True))
    after_0, after_1 = action_values(eps, 0), action_values(eps, 1)
    return Finding(
        [
            proved(
                positive(after_1[1] - after_1[0]),  # all play 1, and earn eps
                same(after_1[1], eps),
                nonnegative(eps - (after_1[1] - after_1[0])),  # the first regrets eps at most
                positive(after_0[0] - after_0[1]),  # the others regret nothing, and earn 1
                same(after_0[0], 1),
            ),
            tested(
                baseline_overshoots,
                [(2, Fraction(1, 12)), (3, Fraction(1, 8)), (5, Fraction(1, 6))],
                "games with the grid baseline",
            ),
        ]
    )
