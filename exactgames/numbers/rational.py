"""Rationals at the borders: `fmpq` is used inside, and `Fraction` at the public API."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational as AnyRational
from numbers import Real
from typing import SupportsFloat

from flint import fmpq, fmpz

from exactgames.numbers.floats import NOISY_LENGTH, replacement
from exactgames.numbers.foreign import refuse_masked
from exactgames.support.errors import InputError, quoted
from exactgames.support.limits import MAX_DIGITS, MAX_EXPONENT, MAX_LONG_DIGITS

Rational = int | Fraction | Decimal | str | float | fmpq | SupportsFloat
"""What a caller may pass where a rational number is wanted."""

ZERO, HALF, ONE = fmpq(0), fmpq(1, 2), fmpq(1)

MINUS_SIGNS = "\N{MINUS SIGN}\N{EN DASH}"  # as typeset, and as a word processor corrects a hyphen

_FRACTION = re.compile(r"([-+]?)([0-9]+)\s*/\s*([0-9]+)")
_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?)([0-9]+))?")
_MOST_PLACES = 100
_LONG_BITS = 333  # 100 digits
_PRINTABLE_BITS = 14_000  # Python refuses to print an int of more than 4,300 digits


def with_ascii_minus(text: str) -> str:
    return text if text.isascii() else re.sub(f"[{MINUS_SIGNS}]", "-", text)


def parse_rational(text: str) -> fmpq:
    """Read an integer, fraction or decimal exactly.

    >>> parse_rational("0.1"), parse_rational("1/10"), parse_rational("1e-1")
    (1/10, 1/10, 1/10)
    """
    if len(text) > MAX_DIGITS:
        raise InputError(f"a number has {len(text):,} characters; the limit is {MAX_DIGITS:,}")
    plain = with_ascii_minus(text.strip())
    if match := _FRACTION.fullmatch(plain):
        sign, top, bottom = match.groups()
        if not bottom.strip("0"):
            raise InputError(f"{quoted(text)} has a zero denominator")
        value = fmpq(fmpz(top), fmpz(bottom))
    elif match := _DECIMAL.fullmatch(plain):
        sign, whole, decimals, exponent_sign, exponent = match.groups("")
        exponent = exponent.lstrip("0") or "0"
        if len(exponent) > 9 or int(exponent) > MAX_EXPONENT:
            raise InputError(f"the exponent of {quoted(text)} is past the limit, {MAX_EXPONENT:,}")
        if len(plain) >= NOISY_LENGTH and (short := replacement(plain)) is not None:
            return fmpq(short.numerator, short.denominator)
        shift = int(exponent_sign + exponent) - len(decimals)
        value = fmpz(whole + decimals) * fmpq(10) ** shift
    elif plain.lower().lstrip("+-") in ("nan", "snan", "inf", "infinity"):
        raise InputError(f"{quoted(text)} is not a finite number")
    elif re.fullmatch(r"[-+]?[0-9][0-9.]*,[0-9,.]+", plain):
        raise InputError(f"{quoted(text)} has a comma: use a decimal point, and no other separator")
    else:
        raise InputError(f"{quoted(text)} is not a number (write it like 3, -0.25, 1e-6 or 2/7)")
    return -value if sign == "-" else value


def decimal_places(text: str) -> int | None:
    """How many places after the point a decimal is given to. None if it is not a decimal.

    >>> decimal_places("0.250"), decimal_places("2.5e-3"), decimal_places("1/4")
    (3, 4, None)
    """
    match = _DECIMAL.fullmatch(with_ascii_minus(text.strip()))
    if not match or len(match[5] or "") > 9:
        return None
    _, _, decimals, sign, exponent = match.groups("")
    return max(0, len(decimals) - int(sign + (exponent or "0")))


def to_fmpq(value: object) -> fmpq:
    """Convert any exact rational. A float is read as the decimal that it prints as.

    >>> to_fmpq(0.1), to_fmpq(Fraction(2, 6)), to_fmpq(Decimal("2.5"))
    (1/10, 1/3, 5/2)
    """
    if isinstance(value, fmpq):
        return value
    if isinstance(value, int | fmpz):
        return fmpq(int(value))
    if isinstance(value, str):
        return parse_rational(value)
    if isinstance(value, AnyRational):
        return fmpq(int(value.numerator), int(value.denominator))
    if isinstance(value, Real | Decimal) or getattr(value, "is_Float", False):
        return parse_rational(str(value))
    if getattr(value, "shape", None) == () and hasattr(value, "item"):  # a numpy bool or 0-d array
        refuse_masked(value)
        return to_fmpq(value.item())
    raise InputError(f"{quoted(value)} is not a rational number")


class DigitMeter:
    """Limits long numbers in total: `1e10000` is short to type, and a table can repeat it."""

    def __init__(self) -> None:
        self._digits = 0

    def count(self, value: fmpq, times: int = 1) -> fmpq:
        if (bits := value.height_bits()) > _LONG_BITS:
            self._digits += times * (bits * 3 // 10)
            if self._digits > MAX_LONG_DIGITS:
                raise InputError(
                    f"the long numbers are past the limit of {MAX_LONG_DIGITS:,} digits in all"
                )
        return value


class _LongFraction(Fraction):
    """A Fraction that prints although its digits are past Python's limit for an int."""

    __slots__ = ()

    def __str__(self) -> str:
        return str(to_fmpq(self))

    def __repr__(self) -> str:
        return f"Fraction({fmpz(self.numerator)}, {fmpz(self.denominator)})"

    def __reduce__(self) -> tuple[type[Fraction], tuple[int, int]]:
        return type(self), (self.numerator, self.denominator)


def to_fraction(value: fmpq) -> Fraction:
    kind = _LongFraction if value.height_bits() > _PRINTABLE_BITS else Fraction
    return kind(int(value.p), int(value.q))


def total(terms: Iterable[fmpq]) -> fmpq:
    """Add pairwise: left to right is quadratic once the denominators pile up."""
    level = list(terms)
    while len(level) > 1:
        odd_one = level[-1:] if len(level) % 2 else []
        level = [a + b for a, b in zip(level[::2], level[1::2], strict=False)] + odd_one
    return level[0] if level else ZERO


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The fraction with the smallest denominator in the closed interval [low, high].

    >>> simplest_between(fmpq(3, 10), fmpq(2, 5))
    1/3
    """
    if low <= 0 <= high:
        return ZERO
    if high < 0:
        return -simplest_between(-high, -low)
    p0, q0, p1, q1 = fmpz(0), fmpz(1), fmpz(1), fmpz(0)
    while (whole := low.ceil()) > high:
        whole -= 1
        p0, q0, p1, q1 = p1, q1, whole * p1 + p0, whole * q1 + q0
        low, high = 1 / (high - whole), 1 / (low - whole)
    return fmpq(whole * p1 + p0, whole * q1 + q0)


def near_middle(low: fmpq, high: fmpq) -> fmpq:
    """The simplest fraction in the middle quarter of [low, high]."""
    return simplest_between((5 * low + 3 * high) / 8, (3 * low + 5 * high) / 8)


def near_float(guess: float, bits: int = 50) -> fmpq:
    """A float that guided a search, rounded to this many bits past the point."""
    return fmpq(round(guess * 2**bits), 2**bits)


def decimal_text(value: fmpq, digits: int = 6) -> str:
    """Round to `digits` significant digits, or to a whole number if that shows more.

    >>> decimal_text(fmpq(2, 3)), decimal_text(fmpq(1, 3 * 10**40)), decimal_text(fmpq(10**7, 3))
    ('0.666667', '3.33333e-41', '3333333')
    """
    if not value:
        return "0"
    exponent = _exponent(value)
    if digits <= exponent < 15:
        digits = exponent + 1
    shift = exponent + 1 - digits
    rounded = Decimal(f"{(value / fmpq(10) ** shift + HALF).floor()}e{shift}")
    mantissa, mark, power = f"{rounded:{'f' if -5 <= exponent < 15 else 'e'}}".partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + power


def outward_text(end: fmpq, outwards: int, digits: int) -> str:
    """The end of a range, rounded down for -1 and up for 1, so that the range stays true.

    >>> outward_text(fmpq(2, 3), -1, 3), outward_text(fmpq(8) + fmpq(1, 10**9), 1, 3)
    ('0.666', '8.01')
    """
    unit = fmpq(10) ** (digits - 1 - _exponent(end)) if end else ONE
    return decimal_text(outwards * (outwards * end * unit).ceil() / unit, digits)


def _exponent(value: fmpq) -> int:
    """That of the first digit, of a number that is not 0."""
    size = abs(value)
    exponent = len(str(size.p)) - len(str(size.q))
    return exponent - (size < fmpq(10) ** exponent)


def is_numeric_format(form: str) -> bool:
    """Whether a format asks for digits, and not only for a width."""
    return bool(re.search(r"[eEfFgGn%]$|\.[0-9]+$", form))


def terminating_text(value: fmpq) -> str:
    """The exact decimal if there is a short one, and otherwise the fraction.

    >>> terminating_text(fmpq(-1, 40)), terminating_text(fmpq(1, 3))
    ('-0.025', '1/3')
    """
    scaled = abs(value) * 10**_MOST_PLACES if value.q != 1 else None
    if scaled is None or scaled.q != 1:
        return str(value)
    digits = str(scaled.p).zfill(_MOST_PLACES + 1)
    return f"{'-' * (value < 0)}{digits[:-_MOST_PLACES]}.{digits[-_MOST_PLACES:].rstrip('0')}"


def rational_text(value: fmpq, digits: int = 6) -> str:
    """Show a rational to a person: exactly if it is short, with a decimal where that helps.

    >>> rational_text(fmpq(1, 2)), rational_text(fmpq(45, 73))
    ('1/2', '45/73 ≈ 0.616438')
    """
    exact = str(value)
    if len(exact) > 40:
        return f"≈ {decimal_text(value, digits)} ({len(exact):,} characters in full)"
    return exact if value.q <= 10 else f"{exact} ≈ {decimal_text(value, digits)}"


def to_seconds(time_limit: Rational | None) -> float | None:
    """A caller's time limit. One of years is cut down to what timers can count."""
    if time_limit is None:
        return None
    if (limit := to_fmpq(time_limit)) < 0:
        raise InputError(f"the time limit must not be negative, but it is {limit}")
    return float(min(limit, fmpq(10**8)))
