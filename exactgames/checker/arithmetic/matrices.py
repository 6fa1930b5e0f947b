"""A matrix's inverse, roughly. No rule relies on how good it is."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Decimal, localcontext
from fractions import Fraction

from .polynomials import Rational


def rough_inverse(matrix: Sequence[Sequence[Rational]], digits: int) -> list[list[Fraction]]:
    """By Gauss and Jordan, to this many digits. For a singular matrix it is of no use."""
    size = len(matrix)
    with localcontext(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN):
        rows = [
            [Decimal(x.numerator) / x.denominator for x in row]
            + [Decimal(i == j) for j in range(size)]
            for i, row in enumerate(matrix)
        ]
        for column in range(size):
            _, best = max((abs(rows[i][column]), i) for i in range(column, size))
            rows[column], rows[best] = rows[best], rows[column]
            pivot = rows[column][column] or 1
            line = rows[column] = [entry / pivot for entry in rows[column]]
            for i, row in enumerate(rows):
                if i != column and (factor := row[column]):
                    rows[i] = [
                        entry - factor * other for entry, other in zip(row, line, strict=True)
                    ]
    return [[Fraction(entry) for entry in row[size:]] for row in rows]
