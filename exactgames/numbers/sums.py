"""Sums of elements of different number fields, merged only as far as a question needs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from math import gcd

from flint import fmpq

from exactgames.numbers.fields import QUICK_BITS, Element, X, in_common_field
from exactgames.numbers.rational import total
from exactgames.numbers.roots import Root, square_root

Terms = tuple[Element, ...]
"""Non-zero elements without constant coefficients, one for each root, in the roots' order."""


def collect(constant: fmpq, elements: Iterable[Element]) -> tuple[fmpq, Terms]:
    """Add up a rational and elements, root by root."""
    by_root: dict[Root, Element] = {}
    for element in elements:
        root = element.root
        if free := element.poly[0]:
            constant, element = constant + free, Element(root, element.poly - free)
        earlier = by_root.get(root)
        by_root[root] = Element(root, earlier.poly + element.poly) if earlier else element
    terms = (term for term in by_root.values() if not term.poly.is_zero())
    return constant, tuple(sorted(terms, key=lambda term: term.root.key))


def order_of_conjugates(a: Terms, b: Terms) -> fmpq | None:
    """A number with the sign of a - b, if they are just two roots of one polynomial."""
    if len(a) == len(b) == 1 and a[0].poly == b[0].poly == X:
        first, second = a[0].root, b[0].root
        if first.coefficients == second.coefficients:
            return first.low - second.low  # their intervals do not overlap
    return None


def multiply(a: Element, b: Element) -> Element:
    """The product of two terms."""
    if a.root.degree == b.root.degree == 2 and a.root != b.root:
        shared = gcd(a.root.radicand, b.root.radicand)
        factor, root = square_root(a.root.radicand * b.root.radicand // shared**2)
        scale = a.poly[1] * b.poly[1] * shared * factor
        return Element(root, X * scale) if root else Element(a.root, X * 0 + scale)
    a, b = in_common_field(a, b)
    return Element(a.root, a.poly * b.poly % a.root.modulus)


def merged(constant: fmpq, terms: Sequence[Element]) -> Element:
    """The whole sum in one field, whose degree can be the product of all the terms' degrees."""
    element = reduce(_add, reversed(terms))
    return Element(element.root, element.poly + constant)


def _add(a: Element, b: Element) -> Element:
    a, b = in_common_field(a, b)
    return Element(a.root, a.poly + b.poly)


def rational_value(constant: fmpq, terms: Terms) -> fmpq | None:
    """The sum if it is rational, or else None.

    A rational number is the mean of its conjugates, and that mean is additive: so there is only
    one candidate. Enclosures refute it, or the terms cancel when fields are joined. Both get
    more effort in turn, as either may be hopeless where the other is quick.
    """
    if len(terms) < 2:
        return None if terms else constant
    if abs(sum(term.quick_offset for term in terms)) > 3 * len(terms):
        return None
    # Close numbers are told apart far sooner than their fields are joined.
    if terms[-1].root.degree > 2 and any(_refuted(terms, QUICK_BITS << k) for k in (2, 4)):
        return None
    constant, terms = _absorbed(constant, terms)
    bits = QUICK_BITS
    # Square roots from different fields are linearly independent.
    while len(terms) > 1 and terms[-1].root.degree > 2:
        bits *= 2
        if _refuted(terms, bits):
            return None
        while len(terms) > 1 and 16 * (terms[-1].root.degree * terms[0].root.degree) ** 2 < bits:
            joined = _add(terms[-1], terms[0])
            constant, terms = _absorbed(*collect(constant, (*terms[1:-1], joined)))
    return None if terms else constant


def _refuted(terms: Terms, bits: int) -> bool:
    mean = total(term.mean for term in terms)
    return abs(sum(term.scaled(bits) for term in terms) - mean * (1 << bits)) > 2 * len(terms)


def _absorbed(constant: fmpq, terms: Terms) -> tuple[fmpq, Terms]:
    """The same sum, with each term moved into another's field if it lies there."""
    hosts: list[Element] = []
    for term in reversed(terms):
        for position, host in enumerate(hosts):
            if host.root.may_contain(term.root) and (joined := _add(host, term)).root == host.root:
                hosts[position] = joined
                break
        else:
            hosts.append(term)
    return collect(constant, hosts)
