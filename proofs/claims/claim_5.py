"""Claim 5: Conversely, each profile that Claims 3 and 4 allow is an equilibrium.

Every player is indifferent in it, and every strategy lies in [0, 1].
"""

import sympy

from proofs.algebra import expected, positive, same
from proofs.programs.gates import first_gain, interval, later_gain, second_gain
from proofs.verdicts import Finding, proved


def examine() -> Finding:
    free, (low, high) = sympy.Symbol("u"), interval()
    first, u = low + (high - low) * free, low  # u is any number strictly between 0 and 1
    second, later = u / (u + 1), 1 / (2 - u)
    return Finding(
        [
            proved(
                same(first_gain(free, first, low, high), 0),
                same(second_gain(u, second), 0),
                same(later_gain(u, later), 0),
                same(expected([0, 1], [sympy.S.Half]), expected([1, 0], [sympy.S.Half])),
                *(positive(x, free) and positive(1 - x, free) for x in (first, second, later)),
            )
        ]
    )
