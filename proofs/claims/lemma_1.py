"""Lemma 1: Any algebraic a in [0, 1] is the one peak of a sum of K/(x + j) on some [x', x''].

The lemma wants x' and x'' strictly between 0 and 1, and then neither 0 nor 1 is in the interval.
For a rational a in between the lemma is true, but its proof takes the distance to the other
roots, of which there are none: any interval around a will do.

With P the minimal polynomial, R = -P^2 / ((x + 2) ... (x + 2n + 2)) is negative on [0, 1] except
at the roots of P. Its numerator has the lower degree, so it is a sum of the required form.
"""

import sympy

from proofs.algebra import Expr, positive, same
from proofs.programs.gates import X, interval, target
from proofs.verdicts import Finding, argued, refuted, tested

NUMBERS = (
    "1/3",
    "sqrt(2)/2",
    "sqrt(5) - 2",
    "2**(1/3) - 1",
    "(5 - sqrt(5))/10",
    "sqrt(3) - sqrt(2)",
)


def splits(minimal: Expr) -> bool:
    function, residues = target(minimal)
    return same(function, sum(k / (X + j) for j, k in residues.items()))


def has_one_peak(number: str) -> bool:
    alpha = sympy.S(number)
    minimal = sympy.minimal_polynomial(alpha, X, polys=True).monic()
    low, high = (sympy.floor(100 * alpha) + sympy.S(step) for step in (0, 1))
    alone = minimal.count_roots(low / 100, high / 100) == 1
    return bool(0 < low < 100 * alpha < high < 100 and alone) and splits(minimal.as_expr())


def examine() -> Finding:
    low, high = interval()
    p, q = sympy.symbols("p q")
    return Finding(
        [refuted("by a = 0 and a = 1", positive(low), positive(1 - high))],
        "ask for 0 < a < 1",
        [argued(splits(X + p), splits(X**2 + p * X + q)), tested(has_one_peak, NUMBERS, "numbers")],
    )
