import pickle
from decimal import Decimal
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from exactgames import InputError
from exactgames.numbers import rational
from exactgames.numbers.rational import parse_rational, to_fmpq, to_fraction

DECIMAL = r"[-+]?([0-9]{1,6}(\.[0-9]{0,6})?|\.[0-9]{1,6})([eE][-+]?[0-9]{1,2})?"
FRACTION = r"[-+]?[0-9]{1,9}/0?[1-9][0-9]{0,9}"


@given(st.from_regex(f"{DECIMAL}|{FRACTION}", fullmatch=True))
def test_text_means_what_it_does_to_python(text):
    assert to_fraction(parse_rational(text)) == Fraction(text)
    assert parse_rational(f" {text.replace('-', '−')} ") == parse_rational(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_is_the_decimal_that_it_prints_as(number):
    assert to_fraction(to_fmpq(number)) == Fraction(repr(number))


@pytest.mark.parametrize(
    ("cause", "texts"),
    [
        ("not a number", ["", "-", ".", "1e", "1e-", "1/", "1/-2", "1.5/2", "1_0", "٣", "0x1"]),
        ("not a finite number", ["NaN", "-inf", "Infinity"]),
        ("zero denominator", ["1/0", "0/000"]),
        ("has a comma", ["1,5", "1,000.5"]),
        ("past the limit", ["1e10001", "1e-999999999", "1e" + "9" * 5000]),
    ],
)
def test_what_is_refused(cause, texts):
    for text in texts:
        with pytest.raises(InputError, match=cause):
            parse_rational(text)


def test_a_long_fraction_prints_and_pickles():
    text = "1" + "0" * 5000 + "/3"
    number = to_fraction(parse_rational(text))
    assert number == Fraction(10**5000, 3)
    assert str(pickle.loads(pickle.dumps(number))) == text


@given(st.fractions(-3, 3, max_denominator=40), st.fractions(0, 1, max_denominator=40))
def test_the_simplest_fraction_between(low, width):
    found = to_fraction(rational.simplest_between(to_fmpq(low), to_fmpq(low + width)))
    least = next(q for q in range(1, 41) if -(-low * q // 1) <= (low + width) * q)
    assert low <= found <= low + width and found.denominator == least


@given(st.fractions().filter(bool), st.integers(-30, 30))
def test_decimals_are_rounded_correctly(number, power):
    number *= Fraction(10) ** power
    shown = Decimal(rational.decimal_text(to_fmpq(number)))
    assert abs(Fraction(shown) - number) <= Fraction(10) ** (shown.adjusted() - 5) / 2


@given(st.lists(st.fractions(max_denominator=50), max_size=9))
def test_totals_and_exact_text(terms):
    total = rational.total(map(to_fmpq, terms))
    assert Fraction(rational.terminating_text(total)) == sum(terms)


def test_the_places_of_a_decimal():
    texts = ["1", "0.50", "5e−3", "1.5e3", "1/2"]
    assert [rational.decimal_places(text) for text in texts] == [0, 2, 3, 0, None]
    assert rational.terminating_text(fmpq(-3, 8)) == "-0.375"
