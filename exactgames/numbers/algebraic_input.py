"""Reading algebraic numbers from text, JSON and sympy. Text is parsed, never evaluated."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from flint import fmpq, fmpq_poly

from exactgames.numbers.equations import degree_bound, nth_root, real_roots
from exactgames.numbers.irrational import Exact, Irrational, parts, recast
from exactgames.numbers.rational import ONE, ZERO, parse_rational, to_fmpq
from exactgames.support.errors import InputError, located, quoted
from exactgames.support.limits import MAX_DEGREE, MAX_DIGITS, MAX_NESTING

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|\w+|\*\*|\S")
_MAX_JOINT_DEGREE = 64  # of the numbers in one product, quotient or root


def to_exact(value: object) -> Exact:
    """Convert a rational, text such as "(5 - sqrt(5))/5", a JSON form or a sympy number.

    >>> to_exact("sqrt(8) / sqrt(2)"), to_exact({"poly": [-1, 4, 1], "interval": [0, "1/2"]})
    (2, Algebraic('sqrt(5) - 2'))
    """
    if isinstance(value, fmpq):
        return value
    if isinstance(value, Irrational):
        return recast(value, Irrational)
    if isinstance(value, str | Mapping):
        return from_json(value)
    return from_sympy(value) if hasattr(value, "is_Rational") else to_fmpq(value)


def parse_number(text: str) -> Exact:
    """Read rationals joined by + - * / ( ) sqrt( ) and whole powers.

    >>> print(parse_number("1/sqrt(3 + 2*sqrt(2))"))
    sqrt(2) - 1
    """
    if len(text) > MAX_DIGITS:
        raise InputError(f"a number has {len(text):,} characters; the limit is {MAX_DIGITS:,}")
    with located(quoted(text)):
        tokens = ["", *reversed(_TOKEN.findall(text.replace("\N{MINUS SIGN}", "-")))]
        value = _sum(tokens, 0)
        _expect(tokens, "")
        return value


def _expect(tokens: list[str], wanted: str) -> None:
    if (found := tokens.pop()) != wanted:
        raise InputError(f"expected {_shown(wanted)}, but found {_shown(found)}")


def _shown(token: str) -> str:
    return quoted(token) if token else "the end"


def _sum(tokens: list[str], depth: int) -> Exact:
    value = _term(tokens, depth)
    while tokens[-1] in ("+", "-"):
        value = value + _term(tokens, depth)
    return value


def _term(tokens: list[str], depth: int) -> Exact:
    value = _factor(tokens, depth)
    while tokens[-1] in ("*", "/"):
        dividing, factor = tokens.pop() == "/", _factor(tokens, depth)
        value = _product(value, _power(factor, -1) if dividing else factor)
    return value


def _factor(tokens: list[str], depth: int) -> Exact:
    negative = False
    while tokens[-1] in ("+", "-"):
        negative ^= tokens.pop() == "-"
    value = _atom(tokens, depth)
    if tokens[-1] in ("^", "**"):
        tokens.pop()
        if not re.fullmatch("[0-9]{1,3}", digits := tokens.pop()):
            raise InputError(f"an exponent must be a whole number up to {MAX_DEGREE}")
        value = _power(value, int(digits))
    return -value if negative else value


def _atom(tokens: list[str], depth: int) -> Exact:
    token = tokens.pop()
    if token not in ("(", "sqrt"):
        if not token:
            raise InputError("expected a number, but found the end")
        return parse_rational(token)
    if token == "sqrt":
        _expect(tokens, "(")
    if depth >= MAX_NESTING:
        raise InputError(f"brackets are nested past the limit, {MAX_NESTING}")
    value = _sum(tokens, depth + 1)
    _expect(tokens, ")")
    return _root(value, 2) if token == "sqrt" else value


def _bits(number: Exact) -> int:
    constant, terms = parts(number)
    sizes = (c.height_bits() for term in terms for c in term.poly.coeffs())
    return int(constant.height_bits() + sum(sizes))


def _limit(degree: int, bits: int) -> None:
    if degree > _MAX_JOINT_DEGREE:
        raise InputError(f"the degree may be past the limit, {_MAX_JOINT_DEGREE}")
    if bits * degree**2 > 3 * MAX_DIGITS:
        raise InputError("the number is too long to work out")


def _product(a: Exact, b: Exact) -> Exact:
    scaling = isinstance(a, fmpq) or isinstance(b, fmpq)
    _limit(1 if scaling else degree_bound(a, b), _bits(a) + _bits(b))
    return a * b


def _power(base: Exact, exponent: int) -> Exact:
    if abs(exponent) > MAX_DEGREE:
        raise InputError(f"an exponent must be a whole number up to {MAX_DEGREE}")
    if exponent < 0 and not base:
        raise InputError("a zero denominator")
    _limit(degree_bound(base), _bits(base) * abs(exponent))
    return base**exponent


def _root(number: Exact, n: int) -> Exact:
    if number < 0:
        raise InputError("a root of a negative number")
    _limit(n * degree_bound(number), _bits(number))
    return nth_root(number, n)


def from_json(form: object, depth: int = 0) -> Exact:
    """Read `poly` and `interval`, with or without `coeffs`, or a `sum` of numbers."""
    if not isinstance(form, Mapping):
        return parse_number(form) if isinstance(form, str) else to_fmpq(form)
    if set(form) == {"sum"} and isinstance(form["sum"], list | tuple):
        if depth >= MAX_NESTING:
            raise InputError(f"sums are nested past the limit, {MAX_NESTING}")
        return sum((from_json(term, depth + 1) for term in form["sum"]), ZERO)
    if set(form) - {"coeffs"} != {"poly", "interval"}:
        raise InputError(f"{quoted(form)} needs poly and interval (and maybe coeffs), or a sum")
    poly, interval = fmpq_poly(_rationals(form, "poly")), _rationals(form, "interval")
    if poly.is_zero() or len(interval) != 2:
        raise InputError("poly must not be zero, and interval must have two ends")
    roots = real_roots(poly, *interval)
    if len(roots) != 1:
        raise InputError(f"the interval must hold one root of poly, but it holds {len(roots)}")
    value: Exact = ZERO
    for coefficient in reversed(_rationals(form, "coeffs") if "coeffs" in form else [ZERO, ONE]):
        value = value * roots[0] + coefficient
    return value


def _rationals(form: Mapping[Any, Any], key: str) -> list[fmpq]:
    with located(key):
        if not isinstance(form[key], list | tuple) or len(form[key]) > MAX_DEGREE + 1:
            raise InputError(f"expected a list of at most {MAX_DEGREE + 1} rationals")
        return [to_fmpq(entry) for entry in form[key]]


def from_sympy(expression: Any) -> Exact:
    """Read sums, products and rational powers of rationals and of real `CRootOf`s."""
    import sympy

    if expression.is_Rational or expression.is_Float:
        return to_fmpq(expression)
    if expression.is_Add:
        return sum(map(from_sympy, expression.args), ZERO)
    if expression.is_Mul:
        first, rest = map(from_sympy, expression.as_two_terms())
        return _product(first, rest)
    if expression.is_Pow and expression.exp.is_Rational:
        base, exponent = from_sympy(expression.base), expression.exp
        return _power(base if exponent.q == 1 else _root(base, exponent.q), int(exponent.p))
    if isinstance(expression, sympy.CRootOf) and expression.is_real:
        coefficients = [to_fmpq(c) for c in reversed(expression.poly.all_coeffs())]
        return real_roots(fmpq_poly(coefficients))[int(expression.index)]
    if isinstance(expression, sympy.AlgebraicNumber):
        return from_sympy(expression.as_expr())
    if expression is sympy.GoldenRatio:
        return from_sympy(expression.rewrite(sympy.sqrt))
    raise InputError(f"{quoted(expression)} is not built from rationals, real roots and radicals")
