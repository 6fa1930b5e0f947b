"""Small proofs that no solver wrote. Each sits on the edge of one rule, and is then pushed over."""

from fractions import Fraction
from itertools import product

import pytest

import exactgames as eg
from tests import oracle
from tests.checker.forging import claim, reason, table

HAIR = Fraction(1, 10**40)


def lone(**payoffs):
    return eg.Game({"name": n, "neighbors": [], "payoffs": [x, x]} for n, x in payoffs.items())


def hub(neighbors, zero, one):
    """V, whose payoffs depend on players who may do anything, and earn nothing."""
    free = [{"name": name, "neighbors": [], "payoffs": [0, 0]} for name in neighbors]
    return eg.Game([{"name": "V", "neighbors": list(neighbors), "payoffs": [zero, one]}, *free])


def flat(player, level):
    """A root's table that allows every strategy."""
    level = str(level)
    return table(player, None, [[0, 0, level], [0, 1, level, level], [0, 2, level]])


def grid(player, parent, level, exceptions, keep=lambda above, own: True, cuts=()):
    """A table below a parent without cuts, with one level at all corners but the exceptions."""
    entries = []
    for above, own in product(range(3), range(3 + 2 * len(cuts))):
        corners = exceptions.get((above, own), [level] * (1 + above % 2) * (1 + own % 2))
        if keep(above, own):
            entries.append([above, own, *map(str, corners)])
    return table(player, parent, entries, cuts)


def assert_edge(game, true, false, cause):
    assert eg.check(game, true) and oracle.claim_is_true(game, true)
    assert cause in reason(game, false)


@pytest.mark.parametrize("key, sign", [("at_least", 1), ("at_most", -1)])
@pytest.mark.parametrize("game", [lone(V=1), hub("ab", "1", "1")], ids=["alone", "hub"])
def test_a_payoff_that_equals_its_bound_meets_it(game, key, sign):
    true, false = (
        claim(game, {key: {"V": str(level)}}, None, [table("V", None, [])])
        for level in (1 + sign * HAIR, 1)
    )
    assert_edge(game, true, false, "is missing")


def test_a_bound_is_met_at_a_single_corner():
    game = hub("ab", "a*b", "-1")
    true, false = (
        claim(game, {"at_least": {"V": str(level)}}, None, [table("V", None, [])])
        for level in (1 + HAIR, 1)
    )
    assert_edge(game, true, false, "is missing")


def test_equal_lower_and_upper_bounds_are_no_contradiction():
    game = lone(V=1)
    true, false = (
        claim(game, {"at_least": {"V": "1"}, "at_most": {"V": str(top)}}, None, [empty])
        for top, empty in ((1 - HAIR, table("V", None, [])), (1, table("V", None, [])))
    )
    assert_edge(game, true, false, "is missing")


def test_a_maximin_rival_is_strictly_better():
    game = lone(V=1)
    true, false = (
        claim(game, {"objective": "maximin"}, bound, [table("V", None, [])])
        for bound in (1, 1 - HAIR)
    )
    assert_edge(game, true, false, "is missing")


def by_least_payoff(up_to):
    """Up to here the richer player is too rich, and beyond it the poorer is too poor."""
    return {"up_to": str(up_to), "tables": [table("B", None, [])]}, [table("A", None, [])]


def test_a_spread_rival_is_strictly_fairer_but_a_limit_may_be_met():
    game, cases = lone(A=0, B=3), by_least_payoff(0)
    true, false = (claim(game, {"objective": "spread"}, x, *cases) for x in (3, 3 + HAIR))
    assert_edge(game, true, false, "table of 'B'")
    true, false = (claim(game, {"max_spread": str(x)}, None, *cases) for x in (3 - HAIR, 3))
    assert_edge(game, true, false, "table of 'B'")


def test_the_tighter_of_a_spread_bound_and_a_limit_decides_strictness():
    game, cases = lone(A=0, B=3), by_least_payoff(0)
    question = {"objective": "spread", "max_spread": "3"}
    true, false = (claim(game, question, bound, *cases) for bound in (3, 3 + HAIR))
    assert_edge(game, true, false, "table of 'B'")
    assert eg.check(game, claim(game, question | {"max_spread": "2"}, 100, *cases))


def test_cases_leave_no_gap():
    game = lone(A=0, B=3)
    true, false = (claim(game, {"objective": "spread"}, 2, *by_least_payoff(x)) for x in (0, -HAIR))
    assert_edge(game, true, false, "table of 'A'")


@pytest.mark.parametrize("relative, eps", [(False, Fraction(1, 100)), (True, Fraction(1, 2))])
def test_the_gap_may_be_eps_and_no_more(relative, eps):
    game, found = lone(V="1/100"), {"status": "solved", "profile": {"V": "0"}, "value": "1/100"}
    true, false = (
        claim(game, {"eps": str(x), "relative": relative}, "1/50", [flat("V", "1/50")]) | found
        for x in (eps, eps - HAIR)
    )
    assert_edge(game, true, false, "more than eps allows")


def test_two_players_kept_apart():
    game = lone(A=0, B=3)
    case = {"up_to": None, "apart": ["B", "A"], "tables": [flat("A", 0), flat("B", -3)]}
    true, false = (claim(game, {"objective": "spread"}, x, case) for x in (3, 3 + HAIR))
    assert_edge(game, true, false, "only 3 apart")
    true, false = (claim(game, {"max_spread": str(x)}, None, case) for x in (3 - HAIR, 3))
    assert_edge(game, true, false, "only 3 apart")
    assert "is too low" in reason(game, true | {"proof": [case | {"apart": ["A", "B"]}]})


@pytest.mark.parametrize("weight, most", [(1, 5), (-1, 2), (0, 0)])
def test_a_player_without_a_table_counts_at_its_best(weight, most):
    game, question = hub("a", "5*a", "-2"), {"weights": {"V": str(weight)}}
    true, false = (claim(game, question, bound, []) for bound in (most, most - HAIR))
    assert_edge(game, true, false, "but the tables prove")


@pytest.mark.parametrize("last", [table("V", None, [], offset=-5), flat("V", -5)])
def test_the_highest_case_gives_the_bound(last):
    game, question = lone(V=1), {"max_spread": "0"}
    cases = {"up_to": "1", "tables": [flat("V", 1)]}, [last]
    true, false = (claim(game, question, bound, *cases) for bound in (1, -5))
    assert_edge(game, true, false, "but the tables prove")


@pytest.mark.parametrize("own, gain", [(0, "a*b"), (2, "-a*b"), (1, "a - b"), (1, "a*b")])
def test_a_tie_anywhere_in_a_box_keeps_a_strategy_alive(own, gain):
    game, whole = hub("ab", "0", gain), flat("V", 1)
    short = whole | {"entries": [entry for entry in whole["entries"] if entry[1] != own]}
    assert_edge(game, claim(game, {}, 1, [whole]), claim(game, {}, 1, [short]), "is missing")


@pytest.mark.parametrize("own", [0, 2])
@pytest.mark.parametrize("inputs", ["a", "abc"])
def test_a_multiplier_counts_only_the_side_on_which_the_action_is_best(own, inputs):
    # The action pays s, and is best while s <= 1/2. The other action pays 3*s - 1 <= 2.
    s = f"({' + '.join(inputs)})/{len(inputs)}"
    game = hub(inputs, *[s, f"3*{s} - 1"][:: 1 if own == 0 else -1])

    def proof(level):
        entries = [[0, own, str(level)], [0, 1, "1/2", "1/2"], [0, 2 - own, "2"]]
        return claim(game, {}, 2, [table("V", None, entries)])

    assert_edge(game, proof(Fraction(1, 2)), proof(Fraction(1, 2) - HAIR), f"0, {own} is too low")
    assert "is too low" in reason(game, claim(game, {}, "1/2", [flat("V", "1/2")]))


def test_a_multiplier_on_a_payoff_limit():
    game, question = hub("abc", "a + b + c", "-1"), {"at_most": {"V": "3/2"}}
    true, false = (
        claim(game, question, level, [table("V", None, [[0, 0, str(level)]])])
        for level in (Fraction(3, 2), Fraction(3, 2) - HAIR)
    )
    assert_edge(game, true, false, "is too low")


def test_a_multiplier_on_a_limit_counts_only_the_side_within_it():
    game, question = hub("abc", "a + b + c", "-1"), {"at_least": {"V": "3/2"}}
    true, false = (
        claim(game, question, level, [table("V", None, [[0, 0, level]])]) for level in ("3", "3/2")
    )
    assert_edge(game, true, false, "is too low")


@pytest.mark.parametrize("corners", [[1, 1 - HAIR], [1 - HAIR, 1]])
def test_both_ends_of_the_own_cell_count(corners):
    game, low = lone(V=1), flat("V", 1)
    low["entries"][1][2:] = map(str, corners)
    assert_edge(game, claim(game, {}, 1, [flat("V", 1)]), claim(game, {}, 1, [low]), "0, 1 is too")


def test_a_track_is_followed_between_the_corners():
    # Where V is indifferent, a + b = 1, and a*b peaks at 1/4. Corners alone cannot show that.
    game = hub("ab", "a*b", "a*b + a + b - 1")

    def proof(level):
        entries = [[0, 0, "1"], [0, 1, "1", "1"], [0, 2, str(level)], [0, 3, "1", "1"], [0, 4, "2"]]
        return claim(game, {}, 2, [table("V", None, entries, cuts=["1/2"])])

    assert_edge(game, proof(Fraction(1, 4)), proof(Fraction(1, 4) - HAIR), "0, 2 is too low")


def test_two_tracks_that_cross_are_not_taken_for_one():
    # V is indifferent where a = 1/2 or b = 1/2, and earns up to 1 there.
    game = hub("ab", "a", "a + (2*a - 1)*(2*b - 1)")

    def proof(level):
        child = grid("V", "a", 2, {(1, 2): [level, level]}, cuts=["1/2"])
        return claim(game, {}, 2, [flat("a", 2), child])

    assert_edge(game, proof(1), proof("1/2"), "1, 2 is too low")


def test_a_track_bounds_only_a_mixed_strategy():
    # Loose curves on a and b peak together, far from the line on which V is indifferent.
    game = hub("ab", "0", "a + b - 1/10")
    bulge = {"curves": [[2, 1, ["0", "4", "-4"], ["1"]]]}
    children = [grid(name, "V", 0, {(2, 1): [1, 1]}) | bulge for name in "ab"]

    def proof(level):
        root = table("V", None, [[0, 0, "0"], [0, 1, "0", "0"], [0, 2, str(level)]])
        return claim(game, {"weights": {"V": "0"}}, level, [root, *children])

    assert_edge(game, proof(2), proof(1), "0, 2 is too low")


def test_the_own_position_is_not_taken_for_the_parents():
    game = hub("a", "a", "a")
    true, false = (
        claim(game, {}, 1, [flat("a", 1), grid("V", "a", 1, {(1, 1): [0, 0, corner, 1]})])
        for corner in (1, 1 - HAIR)
    )
    assert_edge(game, true, false, "1, 1 is too low")


@pytest.mark.parametrize(
    "highest", [{(0, 2): [5]}, {(1, 0): [3, 5]}, {(1, 1): [3, 5, 5, 3]}, {(2, 1): [3, 5]}]
)
def test_a_child_that_its_parent_does_not_list_counts_at_its_highest(highest):
    game, child = lone(A=0, B=3), grid("B", "A", 3, highest)
    true, false = (claim(game, {}, level, [flat("A", level), child]) for level in (5, 5 - HAIR))
    assert_edge(game, true, false, "is too low")


def test_an_unlisted_child_with_a_single_interval_counts_at_its_highest():
    # B and C play matching pennies, so B has no entry for a pure strategy.
    game = eg.Game(
        [
            {"name": "A", "neighbors": [], "payoffs": [0, 0]},
            {"name": "B", "neighbors": ["C"], "payoffs": [[0, -1], [-1, 0]]},
            {"name": "C", "neighbors": ["B"], "payoffs": [[-1, 0], [0, -1]]},
        ]
    )
    b = grid("B", "A", 0, {(1, 1): [0, 3, 3, 0]}, lambda above, own: own == 1)
    c = grid("C", "B", 0, {}, lambda above, own: above == 1 or own == 2 - above)
    true, false = (claim(game, {}, level, [flat("A", level), b, c]) for level in (3, 3 - HAIR))
    assert_edge(game, true, false, "0, 1 is too low")


def test_an_empty_table_excuses_the_others_from_bounds_but_not_from_entries():
    game, question = lone(A=0, B=3), {"at_least": {"A": "1"}}
    true = claim(game, question, None, [table("A", None, []), flat("B", -100)])
    false = claim(game, question, None, [table("A", None, []), table("B", None, [[0, 0, "3"]])])
    assert_edge(game, true, false, "is missing")
