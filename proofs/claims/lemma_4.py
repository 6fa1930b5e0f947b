"""Lemma 4: With D children, moving every strategy by at most d moves a payoff by at most
2^(D+2) (D+2) Pmax d.

By induction, k strategies move it by at most 2k Pmax d: the payoff is (1 - x) A + x B, where A and
B depend on the other k - 1. Here k is at most D + 2.
"""

import sympy

from proofs.algebra import expected, nonnegative
from proofs.verdicts import Finding, proved


def examine() -> Finding:
    largest, step, earlier = sympy.symbols("P d L", positive=True)
    x, *levels = cube = sympy.symbols("x t:5")
    a, b, move_a, move_b, move_x = (2 * level - 1 for level in levels)  # each in [-1, 1]
    moved = expected([largest * a, largest * b], [x + step * move_x])
    original = expected([largest * a + earlier * move_a, largest * b + earlier * move_b], [x])
    change = sympy.expand(moved - original)
    children = sympy.Symbol("D", integer=True, nonnegative=True)
    return Finding(
        [
            proved(
                *(nonnegative(earlier + 2 * largest * step + s * change, *cube) for s in (1, -1)),
                (2 ** (children + 2)).is_even and (2 ** (children + 2)).is_positive,  # so >= 2
            )
        ]
    )
