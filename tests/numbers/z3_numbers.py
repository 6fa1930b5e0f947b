"""z3's own real algebraic numbers, as a second opinion on ours."""

import z3
from z3.z3num import Numeral, isolate_roots


def rational(value):
    return Numeral(z3.RealVal(str(value)))


def roots(coefficients):
    """The distinct real roots, in increasing order."""
    x, poly = z3.RealVar(0), z3.RealVal(0)
    for coefficient in reversed(coefficients):
        poly = poly * x + z3.RealVal(str(coefficient))
    return sorted(isolate_roots(poly))


def from_json(form):
    if not isinstance(form, dict):
        return rational(form)
    if "sum" in form:
        return sum(map(from_json, form["sum"]), rational(0))
    low, high = map(rational, form["interval"])
    (root,) = [root for root in roots(form["poly"]) if low <= root <= high]
    value = rational(0)
    for coefficient in reversed(form.get("coeffs", [0, 1])):
        value = value * root + rational(coefficient)
    return value
