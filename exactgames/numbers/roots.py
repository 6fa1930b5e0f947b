"""Real roots of irreducible integer polynomials: the generators of our number fields."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from math import gcd, isqrt

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly

_PRIMES = [p for p in range(2, 400) if all(p % q for q in range(2, isqrt(p) + 1))]


class Root:
    """The one root between `low` and `high` of an irreducible polynomial of degree 2 or more.

    Only `isolate` and `square_root` make these. Both derive the interval from the polynomial
    alone, so one root has one `key`, however it was found and however far it has been refined.
    """

    def __init__(self, coefficients: Sequence[int], low: fmpq, high: fmpq) -> None:
        self.coefficients, self.low, self.high = tuple(coefficients), low, high
        self.degree = len(coefficients) - 1
        self.modulus = fmpq_poly(list(coefficients))
        self.key = (self.degree, self.coefficients[::-1] if self.degree > 2 else (), self._rank())
        self._hash = hash(self.coefficients)
        self._refined = (low, high, 2)

    def _rank(self) -> fmpq:
        return self.low if self.degree > 2 else fmpq(self.radicand)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Root) and self.key == other.key

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type[Root], tuple[tuple[int, ...], fmpq, fmpq]]:
        return Root, (self.coefficients, self.low, self.high)

    @property
    def radicand(self) -> int:
        """Every root of degree 2 is the square root of this integer."""
        return -self.coefficients[0]

    def approximation(self, bits: int) -> fmpq:
        """A dyadic rational within 2^-bits of the root."""
        if self.degree == 2:
            return fmpq(fmpz(self.radicand << 2 * bits).isqrt(), 1 << bits)
        scale = 2 << bits
        while (self._refined[1] - self._refined[0]) * scale > 1:
            self._refine(bits)
        return fmpq((self._refined[0] * scale).floor(), scale)

    def _refine(self, bits: int) -> None:
        """One step of Abbott's quadratic interval refinement: guess by the secant, then verify."""
        low, high, gain = self._refined
        gain = max(1, min(gain, bits + 2 + _log2(high - low)))
        at_low, step = self.modulus(low), (high - low) / (1 << gain)
        guess = low + step * (at_low * (1 << gain) / (at_low - self.modulus(high))).floor()
        for point in (guess, guess + step, guess - step, guess + 2 * step):
            if low < point < high:
                if (self.modulus(point) > 0) == (at_low > 0):
                    low = point
                else:
                    high = point
        self._refined = (low, high, 2 * gain if high - low <= step else gain // 2)

    @cached_property
    def index(self) -> int:
        """How many real roots of the polynomial are smaller."""
        if self.degree == 2:
            return 1
        return list(isolate(self.modulus.numer(), None, self.high)).index(self)

    @cached_property
    def power_sums(self) -> list[fmpq]:
        return power_sums(self.modulus, self.degree)

    @cached_property
    def _splitting(self) -> tuple[int, int]:
        """Two sets of unramified primes, as bits: those with a root modulo them, and without."""
        masks = [0, 0]
        for position, prime in enumerate(_PRIMES):
            reduced = nmod_poly([c % prime for c in self.coefficients], prime)
            if reduced.degree() == self.degree and reduced.gcd(reduced.derivative()).degree() == 0:
                masks[not reduced.roots()] |= 1 << position
        return masks[0], masks[1]

    def may_contain(self, other: Root) -> bool:
        """A fast test that is true whenever `other` lies in this root's field, and seldom else."""
        return self.degree % other.degree == 0 and not self._splitting[0] & other._splitting[1]


def _log2(positive: fmpq) -> int:
    return int(positive.p.bit_length() - positive.q.bit_length())


@lru_cache(maxsize=4096)
def square_root(number: int) -> tuple[int, Root | None]:
    """The square root of a positive integer as factor * root, or (factor, None) if it is whole.

    Large square factors may stay under the root: finding them is as hard as factoring.
    """
    factor, small = 1, 1
    for prime in _PRIMES:
        while number % prime == 0:
            number //= prime
            shared = gcd(small, prime)
            factor, small = factor * shared, small * prime // shared**2
    if isqrt(number) ** 2 == number:
        factor, number = factor * isqrt(number), 1
    number *= small
    if number == 1:
        return factor, None
    return factor, Root((-number, 0, 1), fmpq(isqrt(number)), fmpq(isqrt(number) + 1))


def isolate(poly: fmpz_poly, low: fmpq | None, high: fmpq | None) -> Iterator[Root]:
    """The real roots, in order, of an irreducible polynomial of degree 3 or more.

    All those in [low, high] are there, and perhaps some nearby.
    """
    poly = poly // poly.content() * (1 if poly.leading_coefficient() > 0 else -1)
    coefficients = [int(c) for c in poly.coeffs()]
    *rest, lead = (c.bit_length() for c in coefficients)
    # Fujiwara's bound on the size of a root, rounded up to a power of two.
    exponent = max((size - lead + 1) // (k + 1) + 2 for k, size in enumerate(reversed(rest)))
    bound = fmpq(1 << max(exponent, 0))
    pending = [(fmpq(0), bound), (-bound, fmpq(0))]
    while pending:
        a, b = pending.pop()
        if (low is not None and b <= low) or (high is not None and a >= high):
            continue
        changes = descartes_bound(poly, a, b)
        if changes == 1:
            yield Root(coefficients, a, b)
        elif changes:
            pending += [((a + b) / 2, b), (a, (a + b) / 2)]


def descartes_bound(poly: fmpz_poly, low: fmpq, high: fmpq) -> int:
    """At least the number of roots in (low, high), and exactly that if it is 0 or 1."""
    on_unit = fmpq_poly(poly)(fmpq_poly([low, high - low])).numer()
    on_positives = fmpz_poly(on_unit.coeffs()[::-1])(fmpz_poly([1, 1]))
    return sum(a != b for a, b in pairwise(c > 0 for c in on_positives.coeffs() if c))


def power_sums(poly: fmpq_poly, count: int) -> list[fmpq]:
    """The sums over all complex roots of their powers 0 to count - 1."""
    series = poly.derivative().left_shift(count) // poly
    return [series[count - 1 - power] for power in range(count)]


def from_power_sums(sums: Sequence[fmpq]) -> fmpq_poly:
    """The monic polynomial whose roots have these power sums, by Newton's identities."""
    leading = [fmpq(1)]
    for k in range(1, len(sums)):
        leading.append(-sum((leading[k - i] * sums[i] for i in range(1, k + 1)), fmpq(0)) / k)
    return fmpq_poly(leading[::-1])
