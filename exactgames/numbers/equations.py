"""Real solutions of polynomial equations, and rationals between them."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from exactgames.numbers import sums
from exactgames.numbers.fields import Element, X, in_common_field, irrational_roots, substitute
from exactgames.numbers.irrational import Exact, Irrational, enclosure, from_parts, parts
from exactgames.numbers.rational import ONE, ZERO, simplest_between
from exactgames.numbers.roots import descartes_bound


def real_roots(
    poly: fmpq_poly | fmpz_poly, low: Exact | int | None = None, high: Exact | int | None = None
) -> list[Exact]:
    """The distinct real roots in the closed interval [low, high], in increasing order.

    >>> [str(root) for root in real_roots(fmpz_poly([0, -1, 4, 1]), low=0)]
    ['0', 'sqrt(5) - 2']
    """
    if poly.is_zero():
        raise ValueError("every number is a root of the zero polynomial")
    low, high = (fmpq(end) if isinstance(end, int) else end for end in (low, high))
    if isinstance(low, fmpq) and isinstance(high, fmpq) and low < high:
        ends: list[Exact] = [end for end in (low, high) if not poly(end)]
        if not descartes_bound(fmpq_poly(poly).numer(), low, high):  # no need to factor
            return ends
    outer_low = None if low is None else enclosure(low, ONE)[0]
    outer_high = None if high is None else enclosure(high, ONE)[1]
    roots: list[Exact] = []
    for factor, _ in fmpq_poly(poly).factor()[1]:
        if factor.degree() == 1:
            roots.append(-factor[0] / factor[1])
        else:
            found = irrational_roots(factor, outer_low, outer_high)
            roots += [from_parts(ZERO, [element]) for element in found]
    return sorted(x for x in roots if (low is None or x >= low) and (high is None or x <= high))


def rational_multiple(coefficients: Sequence[Exact]) -> fmpq_poly:
    """A rational polynomial that has every root of this one, and is 0 only if this one is."""
    if all(isinstance(c, fmpq) for c in coefficients):
        return fmpq_poly([parts(c)[0] for c in coefficients])
    ring = fmpq_mpoly_ctx.get(("x", 2), "lex")
    monomials: dict[tuple[int, ...], fmpq] = {}
    for power, (constant, terms) in enumerate(map(parts, in_one_field(coefficients))):
        monomials[power, 0] = constant
        for term in terms:
            root = term.root
            monomials |= {(power, k): c for k, c in enumerate(term.poly.coeffs()) if k}
    modulus = ring.from_dict({(0, k): c for k, c in enumerate(root.coefficients)})
    norm = {int(p[0]): c for p, c in ring.from_dict(monomials).resultant(modulus, "x1").terms()}
    return fmpq_poly([norm.get(power, ZERO) for power in range(max(norm) + 1)])


def in_one_field(numbers: Sequence[Exact], max_degree: int | None = None) -> list[Exact]:
    """The same numbers over one generator, or as they were if that might pass `max_degree`.

    >>> degree_bound(*in_one_field([nth_root(fmpq(n), 2) for n in (2, 3, 6)]))
    4
    """
    roots = {term.root for x in numbers for term in parts(x)[1]}
    if len(roots) < 2:
        return list(numbers)
    host, *others = sorted(roots, key=lambda root: root.key, reverse=True)
    images = {host: X}
    for root in others:
        if max_degree is not None and host.degree * root.degree > max_degree:
            return list(numbers)
        old, new = in_common_field(Element(host, X), Element(root, X))
        host = old.root
        images = {each: substitute(image, old.poly, host) for each, image in images.items()}
        images[root] = new.poly
    return [
        from_parts(
            constant, [Element(host, substitute(t.poly, images[t.root], host)) for t in terms]
        )
        for constant, terms in map(parts, numbers)
    ]


def nth_root(number: Exact, n: int) -> Exact:
    """The non-negative n-th root of a non-negative number.

    >>> print(nth_root(fmpq(9, 8), 2))
    3*sqrt(2)/4
    """
    if number < 0:
        raise ValueError("a negative number has no non-negative root")
    if isinstance(number, Irrational):
        poly = sums.merged(*parts(number)).minimal_polynomial()
    else:
        poly = X - number
    # x -> x^n keeps the order of the non-negative roots.
    return real_roots(poly(X**n), 0)[real_roots(poly, 0).index(number)]


def degree_bound(*numbers: Exact) -> int:
    """At least the degree of the field that the numbers generate. It costs nothing to find."""
    return prod(root.degree for root in {term.root for x in numbers for term in parts(x)[1]})


def rational_between(low: Exact, high: Exact) -> fmpq:
    """A short rational strictly between two numbers.

    >>> rational_between(fmpq(0), fmpq(1)), rational_between(fmpq(7, 5), nth_root(fmpq(2), 2))
    (1/2, 24/17)
    """
    if not low < high:
        raise ValueError("there is nothing between the numbers")
    width = fmpq(1, 1 << 32)
    while True:
        left, right = enclosure(low, width)[1], enclosure(high, width)[0]
        if right - left > 16 * width:
            margin = (right - left) / 16
            return simplest_between(left + margin, right - margin)
        width *= width
