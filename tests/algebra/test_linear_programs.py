from operator import mul

from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactgames.algebra.float_programs import float_guide
from exactgames.algebra.linear_programs import Program, maximum

ENTRY = st.integers(-2, 2).map(fmpq)
SIZE = st.sampled_from([0, 0, 0, 9, -12, 400, -400]).map(lambda exponent: fmpq(10) ** exponent)


@st.composite
def programs(draw):
    """With many ties. The first row bounds the amounts, and some choice of them is feasible."""
    entry = draw(st.sampled_from([ENTRY, st.builds(mul, ENTRY, SIZE)]))
    rows, count = draw(st.integers(0, 4)), draw(st.integers(1, 7))
    columns = [[fmpq(1), *(draw(entry) for _ in range(rows))] for _ in range(count)]
    amounts = [draw(st.integers(0, 1)) for _ in columns]
    right = [
        sum(x * each for x, each in zip(amounts, row, strict=True))
        for row in zip(*columns, strict=True)
    ]
    sparse = [{row: x for row, x in enumerate(column) if x} for column in columns]
    start = draw(st.permutations(range(count + rows + 1)))[: rows + 1]
    return Program([draw(entry) for _ in columns], sparse, right), start


@settings(max_examples=300)
@given(programs(), st.booleans())
def test_the_prices_prove_the_optimum_from_any_start(drawn, is_guided):
    program, start = drawn
    guide = float_guide(program, lambda: None) if is_guided else lambda estimate: start
    value, amounts, prices = maximum(program, guide, lambda: None)
    assert all(x > 0 for x in amounts.values())
    for row, wanted in enumerate(program.right):
        assert sum(x * program.columns[at].get(row, 0) for at, x in amounts.items()) == wanted
    for worth, column in zip(program.worths, program.columns, strict=True):
        assert worth <= sum(prices[row] * x for row, x in column.items())
    assert value == sum(price * x for price, x in zip(prices, program.right, strict=True))
