import operator
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactgames as eg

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
