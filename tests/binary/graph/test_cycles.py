import logging
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest

import exactgames as eg
from exactgames.games.questions import ask
from exactgames.solver.methods import Approach
from exactgames.support.budget import Deadline
from tests import oracle
from tests.cycles import chase
from tests.questions import solve


def differing(name, action, others):
    return sum(action != other for other in others.values())


def test_three_who_avoid_each_other():
    # Two take opposite sides and the third is free, or else all three toss a coin.
    game = eg.Game.from_networkx(nx.complete_graph(3), differing)
    found = eg.equilibria(game)
    pieces = list(found.pieces())
    assert found.count == float("inf") and sum(bool(each.varying) for each in pieces) == 6
    assert [each.example for each in pieces if not each.varying] == [dict.fromkeys(range(3), 0.5)]
    assert eg.optimum(game).value == 4 and eg.optimum(game, weights=-1).value == -3


@pytest.mark.parametrize("players", [3, 40, 41])
def test_an_odd_ring_cannot_alternate(players):
    result = solve(eg.Game.from_networkx(nx.cycle_graph(players), differing))
    assert result.value == result.bound == 2 * (players - players % 2)


@pytest.mark.parametrize("players", [21, 41])
def test_the_worst_of_a_symmetric_ring_is_that_all_mix(players):
    result = solve(eg.Game.from_networkx(nx.cycle_graph(players), differing), weights=-1)
    assert result.value == result.bound == -players


@pytest.mark.parametrize("family", ["generic", "pennies", "ties"])
def test_a_guess_finds_an_equilibrium_of_a_wide_game(family):
    game = eg.generate(family, shape="grid", players=36)
    with pytest.warns(UserWarning, match="wide"):
        result = solve(game, "any")
    assert result.status == "solved" and eg.check(game, result.profile)


def test_a_short_closed_form_is_given_as_one():
    result = eg.optimum(game := chase(3))
    assert all(isinstance(x, eg.Algebraic) for x in result.profile.values())
    assert oracle.is_equilibrium(game, result.profile) and eg.equilibria(game).count == 1


@pytest.mark.parametrize("objective", ["welfare", "maximin", "spread", "any"])
def test_an_equilibrium_with_no_short_form_is_enclosed(objective):
    result = solve(game := chase(4), objective)
    assert all(isinstance(x, eg.Enclosed) for x in (*result.profile.values(), result.value))
    assert eg.check(game, result.certificate) and eg.check(game, result.profile)
    middle = {name: (x.low + x.high) / 2 for name, x in result.profile.items()}
    for name in game.players:
        zero, one = oracle.action_payoffs(game, name, middle)
        assert abs(one - zero) < Fraction(1, 10**45)
    (only,) = found = eg.equilibria(game)
    assert result.profile in found
    assert all(abs(only[name].low - middle[name]) < Fraction(1, 10**45) for name in only)


def test_the_worst_equilibrium_can_be_irrational():
    # Its payoffs, rounded down and negated, once gave the exact search a floor above the optimum.
    game = chase(3)
    assert eg.optimum(game, weights=-1).value == -eg.optimum(game).value


def test_a_neighbour_without_effect_is_no_edge():
    def only_the_next(name, action, others):
        return action == others[name + 1] if name < 5 else action

    game = eg.Game.from_networkx(nx.complete_graph(6), lambda *play: int(only_the_next(*play)))
    assert sorted(game.graph.edges) == sorted(nx.path_graph(6).edges)
    assert len(game.graph.nodes[0]["neighbors"]) == 5  # the tables stay as they were given
    assert "tables" in solve(game).certificate["proof"][0]
    assert eg.policies(game).equilibrium == dict.fromkeys(range(6), 1)


def test_policies_say_that_they_are_for_forests():
    with pytest.raises(eg.InputError, match="for forests.*has a cycle: 'p0' - 'p1' - 'p2' - 'p0'"):
        eg.policies(chase(3))


@pytest.mark.parametrize("family", ["generic", "pennies", "ties"])
@pytest.mark.parametrize("shape", ["ring", "ladder", "cactus"])
def test_bags_agree_with_one_search_and_with_pure_brute_force(family, shape, tune):
    game = eg.generate(family, shape=shape, players=8, seed=2)
    whole = solve(game)
    tune(SMALL_GAME=0)
    in_bags = solve(game)
    assert len(in_bags.certificate["proof"][0]["searches"]) > 1
    assert whole.value <= in_bags.bound and in_bags.value <= whole.bound
    for pure in product((0, 1), repeat=len(game)):
        if oracle.is_equilibrium(game, profile := dict(zip(game.players, pure, strict=True))):
            assert sum(oracle.payoffs(game, profile).values()) <= in_bags.bound


def test_a_wide_game_says_so_and_stops_with_an_equilibrium_and_a_bound(listen):
    rounds = iter(range(10))

    def until_time_is_up(record):
        is_for_the_best = "a round of searches" in record.msg and "bound" in record.msg
        if is_for_the_best and next(rounds, None) is None:
            raise eg.BudgetError("the time limit was reached")

    listen(until_time_is_up, logging.DEBUG)
    game = eg.generate("generic", shape="grid", players=36)
    with pytest.warns(UserWarning, match=r"wide \(width \d+\), so \d+ players must be searched"):
        result = eg.solve(game, time_limit=600)
    assert result.status == "stopped" and result.value < result.bound
    assert eg.check(game, result.certificate)


@pytest.mark.parametrize("question", [{"weights": {"p0": -2}}, {"objective": "maximin"}])
def test_a_run_that_stops_at_once_still_proves_the_plain_bound(question, listen):
    def out_of_time(record):
        if record.msg.startswith("a round"):
            raise eg.BudgetError("the time limit was reached")

    listen(out_of_time, logging.DEBUG)
    game = chase(4)
    tables = [[*zero, *one] for _, (zero, one) in game.graph.nodes(data="payoffs")]
    welfare = -2 * min(tables[0]) + sum(map(max, tables[1:]))
    for limit in (None, 600):
        result = eg.solve(game, **question, time_limit=limit)
        assert result.status == "stopped" and eg.check(game, result.certificate)
        assert result.bound == (welfare if "weights" in question else min(map(max, tables)))


@pytest.mark.parametrize(("shape", "players"), [("ladder", 200), ("complete", 6), ("grid", 16)])
def test_narrow_and_small_games_get_no_warning(shape, players):
    game, caught = eg.generate("generic", shape=shape, players=players), []
    assert Approach(game, ask(game)).method(Deadline(), caught.append).name == "searches in bags"
    assert not caught


def test_a_long_grid_of_three_rows_is_solved_in_bags_with_no_warning(recwarn):
    grid = nx.grid_2d_graph(3, 12)
    result = solve(eg.models.best_shot(grid, value=3, cost=1))
    # The least dominating set of a grid of 3 by n has floor((3n + 4)/4) members (OEIS A350823), so
    # no profile has more welfare than this.
    assert result.value == result.bound == 3 * 36 - (3 * 12 + 4) // 4
    assert max(len(search["scope"]) for search in result.certificate["proof"][0]["searches"]) == 6
    assert not recwarn
