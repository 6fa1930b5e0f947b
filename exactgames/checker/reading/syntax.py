"""Strict reading of JSON and of rationals."""

from __future__ import annotations

import json
import re
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..arithmetic.polynomials import Rational
from ..errors import Malformed, Rejected, quote

MAX_DIGITS = 1_000_000
MAX_EXPONENT = 10_000

_COMMON = re.compile(r"(-?[0-9]{1,600})(?:/([1-9][0-9]{0,599}))?")
_FRACTION = re.compile(r"([-+]?)([0-9]+)(?:/([0-9]+))?")
_EXPONENT = re.compile(r"[eE](?<=[0-9.].)[-+]?0*([0-9]{3,5})\b")
_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]{1,9}))?")


def parse_json(text: str) -> Any:
    """Parse JSON, leaving all numbers but short integers as text, to be read exactly."""
    if not text.strip():
        raise Malformed("the file is empty")
    if sum(int(match[1]) for match in _EXPONENT.finditer(text)) > 100 * MAX_DIGITS:
        raise Malformed(f"its exponents add up to more than the limit of {100 * MAX_DIGITS:,}")
    try:
        return json.loads(
            text,
            parse_int=lambda digits: int(digits) if len(digits) < 100 else digits,
            parse_float=str,
            parse_constant=str,
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        if error.pos >= len(text.rstrip()) or not text.rstrip().endswith(
            "]" if text.lstrip()[0] == "[" else "}"
        ):
            raise Rejected(f"{place}: the file is truncated, or is not a JSON object") from None
        raise Malformed(f"{place}: bad JSON: {error.msg}") from None
    except RecursionError:
        raise Malformed("bad JSON: brackets are nested too deeply") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if key in mapping:
            raise Rejected(f"repeated key {quote(key)}")
        mapping[key] = value
    return mapping


def fields(
    data: object, place: str, required: Collection[str], optional: Collection[str] = ()
) -> dict[str, Any]:
    """An object that has all the required keys, and no unknown one."""
    if not isinstance(data, dict):
        raise Malformed(f"{place} must be an object")
    for key in required:
        if key not in data:
            raise Malformed(f"{place} lacks {quote(key)}")
    for key in data:
        if key not in required and key not in optional:
            raise Malformed(f"{place} has the unknown key {quote(key)}")
    return data


def items(data: object, place: str, length: int | None = None) -> list[Any]:
    if not isinstance(data, list) or length not in (None, len(data)):
        raise Malformed(f"{place} must be a list" + (f" of length {length}" if length else ""))
    return data


def _integer(digits: str) -> int:
    """`int(digits)`, which Python itself refuses past 4,300 digits."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    shift: int = 10**half
    return _integer(digits[:-half]) * shift + _integer(digits[-half:])


def ratio(data: object, place: str) -> tuple[int, int]:
    """A numerator and a positive denominator, not always in lowest terms."""
    if type(data) is int:
        return data, 1
    if isinstance(data, float | Decimal | Fraction):  # from another JSON parser, or from Python
        data = str(data)
    if not isinstance(data, str):
        raise Malformed(f"{place}: {quote(data)} is not a rational number")
    if match := _COMMON.fullmatch(data):
        return int(match[1]), int(match[2] or 1)
    if len(data) > MAX_DIGITS:
        raise Malformed(f"{place}: a number is past the limit of {MAX_DIGITS:,} characters")
    if match := _FRACTION.fullmatch(data):
        top, bottom = _integer(match[2]), _integer(match[3] or "1")
        if not bottom:
            raise Malformed(f"{place}: {quote(data)} has a zero denominator")
    elif match := _DECIMAL.fullmatch(data):
        decimals, exponent = match[3] or "", int(match[4] or 0)
        if abs(exponent) > MAX_EXPONENT:
            raise Malformed(f"{place}: an exponent is past the limit of {MAX_EXPONENT:,}")
        top = _integer(match[2] + decimals) * 10 ** max(exponent, 0)
        bottom = 10 ** (len(decimals) + max(-exponent, 0))
    else:
        raise Malformed(f"{place}: {quote(data)} is not a rational number")
    return -top if match[1] == "-" else top, bottom


def rational(data: object, place: str) -> Rational:
    if type(data) is int:
        return data
    top, bottom = ratio(data, place)
    return top if bottom == 1 else Fraction(top, bottom)


def lowest_terms(number: Rational) -> str:
    if type(number) is int and number.bit_length() < 64:
        return str(number)
    return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}".removesuffix("/1")
