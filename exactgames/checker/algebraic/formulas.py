"""Reading a number: a rational, typed text, or a JSON form. Text is parsed, never evaluated."""

import re
from fractions import Fraction
from functools import lru_cache
from math import isqrt
from typing import Any

from ..core.errors import Malformed, quote
from ..core.profiles import is_plain
from ..core.syntax import Rational, fields, items, rational
from ..core.work import length
from ..tools.polynomials import (
    count_roots,
    divide,
    evaluate,
    plainly_one_root,
    primitive,
    sturm_chain,
)
from .allowance import MOST_PRODUCTS, limited, spend
from .reals import Real, Root, value_at

MAX_DEGREE = 200
MAX_NESTING = 20
MAX_FORMULA = 100_000  # characters

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|\w+|\*\*|\S")


def read_number(data: object, place: str) -> Any:
    """An int, a Fraction or a Real."""
    if is_plain(data):
        return rational(data, place)
    if isinstance(data, dict) and "sum" in data:
        terms = items(fields(data, place, ["sum"])["sum"], f"{place}: sum")
        if any(isinstance(term, dict) and "sum" in term for term in terms):
            raise Malformed(f"{place}: a sum inside a sum")
        return sum(read_number(term, place) for term in terms)
    try:
        with limited(MOST_PRODUCTS // 10):
            return _typed(data) if isinstance(data, str) else _element(data)
    except ZeroDivisionError:
        raise Malformed(f"{place}: {quote(data)} has a zero denominator") from None
    except Malformed as error:
        raise Malformed(f"{place}: {error}") from None


def _element(data: object) -> Any:
    form = {"coeffs": [0, 1]} | fields(data, "a number", ("poly", "interval"), ("coeffs",))
    poly, coeffs = ([rational(x, key) for x in items(form[key], key)] for key in ("poly", "coeffs"))
    low, high = (rational(x, "interval") for x in items(form["interval"], "interval", 2))
    if not any(poly[1:]) or len(poly) > MAX_DEGREE + 1 or any(c.denominator > 1 for c in poly):
        raise Malformed(f"poly must have integer coefficients and a degree of 1 to {MAX_DEGREE}")
    root = _root(tuple(poly), low, high)
    if not isinstance(root, Root) or len(coeffs) >= len(root.poly):
        size = len(coeffs) * length(*poly, *coeffs, low, high)
        spend(len(coeffs) * len(poly), size, size)
    return value_at(coeffs, root) if isinstance(root, Root) else evaluate(coeffs, root)


@lru_cache(maxsize=1024)
def _root(given: tuple[int, ...], low: Rational, high: Rational) -> Root | Rational:
    """The one root in [low, high]. Numbers of one field share it, and so share its refinement."""
    size = len(given) * length(low, high) + length(*given)
    spend(2 * len(given) ** 2, size, length(low, high))
    spend(len(given), length(*given), length(*given))
    poly = primitive(given)
    ends = {x for x in (low, high) if not evaluate(poly, x.numerator, x.denominator)}
    if low < high and not ends and plainly_one_root(poly, low, high):
        return Root(poly, low, high)
    spend(len(poly) ** 2, size + len(poly) * length(*poly), size + len(poly) * length(*poly))
    count = 0 if low > high else len(ends) + (count_roots(poly, low, high) if low < high else 0)
    if count != 1:
        raise Malformed(f"the interval must hold one root of poly, but it holds {count}")
    square_free = primitive(divide(poly, sturm_chain(poly)[-1])[0])
    return ends.pop() if ends else Root(square_free, low, high)


def _typed(text: str) -> Any:
    if len(text) > MAX_FORMULA:
        raise Malformed(f"a formula is past the limit of {MAX_FORMULA:,} characters")
    tokens = ["", *reversed(_TOKEN.findall(text.replace("\N{MINUS SIGN}", "-")))]
    return _sum(tokens, 0, "")


def _sum(tokens: list[str], depth: int, closing: str) -> Any:
    """Read up to and including `closing`. The next token is the last, and "" marks the end."""
    value = _product(tokens, depth)
    while tokens[-1] in ("+", "-"):
        term = _product(tokens, depth)  # it takes the sign
        spend(1, length(value), length(term))
        value += term
    if (found := tokens.pop()) != closing:
        raise Malformed(f"unexpected {quote(found) if found else 'end'} in a formula")
    return value


def _product(tokens: list[str], depth: int) -> Any:
    value = _power(tokens, depth)
    while tokens[-1] in ("*", "/"):
        dividing, factor = tokens.pop() == "/", _power(tokens, depth)
        spend(1, length(value), length(factor))
        value *= Fraction(1) / factor if dividing else factor
    return value


def _power(tokens: list[str], depth: int) -> Any:
    value = 1
    while tokens[-1] in ("+", "-"):
        value *= -1 if tokens.pop() == "-" else 1
    base, exponent = _atom(tokens, depth), "1"
    if tokens[-1] in ("^", "**"):
        _, exponent = tokens.pop(), tokens.pop()
    if not re.fullmatch("[0-9]{1,3}", exponent) or int(exponent) > MAX_DEGREE:
        raise Malformed(f"an exponent must be a whole number up to {MAX_DEGREE}")
    for _ in range(int(exponent)):
        spend(1, length(value), length(base))
        value *= base
    return value


def _atom(tokens: list[str], depth: int) -> Any:
    token = tokens.pop()
    if token != "(" and (token != "sqrt" or tokens.pop() != "("):
        return rational(token, "in a formula")
    if depth >= MAX_NESTING:
        raise Malformed(f"brackets are nested past the limit, {MAX_NESTING}")
    value = _sum(tokens, depth + 1, ")")
    if token == "(" or not value:
        return value
    if value < 0:
        raise Malformed("the square root of a negative number")
    if isinstance(value, Real):
        return value_at([0, 1], Root([-value, 0, 1], 0, value + 1))
    spend(1, length(value), length(value))
    square, scale = value.numerator * value.denominator, Fraction(1, value.denominator)
    if (floor := isqrt(square)) ** 2 == square:
        return floor * scale
    return value_at([0, scale], Root([-square, 0, 1], floor, floor + 1))
