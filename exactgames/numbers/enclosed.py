"""Numbers that a proof pins down, but that have no short closed form."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq

from exactgames.numbers.irrational import Exact, Irrational, enclosure
from exactgames.numbers.rational import (
    Rational,
    decimal_text,
    terminating_text,
    to_fmpq,
    to_fraction,
)
from exactgames.support.errors import BudgetError, InputError, quoted

_MIXING_WIDTH = fmpq(1, 10**200)  # to which an algebraic number is enclosed when it meets one
_SHOWN_PLACES = 33


class Enclosed:
    """A real number that is known to lie between the fractions `low` and `high`.

    Sums, differences and products are enclosed again. `<` and `>` raise BudgetError if the
    enclosures overlap, and `==` only says whether two enclosures are the same.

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

    def __abs__(self) -> Enclosed:
        low, high = self._ends
        return self if low >= 0 else -self if high <= 0 else Enclosed(0, max(-low, high))

    def __lt__(self, other: Any) -> bool:
        (low, high), (other_low, other_high) = self._ends, rational_ends(other)
        if high >= other_low and other_high >= low:
            raise BudgetError(f"two numbers near {self} are too close to tell which is greater")
        return high < other_low

    def __gt__(self, other: Any) -> bool:
        return not self < other

    __le__, __ge__ = __lt__, __gt__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Enclosed) and self._ends == other._ends

    def __hash__(self) -> int:
        return hash(self._ends)

    def __float__(self) -> float:
        return float((self.low + self.high) / 2)

    def __format__(self, form: str) -> str:
        return format(float(self), form) if form else str(self)

    def __str__(self) -> str:
        return " to ".join(dict.fromkeys(decimal_text(end, 20) for end in self._ends))

    def __repr__(self) -> str:
        return "Enclosed({!r}, {!r})".format(*map(terminating_text, self._ends))


Pinned = Exact | Enclosed
"""A number that is exact, or else enclosed."""


def rational_ends(number: Any) -> tuple[fmpq, fmpq]:
    if isinstance(number, Enclosed):
        return number._ends
    return enclosure(number if isinstance(number, Irrational) else to_fmpq(number), _MIXING_WIDTH)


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
