"""Sections 6.2 and 6.3, their times: The bisection runs Theorem 5's program O(log(1/eps)) times,
and the sweep O(1/eps) times.

Both cover [-Pmax, Pmax], so at a fixed eps their rounds grow without bound as Pmax does. The
printed times lack that factor.
"""

from fractions import Fraction
from itertools import product

from proofs.programs.searches import bisection, sweep
from proofs.verdicts import Finding, refuted, tested


def rounds(largest: int, eps: Fraction) -> tuple[int, int]:
    """Of the bisection, and of a sweep that finds nothing."""
    calls: list[Fraction] = []

    def nothing(low: Fraction, high: Fraction | None) -> None:
        calls.append(low)

    bisection(nothing, Fraction(largest), eps)
    first = len(calls)
    sweep(nothing, Fraction(largest), eps, Fraction(0))
    return first, len(calls) - first


def keeps_to_the_repair(instance: tuple[int, Fraction]) -> bool:
    (halvings, windows), span = rounds(*instance), 2 * instance[0] / instance[1]
    return 2 ** (halvings - 1) <= span and windows <= span + 1


def examine() -> Finding:
    growing = [rounds(2**k, Fraction(1)) == (k + 1, 2 ** (k + 1)) for k in range(10)]
    settings = list(product((1, 5, 64), (Fraction(1), Fraction(2, 7), Fraction(1, 10))))
    return Finding(
        [refuted("by counting rounds", *growing)],
        "Pmax/eps in place of 1/eps",
        [tested(keeps_to_the_repair, settings, "settings")],
    )
