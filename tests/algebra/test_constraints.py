"""Projection and narrowing, against a look at a grid of points."""

from itertools import product

from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from exactgames.algebra.constraints import Constraint, narrow
from exactgames.algebra.intervals import covers, hull
from exactgames.algebra.multilinear import evaluate

GRID = [fmpq(step, 6) for step in range(7)]
levels = st.sampled_from([(None, 0), (0, None), (0, 0), (-1, 1), (1, 2)])
tables = st.lists(st.integers(-3, 3).map(fmpq), min_size=8, max_size=8)
sides = st.lists(st.sampled_from(GRID), min_size=2, max_size=2).map(sorted).map(tuple)


@given(tables, levels, st.tuples(sides, sides, sides), st.integers(0, 2))
def test_a_projection_has_just_the_points_at_which_it_can_hold(table, level, box, axis):
    low, high = (None if end is None else fmpq(end) for end in level)
    pieces = Constraint(table, low, high).projected(box, axis)
    for x in [*GRID, *(end for piece in pieces for end in piece)]:
        values = [evaluate(table, at) for at in product(*box[:axis], [x], *box[axis + 1 :])]
        can_hold = (low is None or max(values) >= low) and (high is None or min(values) <= high)
        assert covers(pieces, (x, x)) == (can_hold and box[axis][0] <= x <= box[axis][1])


def test_narrowing_carries_a_limit_both_ways_along_a_chain():
    twice = Constraint([fmpq(x) for x in (0, -1, 2, 1)], fmpq(0), fmpq(0))  # 2*first = second
    chain = [(twice, "ab"), (twice, "bc")]
    spans = {"a": (fmpq(1, 8), fmpq(1)), "b": (fmpq(0), fmpq(1)), "c": (fmpq(0), fmpq(3, 4))}
    assert narrow(spans, chain, lambda _, pieces: hull(pieces))
    assert [str(spans[name]) for name in "abc"] == ["(1/8, 3/16)", "(1/4, 3/8)", "(1/2, 3/4)"]
    assert not narrow(
        spans, [(twice, ["c", (fmpq(0), fmpq(1, 2))])], lambda _, pieces: hull(pieces)
    )
