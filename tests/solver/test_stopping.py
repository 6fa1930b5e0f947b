"""Wherever a search is stopped, what it hands back is true."""

import json
import sys
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pytest

import exactgames as eg
from exactgames import budget
from tests import known, oracle

QUESTIONS = {
    "welfare": ("quadratic", {}),
    "maximin": ("curve-3-s1", {"objective": "maximin"}),
    "spread": ("pennies-tree3-7-s1", {"objective": "spread"}),
    "bounds": ("two-thresholds", {"at_least": {"g1": "1/2", "g2": "-0.51"}}),
    "max_spread": ("quadratic", {"max_spread": "1.4"}),
    "infeasible": ("two-thresholds", {"objective": "any", "at_least": {"g1": 0.6, "g2": -0.5}}),
}


@pytest.fixture
def clock(monkeypatch):
    """Install a clock that gains a second each time it is read, and may end in Ctrl-C."""

    def install(interrupt_at=None):
        ticks = count()

        def monotonic():
            if (now := next(ticks)) == interrupt_at:
                raise KeyboardInterrupt
            return now

        monkeypatch.setattr(budget, "time", SimpleNamespace(monotonic=monotonic))
        return ticks

    return install


def length_of_run(clock, game, **question):
    ticks = clock()
    eg.solve(game, time_limit=10**9, **question)
    return next(ticks) - 1


def assert_stopped_and_true(game, result):
    assert result.status == "stopped" and "stopped" in result.claim
    assert eg.check(game, json.loads(json.dumps(result.certificate)))
    assert oracle.claim_is_true(game, result.certificate)


@pytest.mark.parametrize("name, question", QUESTIONS.values(), ids=QUESTIONS)
def test_the_time_limit(name, question, clock):
    game = known.load(name)
    length = length_of_run(clock, game, **question)
    for tenths in range(0, 11, 2):
        clock()
        result = eg.solve(game, time_limit=length * tenths // 10, **question)
        assert_stopped_and_true(game, result)
        assert "time limit" in result.reason
    assert bool(result.profile) == (question.get("objective") != "any")
    assert result.bound is not None or "objective" in question


def solve_interrupted(game, question, at_call):
    """Ctrl-C at the start of a Python call. Returns the result, if any, and the calls made."""
    calls, earlier = count(1), sys.gettrace()

    def trace(frame, *_):
        # Python ignores an exception in a generator that it is discarding.
        if frame.f_lasti <= 4 and next(calls) == at_call:
            raise KeyboardInterrupt

    sys.settrace(trace)
    try:
        eg.solve(game, **question)
    except KeyboardInterrupt as interrupt:
        return getattr(interrupt, "result", None), at_call
    finally:
        sys.settrace(earlier)
    return None, next(calls)


@pytest.mark.parametrize("name, question", QUESTIONS.values(), ids=QUESTIONS)
def test_an_interrupt_can_strike_anywhere(name, question):
    game = known.load(name)
    finished = eg.solve(game, **question)  # also so that imports are not among the calls
    length = solve_interrupted(game, question, None)[1]
    results = [solve_interrupted(game, question, length * k // 7)[0] for k in range(1, 7)]
    assert all(results) and results[0].status == "stopped"
    for result in results:
        if result != finished:  # as it is when only the final check was interrupted
            assert_stopped_and_true(game, result)
            assert result.reason == "interrupted"


def test_an_interrupt_of_the_final_check_loses_nothing():
    game = known.load("quadratic")
    finished, length = eg.solve(game), solve_interrupted(game, {}, None)[1]
    assert solve_interrupted(game, {}, length - 100)[0] == finished


def test_a_large_game_has_an_equilibrium_early_and_a_bound_that_never_worsens(clock):
    game = eg.generate("generic", shape="tree3", players=60, seed=1)
    length, results = length_of_run(clock, game), []
    for tenths in range(5, 11):
        clock()
        results.append(eg.solve(game, time_limit=length * tenths // 10))
    assert all(oracle.is_equilibrium(game, result.profile) for result in results)
    bounds = [result.bound for result in results if result.bound is not None]
    assert len(bounds) > 2 and bounds == sorted(bounds, reverse=True)


def test_a_limit_that_is_not_reached_changes_nothing():
    game = eg.generate("ties", shape="tree3", players=40)
    assert eg.solve(game, time_limit=10**9) == eg.solve(game)


@pytest.mark.parametrize("code", [3, 130])
def test_the_command_reports_and_stores_what_is_known(code, cli, clock):
    middle = length_of_run(clock, known.load("quadratic")) * 3 // 4
    clock(interrupt_at=middle if code == 130 else None)
    limit = middle if code == 3 else 10**9
    run = cli("solve", "example:quadratic", "--time-limit", limit, "--json", "-o", "out.json")
    assert (run.code, run.json["status"]) == (code, "stopped")
    assert run.json["profile"] and run.json["bound"]
    stored = json.loads(Path("out.json").read_text())
    assert oracle.claim_is_true(known.load("quadratic"), stored)
    checked = cli("check", "example:quadratic", "out.json")
    assert checked.code == 0 and "stopped" in checked.out


def test_no_time_at_all_claims_nothing():
    result = eg.solve(known.load("quadratic"), time_limit=0)
    assert (result.status, result.profile, result.bound) == ("stopped", None, None)
