"""Lemma 3: On a path, moving every strategy by at most d moves a payoff by at most 24 Pmax d.

The slope in each of the three strategies is at most 2 Pmax, so 6 Pmax d is enough.
"""

from itertools import product

import sympy

from proofs.algebra import expected, nonnegative
from proofs.verdicts import Finding, proved


def examine() -> Finding:
    largest = sympy.Symbol("P", positive=True)
    strategies, levels = sympy.symbols("s:3"), sympy.symbols("t:8")
    earned = expected([largest * (2 * level - 1) for level in levels], strategies)
    steps = []
    for x in strategies:
        for others in product((0, 1), repeat=3):  # a multilinear slope is steepest at a corner
            slope = sympy.expand(
                earned.diff(x).xreplace(dict(zip(strategies, others, strict=True)))
            )
            used = [level for level in levels if slope.has(level)]
            steps += [nonnegative(2 * largest + sign * slope, *used) for sign in (1, -1)]
    return Finding([proved(*steps)])
