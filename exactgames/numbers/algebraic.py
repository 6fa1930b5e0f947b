"""The public class of irrational numbers."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import fmpq

from exactgames.numbers.algebraic_input import to_exact
from exactgames.numbers.irrational import Irrational, parts, rounded
from exactgames.numbers.rational import decimal_text, is_numeric_format, to_fraction
from exactgames.support.errors import InputError, quoted

_FLOAT_PLACES, _SMALL = 6, 1e-6  # within these, a float has digits to spare
_SPARE_DIGITS = 30


class Algebraic(Irrational):
    """An irrational real algebraic number, with exact arithmetic and comparisons.

    Make one from text, from a sympy number or from its JSON form. Results that are rational come
    back as `Fraction`.

    >>> x = Algebraic("(1 + sqrt(5))/2")
    >>> x * x - x, x > Fraction(8, 5), x.minimal_polynomial()
    (Fraction(1, 1), True, (-1, -1, 1))
    >>> print(1 / x, float(x))
    (sqrt(5) - 1)/2 1.618033988749895
    """

    __slots__ = ()

    def __init__(self, value: object) -> None:
        number = to_exact(value)
        if not isinstance(number, Irrational):
            raise InputError(f"{quoted(value)} is rational: use a Fraction")
        self._constant, self._terms = parts(number)
        self._quick = None

    def __format__(self, form: str) -> str:
        """As for a float, but with any number of digits. With only a width, as for text."""
        if not is_numeric_format(form):
            return format(str(self), form)
        places = int(match[1]) if (match := re.search(r"\.([0-9]+)", form)) else 6
        if places <= _FLOAT_PLACES and _SMALL < abs(self) < 1 / _SMALL:
            return format(float(self), form)
        digits = places + _SPARE_DIGITS + int(abs(self)).bit_length()
        near = rounded(self, lambda x: decimal_text(x, digits))
        return format(Decimal(near), form if match else f"{form[:-1]}.6{form[-1]}")

    def _latex(self, printer: Any) -> str:
        """For `sympy.latex`."""
        return str(printer._print(self._sympy_()))

    def _repr_latex_(self) -> str:
        import sympy

        return f"${sympy.latex(self)}$"

    @staticmethod
    def _rational_result(value: fmpq) -> Fraction:
        return to_fraction(value)
