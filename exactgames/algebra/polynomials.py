"""Polynomials in several variables, seen as polynomials in one of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import prod

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exactgames.algebra.intervals import Span
from exactgames.numbers.equations import real_roots
from exactgames.numbers.irrational import Exact
from exactgames.numbers.rational import ZERO
from exactgames.support import tuning
from exactgames.support.budget import Deadline
from exactgames.support.errors import BudgetError

Poly = fmpq_mpoly


def variables(poly: Poly) -> list[int]:
    return [variable for variable, degree in enumerate(poly.degrees()) if degree > 0]


def coefficients(poly: Poly, variable: int) -> list[Poly]:
    """Lowest power first."""
    found, generator = [], poly.context().gen(variable)
    while not poly.is_zero():
        found.append(poly.subs({variable: 0}))
        poly = (poly - found[-1]) / generator
    return found


def times(a: Poly, b: Poly) -> Poly:
    if len(a) * len(b) > tuning.MOST_TERMS**2 // 100 or len(product := a * b) > tuning.MOST_TERMS:
        raise BudgetError(f"a block's polynomials grew past {tuning.MOST_TERMS:,} terms")
    return product


def substituted(poly: Poly, variable: int, top: Poly, bottom: Poly, degree: int = 0) -> Poly:
    """Put top/bottom for the variable, and clear a power of `bottom`, at least `degree`."""
    terms, zero = coefficients(poly, variable), poly.context().constant(0)
    value, power = zero, zero + 1
    for term in reversed(terms + [zero] * (degree + 1 - len(terms))):
        value, power = times(value, top) + times(term, power), times(power, bottom)
    return value


def remainder(poly: Poly, divisor: Poly, variable: int) -> Poly:
    """The pseudo-remainder: where the divisor is 0 and its lead is not, it is 0 if `poly` is."""
    *lower, lead = coefficients(divisor, variable)
    generator = poly.context().gen(variable)
    while (excess := int(poly.degrees()[variable]) - len(lower)) >= 0:
        top = coefficients(poly, variable)[-1]
        poly = times(poly, lead) - times(top, divisor) * generator**excess
    return poly


def factors(poly: Poly) -> list[Poly]:
    """The distinct irreducible factors, each in a normal form."""
    return [factor / factor.leading_coefficient() for factor, _ in poly.factor()[1]]


def may_vanish(poly: Poly, box: Sequence[Span]) -> bool:
    """False only if the polynomial has no zero in the closed box."""
    present = variables(poly)
    if len(present) == 1:
        line = fmpq_poly([_constant(term) for term in coefficients(poly, present[0])])
        return bool(real_roots(line, *box[present[0]]))
    if max(poly.degrees()) <= 1 and len(present) <= 8:
        corners = [poly]
        for variable in present:
            corners = [each.subs({variable: end}) for each in corners for end in box[variable]]
        return min(map(_constant, corners)) <= 0 <= max(map(_constant, corners))
    if prod(int(degree) + 1 for degree in poly.degrees()) > 10 * tuning.MOST_TERMS:
        return True
    # Around the middle, no zero is possible if the constant term outweighs all the others.
    pairs = zip(poly.context().gens(), box, strict=True)
    centred = poly.compose(*[(x * (high - low) + low + high) / 2 for x, (low, high) in pairs])
    return 2 * abs(_constant(centred)) <= sum(map(abs, centred.coeffs()), ZERO)


def may_all_vanish(
    products: Sequence[Sequence[Poly]], box: Sequence[Span], deadline: Deadline
) -> bool:
    """False only if no point of the box makes a factor of each product zero."""
    pending = [(products, list(box))]
    for _ in range(tuning.MOST_HALVINGS):
        deadline.check()
        products, box = pending.pop()
        products = [[f for f in product if may_vanish(f, box)] for product in products]
        if all(products):
            present = {v for product in products for f in product for v in variables(f)}
            if len(present) < 2:
                return True
            axis = max(sorted(present), key=lambda v: box[v][1] - box[v][0])
            low, high = box[axis]
            for half in ((low, (low + high) / 2), ((low + high) / 2, high)):
                pending.append((products, [*box[:axis], half, *box[axis + 1 :]]))
        if not pending:
            return False
        if len(pending) > tuning.DEEPEST_HALVING * len(box):  # it is closing in on a common zero
            break
    return True


def _constant(poly: Poly) -> fmpq:
    return poly[(0,) * poly.context().nvars()]


def value_at(poly: Poly, point: Mapping[int, Exact]) -> Exact:
    if not (present := variables(poly)):
        return _constant(poly)
    value: Exact = ZERO
    for term in reversed(coefficients(poly, present[0])):
        value = value * point[present[0]] + value_at(term, point)
    return value
