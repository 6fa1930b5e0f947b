import dataclasses
import pickle
from fractions import Fraction

import pytest

import exactgames as eg
from exactgames.binary.policies import best_responses
from exactgames.numbers.exact import to_json
from exactgames.support.errors import InternalError
from tests import known, oracle
from tests.second_opinion import compare_policies, game_with_bounds

HALF = Fraction(1, 2)


def free(name):
    return {"name": name, "neighbors": [], "payoffs": [0, 0]}


def hub(neighbors, zero, one):
    """One player whose payoffs depend on free neighbours."""
    return eg.Game(
        [{"name": "V", "neighbors": list(neighbors), "payoffs": [zero, one]}, *map(free, neighbors)]
    )


@pytest.mark.parametrize("seed", range(20))
def test_policies_agree_with_z3(seed):
    game = oracle.small_game(seed)
    found = compare_policies(game, game.players[seed % len(game)], {}, {})
    assert all(type(x) is Fraction for x in found.equilibrium.values())


@pytest.mark.parametrize("seed", range(16))
def test_bounded_policies_agree_with_z3(seed):
    compare_policies(*game_with_bounds(seed))


def test_the_policy_of_the_paper():
    policy = eg.policies(known.load("threshold-41"), "W")["W", "V"]
    tenth = Fraction(1, 10)
    assert policy.rectangles == (
        ((0, 9 * tenth), (0, 0)),
        ((tenth, 9 * tenth), (0, 1)),
        ((tenth, 1), (1, 1)),
    )
    assert policy.event_points == ((0, tenth, 9 * tenth, 1), (0, 1))
    assert (2, 1) not in policy and (1, -1) not in policy and (0.1, "sqrt(2)/2") in policy


def test_an_irrational_endpoint():
    found = compare_policies(known.load("threshold-41"), "W", {"V": Fraction(1, 8)}, {})
    end = eg.Algebraic("(1 + sqrt(41))/20")
    assert ((end, Fraction(9, 10)), (0, 1)) in found["W", "V"].rectangles
    assert (end, HALF) in found["W", "V"]
    assert (end - Fraction(1, 10**50), HALF) not in found["W", "V"]


@pytest.mark.parametrize("root", ["x0", "g1", "x1", "g2", "x2"])
def test_bounds_that_force_an_irrational_strategy(root):
    game = known.load("two-thresholds")
    found = eg.policies(game, root, at_least={"g1": HALF, "g2": -HALF})
    assert found.equilibrium["x0"] == eg.Algebraic("1/sqrt(2)")
    assert eg.check(game, found.equilibrium)
    none = eg.policies(game, root, at_least={"g1": HALF + Fraction(1, 10**30), "g2": -HALF})
    assert none.equilibrium is None and none.roots == {root: ()}


def square_root_gate(slope):
    """V is indifferent just if W = U, and then earns U^2 - slope*s."""
    payoff = f"U*W - {slope}*s"
    gate = {"name": "V", "neighbors": ["s", "U", "W"], "payoffs": [payoff, f"{payoff} + W - U"]}
    return [gate, free("U"), {"name": "W", "neighbors": ["V"], "payoffs": [[0, 1], [1, 0]]}]


@pytest.mark.parametrize("root", "sVUW")
@pytest.mark.parametrize("slope", ["1/2", "1/8", "1/4"])
def test_a_rational_equilibrium_is_preferred_to_an_earlier_irrational_one(slope, root):
    # With s = 0, the simplest choice, U must be sqrt(1/2). Only some other s give a square.
    game = eg.Game([*square_root_gate(slope), free("s")])
    found = eg.policies(game, root, at_least={"V": HALF}, at_most={"V": HALF})
    assert all(type(x) is Fraction for x in found.equilibrium.values())
    assert oracle.is_equilibrium(game, found.equilibrium)
    assert oracle.payoffs(game, found.equilibrium)["V"] == HALF


def test_the_search_for_rationals_goes_back_up_a_long_path():
    # Each player copies the one before it, and the last of them, s, must play 1.
    names = [*range(1200), "s"]
    copiers = [
        {"name": name, "neighbors": [before], "payoffs": [[1, 0], [0, 1]]}
        for before, name in zip(names, names[1:], strict=False)
    ]
    game = eg.Game([free(0), *copiers, *square_root_gate("1/2")])
    profile = eg.policies(game, 0, at_least={"V": HALF}, at_most={"V": HALF}).equilibrium
    assert {profile[name] for name in (*names, "U", "W")} == {1}


def test_the_search_for_rationals_gives_up_where_there_are_none():
    game = eg.Game([*square_root_gate(0), free("s")])
    profile = eg.policies(game, "s", at_least={"V": HALF}, at_most={"V": HALF}).equilibrium
    assert profile["U"] == eg.Algebraic("sqrt(1/2)")


def test_strategies_tied_across_fields_come_in_one_field():
    # Each gate holds two free players to one value, whose square is the gate's payoff.
    def gate(name, x, y):
        return {"name": name, "neighbors": [x, y], "payoffs": [f"{x}*{y}", f"{x}*{y} + {y} - {x}"]}

    def follower(name, gate):
        return {"name": name, "neighbors": [gate], "payoffs": [[0, 1], [1, 0]]}

    product = {"name": "V", "neighbors": ["a", "c", "e"], "payoffs": [0, "e - a*c - a/4"]}
    gates = [gate("G", "a", "b"), gate("H", "c", "d"), product]
    game = eg.Game([*gates, free("a"), free("c"), *map(follower, "bde", "GHV")])
    bounds = {"G": HALF, "H": Fraction(1, 3)}
    profile = eg.policies(game, at_least=bounds, at_most=bounds).equilibrium
    assert profile["e"] == eg.Algebraic("sqrt(1/6) + sqrt(1/2)/4")
    assert to_json(profile["a"])["poly"] == to_json(profile["e"])["poly"]
    assert str(profile["a"]) == "sqrt(2)/2"


def test_children_are_picked_together():
    game = known.load("off-grid")
    only = dict(zip("ABCD", map(Fraction, ("45/73", "5/8", "2/9", "9/29")), strict=True))
    assert all(eg.policies(game, root).equilibrium == only for root in game.players)


def test_rectangles_depend_on_the_set_alone():
    for seed in range(30):
        game = oracle.small_game(seed)
        turned = eg.Game({"name": n, **game.graph.nodes[n]} for n in reversed(game.players))
        first, second = eg.policies(game, "p0"), eg.policies(turned, "p0")
        for edge in first.keys() & second.keys():
            assert first[edge] == second[edge]
            rectangles = first[edge].rectangles
            assert rectangles == second[edge].rectangles
            for axis, points in enumerate(first[edge].event_points):
                assert set(points) == {0, 1, *(x for r in rectangles for x in r[axis])}
            for a in rectangles:
                around = [
                    b
                    for b in rectangles
                    if all(o[0] <= i[0] and i[1] <= o[1] for i, o in zip(a, b, strict=True))
                ]
                assert around == [a]


def test_bounds_at_a_high_degree():
    game = hub("abcde", "a + b + c + d + e", "2*a + b + c + d + e - 1/2")
    compare_policies(game, "e", {"V": Fraction(9, 2)}, {"V": 5})


def test_it_says_so_where_it_cannot_be_exact():
    # The greatest product for a given sum is inside the cube, on none of its faces.
    game = hub("wxyz", "x*y*z", "x*y*z + x + y + z - 3*w")
    with pytest.raises(eg.BudgetError, match="player 'V'.*four or more neighbors.*`solve`"):
        eg.policies(game, "w", at_least={"V": "1/8"}, at_most={"V": "1/8"})


def test_budget_time_limit_and_progress():
    game, lines = eg.generate("generic", shape="tree3", players=300), []
    with pytest.raises(eg.BudgetError, match=r"budget of 500 steps at player 'p\d+'.*`solve`"):
        eg.policies(game, budget=500)
    with pytest.raises(eg.BudgetError, match=r"time limit was reached at player 'p\d+'"):
        eg.policies(game, time_limit=0)
    eg.policies(game, budget=None, progress=lines.append)
    assert "upstream pass" in lines[0]


def test_a_wrong_equilibrium_is_never_handed_out(monkeypatch):
    game = known.load("two-points")
    zero, one = map(best_responses.fmpq, (0, 1))
    monkeypatch.setattr(best_responses, "downstream", lambda *_: [zero, one])
    with pytest.raises(InternalError, match="own check"):
        eg.policies(game)
    monkeypatch.setattr(best_responses, "downstream", lambda *_: [one, one])
    with pytest.raises(InternalError, match="bounds"):
        eg.policies(game, at_least=1)


def test_results_are_frozen_and_pickle():
    found = eg.policies(known.load("threshold-41"), "W", at_least={"V": "1/8"})
    assert pickle.loads(pickle.dumps(found)) == found
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.root = "U"
    with pytest.raises(TypeError):
        found.equilibrium["U"] = 1


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ({"root": "X"}, "root: unknown player 'X'"),
        ({"at_least": {"X": 1}}, "unknown player"),
        ({"at_least": 1, "at_most": 0}, "above"),
        ({"budget": 0}, "positive integer"),
        ({"time_limit": -1}, "negative"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(eg.InputError, match=cause):
        eg.policies(known.load("quadratic"), **arguments)
