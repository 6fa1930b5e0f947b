import math
from fractions import Fraction
from random import Random

import pytest

import exactgames as eg
from tests import known, oracle
from tests.questions import NUDGES, seeded_game, seeded_question, solve

EPS = Fraction(1, 10**6)
HALF = Fraction(1, 2)


@pytest.mark.parametrize("objective", ["maximin", "spread"])
@pytest.mark.parametrize("name", known.with_answer("maximin"))
def test_known_answers(name, objective):
    game, (low, high) = known.load(name), known.interval(name, objective)
    result = solve(game, objective)
    smaller, larger = sorted((result.value, result.bound))
    assert smaller <= high and low <= larger <= smaller + EPS
    assert oracle.is_equilibrium(game, result.profile) and eg.check(game, result.certificate)
    earned = oracle.payoffs(game, result.profile).values()
    assert result.value == (min(earned) if objective == "maximin" else max(earned) - min(earned))
    if isinstance(known.ANSWERS[name].get("equilibria"), int):
        assert (result.value, result.optimality) == (result.bound, "certified")


@pytest.mark.parametrize("objective", ["maximin", "spread"])
@pytest.mark.parametrize("first", range(1000, 1100, 25))
def test_each_objective_agrees_with_z3(first, objective):
    for seed in range(first, first + 25):
        game = oracle.small_game(seed)
        result = solve(game, objective)
        assert result.status == "solved", seed
        assert oracle.claim_is_true(game, result.certificate), seed


def check_against_z3(game, question):
    result = solve(game, **question)
    assert oracle.claim_is_true(game, result.certificate)
    asked = result.certificate["question"]
    assert asked["objective"] == question["objective"] and Fraction(asked["eps"]) == EPS
    for key in ("at_least", "at_most"):
        assert {n: Fraction(t) for n, t in asked.get(key, {}).items()} == question.get(key, {})
    for name, weight in question.get("weights", {}).items():
        assert Fraction(asked.get("weights", {}).get(name, 1)) == weight
    assert Fraction(asked.get("max_spread", -1)) == question.get("max_spread", -1)
    if result.status == "solved":
        earned = oracle.payoffs(game, result.profile)
        misses = [(n, t - earned[n]) for n, t in question.get("at_least", {}).items()]
        misses += [(n, earned[n] - t) for n, t in question.get("at_most", {}).items()]
        assert result.shortfalls == {name: by for name, by in misses if by > 0}
    return result


@pytest.mark.parametrize("first", range(0, 240, 20))
def test_combinations_agree_with_z3(first):
    statuses = set()
    for seed in range(first, first + 20):
        game = seeded_game(seed)
        question = seeded_question(game, seed)
        print(seed, question)
        statuses.add(check_against_z3(game, question).status)
    assert statuses == {"solved", "infeasible"}


@pytest.mark.parametrize("objective", ["welfare", "maximin", "spread", "any"])
@pytest.mark.parametrize("key", ["at_least", "at_most", "max_spread"])
def test_requirements_at_above_and_below_what_is_reachable(key, objective):
    for seed in range(2000, 2008):
        game = oracle.small_game(seed, 5)
        if key == "max_spread":
            edge, sign = solve(game, "spread"), -1
            reached = edge.value
        else:
            sign = 1 if key == "at_least" else -1
            edge = solve(game, weights={name: sign * (name == "p0") for name in game.players})
            reached = edge.payoffs["p0"]
        for harder in (0, EPS**2, -(EPS**2), 3 * EPS, -3 * EPS):
            level = reached + sign * harder
            if key == "max_spread" and level < 0:
                assert seed in (2001, 2002, 2003, 2007)  # their least spread is 0
                continue
            question = {
                "objective": objective,
                key: level if key == "max_spread" else {"p0": level},
            }
            result = check_against_z3(game, question)
            if harder != EPS**2:  # which is within eps, so either answer may be right
                assert result.status == ("infeasible" if harder > 0 else "solved"), seed
            if harder < -EPS and objective == "any":
                assert not result.shortfalls, seed


@pytest.mark.parametrize("seed", range(6, 18))
def test_finitely_many_equilibria_give_exact_answers(seed):
    """The policies list every equilibrium, and share no search with the solver."""
    rng = Random(seed)
    game = eg.generate(["generic", "pennies"][seed % 2], shape="tree3", players=12, seed=seed)
    found = eg.equilibria(game)
    assert found.count < math.inf
    everything = [oracle.payoffs(game, profile) for profile in found]
    weights = {name: Fraction(rng.randint(-6, 6), 3) for name in game.players}
    measures = {
        "welfare": lambda pay: sum(weights[name] * x for name, x in pay.items()),
        "maximin": lambda pay: min(pay.values()),
        "spread": lambda pay: max(pay.values()) - min(pay.values()),
    }
    for objective, measure in measures.items():
        for _ in range(3):
            chosen, (a, b) = rng.choice(everything), rng.sample(game.players, 2)
            low, high, width = (
                level + rng.choice(NUDGES)
                for level in (chosen[a], chosen[b], measures["spread"](chosen))
            )
            values = [
                measure(pay)
                for pay in everything
                if pay[a] >= low and pay[b] <= high and measures["spread"](pay) <= width
            ]
            result = solve(
                game,
                objective,
                weights=weights if objective == "welfare" else None,
                at_least={a: low},
                at_most={b: high},
                max_spread=width,
            )
            best = (min if objective == "spread" else max)(values, default=None)
            assert result.value == result.bound == best
            assert result.status == ("solved" if values else "infeasible")


def test_bounds_that_only_an_irrational_profile_meets_are_missed_by_at_most_eps():
    game = known.load("two-thresholds")
    question = {"objective": "any", "at_least": {"g1": HALF, "g2": -HALF}}
    result = check_against_z3(game, question)
    assert result.shortfalls and max(result.shortfalls.values()) <= EPS
    assert "to within eps = 1/1000000" in result.claim
    stopped = eg.solve(game, eps=0, time_limit=120, **question)
    assert (stopped.status, stopped.profile) == ("stopped", None)


@pytest.mark.parametrize("objective", ["welfare", "maximin", "spread", "any"])
def test_a_bound_that_binds_at_an_irrational_point_is_met_outright(objective):
    game = known.load("two-thresholds")
    question = {"objective": objective, "at_least": {"g1": HALF, "g2": Fraction(-51, 100)}}
    result = check_against_z3(game, question)
    assert not result.shortfalls and "exactly" in result.claim


def test_one_number_bounds_every_player():
    game = known.load("generic-path-8-s1")
    least = solve(game, "maximin").value
    assert min(solve(game, at_least=least).payoffs.values()) == least
    assert solve(game, at_least=least + EPS**3).status == "infeasible"


@pytest.mark.parametrize("objective", ["welfare", "maximin", "spread"])
@pytest.mark.parametrize("name", ["quadratic", "curve-3-s1", "surface-2-s1"])
def test_a_relative_guarantee_holds_however_small_the_payoffs(name, objective):
    original, tiny, eps = known.load(name), Fraction(1, 10**12), Fraction(1, 1000)
    game = eg.Game(
        {**node, "name": n, "payoffs": [[(x + 1) * tiny for x in t] for t in node["payoffs"]]}
        for n, node in original.graph.nodes(data=True)
    )
    shift = {"welfare": len(game), "maximin": 1, "spread": 0}[objective]
    low, high = ((end + shift) * tiny for end in known.interval(name, objective))
    result = solve(game, objective, eps=eps, relative=True)
    if objective == "spread":
        assert low <= result.value <= high / (1 - eps)
    else:
        assert (1 - eps) * low <= result.value <= high
    assert result.certificate["question"]["relative"] is True
    assert oracle.claim_is_true(game, result.certificate)


@pytest.mark.parametrize(
    "name, objective",
    [
        ("all-zero", "welfare"),
        ("interior-curve-s8", "welfare"),
        ("segment", "maximin"),
        ("quadratic", "maximin"),
        ("two-points", "spread"),
    ],
)
def test_a_relative_guarantee_needs_a_positive_optimum(name, objective):
    with pytest.raises(eg.InputError, match="shown positive.*additive"):
        solve(known.load(name), objective, relative=True)
