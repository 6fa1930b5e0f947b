"""Claim 3: In Theorem 2's game, V(-1) plays 1/2, and U(0) plays x' + (x'' - x') u(-1)."""

import sympy

from proofs.algebra import forces, nonnegative
from proofs.programs.gates import first_gain, interval
from proofs.verdicts import Finding, proved


def examine() -> Finding:
    (u, follower), (low, high) = sympy.symbols("u w"), interval()
    value = low + (high - low) * u
    return Finding(
        [
            proved(
                forces(first_gain(u, follower, low, high), follower, value, u),
                nonnegative(value - low, u),
                nonnegative(high - value, u),
            )
        ]
    )
