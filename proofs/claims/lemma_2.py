"""Lemma 2: Along the chain, U(i) plays (u + i - 1)/(u + i). So gate i earns K(i+1)/(u + i + 1).

By induction on i.
"""

import sympy

from proofs.algebra import same
from proofs.programs.gates import later_gain, later_payoff, second_gain
from proofs.verdicts import Finding, proved


def examine() -> Finding:
    u, i, residue = sympy.symbols("u i K", positive=True)
    strategy = sympy.Lambda(i, (u + i - 1) / (u + i))
    return Finding(
        [
            proved(
                same(second_gain(u, strategy(1)), 0),
                same(later_gain(strategy(i), strategy(i + 1)), 0),
                same(later_payoff(strategy(i), strategy(i + 1), residue), residue / (u + i + 1)),
            )
        ]
    )
