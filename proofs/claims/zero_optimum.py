"""Section 4.1: The best welfare can be 0 and need irrational strategies. So no rational
equilibrium is then within a factor of the best.

The paper puts two games of Theorem 2, with opposite optima, side by side. With one common factor
twice the best welfare of such a game is an integer. Taking that from one player gives the second.
"""

from typing import Any

import exactgames as eg
from exactgames.research.constructions import algebraic_game
from proofs.games import table_entries, with_payoffs
from proofs.verdicts import Finding, tested


def has_an_opposite(poly: str) -> bool:
    game = algebraic_game(poly)
    first = eg.optimum(game)
    top: Any = first.value
    opposite = with_payoffs(game, lambda name, x: x - 2 * top * (name == "U-1"))
    second = eg.optimum(opposite)
    return (
        all(x.denominator == 1 for x in table_entries(opposite))
        and second.value == -top
        and all(isinstance((r.profile or {})["U0"], eg.Algebraic) for r in (first, second))
    )


def examine() -> Finding:
    return Finding([tested(has_an_opposite, ["2*x^2 - 1", "x^2 + x - 1"], "pairs of games")])
