"""The search itself: what it counts, and what it survives."""

import os
import re
import threading
import time
from functools import partial

import pytest

import exactgames as eg
from exactgames.research.hunt.spaces import choose_space

hunt = partial(eg.hunt, trial_limit=600)  # no quick trial times out on a loaded machine


def payoffs(game):
    return [x for _, tables in game.graph.nodes(data="payoffs") for t in tables for x in t]


def test_a_true_conjecture_reports_its_games():
    lines = []
    result = hunt(lambda game: 2 <= len(game) <= 6, trials=300, jobs=2, progress=lines.append)
    assert (result.status, result.tried, result.passed) == ("not-refuted", 300, 300)
    assert result.counterexample is None and not result.exhausted
    assert lines[0] == "Tried 0 of 300 games" and len(set(lines)) > 2


def test_the_first_failure_is_found_with_any_number_of_workers():
    space = choose_space("generic", None, None, None, False, 5)
    first, second = [n for n in range(2000) if max(payoffs(space.game(n))) == 1000][:2]
    slow = space.game(first)

    def no_top_payoff(game):
        time.sleep(0.3 * (game == slow))  # so that later failures are found sooner
        return max(x for _, p in game.graph.nodes(data="payoffs") for t in p for x in t) < 1000

    one, two = (hunt(no_top_payoff, families="generic", seed=5, jobs=j) for j in (1, 2))
    assert one == two and second < 1000
    assert (one.original, one.tried, one.passed) == (slow, first + 1, first)
    assert sorted(payoffs(one.counterexample)) == [0, 1000]


def test_an_exhaustive_search_finds_the_one_failing_game():
    def conjecture(game):
        return game.graph.nodes["p0"]["payoffs"] != ((2,), (-1,))

    found = hunt(conjecture, exhaustive=True, players=1, payoffs=(-1, 2), shrink=False)
    assert payoffs(found.counterexample) == [2, -1] and not found.exhausted
    result = hunt(conjecture, exhaustive=True, players=(1, 2), payoffs=(0, 1))
    assert (result.status, result.passed, result.exhausted) == ("not-refuted", 4 + 256, True)


def test_trials_that_raise_or_die_are_undecided(tmp_path):
    def conjecture(game):
        zero, one = (table[0] for table in game.graph.nodes["p0"]["payoffs"])
        match int(zero + 3 * one):
            case 1:
                raise ValueError("no luck")
            case 4:
                os._exit(7)
            case 5:
                raise SystemExit(0)
            case 6:
                return None
        print("this must not reach the pipe")
        return True

    result = hunt(conjecture, folder=tmp_path, exhaustive=True, players=1, payoffs=(0, 2))
    assert (result.status, result.tried, result.passed) == ("not-refuted", 9, 5)
    assert [
        (trial, re.sub(r" \(.*, line \d+\)$", "", reason)) for trial, reason, _ in result.undecided
    ] == [
        (1, "it raised ValueError: no luck"),
        (4, "its process died (exit code 7)"),
        (5, "it raised SystemExit: 0"),
        (6, "it returned None, not True or False"),
    ]
    for trial, _, game in result.undecided:
        assert payoffs(game) == [trial % 3, trial // 3]
        assert eg.read(tmp_path / f"undecided-{trial}.json") == game


def test_trials_that_hang_are_undecided():
    """Every trial hangs, so that a slow machine changes nothing."""

    def conjecture(game):
        while game.graph.nodes["p0"]["payoffs"][0][0]:
            pass
        return re.match(r"(a+)+b", "a" * 99)  # one long call in C

    result = hunt(conjecture, exhaustive=True, players=1, trials=2, trial_limit="0.2")
    assert (result.status, result.tried, result.passed) == ("stopped", 2, 0)
    assert [(reason, payoffs(game)) for _, reason, game in result.undecided] == [
        ("it ran past its limit of 0.2 s", [0, 0]),
        ("it ran past its limit of 0.2 s", [1, 0]),
    ]


def test_a_failure_that_does_not_repeat_is_no_counterexample(tmp_path):
    def fails_once(game):
        again = (tmp_path / "ran").exists()
        (tmp_path / "ran").touch()
        return again

    result = hunt(fails_once, trials=3)
    assert (result.status, result.passed, len(result.undecided)) == ("not-refuted", 2, 1)


def test_an_interrupted_search_resumes(tmp_path):
    log = tmp_path / "log"

    def conjecture(game):
        with log.open("a") as stream:
            stream.write(game.title + "\n")
        return len(game) < 6 or 1 / 0

    def interrupt(line):
        if int(line.split()[1]) >= 20:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        hunt(conjecture, trials=200, folder=tmp_path / "search", progress=interrupt)
    log.unlink()
    result = hunt(conjecture, trials=200, folder=tmp_path / "search")
    games = [choose_space(None, None, None, None, False, 0).game(n) for n in range(200)]
    assert 20 <= result.resumed < result.tried == 200
    assert sorted(log.read_text().split()) == sorted(g.title for g in games[result.resumed :])
    assert [item.game for item in result.undecided] == [g for g in games if len(g) == 6]

    progress = (tmp_path / "search" / "progress.json").read_text()
    fewer = hunt(conjecture, trials=50, folder=tmp_path / "search")
    assert (fewer.tried, fewer.resumed) == (50, 50)
    assert fewer.passed == 50 - len(fewer.undecided) == sum(len(g) < 6 for g in games[:50])
    assert (tmp_path / "search" / "progress.json").read_text() == progress


def test_the_time_limit_stops_a_trial_and_its_process(tmp_path):
    def hang(game):
        (tmp_path / "pid").write_text(str(os.getpid()))
        time.sleep(1000)

    def stop_once_it_hangs(line):
        if (tmp_path / "pid").exists() and (tmp_path / "pid").read_text():
            raise eg.BudgetError("enough")

    result = hunt(hang, trial_limit=1000, progress=stop_once_it_hangs)
    assert (result.status, result.reason, result.tried) == ("stopped", "enough", 0)
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)
    assert hunt(hang, trial_limit=1000, time_limit="1/2").reason == "the time limit was reached"


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"families": "nice"}, "unknown family 'nice'"),
        ({"shapes": ["knot"]}, "unknown shape 'knot'"),
        ({"families": "curve", "shapes": "binary"}, "needs the shape path"),
        ({"players": (0, 3)}, "players must be from 1"),
        ({"players": (4, 3)}, "the lower first"),
        ({"payoffs": (0, 1.5)}, "payoffs must be two integers"),
        ({"seed": "x"}, "seed must be an integer"),
        ({"trials": 0}, "trials must be a positive integer"),
        ({"jobs": 0}, "jobs must be from 1"),
        ({"jobs": 2, "scheduler": "tcp://127.0.0.1:1"}, "not both"),
        ({"trial_limit": 0}, "trial limit: it must be positive"),
        ({"exhaustive": True, "families": "ties"}, "not a family"),
        ({"exhaustive": True, "players": 5}, "more than 1,000,000,000 games"),
        ({"exhaustive": True, "players": 50}, "in an exhaustive search"),
        ({"replay": "game.json"}, "expected a Game"),
        ({"replay": eg.generate("ties"), "players": 3}, "takes no search settings"),
    ],
)
def test_bad_settings_are_refused(keywords, cause):
    with pytest.raises(eg.InputError, match=cause):
        hunt("optimum-is-pure", **keywords)


def test_a_function_that_cannot_travel_is_refused():
    lock = threading.Lock()
    with pytest.raises(eg.InputError, match="cannot be sent"):
        hunt(lambda game: lock.locked())
