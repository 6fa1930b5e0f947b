"""Polynomial expressions as people type them. The text is parsed, never evaluated."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exactgames.numbers.rational import ZERO, parse_rational, with_ascii_minus
from exactgames.support.errors import InputError, quoted
from exactgames.support.limits import MAX_DEGREE, MAX_DIGITS, MAX_NESTING

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d][\w\u0300-\u036f]*)|\{(?P<braced>[^{}]*)\}|(?P<symbol>\*\*|\S)"
)
_MAX_BITS = 3 * MAX_DIGITS
_BITS_PER_TERM = 64  # what a term costs beside its coefficient
_BITS_PER_CHARACTER = 20_000  # `1e10000` alone needs a quarter of this
_BITS_PER_PAYOFF = 2048


def parse_multilinear(text: str, names: Sequence[str]) -> tuple[fmpq, ...]:
    """Tabulate an expression on {0, 1}^names, with the first name as the highest bit.

    >>> parse_multilinear("3*W - U*W", ["U", "W"])
    (0, 3, 0, 2)
    """
    table = [ZERO] * (1 << len(names))
    parser = _Parser(text, names, max_degree=1, allowance=_BITS_PER_PAYOFF * len(table))
    polynomial = parser.parse()
    parser.spend(len(table) * _widest([polynomial]))
    for powers, coefficient in polynomial.terms():
        table[sum(int(power) << bit for bit, power in enumerate(reversed(powers)))] = coefficient
    for _ in names:  # each turn sums over the lowest bit, and makes it the highest
        lows = table[::2]
        table = lows + [low + high for low, high in zip(lows, table[1::2], strict=True)]
    return tuple(table)


def parse_polynomial(text: str) -> fmpq_poly:
    """Read a polynomial in x.

    >>> parse_polynomial("2*x^2 - 1")
    2*x^2 + (-1)
    """
    polynomial = _Parser(text, ["x"], MAX_DEGREE, allowance=100 * _MAX_BITS).parse()
    terms = {int(powers[0]): coefficient for powers, coefficient in polynomial.terms()}
    return fmpq_poly([terms.get(power, ZERO) for power in range(max(terms, default=0) + 1)])


def _bits(polynomial: fmpq_mpoly) -> int:
    return sum(coefficient.height_bits() for coefficient in polynomial.coeffs())


def _widest(polynomials: Sequence[fmpq_mpoly]) -> int:
    """About the most bits that a sum of some of their coefficients can have."""
    coefficients = [coefficient for each in polynomials for coefficient in each.coeffs()]
    denominators = sum(q.bit_length() for q in {coefficient.q for coefficient in coefficients})
    return int(denominators + max((c.p.bit_length() for c in coefficients), default=0))


class _Parser:
    """Recursive descent. Degrees and sizes are tested before a sum or a product is formed."""

    def __init__(self, text: str, names: Sequence[str], max_degree: int, allowance: int) -> None:
        self.allowance = allowance + _BITS_PER_CHARACTER * len(text)
        self.text, self.names, self.max_degree = text, list(names), max_degree
        self.ring = fmpq_mpoly_ctx.get(("x", len(names)), "lex")
        self.tokens = _TOKEN.finditer(with_ascii_minus(text))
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

    def spend(self, bits: int) -> None:
        """The work is limited by the text's length, so that a short file is read quickly."""
        self.allowance -= bits
        if self.allowance < 0:
            raise self.error("multiplied out, this is past the limit on size: give a table")

    def take(self, *symbols: str) -> re.Match[str] | None:
        token = self.token
        if token is None or token["symbol"] not in symbols:
            return None
        self.token = next(self.tokens, None)
        return token

    def sum(self) -> fmpq_mpoly:
        terms = [self.product()]
        while operator := self.take("+", "-"):
            terms.append(self.product() if operator[0] == "+" else -self.product())
        if len(terms) > 1:
            self.spend(sum(map(len, terms)) * (_BITS_PER_TERM + _widest(terms)))
        while len(terms) > 1:  # pairwise, since each addition copies its terms
            terms = [sum(terms[i + 1 : i + 2], terms[i]) for i in range(0, len(terms), 2)]
        return terms[0]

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
        if (bits := _bits(left) * len(right) + _bits(right) * len(left)) > _MAX_BITS:
            raise self.error(f"the product is past the limit of {MAX_DIGITS:,} digits", at)
        self.spend(bits + _BITS_PER_TERM * (len(left) + 1) * (len(right) + 1))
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
        # A name in braces keeps its own dashes.
        name = token["name"] or self.text[slice(*token.span("braced"))]
        if name in self.names:
            return self.ring.gen(self.names.index(name))
        composed = [unicodedata.normalize("NFC", each) for each in (*self.names, name)]
        if composed.count(composed[-1]) == 2:  # the same accent, typed in another way
            return self.ring.gen(composed.index(composed[-1]))
        if name.lower() in ("nan", "inf", "infinity"):
            raise self.error(f"{quoted(name)} is not a finite number", token)
        known = ", ".join(map(quoted, self.names)) or "none"
        if not all(map(str.isidentifier, self.names)):
            known += "; one that is not a plain word goes in braces, as in {player 1}"
        raise self.error(f"unknown name {quoted(name)} (names allowed here: {known})", token)
