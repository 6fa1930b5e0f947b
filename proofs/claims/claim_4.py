"""Claim 4: Each later gate plays 1/2. The next strategy is u/(u + 1) once, and then 1/(2 - u).

By Claim 3 the first u lies strictly between 0 and 1, and each step keeps that so.
"""

import sympy

from proofs.algebra import forces, positive
from proofs.programs.gates import interval, later_gain, second_gain
from proofs.verdicts import Finding, proved


def examine() -> Finding:
    follower, (u, _) = sympy.Symbol("w"), interval()
    steps = [(second_gain, u / (u + 1)), (later_gain, 1 / (2 - u))]
    return Finding(
        [
            proved(
                *(forces(gain(u, follower), follower, value) for gain, value in steps),
                *(positive(value) and positive(1 - value) for _, value in steps),
            )
        ]
    )
