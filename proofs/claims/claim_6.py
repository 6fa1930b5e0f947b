"""Claim 6: A policy under thresholds can have a corner at (1 + sqrt(41))/20.

In the stored game `threshold-41`, V can mix against w only if U plays the u that leaves it
indifferent. It then earns 1/8 just when w is at least that number. So the policy's slice at
v = 1/2 is an interval with an irrational end, which no rational rectangles can make up.
"""

import sympy

from proofs.algebra import gain_formula, payoff_formulas, same
from proofs.games import stored
from proofs.verdicts import Finding, proved


def examine() -> Finding:
    game, (u, w) = stored("threshold-41"), sympy.symbols("u w", real=True)
    plays = {"U": u, "W": w}
    (reply,) = sympy.solve(gain_formula(game, "V", plays), u)
    earned = payoff_formulas(game, "V", plays)[0].subs(u, reply)
    conditions = [reply >= 0, reply <= 1, earned >= sympy.Rational(1, 8)]
    mixing = sympy.Intersection(*(sympy.solveset(c, w, sympy.Interval(0, 1)) for c in conditions))
    end = (1 + sympy.sqrt(41)) / 20
    return Finding(
        [
            proved(
                same(gain_formula(game, "U", plays), 0),
                isinstance(mixing, sympy.Interval) and same(mixing.inf, end),
                end.is_irrational,
            )
        ]
    )
