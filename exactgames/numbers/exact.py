"""Exact real numbers at the borders: `Exact` is used inside, and `Number` at the public API."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from exactgames.numbers.algebraic import Algebraic
from exactgames.numbers.algebraic_input import to_exact
from exactgames.numbers.algebraic_text import json_form
from exactgames.numbers.irrational import Exact, Irrational, from_parts, parts, recast, rounded
from exactgames.numbers.rational import decimal_text, rational_text, to_fmpq, to_fraction, total

__all__ = [
    "Exact",
    "Number",
    "exact_decimal",
    "exact_text",
    "exact_total",
    "to_exact",
    "to_json",
    "to_public",
]

Number = Fraction | Algebraic

_LONGEST_FORMULA = 60


def to_public(value: Exact | Fraction) -> Number:
    if isinstance(value, Irrational):
        return recast(value, Algebraic)
    return value if isinstance(value, Fraction) else to_fraction(to_fmpq(value))


def to_json(value: Exact | Fraction) -> Any:
    """A string for a rational. Numbers of one field share their `poly` and `interval`.

    >>> to_json(to_exact("sqrt(5) - 2"))
    {'poly': ['-5', '0', '1'], 'interval': ['2', '3'], 'coeffs': ['-2', '1']}
    """
    return json_form(*parts(value)) if isinstance(value, Irrational) else str(to_fmpq(value))


def exact_decimal(value: Exact | Fraction, digits: int = 6) -> str:
    """The number correctly rounded to `digits` significant digits."""
    if isinstance(value, Irrational):
        return rounded(value, lambda near: decimal_text(near, digits))
    return decimal_text(to_fmpq(value), digits)


def exact_text(value: Exact | Fraction, digits: int = 6) -> str:
    """Show a number to a person: exactly if it is short, and as a decimal.

    >>> exact_text(to_exact("sqrt(5) - 2"))
    'sqrt(5) - 2 ≈ 0.236068'
    """
    if not isinstance(value, Irrational):
        return rational_text(to_fmpq(value), digits)
    decimal, terms = exact_decimal(value, digits), parts(value)[1]
    heights = (
        max(t.poly.numer().height_bits(), t.root.modulus.numer().height_bits()) for t in terms
    )
    if sum(heights) < 1000 and len(formula := str(value)) <= _LONGEST_FORMULA:
        return f"{formula} ≈ {decimal}"
    if len(terms) > 1:
        return f"≈ {decimal} (a sum of {len(terms):,} algebraic numbers)"
    return f"≈ {decimal} (algebraic, in a field of degree {terms[0].root.degree})"


def exact_total(values: Iterable[Exact | Fraction]) -> Exact:
    """Add rationals pairwise, and irrationals field by field."""
    split = [parts(to_exact(value)) for value in values]
    constant = total(constant for constant, _ in split)
    return from_parts(constant, (term for _, terms in split for term in terms))
