"""The solver's sides and the checker's, each against the points that they hold."""

from fractions import Fraction
from itertools import product

from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactgames.binary.boxes.conditions import can_be_nonnegative
from exactgames.binary.boxes.sides import common_part, divided, side
from exactgames.checker.searches.reading import side_of
from exactgames.checker.searches.sides import beside, meet, reaches_zero

POINTS = [fmpq(n, 6) for n in range(7)]
SIDES = [side(x, x) for x in POINTS[::2]] + [
    side(low, high, *closed)
    for low, high in product(POINTS[::2], repeat=2)
    if low < high
    for closed in product((True, False), repeat=2)
]


def held(each):
    return {x for x in POINTS if each and x in each}


def test_meeting_and_dividing():
    for first, second in product(SIDES, repeat=2):
        shared = common_part(first, second)
        assert held(shared) == held(first) & held(second)
        assert first.meets(second) == bool(shared) == meet(*map(side_of, map(str, (first, second))))
        if shared:
            pieces = divided(first, shared)
            assert sorted(x for piece in pieces for x in held(piece)) == sorted(held(first))
            before, behind = beside(side_of(str(first)), part := side_of(str(shared)))
            assert [*before, part, *behind] == [side_of(str(piece)) for piece in pieces]


@settings(max_examples=400)
@given(st.lists(st.tuples(st.booleans(), st.booleans()), min_size=1, max_size=3), st.data())
def test_whether_a_function_reaches_zero_in_a_box_with_open_ends(closed, data):
    count = 2 ** len(closed)
    corners = data.draw(st.lists(st.integers(-1, 0), min_size=count, max_size=count))

    def value_at(point):
        values = corners
        for x in point:
            half = len(values) // 2
            values = [a + x * (b - a) for a, b in zip(values[:half], values[half:], strict=True)]
        return values[0]

    places = [[0] * low + [Fraction(1, 2)] + [1] * high for low, high in closed]
    expected = any(value_at(point) == 0 for point in product(*places))
    sides = [side(fmpq(0), fmpq(1), *ends) for ends in closed]
    assert can_be_nonnegative(corners, sides) == expected
    assert reaches_zero(corners, [side_of(str(each)) for each in sides]) == expected
