import json
from fractions import Fraction
from pathlib import Path

import pytest

import exactgames as eg
from tests import known
from tests.solver.continua import gated_game, gated_question

BEST = eg.Algebraic("13/2 - 2*sqrt(5)")
POOR = {"U": 0, "V": "1/2", "W": "1/2"}  # its welfare is 2


@pytest.mark.parametrize("eps", ["1e-2", "1e-6", "1e-15"])
def test_the_gap_is_the_optimum_less_the_value(eps):
    game = known.load("quadratic")
    result = eg.solve(game, eps=eps)
    gap = eg.gap(game, result.certificate)
    assert gap == BEST - result.value == eg.gap(game, result.profile)
    assert 0 < gap <= Fraction(eps)


@pytest.mark.parametrize("seed", [21, 22, 23, 24, 25, 28, 49, 52])
def test_a_certificate_brings_its_question(seed):
    game = gated_game(seed)
    question = gated_question(game, seed)
    result = eg.solve(game, eps="1e-3", **question)
    if result.status == "solved":
        gap = eg.gap(game, result.certificate)
        assert gap == eg.optimum(game, **question).value - result.value
        assert gap <= Fraction(1, 1000) and (gap >= 0 or result.shortfalls)
    else:
        with pytest.raises(eg.InputError, match="no profile"):
            eg.gap(game, result.certificate)


def test_an_optimal_profile_has_no_gap():
    game = known.load("quadratic")
    assert eg.gap(game, {"U": "sqrt(5) - 2", "V": "1/2", "W": "(5 - sqrt(5))/5"}) == 0


def test_the_gap_of_a_spread_is_not_negative():
    game = known.load("pennies-tree3-7-s1")
    spreads = [eg.gap(game, profile, objective="spread") for profile in eg.equilibria(game)]
    assert min(spreads) == 0


def test_only_an_equilibrium_has_a_gap():
    with pytest.raises(eg.InputError, match="not an equilibrium"):
        eg.gap(known.load("quadratic"), {"U": 0, "V": 0, "W": 0})


def test_the_command_gives_the_gap_of_a_profile(cli):
    Path("profile.json").write_text(json.dumps(POOR))
    run = cli("check", "example:quadratic", "profile.json", "--gap")
    assert run.code == 0 and "9/2 - 2*sqrt(5) ≈ 0.027864" in run.out
    report = cli("check", "example:quadratic", "profile.json", "--gap", "--json").json
    assert eg.Algebraic(report["optimum"]) == BEST and eg.Algebraic(report["gap"]) == BEST - 2


def test_the_command_says_whether_the_gap_is_within_eps(cli):
    cli("solve", "example:quadratic", "--eps", "1e-3", "-o", "certificate.json")
    run = cli("check", "example:quadratic", "certificate.json", "--gap", "--json")
    assert run.code == 0 and run.json["within_eps"] is True


def test_a_gap_that_is_out_of_time_is_not_guessed():
    with pytest.raises(eg.BudgetError, match="exact optimum is not known"):
        eg.gap(known.load("quadratic"), POOR, time_limit=0)
