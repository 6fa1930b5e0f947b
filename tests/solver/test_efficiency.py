import re
from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction
from importlib import import_module
from pathlib import Path

import networkx as nx
import pytest

import exactgames as eg
from exactgames.cli.commands import efficiency as command
from exactgames.games.questions import Among
from exactgames.solver.comparison import RATIOS, WELFARES
from exactgames.solver.methods import Approach
from exactgames.solver.solve import Exactness
from exactgames.support.budget import Deadline

efficiency = import_module("exactgames.solver.efficiency")


def shifted(game, by):
    return eg.Game(
        {"name": name, **node, "payoffs": [[x + by for x in t] for t in node["payoffs"]]}
        for name, node in game.graph.nodes(data=True)
    )


def test_chicken(cli):
    run = cli("efficiency", "example:chicken", "--json", "-o", "proofs", "--plot", "all.svg")
    figures = [run.json[name] for name in (*WELFARES, *RATIOS)]
    assert figures == ["12", "21/2", "28/3", "9", "9/7", "4/3", "9/8"]
    assert (run.code, run.json["ranges"], run.json["notes"]) == (0, {}, {})
    assert sorted(path.stem for path in Path("proofs").iterdir()) == sorted(WELFARES)
    for name, path in run.json["certificates"].items():
        assert run.json[name] in cli("check", "example:chicken", path).out
    assert "price of anarchy (optimum / worst): 4/3" in Path("all.svg").read_text()


def test_an_irrational_part_gives_proved_ends():
    found, best = eg.efficiency(eg.read("example:quadratic")), eg.Algebraic("13/2 - 2*sqrt(5)")
    assert found.ranges.keys() == {"best", "price_of_stability", "mediation_value"}
    for name, truth in (("best", best), ("price_of_stability", 4 / best)):
        low, high = found.ranges[name]
        assert low <= truth <= high < low + 1e-6 and low <= getattr(found, name) <= high
        assert getattr(found, name) == truth
    assert found.price_of_anarchy == Fraction(24, 11)


def test_an_irrational_ratio_is_exact_and_says_who_vouches_for_it(cli):
    game = eg.models.best_shot(nx.graph_atlas(102))
    found, ratio = eg.efficiency(game), eg.Algebraic("(312 + 8*sqrt(3))/253")
    assert found.price_of_anarchy == ratio == found.to_frame()["value"]["price_of_anarchy"]
    assert f"{ratio} ≈ 1.28797 (the checker confirms only that it is between" in str(found)
    eg.write(game, "game.json")
    printed = cli("efficiency", "game.json", "--json").json
    assert printed["not_confirmed_by_checker"] == ["worst", "price_of_anarchy"]


def test_a_figure_that_is_only_within_eps_is_a_range():
    game, best = eg.read("example:quadratic"), eg.Algebraic("13/2 - 2*sqrt(5)")
    found = efficiency.measure_efficiency(
        game, "nash", "1/1000", Deadline(), exactness=Exactness.NO
    )
    assert found.status == "solved" and "between" in str(found) and eg.plot(found)
    for name, truth in (("best", best), ("price_of_stability", 4 / best)):
        figure = getattr(found, name)
        assert (figure.low, figure.high) == found.ranges[
            name
        ] and figure.low <= truth <= figure.high


def test_an_exact_search_that_is_not_cheap_costs_no_answer(tune):
    tune(CHEAP_STEPS=0)
    found = eg.efficiency(eg.read("example:quadratic"))
    assert found.status == "solved" and isinstance(found.best, eg.Enclosed)


@pytest.mark.parametrize("graph", [*map(nx.complete_graph, (4, 5, 6))])
def test_a_rational_welfare_of_enclosed_strategies_is_exact(graph):
    """All mix, and so each earns what supplying pays. Nobody can earn less."""
    game = eg.models.best_shot(graph, value=3, cost=1)
    worst = eg.solve(game, worst=True)
    assert (worst.value, {*worst.payoffs.values()}) == (2 * len(graph), {2})
    assert worst.optimality == ("symbolic" if worst.bound == worst.value else "approximate")
    assert eg.efficiency(game).worst == 2 * len(graph)


def test_a_wide_game_is_warned_of_once_and_progress_has_figures(cli, monkeypatch):
    shown = []
    monkeypatch.setattr(command, "status_line", lambda text: nullcontext(shown.append))
    monkeypatch.setattr(command, "shows_progress", lambda: True)
    cli("generate", "bestshot", "--shape", "karate", "-o", "club.json")
    answer = efficiency.answer_question

    def only_a_start(game, question, deadline, watcher, exactness):
        Approach(game, question).method(deadline, watcher.warn)
        return answer(game, replace(question, among=Among.PURE), deadline, watcher, exactness)

    monkeypatch.setattr(efficiency, "answer_question", only_a_start)
    assert cli("efficiency", "club.json").err.count("this game is wide") == 1
    assert any(re.match("Solving for worst Nash equilibrium: best .*, bound ", x) for x in shown)


@pytest.mark.parametrize(
    ("by", "word"), [(Fraction(-9, 2), "zero"), (Fraction(-23, 5), "negative")]
)
def test_no_ratio_without_a_positive_welfare(by, word):
    found = eg.efficiency(shifted(eg.read("example:chicken"), by))
    assert found.price_of_anarchy is None and "price_of_anarchy" not in found.ranges
    assert f"the worst welfare is {word}," in str(found)
    assert found.price_of_stability == (12 + 2 * by) / (Fraction(28, 3) + 2 * by)


def test_among_pure_equilibria(cli):
    found = eg.efficiency(eg.models.best_shot(nx.star_graph(9)), among="pure")
    assert (found.best, found.worst, found.price_of_anarchy) == (29, 21, Fraction(29, 21))
    run = cli("efficiency", "example:off-grid", "--pure", "--json")
    assert (run.code, run.json["best"], run.json["price_of_anarchy"]) == (1, None, None)
    assert run.json["social_optimum"] == "7" and "no pure" in run.json["notes"]["worst"]


def test_what_is_known_at_a_stop_still_bounds_the_rest(monkeypatch):
    answer = efficiency.answer_question

    def until_the_worst(game, question, *others):
        if question.worst:
            raise KeyboardInterrupt
        return answer(game, question, *others)

    monkeypatch.setattr(efficiency, "answer_question", until_the_worst)
    with pytest.raises(eg.Interrupted) as caught:
        eg.efficiency(eg.read("example:chicken"))
    found = caught.value.result
    assert (found.status, found.worst, found.price_of_anarchy) == ("stopped", None, None)
    assert found.ranges == {"worst": (None, Fraction(28, 3))} and found.mediation_value == 1.125
    assert "at most 9.33333333" in str(found) and eg.plot(found)


def test_with_no_time_at_all(cli):
    run = cli("efficiency", "example:chicken", "--time-limit", "1e-9", "--json")
    assert (run.code, run.json["status"], run.json["worst"]) == (3, "stopped", None)
