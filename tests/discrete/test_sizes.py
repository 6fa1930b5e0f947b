"""HiGHS leads to the exact optimum, whatever the sizes of the numbers."""

from fractions import Fraction

import pytest

import exactgames as eg
from tests.discrete.sizes import CHANGES, changed
from tests.questions import solve


@pytest.mark.parametrize("change", CHANGES)
def test_offsets_and_scales_leave_nothing_to_exact_pivots(change, work):
    plain = eg.generate("generic", shape="tree3", players=30)
    game, level = (
        changed(plain, change),
        solve(plain, among="correlated", objective="maximin").value,
    )
    levels = {name: CHANGES[change](n, level) for n, name in enumerate(game.players)}
    beyond = {name: CHANGES[change](n, level + 1) for n, name in enumerate(game.players)}
    for question in (
        {},
        {"objective": "maximin"},
        {"weights": {"p3": 10**12, "p4": Fraction(1, 10**20)}},
        {"at_least": levels, "at_most": 10**40},
    ):
        result = solve(game, among="correlated", **question)
        assert result.status == "solved" and result.value == result.bound
    for at_least in (beyond, 10**40):
        assert solve(game, among="correlated", at_least=at_least).status == "infeasible"
    assert work["bases tried"] and not work["exact pivots"]
