"""Where two conditions on (w, x) or (w, x, y) can start or cease to be satisfiable, as w moves.

Take a solution at such a w, on the smallest face of the box that has one. If the gradients of the
tight conditions were independent along that face, the solution would survive a change of w. So
one condition is tight at a corner, or two cross on an edge, or their curves touch inside the box.
A polynomial below that is identically zero describes something that holds for all w alike.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from flint import fmpq

from exactgames.algebra.constraints import Constraint
from exactgames.algebra.intervals import UNIT, Box
from exactgames.algebra.multilinear import corner_values
from exactgames.numbers.equations import rational_multiple, real_roots
from exactgames.numbers.exact import Exact
from exactgames.numbers.irrational import enclosure
from exactgames.numbers.rational import ONE, ZERO

Poly = list[Any]  # of Exact coefficients, lowest first


def critical_points(first: Constraint, second: Constraint, rest: Box) -> Iterator[Exact]:
    """All such points in [0, 1], and some others."""
    fs, gs = _levels(first), _levels(second)
    for table in fs + gs:
        for corner in product(*rest):
            start, end = _values(table, [UNIT, *([x] for x in corner)])
            yield from _roots([start, end - start])
    for f, g in product(fs, gs):
        for edge in _edges(rest):
            yield from _roots(_crossing(f, g, edge))
        if len(rest) == 2:
            yield from _roots(_tangency(f, g))


def _levels(constraint: Constraint) -> list[Poly]:
    """The functions that are zero where the constraint is tight."""
    return [
        [x - level for x in constraint.table]
        for level in {constraint.low, constraint.high}
        if level is not None
    ]


def _values(table: Poly, sides: Sequence[Any]) -> Poly:
    return list(corner_values(table, sides))


def _edges(rest: Box) -> list[list[Any]]:
    if len(rest) == 1:
        return [[UNIT]]
    return [[[x], UNIT] for x in rest[0]] + [[UNIT, [y]] for y in rest[1]]


def _crossing(f: Poly, g: Poly, line: list[Any]) -> Poly:
    """A quadratic in w, which is zero if f and g have a common zero on the line."""
    (f0, f1), (g0, g1) = (
        ([a, c - a], [b, d - b]) for a, b, c, d in (_values(t, [UNIT, *line]) for t in (f, g))
    )
    return [p - q for p, q in zip(_times(f0, g1), _times(f1, g0), strict=True)]


def _tangency(f: Poly, g: Poly) -> Poly:
    """A quartic in w: the discriminant of the quadratic in x that gives the common zeros."""
    below, c, above = (_crossing(f, g, [[x], UNIT]) for x in (-ONE, ZERO, ONE))
    b = [(q - p) / 2 for p, q in zip(below, above, strict=True)]
    a = [(q + p) / 2 - r for p, q, r in zip(below, above, c, strict=True)]
    return [p - 4 * q for p, q in zip(_times(b, b), _times(a, c), strict=True)]


def _times(p: Poly, q: Poly) -> Poly:
    result: Poly = [ZERO] * (len(p) + len(q) - 1)
    for (i, a), (j, b) in product(enumerate(p), enumerate(q)):
        result[i + j] += a * b
    return result


def _roots(poly: Poly) -> list[Exact]:
    """Those in [0, 1], and perhaps other points. Simple cases stay in the coefficients' field."""
    while poly and not poly[-1]:
        poly = poly[:-1]
    if len(poly) < 2:
        return []
    if len(poly) == 2:
        return [-poly[0] / poly[1]]
    if len(poly) == 3 and (discriminant := poly[1] * poly[1] - 4 * poly[0] * poly[2]) <= 0:
        return [] if discriminant else [-poly[1] / (2 * poly[2])]
    return [x for x in real_roots(rational_multiple(poly), 0, 1) if _may_be_root(poly, x)]


def _may_be_root(poly: Poly, x: Exact) -> bool:
    """False only if enclosures prove that x, in [0, 1], is not a root."""
    error = fmpq(1, 1 << 48)
    near, *coefficients = (enclosure(number, error)[0] for number in (x, *poly))
    value = sum((c * near**power for power, c in enumerate(coefficients)), ZERO)
    return bool(abs(value) <= error * len(poly) * (1 + sum(map(abs, coefficients), ZERO)))
