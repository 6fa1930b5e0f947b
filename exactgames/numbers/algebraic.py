"""The public class of irrational numbers."""

from __future__ import annotations

from fractions import Fraction

from flint import fmpq

from exactgames.numbers.algebraic_input import to_exact
from exactgames.numbers.irrational import Irrational, parts
from exactgames.numbers.rational import to_fraction
from exactgames.support.errors import InputError, quoted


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

    @staticmethod
    def _rational_result(value: fmpq) -> Fraction:
        return to_fraction(value)
