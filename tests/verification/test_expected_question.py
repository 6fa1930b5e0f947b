"""`check` shows the whole question, and can be told which one to expect."""

import json
from pathlib import Path

import pytest

import exactgames as eg
from tests.checker.forging import claim, restated

GAME = eg.generate("generic", players=8)
LONG = "a name that is longer than any that an error message would quote in full, to its end"


@pytest.fixture
def check(cli):
    eg.write(GAME, "game.json")

    def run(certificate, *flags):
        Path("given.json").write_text(json.dumps(certificate))
        return cli("check", "game.json", "given.json", *flags)

    return run


def test_a_weight_that_was_slipped_in_shows(check):
    certificate = eg.solve(GAME, weights={"p3": -100}).certificate
    run = check(certificate)
    assert run.out.startswith("verified: With the weights (-100 for 'p3', 1 for all 7 others), the")
    assert run.out.endswith(
        "\nquestion: objective welfare; weights (-100 for 'p3', 1 for all 7 others); "
        "no requirements; eps = 1/1000000\n"
    )
    assert check(certificate, "--json").json["question"] == certificate["question"]
    assert eg.check(GAME, certificate).question["weights"] == {"p3": "-100"}


@pytest.mark.parametrize("with_profile", [True, False])
def test_every_payoff_bound_shows(with_profile):
    levels = {f"p{number}": -2000 - number for number in range(6)}
    certificate = eg.solve(GAME, at_least=levels, at_most=2000).certificate
    said = eg.check(GAME, certificate if with_profile else restated(GAME, certificate)).claim
    assert all(f"{name!r} >= {level}" in said for name, level in levels.items())
    assert "all 8 players <= 2000" in said


def test_no_name_or_level_is_shortened():
    game, level = eg.Game([{"name": LONG, "payoffs": [0, 1]}]), f"{10**30 + 1}/{10**30}"
    assert f"{LONG!r} >= {level}" in eg.solve(game, at_least=level).claim


EXPECTED = "--weight p1=2 --at-least -1000 --at-most p2=1000 --max-spread 5000 --eps 1/100"
KEYWORDS = {
    "weights": {"p1": 2},
    "at_least": -1000,
    "at_most": {"p2": 1000},
    "max_spread": 5000,
    "eps": "1/100",
}


@pytest.mark.parametrize(
    "change, cause",
    [
        ({}, None),
        ({"eps": "1/1000"}, None),
        ({"eps": "1/10"}, "eps is 1/10 in it, but 1/100 was expected"),
        ({"relative": True}, "`relative` is true in it, but false was expected"),
        ({"objective": "any", "weights": None}, "the objective is any in it, but welfare"),
        ({"weights": {"p1": 2, "p3": -100}}, "the weight of 'p3' is -100 in it, but 1 was"),
        ({"at_least": {"p0": -1000}}, "the lower bound of 'p1' is none in it, but -1000 was"),
        ({"at_most": 1000}, "the upper bound of 'p0' is 1000 in it, but none was"),
        ({"max_spread": None}, "the greatest spread is none in it, but 5000 was"),
    ],
)
def test_only_the_expected_question_is_accepted(check, change, cause):
    certificate = eg.solve(GAME, **KEYWORDS | change).certificate
    run, verdict = (
        check(certificate, *EXPECTED.split()),
        eg.check(GAME, certificate, question=KEYWORDS),
    )
    assert (run.code, bool(verdict)) == ((1, False) if cause else (0, True))
    assert cause is None or (cause in run.out and cause in verdict.reason)


def test_one_flag_expects_the_defaults_for_the_rest(check):
    result = eg.solve(GAME, at_least=-1000)
    assert [
        check(result.certificate, *flags).code for flags in ([], ["--objective", "welfare"])
    ] == [0, 1]
    assert "answers none" in check(result.certificate["profile"], "--objective", "any").out
    assert check(result.certificate, "--weight", "nobody=1").code == 2
    with pytest.raises(eg.InputError, match="question: expected a mapping with any of objective"):
        eg.check(GAME, result.certificate, question={"weight": 1})


@pytest.mark.parametrize("objective, bound", [("welfare", None), ("any", None), ("spread", "0")])
def test_a_certificate_that_claims_nothing_is_no_success(check, objective, bound):
    run = check(claim(GAME, {"objective": objective}, 0) | {"bound": bound})
    assert run.code == 1 and "claims nothing" in run.out
