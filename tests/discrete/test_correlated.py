"""The social optimum and correlated equilibria, against programs over all profiles."""

import logging
from fractions import Fraction
from random import Random

import networkx as nx
import pytest

import exactgames as eg
from exactgames.discrete import correlated
from exactgames.games.questions import ask
from exactgames.solver.solve import answer_question
from exactgames.solver.supervision import Watcher
from exactgames.support.budget import Deadline
from tests import oracle
from tests.cycles import cyclic_game
from tests.discrete.sizes import CHANGES, changed
from tests.hubs import any_game
from tests.questions import seeded_game, solve

CHICKEN = eg.read("example:chicken")
TINY = Fraction(1, 10**20)


def small(seed):
    return next(game for game in map(any_game, range(10 * seed, 10**6)) if len(game) <= 6)


def question_for(game, rng):
    question = {"objective": rng.choice(["welfare", "welfare", "maximin", "any"])}
    if question["objective"] == "welfare":
        question["worst"] = rng.random() < 0.4
        if rng.random() < 0.5:
            question["weights"] = {name: rng.randint(-2, 2) for name in game.players}
    name = rng.choice(game.players)
    if rng.random() < 0.6:  # at the most or the least that it can get, or just beside that
        sign = rng.choice([1, -1])
        alone = {other: sign * (other == name) for other in game.players}
        level = solve(game, among="correlated", weights=alone).payoffs[name]
        question["at_least" if sign > 0 else "at_most"] = {
            name: level + rng.choice([0, TINY, -TINY, -sign])
        }
    return question


def agree(seed):
    game = small(seed)
    question = question_for(game, Random(seed))
    result, best = (
        solve(game, among="correlated", **question),
        oracle.best_correlated(game, **question),
    )
    assert (result.status == "infeasible") == (best is None), seed
    if best is not None:
        assert question["objective"] == "any" or result.value == result.bound == best, seed
        assert len(result.distribution) <= 3 * len(game) + 2 and not result.shortfalls
        assert eg.check(game, result.distribution) and result.profile is None
    return best is not None


@pytest.mark.parametrize("first, feasible", [(0, 43), (50, 41), (100, 46)])
def test_agreement_with_a_plain_program(first, feasible):
    assert sum(map(agree, range(first, first + 50))) == feasible


@pytest.mark.parametrize("guide", ["none", "random"])
def test_a_wrong_guide_is_repaired(guide, monkeypatch, tune, work):
    def suggested(given, _):
        rows, columns = len(given.right), len(given.columns)
        rng, places = Random(rows), range(rows + columns)
        return lambda estimate: None if guide == "none" else rng.sample(places, rows)

    monkeypatch.setattr(correlated, "float_guide", suggested)
    tune(SUGGESTED_BASES=3)
    for seed in range(30):
        agree(seed)
    assert work["exact pivots"] > 30


@pytest.mark.parametrize("scale", [TINY**20, 1 / TINY**20])
def test_payoffs_beyond_the_range_of_floats(scale):
    players = [
        {"name": name, **node, "payoffs": [[x * scale for x in t] for t in node["payoffs"]]}
        for name, node in CHICKEN.graph.nodes(data=True)
    ]
    assert solve(eg.Game(players), among="correlated").value == scale * Fraction(21, 2)


@pytest.mark.parametrize("change", [*CHANGES][1:])
def test_offsets_and_scales_agree_with_a_plain_program(change):
    for seed in range(8):
        game = changed(eg.generate("ties", shape="ring", players=4, seed=seed), change)
        question = question_for(game, Random(seed)) | {"objective": "maximin", "worst": False}
        question.pop("weights", None)
        result = solve(game, among="correlated", **question)
        assert result.value == oracle.best_correlated(game, **question), seed


@pytest.mark.parametrize("first", range(0, 200, 100))
def test_the_social_optimum(first):
    for seed in range(first, first + 100):
        game, rng = any_game(seed), Random(seed)
        weights, worst = {name: rng.randint(-1, 3) for name in game.players}, seed % 3 == 0
        sums = [
            sum(weights[name] * options[name][action] for name, action in profile.items())
            for profile, options in oracle.pure_profiles(game)
        ]
        result = solve(game, among="profiles", weights=weights, worst=worst)
        assert result.value == result.bound == (min if worst else max)(sums), seed


@pytest.mark.parametrize("make", [seeded_game, cyclic_game])
def test_the_four_welfares_are_in_order(make):
    for seed in range(25):
        game = make(seed)
        worst, best, mediated, optimum = (
            solve(game, **question)
            for question in ({"worst": True}, {}, {"among": "correlated"}, {"among": "profiles"})
        )
        assert worst.bound <= best.bound and worst.bound == -solve(game, weights=-1).bound
        assert best.value <= mediated.value <= optimum.value, seed


def test_the_worst_is_reported_as_a_welfare(cli):
    run = cli("solve", "example:chicken", "--worst", "--json", "-o", "worst.json")
    assert (run.json["value"], run.json["bound"]) == ("9", "9")
    assert "no equilibrium has welfare below 9" in run.json["claim"]
    assert cli("check", "example:chicken", "worst.json", "--worst", "--gap").code == 0
    assert cli("check", "example:chicken", "worst.json", "--objective", "welfare").code == 1
    assert eg.gap(CHICKEN, {"row": "1/3", "column": "1/3"}, worst=True) == Fraction(1, 3)


def test_a_relative_guarantee_for_the_worst():
    game = eg.read("example:quadratic")
    result = solve(game, worst=True, relative=True, eps="1/100", weights={"W": 5})
    assert Fraction(99, 100) * result.value <= result.bound <= result.value
    for among in ("nash", "correlated"):
        with pytest.raises(eg.InputError, match="can be shown positive"):
            eg.solve(game, among=among, worst=True, relative=True, weights=-1)


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({"worst": True, "objective": "maximin"}, "applies to welfare only"),
        ({"among": "profiles", "at_least": 0}, "only welfare without requirements"),
        ({"among": "correlated", "max_spread": 1}, "a spread cannot be asked for"),
        ({"among": "all"}, "nash, pure, correlated, profiles"),
    ],
)
def test_a_question_without_an_answer_is_refused(question, message):
    with pytest.raises(eg.InputError, match=message):
        eg.solve(CHICKEN, **question)


def test_a_hub_and_a_long_tree():
    star = eg.models.best_shot(nx.star_graph(60))
    assert solve(star, among="correlated").value == 2 + 3 * 60
    tree = eg.generate("generic", shape="tree3", players=100)
    result = solve(tree, among="correlated")
    assert solve(tree).value < result.value == result.bound and len(result.distribution) <= 201


def test_a_game_that_is_too_wide_gets_a_pure_equilibrium_and_a_plain_bound(tune):
    tune(MOST_ROUTES=3)
    result = eg.solve(CHICKEN, among="correlated")
    assert (result.status, result.value, result.bound) == ("stopped", 9, 14)
    assert eg.check(CHICKEN, result.certificate)


@pytest.mark.parametrize("objective, value", [("welfare", 9), ("maximin", 2), ("any", 9)])
@pytest.mark.parametrize("error", [eg.BudgetError("the time limit"), KeyboardInterrupt()], ids=repr)
def test_a_stop_leaves_a_pure_equilibrium(objective, value, error, listen):
    def strike(record):
        if record.msg.startswith("a round"):
            raise error

    listen(strike, logging.DEBUG)
    try:
        result = eg.solve(CHICKEN, objective, among="correlated")
    except eg.Interrupted as interrupt:
        result = interrupt.result
    assert result.status == ("solved" if objective == "any" else "stopped")
    assert (result.value, result.bound) == (value, 14 if objective == "welfare" else None)
    assert len(result.distribution) == 1 and eg.check(CHICKEN, result.certificate)


@pytest.mark.parametrize("objective, first, best", [("welfare", 9, "21/2"), ("maximin", 2, "21/4")])
def test_progress_shows_a_pure_equilibrium_and_then_the_best(objective, first, best, work):
    watcher, heard = Watcher(), []
    watcher.is_shown, watcher.improved = True, lambda *pair: heard.append([*map(str, pair)])
    question = ask(CHICKEN, objective, among="correlated")
    result = answer_question(CHICKEN, question, Deadline(), watcher)
    assert (heard[0], heard[-1], work["rounds"]) == ([str(first), "None"], [best, best], 1)
    assert result == eg.solve(CHICKEN, objective, among="correlated")


def test_the_social_optimum_of_a_wide_game_is_climbed_to():
    game = eg.models.best_shot(nx.barabasi_albert_graph(300, 12, seed=0))
    result = eg.solve(game, among="profiles")
    assert result.status == "stopped" and result.bound == 900
    assert eg.solve(game, among="pure").value <= result.value


def advice(*chances):
    profiles = [{"row": a, "column": b} for a in (0, 1) for b in (0, 1)]
    return [{"probability": p, "profile": x} for p, x in zip(chances, profiles, strict=True)]


def test_the_player_the_advice_and_the_gain_are_named():
    verdict = eg.check(CHICKEN, advice("3/4", "1/8", "1/8", 0))
    assert "'row', when advised to play action 0, gains 4/7 by playing action 1" in verdict.reason
    assert verdict.regrets == {"row": Fraction(1, 2), "column": Fraction(1, 2)}


@pytest.mark.parametrize(
    ("distribution", "reason"),
    [
        (advice("1/2", "1/2", "1/2", 0), "add up to 3/2"),
        (advice(0, 1, 1, -1), "below 0"),
        ([], "add up to 0"),
        ([{"probability": 1, "profile": {"row": 0}}], "no action for 'column'"),
        ([{"probability": 1, "profile": {"row": "1/3", "column": "1/3"}}], "neither 0 nor 1"),
    ],
)
def test_what_is_no_distribution_is_rejected(distribution, reason):
    assert reason in eg.check(CHICKEN, distribution).reason


def test_files_that_hold_a_distribution(cli, tmp_path):
    run = cli("solve", "example:chicken", "--among", "correlated", "--json", "--csv", "all.csv")
    assert run.json["profile"] is None and run.json["value"] == "21/2"
    (tmp_path / "whole.json").write_text(run.out)
    (tmp_path / "list.json").write_text(str(run.json["distribution"]).replace("'", '"'))
    (tmp_path / "typed.csv").write_text("Probability;column;row\n0,5;0;0\n0,25;1;0\n1/4;0;1\n")
    for name in ("all.csv", "whole.json", "list.json", "typed.csv"):
        checked = cli("check", "example:chicken", name)
        assert checked.code == 0 and "correlated equilibrium with welfare 21/2" in checked.out


def test_forged_distributions_and_multipliers_pass_only_if_they_are_true():
    outcomes = []
    for seed in range(60):
        game, rng = small(seed), Random(seed)
        certificate = solve(game, among="correlated", **question_for(game, rng)).certificate
        step = Fraction(1, rng.choice([1, 7, 10**12]))
        if (items := certificate["distribution"]) and seed % 2:
            first, last = (
                items[0],
                {"probability": str(step), "profile": dict(items[-1]["profile"])},
            )
            first["probability"] = str(Fraction(first["probability"]) - step)
            last["profile"][rng.choice(game.players)] = rng.choice("01")
            forgery = [*items, last]
            assert bool(eg.check(game, forgery)) == oracle.is_correlated(game, forgery), seed
            outcomes.append(bool(eg.check(game, forgery)))
        elif certificate["bound"] is not None:
            sign = 1 if certificate["question"].get("worst") else -1
            certificate["bound"] = str(Fraction(certificate["bound"]) + sign * step)
            for _ in range(10):
                changed = [str(rng.randint(-1, 9) * step) for _ in range(2)] + ["0", "0"]
                certificate["proof"][0]["multipliers"][rng.choice(game.players)] = changed
                assert not eg.check(game, certificate), seed
    assert outcomes.count(True) >= 12 <= outcomes.count(False)  # of 27
