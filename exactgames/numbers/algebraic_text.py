"""Writing a sum of field elements as a formula, as JSON and as a sympy expression."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

from exactgames.numbers.fields import Element, X, irrational_roots
from exactgames.numbers.roots import Root
from exactgames.numbers.sums import Terms, collect


def formula(constant: fmpq, terms: Terms) -> str:
    """Radicals for degree 2. Otherwise `root(p, k)` is the k-th smallest real root of p."""
    constant, terms = collect(constant, map(_as_radical, terms))
    summands = [(constant, "")] + [
        (coefficient, _power(_root_text(term.root), power))
        for term in terms
        for power, coefficient in enumerate(term.poly.coeffs())
    ]
    summands = [(coefficient, name) for coefficient, name in summands if coefficient]
    if len(summands) != 2 or not constant:
        return signed_sum(summands)
    if constant < 0 < summands[1][0]:
        summands.reverse()
    if all(coefficient.q == 1 for coefficient, name in summands if name):
        return signed_sum(summands)
    denominator = summands[0][0].q.lcm(summands[1][0].q)
    return f"({signed_sum((c * denominator, name) for c, name in summands)})/{denominator}"


def signed_sum(summands: Iterable[tuple[fmpq, str]]) -> str:
    """Write coefficients times names, where an empty name stands for 1.

    >>> signed_sum([(fmpq(-1), "x"), (fmpq(0), "y"), (fmpq(2, 3), "z"), (fmpq(-1, 2), "")])
    '-x + 2*z/3 - 1/2'
    """
    text: list[str] = []
    for coefficient, name in summands:
        if coefficient:
            top, bottom = abs(coefficient.p), coefficient.q
            body = str(top) if not name else name if top == 1 else f"{top}*{name}"
            sign = (" - " if text else "-") if coefficient < 0 else (" + " if text else "")
            text.append(sign + body + (f"/{bottom}" if bottom != 1 else ""))
    return "".join(text) or "0"


def _power(name: str, power: int) -> str:
    return "" if power == 0 else name if power == 1 else f"{name}^{power}"


def _root_text(root: Root) -> str:
    if root.degree == 2:
        return f"sqrt({fmpz(root.radicand)})"
    monomials = [(fmpq(c), _power("x", power)) for power, c in enumerate(root.coefficients)]
    return f"root({signed_sum(reversed(monomials))}, {root.index + 1})"


def _as_radical(term: Element) -> Element:
    """A term of degree 2 may sit in a larger field: take it out."""
    if term.root.degree == 2 or term.root.degree % 2:
        return term
    offset = Element(term.root, term.poly - term.mean)
    square = offset.poly**2 % term.root.modulus
    if square.degree() > 0:
        return term
    bits = 64
    while abs(near := offset.scaled(bits)) <= 2:
        bits *= 2
    radical = next(r for r in irrational_roots(X * X - square) if (r.poly[1] > 0) == (near > 0))
    return Element(radical.root, radical.poly + term.mean)


def json_form(constant: fmpq, terms: Terms) -> dict[str, Any]:
    forms = [_element_json(terms[0].root, terms[0].poly + constant)]
    forms += [_element_json(term.root, term.poly) for term in terms[1:]]
    return forms[0] if len(forms) == 1 else {"sum": forms}


def _element_json(root: Root, poly: fmpq_poly) -> dict[str, Any]:
    form = {
        "poly": [str(fmpz(c)) for c in root.coefficients],
        "interval": [str(root.low), str(root.high)],
    }
    return form if poly == X else form | {"coeffs": [str(c) for c in poly.coeffs()]}


def sympy_form(constant: fmpq, terms: Terms) -> Any:
    import sympy

    def rational(value: fmpq) -> Any:
        return sympy.Rational(int(value.p), int(value.q))

    constant, terms = collect(constant, map(_as_radical, terms))
    summands = [rational(constant)]
    for term in terms:
        root = term.root
        if root.degree == 2:
            theta = sympy.sqrt(root.radicand)
        else:
            poly = sympy.Poly(root.coefficients[::-1], sympy.Symbol("x"))
            theta = sympy.CRootOf(poly, root.index)
        summands += [rational(c) * theta**power for power, c in enumerate(term.poly.coeffs())]
    return sympy.Add(*summands)
