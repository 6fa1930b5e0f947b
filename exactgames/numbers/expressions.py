"""Polynomial expressions as people type them. The text is parsed, never evaluated."""

from __future__ import annotations

import re
from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exactgames.errors import InputError, quoted
from exactgames.limits import MAX_DEGREE, MAX_DIGITS, MAX_NESTING
from exactgames.numbers.rational import ZERO, parse_rational

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d]\w*)|\{(?P<braced>[^{}]*)\}|(?P<symbol>\*\*|\S)"
)
_MAX_BITS = 3 * MAX_DIGITS


def parse_multilinear(text: str, names: Sequence[str]) -> tuple[fmpq, ...]:
    """Tabulate an expression on {0, 1}^names, with the first name as the highest bit.

    >>> parse_multilinear("3*W - U*W", ["U", "W"])
    (0, 3, 0, 2)
    """
    table = [ZERO] * (1 << len(names))
    for powers, coefficient in _Parser(text, names, max_degree=1).parse().terms():
        table[sum(int(power) << bit for bit, power in enumerate(reversed(powers)))] = coefficient
    for bit in range(len(names)):
        for index in range(len(table)):
            if index >> bit & 1:
                table[index] += table[index ^ 1 << bit]
    return tuple(table)


def parse_polynomial(text: str) -> fmpq_poly:
    """Read a polynomial in x.

    >>> parse_polynomial("2*x^2 - 1")
    2*x^2 + (-1)
    """
    terms = {int(p[0]): c for p, c in _Parser(text, ["x"], MAX_DEGREE).parse().terms()}
    return fmpq_poly([terms.get(power, ZERO) for power in range(max(terms, default=0) + 1)])


def _bits(polynomial: fmpq_mpoly) -> int:
    return sum(coefficient.height_bits() for coefficient in polynomial.coeffs())


class _Parser:
    """Recursive descent. Degrees and sizes are tested before a product is formed."""

    def __init__(self, text: str, names: Sequence[str], max_degree: int) -> None:
        self.text, self.names, self.max_degree = text, list(names), max_degree
        self.ring = fmpq_mpoly_ctx.get(("x", len(names)), "lex")
        self.tokens = _TOKEN.finditer(text.replace("\N{MINUS SIGN}", "-"))
        self.token = next(self.tokens, None)
        self.depth = 0

    def parse(self) -> fmpq_mpoly:
        value = self.sum()
        if self.token:
            raise self.error(f"expected + - * / or ^, but found {quoted(self.token[0])}")
        return value

    def error(self, cause: str, at: re.Match[str] | None = None) -> InputError:
        token = at or self.token
        place = f"character {token.start() + 1}" if token else "the end"
        return InputError(f"at {place} of {quoted(self.text)}: {cause}")

    def take(self, *symbols: str) -> re.Match[str] | None:
        token = self.token
        if token is None or token["symbol"] not in symbols:
            return None
        self.token = next(self.tokens, None)
        return token

    def sum(self) -> fmpq_mpoly:
        value = self.product()
        while operator := self.take("+", "-"):
            value = value + self.product() if operator[0] == "+" else value - self.product()
        return value

    def product(self) -> fmpq_mpoly:
        value = self.power()
        while operator := self.take("*", "/"):
            factor = self.power()
            if operator[0] == "/":
                if factor.is_zero():
                    raise self.error("a zero denominator", operator)
                if not factor.is_constant():
                    raise self.error("dividing by a variable is not multilinear", operator)
                factor = self.ring.constant(1 / factor.coeffs()[0])
            value = self.multiply(value, factor, operator)
        return value

    def multiply(self, left: fmpq_mpoly, right: fmpq_mpoly, at: re.Match[str]) -> fmpq_mpoly:
        for name, a, b in zip(self.names, left.degrees(), right.degrees(), strict=True):
            if a + b > self.max_degree == 1:
                raise self.error(f"not multilinear: {quoted(name)} is multiplied by itself", at)
            if a + b > self.max_degree:
                raise self.error(f"the degree is past the limit, {self.max_degree}", at)
        if _bits(left) * len(right) + _bits(right) * len(left) > _MAX_BITS:
            raise self.error(f"the product is past the limit of {MAX_DIGITS:,} digits", at)
        return left * right

    def power(self) -> fmpq_mpoly:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign[0] == "-"
        value = base = self.atom()
        if operator := self.take("^", "**"):
            digits = self.token[0] if self.token else ""
            if not re.fullmatch("[0-9]{1,3}", digits) or int(digits) > MAX_DEGREE:
                raise self.error(f"an exponent must be a whole number up to {MAX_DEGREE}")
            self.token = next(self.tokens, None)
            value = self.ring.constant(1)
            for _ in range(int(digits)):
                value = self.multiply(value, base, operator)
        return -value if negative else value

    def atom(self) -> fmpq_mpoly:
        if self.take("("):
            self.depth += 1
            if self.depth > MAX_NESTING:
                raise self.error(f"brackets are nested past the limit, {MAX_NESTING}")
            value = self.sum()
            if not self.take(")"):
                raise self.error("expected a closing bracket")
            self.depth -= 1
            return value
        token = self.token
        if token is None or token["symbol"]:
            raise self.error("expected a number, a name or an opening bracket")
        self.token = next(self.tokens, None)
        if token["number"]:
            return self.ring.constant(parse_rational(token["number"]))
        name = token["name"] or token["braced"]
        if name in self.names:
            return self.ring.gen(self.names.index(name))
        if name.lower() in ("nan", "inf", "infinity"):
            raise self.error(f"{quoted(name)} is not a finite number", token)
        known = ", ".join(map(quoted, self.names)) or "none"
        raise self.error(f"unknown name {quoted(name)} (names allowed here: {known})", token)
