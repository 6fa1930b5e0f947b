import copy
import math
import operator
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy
from flint import fmpq, fmpq_poly, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from exactgames.numbers.algebraic import Algebraic
from exactgames.numbers.equations import (
    degree_bound,
    in_one_field,
    nth_root,
    rational_between,
    rational_multiple,
    real_roots,
)
from exactgames.numbers.exact import exact_text, exact_total, to_exact, to_json, to_public
from exactgames.numbers.irrational import enclosure
from exactgames.support.errors import InputError
from tests.numbers import z3_numbers

X = fmpq_poly([0, 1])
PRIMES = list(sympy.primerange(2, 545))
polynomials = st.lists(st.integers(-6, 6), min_size=2, max_size=5).filter(any).map(fmpz_poly)
numbers = polynomials.map(real_roots).filter(bool).flatmap(st.sampled_from)
quadratics = numbers.filter(lambda x: degree_bound(x) <= 2)  # z3 is slow past degree 8


def in_z3(number):
    return z3_numbers.from_json(to_json(number))


@given(polynomials, polynomials)
def test_real_roots_agree_with_sympy(p, q):
    product = p * q * q
    expected = sympy.Poly([int(c) for c in product.coeffs()][::-1], sympy.Symbol("x"))
    roots = real_roots(product)
    assert roots == [to_exact(root) for root, _ in expected.real_roots(multiple=False)]
    assert len(real_roots(product, 0, 1)) == expected.count_roots(0, 1)
    assert all(sum(c * root**k for k, c in enumerate(product.coeffs())) == 0 for root in roots)


@given(numbers, quadratics, st.sampled_from([operator.add, operator.sub, operator.mul]))
def test_arithmetic_and_order_agree_with_z3(a, b, operation):
    assert in_z3(operation(a, b)) == operation(in_z3(a), in_z3(b))
    assert (a < b, a == b) == (in_z3(a) < in_z3(b), in_z3(a) == in_z3(b))


@given(numbers, numbers)
def test_field_laws_hold_and_rational_results_are_rational(a, b):
    assert isinstance((a + b) * (a - b) - a * a + b * b, fmpq)
    if b:
        again = a / b * b
        assert (again, type(again), hash(again)) == (a, type(a), hash(a))
    if a + b:
        assert 1 / (a + b) * (b + a) == 1


@given(numbers, numbers)
def test_round_trips(a, b):
    x = to_public(a * b + a)
    assert to_public(to_exact(to_json(x))) == x
    assert to_public(to_exact(sympy.sympify(x))) == x
    assert pickle.loads(pickle.dumps(x)) == copy.deepcopy(x) == x
    assert float(x) == pytest.approx(float(a) * float(b) + float(a), abs=1e-12)


@given(numbers, numbers, st.integers(0, 300))
def test_enclosures_and_rationals_between(a, b, digits):
    low, high = enclosure(a, fmpq(1, 10**digits))
    assert in_z3(low) <= in_z3(a) <= in_z3(high) and high - low <= fmpq(1, 10**digits)
    for other in (b, a + fmpq(1, 10**digits)):
        if a < other:
            assert a < rational_between(a, other) < other


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(5) - 2",
        "13/2 - 2*sqrt(5)",
        "(5 - sqrt(5))/5",
        "(1 + sqrt(41))/20",
        "sqrt(2)/2",
        "-1 - sqrt(3)",
        "1 + sqrt(2) - 2*sqrt(3)/7",
    ],
)
def test_radicals_print_as_people_write_them(text):
    assert str(Algebraic(text)) == text
    assert repr(Algebraic(text)) == f"Algebraic('{text}')"
    assert sympy.expand(sympy.sympify(Algebraic(text)) - sympy.sympify(text)) == 0


def test_printing_beyond_square_roots():
    assert exact_text(nth_root(fmpq(2), 3)) == "root(x^3 - 2, 1) ≈ 1.25992"
    assert str(1 - nth_root(fmpq(2), 4) ** 2) == "1 - sqrt(2)"
    assert exact_text(to_exact("sqrt(2) * 1e-200")).startswith("≈ 1.41421e-200 (algebraic")
    assert exact_text(Fraction(1, 2)) == "1/2"
    assert len(str(to_exact("1e5000 + sqrt(1e5000 + 1)"))) > 10_000


def test_rational_results_have_the_type_of_their_side_of_the_api():
    inner, public = to_exact("sqrt(2)"), Algebraic("sqrt(2)")
    assert type(inner * inner) is type(inner - inner) is type(inner * Fraction(0)) is fmpq
    assert {type(x) for x in (public**2, public * inner, inner / public, public * 0)} == {Fraction}
    for one in (1, Fraction(1), fmpq(1)):
        assert one + public == public + one == Algebraic("1 + sqrt(2)")
        assert one - public == -(public - one) and one / public == public / (one * 2)
        assert one < public and public >= one and public != one and one != public


def test_rounding():
    x = Algebraic("-sqrt(2)")
    assert (math.floor(x), math.ceil(x), int(x), round(x)) == (-2, -1, -1, -1)
    assert round(x, 3) == Fraction(-1414, 1000) and abs(x) == -x
    assert float(x) == -math.sqrt(2) and x > -math.sqrt(2) and x != -math.sqrt(2)
    assert -math.inf < x < math.inf
    assert float(Algebraic("sqrt(1e200 + 1) - 1e100")) == 5e-101


def test_one_field_under_different_generators():
    cube = nth_root(fmpq(2), 3)
    (shifted,) = real_roots((X - 1) ** 3 - 4)
    assert shifted - cube * cube == 1 and hash(shifted) == hash(cube**2 + 1)
    assert exact_total(real_roots(X**3 - 3 * X**2 + 1)) == 3
    assert to_exact("sqrt(2 * 1000003^2)") == to_exact("1000003 * sqrt(2)")
    assert to_exact("sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)") == 0


def test_sums_over_a_hundred_fields_stay_apart():
    roots = [nth_root(fmpq(p), 2) for p in PRIMES]
    total = exact_total(roots)
    assert len(roots) == len(to_json(total)["sum"]) == 100
    disguised = sum(nth_root(fmpq(p * 1009**2), 2) / 1009 for p in reversed(PRIMES))
    assert total == disguised and hash(total) == hash(disguised)
    assert total < disguised + to_exact("sqrt(7) * 1e-500")
    assert total - exact_total(roots[1:]) == roots[0]
    assert float(total) == pytest.approx(math.fsum(map(math.sqrt, PRIMES)))
    assert exact_text(total).endswith("(a sum of 100 algebraic numbers)")


def test_sums_of_cubics_tie_whatever_their_generators():
    first = exact_total(nth_root(fmpq(p), 3) ** 2 for p in PRIMES[:40])
    second = exact_total(nth_root(fmpq(p * p), 3) for p in PRIMES[:40])
    assert first == second and first + fmpq(1, 10**90) > second


def test_a_near_tie_between_unrelated_fields():
    low = exact_total(nth_root(fmpq(p), 3) for p in PRIMES[:12])
    high = exact_total(nth_root(p + fmpq(1, 10**60), 3) for p in PRIMES[:12])
    assert low < high


def test_a_field_of_high_degree():
    poly = X**40 + (10**60 + 7) * X**3 - 3 * 10**59
    (x,) = real_roots(poly, 0, 1)
    y = (x + 3) / (x**7 - 10**20)
    assert y * (x**7 - 10**20) - x == 3 and 1 / y * (x + 3) == x**7 - 10**20
    assert to_json(y)["poly"] == to_json(x)["poly"] and len(to_json(y)["coeffs"]) == 40
    low, high = enclosure(x, fmpq(1, 10**2000))
    assert poly(low) < 0 < poly(high)


def test_close_roots_are_told_apart():
    mignotte = X**9 - 2 * (10**12 * X - 1) ** 2
    a, b, _ = real_roots(mignotte)
    assert 0 < b - a < fmpq(1, 10**60)


def test_json_does_not_depend_on_refinement():
    x = real_roots(X**5 - X - 1)[0]
    before = to_json(x)
    enclosure(x, fmpq(1, 10**100))
    assert to_json(x) == before == to_json(real_roots(X**6 - X**2 - X, 1, 2)[0])


def test_minimal_polynomials():
    assert Algebraic("sqrt(5) - 2").minimal_polynomial() == (-1, 4, 1)
    assert Algebraic("sqrt(2) + sqrt(3)").minimal_polynomial() == (1, 0, -10, 0, 1)
    assert (nth_root(fmpq(3), 6) ** 3 / 2).minimal_polynomial() == (-3, 0, 4)


@given(numbers, quadratics)
def test_numbers_move_into_one_field_unchanged(a, b):
    moved = in_one_field([a, b, a + b])
    assert moved == [a, b, a + b]
    assert len({str(to_json(x)["poly"]) for x in moved if isinstance(x, Algebraic)}) <= 1


@given(numbers, numbers)
def test_a_rational_multiple_keeps_the_roots(a, b):
    roots = real_roots(rational_multiple([a * b, -a - b, fmpq(1)]))
    assert a in roots and b in roots


@pytest.mark.parametrize(
    "value, cause",
    [
        ("__import__('os')", "not a number"),
        ("sqrt(-1)", "negative"),
        ("1/(sqrt(8) - 2*sqrt(2))", "zero denominator"),
        ("sqrt(2", r"expected '\)'"),
        ("1 2", "expected the end"),
        ("", "found the end"),
        ("2^", "exponent"),
        ("(" * 1000, "nested"),
        ("sqrt(" * 30 + "2" + ")" * 30, "degree"),
        ("((9^200)^200)^200", "too long"),
        ("1/(" + "+".join(f"sqrt({p})" for p in PRIMES) + ")", "degree"),
        ({"poly": [-2, 0, 1], "interval": [-2, 2]}, "holds 2"),
        ({"poly": [-2, 0, 1], "interval": [2, 1]}, "holds 0"),
        ({"poly": [0], "interval": [0, 1]}, "zero"),
        ({"poly": "x", "interval": [0, 1]}, "poly: expected a list"),
        ({"sum": 1}, "needs poly"),
        (sympy.pi, "not built from"),
        (sympy.I, "not built from"),
        (None, "not a rational"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_input_is_refused(value, cause):
    with pytest.raises(InputError, match=cause):
        to_exact(value)


def test_a_rational_is_not_an_algebraic():
    with pytest.raises(InputError, match="rational"):
        Algebraic("sqrt(4)")


def test_sympy_is_not_imported_until_it_is_needed():
    code = "import sys, exactgames.numbers.exact as e; e.to_exact('sqrt(2)'); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "sympy" not in run.stdout.split()
