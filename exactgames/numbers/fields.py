"""Elements of one real number field, and the field that two of them generate together."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from itertools import count
from math import factorial

from flint import fmpq, fmpq_mat, fmpq_poly

from exactgames.numbers.roots import Root, from_power_sums, isolate, power_sums, square_root

UNITY, X = fmpq_poly([1]), fmpq_poly([0, 1])
QUICK_BITS = 64


class Element:
    """The number poly(root), where `poly` has a lower degree than the root."""

    def __init__(self, root: Root, poly: fmpq_poly) -> None:
        self.root, self.poly = root, poly

    def __reduce__(self) -> tuple[Callable[..., Element], tuple[Root, list[fmpq]]]:
        return _from_coefficients, (self.root, self.poly.coeffs())

    def scaled(self, bits: int) -> int:
        """An integer within 2 of the number times 2^bits."""
        degree = max(self.poly.degree(), 0)
        reach = int((max(-self.root.low, self.root.high) + 1).ceil()).bit_length()
        # |poly'| < 2^slope wherever the root's approximation can be.
        slope = self.poly.numer().height_bits() - self.poly.denom().bit_length() + 1
        slope += 2 * degree.bit_length() + degree * reach
        near = self.root.approximation(bits + max(int(slope), 0))
        return int((self.poly(near) * (1 << bits)).floor())

    @cached_property
    def quick(self) -> int:
        return self.scaled(QUICK_BITS)

    @cached_property
    def mean(self) -> fmpq:
        """The mean of the conjugates. It is additive, and the same in any field that has them."""
        products = (c * s for c, s in zip(self.poly.coeffs(), self.root.power_sums, strict=False))
        return sum(products, fmpq(0)) / self.root.degree

    @cached_property
    def quick_offset(self) -> int:
        """An integer within 3 of (the number - its mean) times 2^QUICK_BITS."""
        return self.quick - int((self.mean * (1 << QUICK_BITS)).floor())

    def inverse(self) -> Element:
        return Element(self.root, _quotient(UNITY, self.poly, self.root.modulus))

    def minimal_polynomial(self) -> fmpq_poly:
        """It is monic."""
        root, power, sums = self.root, UNITY, []
        if self.poly == X:
            return root.modulus / root.modulus.leading_coefficient()
        for _ in range(root.degree + 1):
            sums.append(Element(root, power).mean * root.degree)
            power = power * self.poly % root.modulus
        characteristic = from_power_sums(sums)
        return characteristic // characteristic.gcd(characteristic.derivative())


def _from_coefficients(root: Root, coefficients: list[fmpq]) -> Element:
    return Element(root, fmpq_poly(coefficients))


def _quotient(top: fmpq_poly, bottom: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    """top / bottom, modulo `modulus`."""
    top, bottom = top % modulus, bottom % modulus
    # `xgcd` always pays for an inverse `degree` times as long as `bottom`. One that is long itself
    # has mostly come from a division, and has a short inverse, which a linear solve finds sooner.
    if (
        modulus.degree() > 2
        and bottom.numer().height_bits() > 4 * modulus.numer().height_bits() + 256
    ):
        return _in_powers_of(X, top, modulus, times=bottom)
    quotient: fmpq_poly = top * bottom.xgcd(modulus)[1] % modulus
    return quotient


def substitute(poly: fmpq_poly, image: fmpq_poly, root: Root) -> fmpq_poly:
    """poly(image), in the field of `root`."""
    if image == X:
        return poly
    value = fmpq_poly()
    for coefficient in reversed(poly.coeffs()):
        value = (value * image + coefficient) % root.modulus
    return value


def irrational_roots(
    irreducible: fmpq_poly, low: fmpq | None = None, high: fmpq | None = None
) -> Iterator[Element]:
    """The real roots in [low, high], and perhaps others, for a degree of 2 or more."""
    poly = irreducible.numer() // irreducible.numer().content()
    if poly.degree() > 2:
        yield from (Element(root, X) for root in isolate(poly, low, high))
        return
    c, b, a = poly.coeffs()
    if b * b > 4 * a * c:
        factor, root = square_root(int(b * b - 4 * a * c))
        if root is not None:
            for sign in (-1, 1):
                yield Element(root, fmpq_poly([fmpq(-b, 2 * a), fmpq(sign * factor, 2 * a)]))


def in_common_field(a: Element, b: Element) -> tuple[Element, Element]:
    if a.root == b.root:
        return a, b
    if a.root.key < b.root.key:
        return in_common_field(b, a)[::-1]
    root, first, second = _compositum(a.root, b.root)
    return (
        Element(root, substitute(a.poly, first, root)),
        Element(root, substitute(b.poly, second, root)),
    )


@lru_cache(maxsize=1024)
def _compositum(alpha: Root, beta: Root) -> tuple[Root, fmpq_poly, fmpq_poly]:
    """A generator of Q(alpha, beta), and both in terms of it. It is alpha if that will do."""
    if alpha.degree == beta.degree == 2:
        factor, rest = square_root(alpha.radicand * beta.radicand)
        if rest is None:
            return alpha, X, X * fmpq(factor, alpha.radicand)
    # gamma = alpha + k beta generates the field once its conjugates are all different.
    for k in count(1):
        poly, weighted = _sum_polynomials(alpha, beta, k)
        if poly.gcd(poly.derivative()).degree() == 0:
            break
    gamma = _which_root(poly, Element(alpha, X), Element(beta, k * X))
    second = _quotient(weighted, poly.derivative(), gamma.modulus)
    first = X - k * second
    if gamma.degree == alpha.degree:
        return alpha, X, _in_powers_of(first, second, gamma.modulus)
    return gamma, first, second


def _sum_polynomials(alpha: Root, beta: Root, k: int) -> tuple[fmpq_poly, fmpq_poly]:
    """R, whose roots are a + k b over all conjugates, and the sum of b R(z) / (z - a - k b).

    At a simple root of R, the second is b times R'.
    """
    size = alpha.degree * beta.degree
    of_alpha, of_beta = power_sums(alpha.modulus, size + 1), power_sums(beta.modulus, size + 2)
    factorials = [factorial(m) for m in range(size + 1)]
    left = fmpq_poly([s / f for s, f in zip(of_alpha, factorials, strict=True)])

    def sums(shift: int) -> list[fmpq]:
        """For each m, the sum of b^shift (a + k b)^m: a product of exponential series."""
        right = fmpq_poly([of_beta[m + shift] * k**m / f for m, f in enumerate(factorials)])
        series = left * right
        return [series[m] * f for m, f in enumerate(factorials)]

    poly = from_power_sums(sums(0))
    return poly, (poly * fmpq_poly(sums(1)[::-1])).right_shift(size + 1)


def _which_root(poly: fmpq_poly, a: Element, b: Element) -> Root:
    """The root of `poly` that is a + b, which has degree 3 or more."""
    bits, near = QUICK_BITS, a.quick + b.quick
    window = fmpq(near - 4, 1 << bits), fmpq(near + 4, 1 << bits)
    factors = [factor.numer() for factor, _ in poly.factor()[1] if factor.degree() > 2]
    candidates = [root for factor in factors for root in isolate(factor, *window)]
    while len(candidates) > 1:
        near = a.scaled(bits) + b.scaled(bits)
        candidates = [c for c in candidates if abs(Element(c, X).scaled(bits) - near) <= 6]
        bits *= 2
    return candidates[0]


def _in_powers_of(
    generator: fmpq_poly, target: fmpq_poly, modulus: fmpq_poly, times: fmpq_poly = UNITY
) -> fmpq_poly:
    """The polynomial p with times * p(generator) = target, modulo `modulus`."""
    size, power, rows = modulus.degree(), times, []
    for _ in range(size):
        rows.append([power[i] for i in range(size)])
        power = power * generator % modulus
    wanted = fmpq_mat([[target[i]] for i in range(size)])
    solution = fmpq_mat(rows).transpose().solve(wanted, "dixon")
    return fmpq_poly(solution.entries())
