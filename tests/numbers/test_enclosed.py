import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactgames as eg

COMPARISONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]
NUMBER_TYPES = [int, float, Fraction, Decimal, sympy.Integer]
triples = st.lists(st.fractions(-3, 3, max_denominator=9), min_size=3, max_size=3, unique=True)


@given(triples, triples, st.sampled_from([operator.add, operator.sub, operator.mul]))
def test_arithmetic_keeps_the_true_number_inside(first, second, operation):
    (a, x, b), (c, y, d) = sorted(first), sorted(second)
    result = operation(eg.Enclosed(a, b), eg.Enclosed(c, d))
    assert result.low <= operation(x, y) <= result.high


def test_only_what_is_certain_is_compared():
    x = eg.Enclosed("1.41", "1.42")
    assert 1 < x < eg.Algebraic("sqrt(3)") and pickle.loads(pickle.dumps(x)) == x
    with pytest.raises(eg.BudgetError, match="too close"):
        max(x, eg.Algebraic("sqrt(2)"))


@given(triples, st.integers(-3, 3), st.sampled_from(COMPARISONS), st.sampled_from(NUMBER_TYPES))
def test_a_comparison_is_answered_just_if_all_numbers_inside_agree(triple, other, holds, kind):
    low, middle, high = sorted(triple)
    inside = [x for x in (low, middle, high, other) if low <= x <= high]
    x, given = eg.Enclosed(low, high), kind(other)
    for swapped in (False, True)[: 1 + (kind is not sympy.Integer)]:
        answers = {holds(other, each) if swapped else holds(each, other) for each in inside}
        pair = (given, x) if swapped else (x, given)
        if len(answers) == 1:
            assert {holds(*pair)} == answers
        else:
            with pytest.raises(eg.BudgetError):
                holds(*pair)


def test_nothing_else_takes_it_for_an_exact_number():
    x = eg.Enclosed(8 - Fraction(1, 10**40), 8 + Fraction(1, 10**40))
    assert str(x) == f"{x:>5}" == "7.9999999999999999999 to 8.0000000000000000001"
    assert sympy.sympify(x) == sympy.AccumBounds(x.low, x.high) and "langle" in sympy.latex(x)
    assert x != "8" and x is not None and x < float("inf") and type(round(x, 3)) is float
    for unknown in (lambda: bool(x - 8), lambda: 1 / (x - 8), lambda: x == x + Fraction(1, 10**41)):
        with pytest.raises(eg.BudgetError):
            unknown()


@given(triples, triples)
def test_division_keeps_the_true_number_inside(first, second):
    (a, x, b), (c, y, d) = sorted(first), sorted(each + 4 for each in second)
    divisor = eg.Enclosed(c, d)
    for result in (eg.Enclosed(a, b) / divisor, eg.Enclosed(a, b) / y, (x + 4) / divisor - 4 / y):
        assert result.low <= x / y <= result.high
