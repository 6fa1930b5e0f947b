"""Claim 2: The equilibria of Theorem 1's game are the profiles (u, 1/2, (u + 1)/(u + 2)).

U is indifferent, and W is paid to differ from V, so V is a gate whose follower is W.
"""

import sympy

from proofs.algebra import forces, gain_formula, same
from proofs.games import stored
from proofs.verdicts import Finding, proved


def examine() -> Finding:
    game, (u, v, w) = stored("quadratic"), sympy.symbols("u v w")
    gains = {name: gain_formula(game, name, {"U": u, "V": v, "W": w}) for name in game.players}
    return Finding(
        [
            proved(
                same(gains["U"], 0),
                same(gains["W"], 1 - 2 * v),
                forces(gains["V"], w, (u + 1) / (u + 2), u),
            )
        ]
    )
