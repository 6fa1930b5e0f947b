"""Irrational real algebraic numbers, as the package holds them.

An `Irrational` is never rational: arithmetic whose result is rational returns an `fmpq`, so that
arithmetic on `Exact` values stays `Exact`. Its public subclass `Algebraic` returns a `Fraction`
instead, as does any mix of the two. That matters, as `fmpq(1, 3) == Fraction(1, 3)` is False.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from fractions import Fraction
from math import isfinite
from numbers import Rational as AnyRational
from typing import Any, TypeVar

from flint import fmpq, fmpz

from exactgames.numbers import algebraic_text, sums
from exactgames.numbers.fields import QUICK_BITS, Element
from exactgames.numbers.foreign import plain
from exactgames.numbers.rational import ONE, ZERO, to_fmpq, to_fraction
from exactgames.numbers.sums import Terms
from exactgames.support.errors import InputError, quoted


class Irrational:
    """A rational constant plus terms, each in a field of its own. `from_parts` makes one."""

    __slots__ = ("_constant", "_terms", "_quick")
    _constant: fmpq
    _terms: Terms
    _quick: int | None

    @staticmethod
    def _rational_result(value: fmpq) -> object:
        return value

    def minimal_polynomial(self) -> tuple[int, ...]:
        """Coprime integer coefficients, lowest first. A sum of k square roots has degree 2^k."""
        poly = sums.merged(self._constant, self._terms).minimal_polynomial()
        return tuple(int(c) for c in poly.numer().coeffs())

    def enclosure(self, width: object) -> tuple[Fraction, Fraction]:
        """Rationals low < self < high, at most `width` apart."""
        low, high = enclosure(self, to_fmpq(width))
        return to_fraction(low), to_fraction(high)

    def _scaled(self, bits: int) -> int:
        """An integer within `_slack` of self * 2^bits."""
        if bits != QUICK_BITS:
            return _floor(self._constant, bits) + sum(term.scaled(bits) for term in self._terms)
        if self._quick is None:
            self._quick = _floor(self._constant, bits) + sum(term.quick for term in self._terms)
        return self._quick

    @property
    def _slack(self) -> int:
        return 2 * len(self._terms) + 1

    def _floor(self, bits: int) -> int:
        """The floor of self * 2^bits. Refining ends because the number is irrational."""
        precision = QUICK_BITS if bits < QUICK_BITS else bits + 32
        while True:
            near, extra = self._scaled(precision), precision - bits
            if (near - self._slack) >> extra == (near + self._slack) >> extra:
                return near >> extra
            precision *= 2

    def _rounded(self, rounding: Callable[[fmpq], Any]) -> Any:
        """Apply a monotone step function whose steps are at rationals."""
        bits = 32
        while True:
            floor = self._floor(bits)
            if floor not in (0, -1):
                low, high = (rounding(fmpq(n, 1 << bits)) for n in (floor, floor + 1))
                if low == high:
                    return low
            bits *= 2

    def _compare(self, other: object, holds: Callable[[Any, int], bool]) -> bool:
        if isinstance(other, float):  # by its exact value, as Fraction does
            if not isfinite(other):
                return holds(-other, 0)
            other = Fraction(other)
        if isinstance(other, Irrational):
            near, slack = other._scaled(QUICK_BITS), other._slack
        elif (rational := _rational(other)) is not None:
            near, slack = _floor(rational, QUICK_BITS), 1
        else:
            return NotImplemented  # type: ignore[no-any-return]
        gap = self._scaled(QUICK_BITS) - near
        if abs(gap) > self._slack + slack:
            return holds(gap, 0)
        if isinstance(other, Irrational) and self._constant == other._constant:
            order = sums.order_of_conjugates(self._terms, other._terms)
            if order is not None:
                return holds(order, 0)
        difference = 0 if other is self else self - other
        if isinstance(difference, Irrational):
            difference = -1 if difference._floor(0) < 0 else 1
        return holds(difference, 0)

    def __eq__(self, other: object) -> bool:
        return _rational(other) is None and self._compare(other, operator.eq)

    def __lt__(self, other: object) -> bool:
        return self._compare(other, operator.lt)

    def __le__(self, other: object) -> bool:
        return self._compare(other, operator.le)

    def __gt__(self, other: object) -> bool:
        return self._compare(other, operator.gt)

    def __ge__(self, other: object) -> bool:
        return self._compare(other, operator.ge)

    def __hash__(self) -> int:
        return hash(self._floor(48))

    def _times(self, factor: fmpq) -> Any:
        terms = tuple(Element(term.root, term.poly * factor) for term in self._terms if factor)
        return _number(type(self), self._constant * factor, terms)

    def _combined(self, other: Irrational, constant: fmpq, elements: Iterable[Element]) -> Any:
        return _sum(type(other) if type(self) is Irrational else type(self), constant, elements)

    def __add__(self, other: object) -> Any:
        if isinstance(other, Irrational):
            constant = self._constant + other._constant
            return self._combined(other, constant, self._terms + other._terms)
        if (rational := _rational(other)) is None:
            return NotImplemented
        return _number(type(self), self._constant + rational, self._terms)

    def __mul__(self, other: object) -> Any:
        if not isinstance(other, Irrational):
            rational = _rational(other)
            return NotImplemented if rational is None else self._times(rational)
        products = [sums.multiply(a, b) for a in self._terms for b in other._terms]
        for number, factor in ((self, other._constant), (other, self._constant)):
            products += [Element(term.root, term.poly * factor) for term in number._terms]
        return self._combined(other, self._constant * other._constant, products)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: object) -> Any:
        operand = other if isinstance(other, Irrational) else _rational(other)
        return NotImplemented if operand is None else self + -operand

    def __rsub__(self, other: object) -> Any:
        return (-self).__add__(other)

    def __truediv__(self, other: object) -> Any:
        operand = other if isinstance(other, Irrational) else _rational(other)
        return NotImplemented if operand is None else self * (ONE / operand)

    def __rtruediv__(self, other: object) -> Any:
        inverse = sums.merged(self._constant, self._terms).inverse()
        return _sum(type(self), ZERO, [inverse]).__mul__(other)

    def __pow__(self, exponent: int) -> Any:
        if not isinstance(exponent := plain(exponent), int):
            return NotImplemented
        base, power = self if exponent >= 0 else 1 / self, _number(type(self), ONE, ())
        for bit in f"{abs(exponent):b}":
            power = power * power * base if bit == "1" else power * power
        return power

    def __neg__(self) -> Irrational:
        negative: Irrational = self._times(-ONE)
        return negative

    def __pos__(self) -> Irrational:
        return self

    def __abs__(self) -> Irrational:
        return -self if self < 0 else self

    def __floor__(self) -> int:
        return self._floor(0)

    def __ceil__(self) -> int:
        return self._floor(0) + 1

    def __int__(self) -> int:
        return self._floor(0) + (self < 0)

    def __round__(self, digits: int | None = None) -> Any:
        return self._rounded(lambda near: round(to_fraction(near), digits))

    def __float__(self) -> float:
        return float(self._rounded(lambda near: int(near.p) / int(near.q)))

    def __str__(self) -> str:
        return algebraic_text.formula(self._constant, self._terms)

    def __repr__(self) -> str:
        if all(term.root.degree == 2 for term in self._terms):
            return f"Algebraic({str(self)!r})"
        return f"Algebraic({algebraic_text.json_form(self._constant, self._terms)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _number, (type(self), self._constant, self._terms)

    def _sympy_(self) -> Any:
        return algebraic_text.sympy_form(self._constant, self._terms)


Exact = fmpq | Irrational


def _rational(value: object) -> fmpq | None:
    return to_fmpq(value) if isinstance(value, fmpq | int | fmpz | AnyRational) else None


def _floor(value: fmpq, bits: int) -> int:
    return int((value.p << bits) // value.q)


def _number(kind: type[Irrational], constant: fmpq, terms: Terms) -> Any:
    """The caller knows that the terms, if there are any, have an irrational sum."""
    if not terms:
        return kind._rational_result(constant)
    number = object.__new__(kind)
    number._constant, number._terms, number._quick = constant, terms, None
    return number


def _sum(kind: type[Irrational], constant: fmpq, elements: Iterable[Element]) -> Any:
    constant, terms = sums.collect(constant, elements)
    rational = sums.rational_value(constant, terms)
    return _number(kind, constant, terms) if rational is None else _number(kind, rational, ())


def from_parts(constant: fmpq, elements: Iterable[Element]) -> Exact:
    number: Exact = _sum(Irrational, constant, elements)
    return number


def parts(number: Exact) -> tuple[fmpq, Terms]:
    return (number._constant, number._terms) if isinstance(number, Irrational) else (number, ())


Class = TypeVar("Class", bound=Irrational)


def recast(number: Irrational, kind: type[Class]) -> Class:
    """The same number as another class, which decides the type of its rational results."""
    same: Class = _number(kind, *parts(number))
    return same


def rounded(number: Irrational, rounding: Callable[[fmpq], str]) -> str:
    """Correctly rounded text, given a function that rounds rationals."""
    return str(number._rounded(rounding))


def enclosure(number: Exact, width: fmpq) -> tuple[fmpq, fmpq]:
    """Rationals low <= number <= high, at most `width` apart. They depend on the value alone."""
    if width <= 0:
        raise InputError(f"the width must be positive, but it is {quoted(width)}")
    if not isinstance(number, Irrational):
        return number, number
    bits = int((1 / width).ceil() - 1).bit_length()
    floor = number._floor(bits)
    return fmpq(floor, 1 << bits), fmpq(floor + 1, 1 << bits)
