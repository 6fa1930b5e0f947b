"""Claim 1: Any bilinear function of two neighbours' strategies is the payoff of some table.

The table's entries are sums of the coefficients, so integers give integers.
"""

import sympy

from proofs.algebra import expected, same
from proofs.verdicts import Finding, proved


def examine() -> Finding:
    a, b, c, d = sympy.symbols("A B C D", integer=True)
    u, w = sympy.symbols("u w")
    table = [d, c + d, b + d, a + b + c + d]
    realised = same(expected(table, [u, w]), a * u * w + b * u + c * w + d)
    return Finding([proved(realised, all(entry.is_integer for entry in table))])
