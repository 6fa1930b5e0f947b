from hypothesis import given, settings
from hypothesis import strategies as st

from exactgames.algebra.simplex import best_mixture


@settings(max_examples=300)
@given(st.integers(1, 6), st.integers(0, 4), st.data())
def test_the_mixture_and_the_multipliers_prove_each_other_best(width, height, data):
    line = st.lists(st.integers(-2, 2), min_size=width, max_size=width)
    objective, rows = data.draw(line), [data.draw(line) for _ in range(height)]
    value, shares, multipliers = best_mixture(objective, rows)
    pairs = list(zip(multipliers, rows, strict=True))
    combined = [sum(y * row[column] for y, row in pairs) for column in range(width)]
    assert all(y >= 0 for y in multipliers)
    if value is None:
        assert max(combined) < 0
        return

    def average(entries):
        return sum(share * entries[column] for column, share in shares.items())

    assert sum(shares.values()) == 1 and min(shares.values()) > 0
    assert average(objective) == value and all(average(row) >= 0 for row in rows)
    assert all(a + b <= value for a, b in zip(objective, combined, strict=True))
