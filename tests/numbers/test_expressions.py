from itertools import product

import pytest
import sympy
from flint import fmpq, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

from exactgames import InputError
from exactgames.numbers.expressions import parse_multilinear, parse_polynomial


@st.composite
def expressions(draw, names, depth=3):
    """Multilinear by construction: the two factors of a product share no name."""
    if not depth:
        return draw(st.sampled_from([*names, *names, "2", "0", "7", "1/3", "2^3", "-2**2"]))
    operator, cut = draw(st.sampled_from("+-*")), draw(st.integers(0, len(names)))
    if operator == "*":
        left, right = (draw(expressions(part, depth - 1)) for part in (names[:cut], names[cut:]))
        return f"({left})*-({right})/4"
    return f" {operator} ".join(draw(expressions(names, depth - 1)) for _ in range(2))


@given(expressions("abc"))
def test_tables_agree_with_sympy(text):
    parsed = sympy.sympify(text)
    corners = (dict(zip("cab", corner, strict=True)) for corner in product((0, 1), repeat=3))
    expected = [str(parsed.subs(corner)) for corner in corners]
    assert list(map(str, parse_multilinear(text, ["c", "a", "b"]))) == expected


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("1 − 0.5e1*Zoë", "Zoë"),
        ("1 – 5*Zoe\u0308", "Zoë"),
        ("1 - 5*{player 1}", "player 1"),
        ("1 - 5*{5}", "5"),
        ("1 − 5*{a–b}", "a–b"),
        ("1 - 5*lambda^1", "lambda"),
        ("1 - 5*E", "E"),
    ],
)
def test_names_and_minus_signs(text, name):
    assert parse_multilinear(text, [name]) == (1, -4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a*b*a", "character 4 .*not multilinear: 'a'"),
        ("(a + 1)^2", "not multilinear"),
        ("1/a", "not multilinear"),
        ("a/(1 - 1)", "zero denominator"),
        ("a + c", r"character 5 .*unknown name 'c' \(names allowed here: 'a', 'b'\)"),
        ("2a", "expected . - . / or"),
        ("1,5*a", "character 2"),
        ("(a", "at the end .*closing bracket"),
        ("", "expected a number"),
        ("a^-1", "an exponent must be"),
        ("a^0.5", "an exponent must be"),
        ("nan", "not a finite number"),
        ("__import__('os')", "unknown name '__import__'"),
        ("a.real", "character 2"),
    ],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(InputError, match=message):
        parse_multilinear(text, ["a", "b"])


def test_a_name_that_needs_braces_gets_a_hint():
    with pytest.raises(InputError, match="goes in braces"):
        parse_multilinear("Ann Lee", ["Ann Lee"])


def test_a_product_over_many_neighbours():
    names = [f"n{i}" for i in range(12)]
    table = parse_multilinear("3 - 3*" + "*".join(f"(1 - {name})" for name in names), names)
    assert table == (0, *[3] * 4095)


def test_polynomials():
    assert parse_polynomial("(x - 1/2)^2 * -4") == fmpq_poly([-1, 4, -4])
    assert parse_polynomial("0.5") == fmpq_poly([fmpq(1, 2)])
    assert parse_polynomial("(x + 1)^200").degree() == 200
    with pytest.raises(InputError, match="degree is past the limit"):
        parse_polynomial("x^200 * x")
