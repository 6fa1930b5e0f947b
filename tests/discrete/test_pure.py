"""Pure equilibria, against brute force."""

import warnings
from fractions import Fraction
from random import Random

import networkx as nx
import pytest

import exactgames as eg
from tests import oracle
from tests.hubs import any_game
from tests.questions import solve

PENNIES = eg.Game(
    [
        {"name": "A", "neighbors": ["B"], "payoffs": ["1 - B", "B"]},
        {"name": "B", "neighbors": ["A"], "payoffs": ["A", "1 - A"]},
    ]
)


def spread(earned):
    return max(earned.values()) - min(earned.values())


def question_for(game, found, rng):
    """Its levels are those of some pure equilibrium, or just beside them."""
    near = rng.choice(found)[1] if found else dict.fromkeys(game.players, 0)
    question = {"objective": rng.choice(["welfare", "welfare", "maximin", "spread", "any"])}
    if question["objective"] == "welfare" and rng.random() < 0.6:
        question["weights"] = {name: rng.randint(-2, 2) for name in game.players}
    names = rng.sample(game.players, len(game))
    for key, name in zip(("at_least", "at_most"), names, strict=False):
        if rng.random() < 0.4:
            question[key] = {name: near[name] + rng.choice([0, 0, Fraction(1, 10**9), -1])}
    if rng.random() < 0.3:
        question["max_spread"] = max(0, spread(near) - rng.choice([0, Fraction(1, 10**9)]))
    return question


def best_by_brute_force(found, objective, weights=None, at_least=(), at_most=(), max_spread=None):
    feasible = [
        earned
        for _, earned in found
        if all(earned[name] >= at_least[name] for name in at_least)
        and all(earned[name] <= at_most[name] for name in at_most)
        and (max_spread is None or spread(earned) <= max_spread)
    ]
    if objective == "spread":
        return min(map(spread, feasible), default=None)
    if objective == "maximin":
        return max((min(earned.values()) for earned in feasible), default=None)
    sums = (sum((weights or {}).get(n, 1) * x for n, x in each.items()) for each in feasible)
    return max(sums, default=None)


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_every_objective_and_requirement(first):
    for seed in range(first, first + 100):
        game = any_game(seed)
        found = list(oracle.pure_equilibria(game))
        question = question_for(game, found, Random(seed))
        result, best = solve(game, among="pure", **question), best_by_brute_force(found, **question)
        assert (result.status == "infeasible") == (best is None), seed
        if best is not None:
            assert (
                dict(result.profile) in [profile for profile, _ in found] and not result.shortfalls
            )
            assert question["objective"] == "any" or result.value == result.bound == best, seed


@pytest.mark.parametrize("first", range(0, 300, 100))
def test_the_set_of_all(first):
    for seed in range(first, first + 100):
        game = any_game(seed)
        expected = [profile for profile, _ in oracle.pure_equilibria(game)]
        found = eg.equilibria(game, among="pure")
        assert found.count == len(expected), seed
        if len(expected) < 20:
            assert sorted([*each.values()] for each in found) == [[*p.values()] for p in expected]
        for name, played in found.ranges.items():
            assert played == tuple((a, a) for a in sorted({each[name] for each in expected}))


def test_counting_needs_no_listing():
    """Best-shot equilibria are the maximal independent sets, which Perrin's numbers count."""
    perrin = [3, 0, 2]
    while len(perrin) <= 300:
        perrin.append(perrin[-2] + perrin[-3])
    game = eg.models.best_shot(nx.cycle_graph(300))
    assert eg.equilibria(game, among="pure").count == perrin[300]


def test_the_karate_club():
    club = nx.karate_club_graph()
    independent_sets = list(nx.find_cliques(nx.complement(club)))
    game = eg.models.best_shot(club)
    assert eg.equilibria(game, among="pure").count == len(independent_sets)
    assert solve(game, among="pure").value == 3 * 34 - min(map(len, independent_sets))


def test_a_certificate_proves_that_there_is_none(cli):
    eg.write(PENNIES, "game.json")
    assert cli("solve", "game.json", "--pure", "-o", "none.json").code == 1
    run = cli("check", "game.json", "none.json", "--pure")
    assert run.code == 0 and "The game has no pure equilibrium." in run.out
    assert cli("check", "game.json", "none.json", "--among", "nash").code == 1
    counted = cli("equilibria", "game.json", "--among", "pure", "--json")
    assert (counted.code, counted.json["count"]) == (1, "0")


def test_a_mixed_equilibrium_is_not_among_them():
    half = dict.fromkeys("AB", "1/2")
    assert half in eg.equilibria(PENNIES) and half not in eg.equilibria(PENNIES, among="pure")


def test_listing_a_continuum_misses_no_pure_equilibrium():
    game = eg.models.coordination(nx.path_graph(5))
    listed = [each for each in eg.equilibria(game) if {*each.values()} <= {0, 1}]
    assert len(listed) == len(list(oracle.pure_equilibria(game))) == 6


def test_or_else_it_warns():
    game = eg.Game({"name": f"p{i}", "payoffs": [0, 0]} for i in range(11))
    with pytest.warns(UserWarning, match="leaves out pure equilibria"):
        list(eg.equilibria(game))


@pytest.mark.parametrize("among", ["nash", "pure"])
def test_a_graph_too_wide_for_a_proof_gets_an_equilibrium_and_an_honest_bound(among):
    graph = nx.barabasi_albert_graph(700, 12, seed=0)
    game = eg.models.best_shot(graph)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = solve(game, "any", among=among)
    suppliers = {name for name, action in result.profile.items() if action}
    assert nx.is_dominating_set(graph, suppliers) and not graph.subgraph(suppliers).edges
    stopped = eg.solve(game, among="pure")
    assert stopped.status == "stopped" and "wide" in stopped.reason
    assert stopped.value < stopped.bound == 3 * 700
