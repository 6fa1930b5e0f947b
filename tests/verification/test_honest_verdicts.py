"""A verdict says no more than is true, and says what it leaves out."""

import json
from pathlib import Path

import pytest

import exactgames as eg
from exactgames.checker import __main__ as alone

WATCHED = [  # A may play anything, and B earns what A plays
    {"name": "A", "payoffs": [0, 0]},
    {"name": "B", "neighbors": ["A"], "payoffs": ["A", "A"]},
]
CHICKEN = eg.read("example:chicken")


@pytest.fixture
def check(cli):
    def run(game, evidence, *flags):
        eg.write(game, "game.json")
        Path("given.json").write_text(evidence if type(evidence) is str else json.dumps(evidence))
        return cli("check", "game.json", "given.json", *flags)

    return run


@pytest.mark.parametrize(
    "dropped", ["format", "format question", "format game proof", "format game question"]
)
@pytest.mark.parametrize("put", [{}, {"format": None}, {"format": 3}, {"Format": "exactgames-3"}])
def test_a_damaged_certificate_is_no_bare_distribution(check, dropped, put):
    certificate = eg.solve(CHICKEN, among="correlated").certificate
    damaged = {key: x for key, x in certificate.items() if key not in dropped.split()} | put
    assert check(CHICKEN, damaged).code == alone.main(["game.json", "given.json"])[0] == 1
    assert not eg.check(CHICKEN, damaged)


@pytest.mark.parametrize("flags", [[], ["--objective", "maximin"], ["--weight", "row=2"]])
def test_the_output_of_solve_is_held_to_its_figures(cli, check, flags):
    report = cli("solve", "example:chicken", "--among", "correlated", "--json", *flags).json
    run = check(CHICKEN, report)
    assert run.code == 0 and "were not checked" in run.err and "'bound'" in run.err
    assert (
        "the payoff of 'row' is given as 9" in check(CHICKEN, report | {"payoffs": {"row": 9}}).out
    )
    run = check(CHICKEN, report | {"value": "77"})
    assert "'value'" in run.err if "--weight" in flags else run.code == 1
    assert check(CHICKEN, {"distribution": report["distribution"]}).err == ""


@pytest.mark.parametrize(
    "strategy", ["1/2 + sqrt(2)/10^60", "1/2 - sqrt(2)/10^60", "1/8 + sqrt(3)/10^25"]
)
def test_an_irrational_number_is_never_printed_as_a_rational(strategy):
    claim = eg.check(eg.Game(WATCHED), {"A": strategy, "B": 0}).claim
    assert f"with welfare about {float(eg.Algebraic(strategy))};" in claim


@pytest.mark.parametrize("pair", [[0, 1.00001], [0.333333, 0.666666], ["1/3", "0.666666666667"]])
def test_probabilities_that_do_not_add_up_are_no_strategy(check, pair):
    game = eg.Game(WATCHED)
    run = check(game, {"A": pair, "B": 0})
    assert (run.code, run.out) == (2, "") and "'A'" in run.err and "do not add up to 1" in run.err
    with pytest.raises(eg.InputError, match="do not add up"):
        assert {"A": pair, "B": 0} in eg.equilibria(game)


def test_the_rounding_of_floats_is_scaled_away_with_a_warning():
    with pytest.warns(UserWarning, match="scaled"):
        assert "welfare 2/3" in eg.check(eg.Game(WATCHED), [[1 / 3, 2 / 3], [1, 0]]).claim


@pytest.mark.parametrize("worst", [False, True])
def test_a_value_past_the_bound_is_no_gap_of_0(worst):
    game = eg.Game(WATCHED)
    certificate = eg.solve(game, worst=worst).certificate
    certificate["question"]["at_least"] = {"B": "1.0000001"}
    empty = {"player": "B", "parent": None, "cuts": [], "offset": 0, "entries": []}
    certificate |= {
        "format": "exactgames-certificate/3",
        "profile": {"A": 1, "B": 0},
        "value": 1,
        "bound": 1000 if worst else -1000,
        "proof": [{"up_to": None, "tables": [empty]}],
    }
    claim = eg.check(game, certificate).claim
    assert "only because it misses a requirement" in claim and "gap" not in claim


@pytest.mark.parametrize(
    ("line", "keys"),
    [
        ("equilibria example:chicken", "count ranges"),
        ("equilibria example:chicken --pure", "count ranges"),
        ("policy example:chicken", "policies roots"),
        ("policy example:chicken --at-least 100", "policies equilibrium"),
        ("check example:chicken given.json --gap", "optimum gap"),
    ],
)
def test_what_the_checker_has_not_confirmed_says_so(cli, line, keys):
    Path("given.json").write_text('{"row": 0, "column": 1}')
    assert "not confirmed by the checker" in cli(*line.split()).out
    printed = cli(*line.split(), "--json").json
    assert {*keys.split()} <= {*printed["not_confirmed_by_checker"]} < printed.keys()


@pytest.mark.parametrize("text", ["", " \r\n", "\ufeff"])
def test_an_empty_file_gets_no_verdict(check, text):
    run = check(CHICKEN, text)
    assert (run.code, run.out) == (2, "") and "given.json: the file is empty" in run.err
    assert alone.main(["game.json", "given.json"])[0] == 2
