"""The command asks the same questions as the library, and refuses bad ones with the cause."""

import json
from pathlib import Path

import pytest

import exactgames as eg
from tests import known
from tests.questions import solve

GAME = "example:quadratic"


@pytest.mark.parametrize(
    "flags, question",
    [
        ("--objective maximin", {"objective": "maximin"}),
        ("--objective spread --eps 1/100", {"objective": "spread", "eps": "0.01"}),
        ("--objective any --at-most V=1.4", {"objective": "any", "at_most": {"V": "7/5"}}),
        ("--at-least V=1.4 --at-least 0", {"at_least": {"U": 0, "V": "7/5", "W": 0}}),
        ("--weight 0 --weight V=1", {"weights": {"U": 0, "W": 0}}),
        ("--weight -1", {"weights": -1}),
        ("--max-spread 1.4 --relative", {"max_spread": "7/5", "relative": True}),
        ("--requirements needs.csv", {"at_least": {"V": 1}, "at_most": {"W": 2}}),
    ],
)
def test_flags_and_keywords_agree(flags, question, cli):
    Path("needs.csv").write_text("player,at_least,at_most\nV,1,\nW,,2\n")
    run = cli("solve", GAME, *flags.split(), "-o", "out.json")
    result = solve(known.load("quadratic"), **question)
    assert run.code == 0 and json.loads(Path("out.json").read_text()) == result.certificate
    assert cli("check", GAME, "out.json", "--json").json["claim"] == result.claim


def test_infeasible_exits_1_with_a_certificate_that_verifies(cli):
    run = cli("solve", GAME, "--at-least", "V=2", "--json", "-o", "out.json")
    assert (run.code, run.json["status"], run.json["profile"]) == (1, "infeasible", None)
    checked = cli("check", GAME, "out.json")
    assert checked.code == 0 and "No equilibrium meets the requirements ('V' >= 2)" in checked.out


def test_shortfalls_are_reported(cli):
    bounds = ["--at-least", "g1=1/2", "--at-least", "g2=-1/2"]
    run = cli("solve", "example:two-thresholds", *bounds, "--json")
    assert run.code == 0 and run.json["shortfalls"]
    assert "shortfall" in cli("solve", "example:two-thresholds", *bounds).out.lower()


@pytest.mark.parametrize(
    "flags, cause",
    [
        ("--at-least X=1", "unknown player 'X'"),
        ("--at-most X=1", "unknown player 'X'"),
        ("--weight X=1", "unknown player 'X'"),
        ("--at-least V=2 --at-most V=1", "'V': the lower bound 2 is above the upper bound 1"),
        ("--at-least 2 --at-most W=1", "'W': the lower bound 2 is above the upper bound 1"),
        ("--eps -1e-6", "eps must not be negative"),
        ("--max-spread -1", "max_spread must not be negative"),
        ("--time-limit -1", "must not be negative"),
        ("--relative --eps 1", "must be below 1"),
        ("--relative --objective any", "other than `any`"),
        ("--relative --objective maximin", "additive"),
        ("--weight 2 --objective maximin", "welfare only"),
    ],
)
def test_bad_questions_exit_2_with_the_cause(flags, cause, cli):
    run = cli("solve", GAME, *flags.split(), "-o", "out.json")
    assert (run.code, run.out) == (2, "") and cause in run.err
    assert not Path("out.json").exists()


@pytest.mark.parametrize(
    "question, cause",
    [
        ({"objective": "best"}, "unknown objective 'best'"),
        ({"at_least": {"X": 1}}, "at_least: unknown player 'X'"),
        ({"at_least": 1, "at_most": 0}, "above the upper bound"),
        ({"eps": -1}, "negative"),
        ({"eps": float("nan")}, "eps: "),
        ({"weights": {"V": "much"}}, "weights: player 'V'"),
    ],
)
def test_bad_questions_raise_input_errors(question, cause):
    with pytest.raises(eg.InputError, match=cause):
        eg.solve(known.load("quadratic"), **question)
