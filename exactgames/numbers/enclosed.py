"""Numbers that a proof pins down, but that have no short closed form."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from numbers import Real
from typing import Any

from flint import fmpq

from exactgames.numbers.algebraic_input import to_exact
from exactgames.numbers.irrational import Exact, Irrational, enclosure
from exactgames.numbers.rational import (
    Rational,
    is_numeric_format,
    outward_text,
    terminating_text,
    to_fmpq,
    to_fraction,
)
from exactgames.support.errors import BudgetError, InputError, quoted

_MIXING_WIDTH = fmpq(1, 10**200)  # to which an algebraic number is enclosed when it meets one
_SHOWN_PLACES = 33
_SHOWN_DIGITS = 20


class Enclosed:
    """A real number that is known to lie between the fractions `low` and `high`.

    Arithmetic gives enclosures again. A comparison that the ends do not decide raises BudgetError,
    and so does `==`, except that two enclosures with the same ends are equal.

    >>> x = Enclosed("0.1234", "0.1235")
    >>> x < 1, (2 * x + 1).low, print(x)
    0.1234 to 0.1235
    (True, Fraction(3117, 2500), None)
    """

    __slots__ = ("_ends",)

    def __init__(self, low: Rational, high: Rational) -> None:
        self._ends = start, stop = to_fmpq(low), to_fmpq(high)
        if not start < stop:
            raise InputError(f"an enclosure needs low < high, not {quoted(low)} and {quoted(high)}")

    @property
    def low(self) -> Fraction:
        return to_fraction(self._ends[0])

    @property
    def high(self) -> Fraction:
        return to_fraction(self._ends[1])

    def __add__(self, other: Any) -> Any:
        (a, b), (c, d) = self._ends, rational_ends(other)
        return Enclosed(a + c, b + d)

    def __mul__(self, other: Any) -> Any:
        products = [a * b for a in self._ends for b in rational_ends(other)]
        return Enclosed(min(products), max(products)) if any(products) else 0 * other

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Enclosed:
        low, high = self._ends
        return Enclosed(-high, -low)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        return self * (1 / (other if isinstance(other, Enclosed) else to_exact(other)))

    def __rtruediv__(self, other: Any) -> Any:
        low, high = self._ends
        if low <= 0 <= high:
            raise BudgetError(f"a divisor is not known to differ from 0: it is {self}")
        return Enclosed(1 / high, 1 / low) * other

    def __abs__(self) -> Enclosed:
        low, high = self._ends
        return self if low >= 0 else -self if high <= 0 else Enclosed(0, max(-low, high))

    def _compare(self, other: Any, holds: Callable[[fmpq, fmpq], bool]) -> bool:
        """An order is decided if it comes out the same at both extremes."""
        if isinstance(other, float) and not isfinite(other):
            return holds(0.0, other)  # type: ignore[arg-type]
        (low, high), (other_low, other_high) = self._ends, rational_ends(other)
        if (answer := holds(low, other_high)) != holds(high, other_low):
            raise BudgetError(
                f"two numbers are too close to compare: one is only known to be {self}"
            )
        return answer

    def __lt__(self, other: Any) -> bool:
        return self._compare(other, operator.lt)

    def __le__(self, other: Any) -> bool:
        return self._compare(other, operator.le)

    def __gt__(self, other: Any) -> bool:
        return self._compare(other, operator.gt)

    def __ge__(self, other: Any) -> bool:
        return self._compare(other, operator.ge)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Enclosed) and self._ends == other._ends:
            return True
        is_number = isinstance(other, Enclosed | Irrational | fmpq | Real | Decimal)
        if not (is_number or getattr(other, "is_number", False)):  # the second is sympy's
            return NotImplemented
        # With low < high, at least one of these raises unless the two lie apart.
        return all([self <= other, self >= other])

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        return hash(self._ends)

    def __float__(self) -> float:
        return float((self.low + self.high) / 2)

    def __round__(self, digits: int | None = None) -> float:
        return round(float(self), digits)

    def __format__(self, form: str) -> str:
        """As for a float. With only a width, as for text."""
        return format(float(self) if is_numeric_format(form) else str(self), form)

    def __str__(self) -> str:
        return "{} to {}".format(*self._shown_ends())

    def _shown_ends(self) -> tuple[str, str]:
        low, high = self._ends
        return outward_text(low, -1, _SHOWN_DIGITS), outward_text(high, 1, _SHOWN_DIGITS)

    def _sympy_(self) -> Any:
        """sympy's own kind of number that is only known to lie in a range."""
        import sympy

        return sympy.AccumBounds(self.low, self.high)

    def _latex(self, printer: Any) -> str:
        """For `sympy.latex`."""
        return str(printer._print(self._sympy_()))

    def __repr__(self) -> str:
        return "Enclosed({!r}, {!r})".format(*map(terminating_text, self._ends))


Pinned = Exact | Enclosed
"""A number that is exact, or else enclosed."""


def rational_ends(number: Any) -> tuple[fmpq, fmpq]:
    if isinstance(number, Enclosed):
        return number._ends
    return enclosure(to_exact(number), _MIXING_WIDTH)


def is_exactly(number: Pinned | None, other: Exact | None) -> bool:
    """Whether they are known to be equal, which an enclosure never is."""
    return not isinstance(number, Enclosed) and number == other


def lower_end(number: Pinned) -> Exact:
    """The greatest number that it is known not to be below."""
    return number._ends[0] if isinstance(number, Enclosed) else number


def upper_end(number: Pinned) -> Exact:
    return number._ends[1] if isinstance(number, Enclosed) else number


def least(numbers: Sequence[Pinned]) -> Pinned:
    """`min`, which needs no two enclosures to be told apart."""
    low, high = min(map(lower_end, numbers)), min(map(upper_end, numbers))
    return low if low == high else Enclosed(rational_ends(low)[0], rational_ends(high)[1])


def greatest(numbers: Sequence[Pinned]) -> Pinned:
    if not any(isinstance(number, Enclosed) for number in numbers):
        return max(numbers)
    return -least([-number for number in numbers])


def roughly(number: Pinned) -> fmpq:
    """A rational at most 1e-45 below it, or below its enclosure."""
    if isinstance(number, fmpq):
        return number
    unit = 1 << 150
    return fmpq((rational_ends(number)[0] * unit).floor(), unit)


def with_short_ends(number: Pinned) -> Pinned:
    """For showing. It is wider by a margin, within which the checker's own enclosure falls."""
    if not isinstance(number, Enclosed):
        return number
    unit, (low, high) = 10**_SHOWN_PLACES, number._ends
    return Enclosed(fmpq((low * unit).floor() - 1, unit), fmpq((high * unit).ceil() + 1, unit))
