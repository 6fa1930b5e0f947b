"""Theorem 1: On a path of three, the best equilibrium and its welfare can both be irrational.

By Claim 2 the equilibria of the stored game `quadratic` are one curve. Along it, the welfare is
13/2 - 2 sqrt(5) less a positive multiple of (u - (sqrt(5) - 2))^2.
"""

import sympy

from proofs.algebra import expected, payoff_formulas, same
from proofs.claims import claim_2
from proofs.games import stored, table_entries
from proofs.verdicts import Finding, proved


def examine() -> Finding:
    game, u = stored("quadratic"), sympy.Symbol("u", nonnegative=True)
    curve = {"U": u, "V": sympy.S.Half, "W": (u + 1) / (u + 2)}
    welfare = sum(expected(payoff_formulas(game, name, curve), [curve[name]]) for name in curve)
    best, top = sympy.sqrt(5) - 2, sympy.Rational(13, 2) - 2 * sympy.sqrt(5)
    return Finding(
        [
            proved(
                all(x.denominator == 1 for x in table_entries(game)),
                claim_2.examine().verdict == "holds",
                same(top - welfare, (u - best) ** 2 / (u + 2)),
                0 < best < 1,
                best.is_irrational and top.is_irrational,
            )
        ]
    )
