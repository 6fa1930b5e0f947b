import operator
from fractions import Fraction

import pytest
import sympy
from flint import fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

from exactgames.checker.algebraic.formulas import read_number
from exactgames.checker.algebraic.reals import Real
from exactgames.checker.core.errors import Malformed
from exactgames.numbers.equations import real_roots
from exactgames.numbers.exact import exact_total, to_exact, to_json, to_public

X = fmpq_poly([0, 1])
PRIMES = list(sympy.primerange(2, 545))
polynomials = st.lists(st.integers(-5, 5), min_size=2, max_size=4).filter(any).map(fmpq_poly)
numbers = polynomials.map(real_roots).filter(bool).flatmap(st.sampled_from)
formulas = st.recursive(
    st.sampled_from(["1", "2", "3", "8", "0.5", "sqrt(2)", "sqrt(6)"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("sqrt({})".format, inner),
        st.builds("(-{}^2)".format, inner),
    ),
    max_leaves=4,
)


def read(data):
    return read_number(data, "here")


@given(numbers, numbers, st.sampled_from([operator.add, operator.sub, operator.mul]))
def test_arithmetic_agrees_with_the_flint_numbers(a, b, operation):
    x, y, expected = (read(to_json(number)) for number in (a, b, operation(a, b)))
    assert operation(x, y) == expected
    assert expected - Fraction(1, 10**200) < operation(x, y) < expected + Fraction(1, 10**40)
    for relation in (operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt):
        assert relation(x, y) == relation(a, b)


@given(formulas)
def test_formulas_agree_with_the_flint_numbers(text):
    try:
        expected = to_exact(text)
    except ValueError as error:
        if "limit" not in str(error):
            with pytest.raises(Malformed, match="negative|zero denominator"):
                read(text)
        return
    number = read(text)
    assert number == read(to_json(expected))
    if isinstance(number, Real):
        low, high = number.enclosure(Fraction(1, 10**30))
        assert low <= to_public(expected) <= high <= low + Fraction(1, 10**30)


@pytest.mark.parametrize(
    "left, right",
    [
        ("sqrt(8)", "2*sqrt(2)"),
        ("sqrt(5 + 2*sqrt(6))", "sqrt(2) + sqrt(3)"),
        ("1/(sqrt(2)*sqrt(8) + 4)", "1/8"),
        ("1/(sqrt(8) + 2*sqrt(2))", "sqrt(2)/8"),
        ("sqrt(sqrt(8) - 2*sqrt(2))", 0),
        ("-2^2 + 1e1", 6),
        ("sqrt(5) - 2", {"poly": ["-1", "4", "1"], "interval": ["0", "1/2"]}),
        ("sqrt(2)", {"poly": [4, 0, -4, 0, 1], "interval": [1, 2]}),
        ("2", {"poly": [6, 0, -5, 0, 1], "interval": [1, "1.5"], "coeffs": [0, 0, 1]}),
        ("1/2", {"poly": [-1, 2], "interval": [0, 1]}),
        ("1/3", {"poly": [0, -1, 3], "interval": ["1/4", 1]}),
        ("4", {"poly": [-1, 0, 1], "interval": [1, 1], "coeffs": [1, 3]}),
        ("1 + sqrt(2)", {"sum": [1, "sqrt(2)"]}),
    ],
    ids=str,
)
def test_one_number_in_two_spellings(left, right):
    a, b = read(left), read(right)
    assert a == b and not a - b and a <= b and b >= a
    assert a + Fraction(1, 10**300) > b > a - Fraction(1, 10**300)


def test_a_conjugate_is_not_mistaken_for_the_root():
    # The difference is 0 at the other root of the reducible polynomial, and tiny at this one.
    tiny = f"1/{10**500}"
    form = {"poly": [6, 0, -5, 0, 1], "interval": [1, "1.5"]}
    assert read(form | {"coeffs": [f"-3/{10**500}", 0, tiny]}) < 0


def test_a_sum_over_a_hundred_fields():
    roots = [real_roots(X ** (2 + p % 5) - X - p, 0)[0] for p in PRIMES]
    claimed = read(to_json(exact_total(x * x / 3 for x in roots)))
    total = sum(read(to_json(x)) * read(to_json(x / 3)) for x in roots)
    assert claimed == total and claimed < total + Fraction(1, 10**100)
    assert claimed > claimed.enclosure(Fraction(1, 10**300))[0]


def test_degree_forty():
    (x,) = real_roots(X**40 + (10**20 + 7) * X**3 - 3 * 10**19, 0, 1)
    y = (x + 3) / (x + 5)
    assert read(to_json(y)) * read(to_json(x + 5)) - 3 == read(to_json(x))
    assert str(read(to_json(y))).startswith(f"about {float(y):.15f}"[:18])


@pytest.mark.parametrize(
    "data, cause",
    [
        ("__import__('os')", "not a rational"),
        ("sqrt 2", "not a rational"),
        ("sqrt", "not a rational"),
        ("", "not a rational"),
        ("1 2", "unexpected '2'"),
        ("(1", "unexpected end"),
        ("2^", "exponent"),
        ("2^-1", "exponent"),
        ("sqrt(1 - sqrt(2))", "negative"),
        ("1/(sqrt(8) - 2*sqrt(2))", "zero denominator"),
        ("(" * 1000, "nested"),
        ("(((9^200)^200)^200)^200", "limit"),
        ("1/(" + "+".join(f"sqrt({p})" for p in PRIMES) + ")", "limit"),
        ("1+" * 100_000 + "1", "limit"),
        (True, "not a rational"),
        (float("inf"), "not a rational"),
        ({"poly": [-2, 0, 1], "interval": [-2, 2]}, "holds 2"),
        ({"poly": [0, -2, 0, 1], "interval": [0, 2]}, "holds 2"),
        ({"poly": [0, -2, 0, 1], "interval": [-2, 2]}, "holds 3"),
        ({"poly": [-2, 0, 1], "interval": [2, 1]}, "holds 0"),
        ({"poly": [2, 0, 1], "interval": [-2, 2]}, "holds 0"),
        ({"poly": [0, 0], "interval": [0, 1]}, "degree"),
        ({"poly": [1] * 300, "interval": [0, 1]}, "degree"),
        ({"poly": ["1/2", 1], "interval": [-1, 1]}, "integer"),
        ({"poly": [-1] + [1] * 200, "interval": ["1e-9999", 1]}, "limit"),
        ({"poly": [-2, 0, 1], "interval": [1, 2], "root": 1}, "unknown key"),
        ({"poly": [-2, 0, 1]}, "lacks"),
        ({"sum": [{"sum": []}]}, "inside a sum"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_input_is_refused_with_its_place(data, cause):
    with pytest.raises(Malformed, match=f"^here.*{cause}"):
        read(data)
