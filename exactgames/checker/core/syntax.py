"""Section "Syntax": strict reading of JSON and of rationals."""

import json
import re
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .errors import Malformed, Rejected, quote

Rational = int | Fraction
MAX_DIGITS, MAX_EXPONENT = 1_000_000, 10_000
SHORT_FRACTION = re.compile(r"(-?[0-9]{1,600})(?:/([1-9][0-9]{0,599}))?")
FRACTION = re.compile(r"([-+]?)([0-9]+)/([0-9]+)")
DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]{1,9}))?")
LARGE_EXPONENT = re.compile(r"[eE](?<=[0-9.].)[-+]?0*([0-9]{3,5})\b")


def parse_json(text: str) -> Any:
    """All numbers but short integers are left as text, to be read exactly."""
    if not text.strip():
        raise Malformed("the file is empty")
    if sum(int(match[1]) for match in LARGE_EXPONENT.finditer(text)) > 100 * MAX_DIGITS:
        raise Malformed(f"its exponents add up to more than the limit of {100 * MAX_DIGITS:,}")
    try:
        return json.loads(
            text,
            parse_int=lambda digits: int(digits) if len(digits) < 100 else digits,
            parse_float=str,
            parse_constant=str,
            object_pairs_hook=without_repeats,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        closing = "]" if text.lstrip()[0] == "[" else "}"
        if error.pos >= len(text.rstrip()) or not text.rstrip().endswith(closing):
            raise Rejected(f"{place}: the file is truncated, or is not a JSON object") from None
        raise Malformed(f"{place}: bad JSON: {error.msg}") from None
    except RecursionError:
        raise Malformed("bad JSON: brackets are nested too deeply") from None


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if key in mapping:
            raise Rejected(f"repeated key {quote(key)}")
        mapping[key] = value
    return mapping


def fields(data: Any, place: str, keys: Collection[str], optional: Collection[str] = ()) -> Any:
    """An object that has all these keys, and no unknown one."""
    if not isinstance(data, dict):
        raise Malformed(f"{place} must be an object")
    if missing := [key for key in keys if key not in data]:
        raise Malformed(f"{place} lacks {quote(missing[0])}")
    if unknown := [key for key in data if key not in keys and key not in optional]:
        raise Malformed(f"{place} has the unknown key {quote(unknown[0])}")
    return data


def items(data: object, place: str, size: int | None = None) -> list[Any]:
    if not isinstance(data, list) or size not in (None, len(data)):
        raise Malformed(f"{place} must be a list" + (f" of length {size}" if size else ""))
    return data


def long_integer(digits: str) -> int:
    """`int(digits)`, which Python itself refuses past 4,300 digits."""
    if (half := len(digits) // 2) <= 300:
        return int(digits)
    return long_integer(digits[:-half]) * int(10**half) + long_integer(digits[-half:])


def ratio(data: object, place: str) -> tuple[int, int]:
    """A numerator and a positive denominator, not always in lowest terms."""
    if type(data) is int:
        return data, 1
    # A caller in Python may have numbers of these types.
    text = str(data) if isinstance(data, str | float | Decimal | Fraction) else ""
    if match := SHORT_FRACTION.fullmatch(text):
        return int(match[1]), int(match[2] or 1)
    if len(text) > MAX_DIGITS:
        raise Malformed(f"{place}: a number is past the limit of {MAX_DIGITS:,} characters")
    if match := FRACTION.fullmatch(text):
        top, bottom = long_integer(match[2]), long_integer(match[3])
    elif match := DECIMAL.fullmatch(text):
        decimals, exponent = match[3] or "", int(match[4] or 0)
        if abs(exponent) > MAX_EXPONENT:
            raise Malformed(f"{place}: an exponent is past the limit of {MAX_EXPONENT:,}")
        top = long_integer(match[2] + decimals) * 10 ** max(exponent, 0)
        bottom = 10 ** (len(decimals) + max(-exponent, 0))
    else:
        raise Malformed(f"{place}: {quote(text or data)} is not a rational number")
    if not bottom:
        raise Malformed(f"{place}: {quote(text)} has a zero denominator")
    return -top if match[1] == "-" else top, bottom


def rational(data: object, place: str) -> Rational:
    top, bottom = ratio(data, place)
    return top if bottom == 1 else Fraction(top, bottom)


def lowest_terms(number: Rational) -> str:
    if type(number) is int and number.bit_length() < 64:
        return str(number)
    return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}".removesuffix("/1")
