import csv
import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest

import exactgames as eg
from exactgames.cli import results
from exactgames.cli.commands import solve
from exactgames.support import budget
from tests import known, oracle

KEYS = {"status", "objective", "profile", "payoffs", "value", "bound", "optimality"}
OPTIMUM = eg.Algebraic("13/2 - 2*sqrt(5)")

# The equilibria pay (6, 1), (2, 3) and, mixed, (3/2, 3/4).
BATTLE = [
    {"name": "a=b", "neighbors": ["c"], "payoffs": [[6, 0], [0, 2]]},
    {"name": "c", "neighbors": ["a=b"], "payoffs": [[1, 0], [0, 3]], "actions": ["stay", "go"]},
]


@pytest.fixture
def battle(cli):
    eg.write(eg.Game(BATTLE), "battle.json")
    return lambda *flags: cli("solve", "battle.json", *flags)


def fractions(numbers):
    return {name: Fraction(number) for name, number in numbers.items()}


def test_json_and_certificate_tell_the_same_true_answer(cli):
    game, run = known.load("off-grid"), cli("solve", "example:off-grid", "--json", "-o", "c.json")
    assert (run.code, run.err) == (0, "") and set(run.json) >= KEYS
    assert run.json["profile"] == {"A": "45/73", "B": "5/8", "C": "2/9", "D": "9/29"}
    payoffs = oracle.payoffs(game, fractions(run.json["profile"]))
    assert fractions(run.json["payoffs"]) == payoffs
    assert run.json["value"] == run.json["bound"] == str(sum(payoffs.values()))
    assert (run.json["status"], run.json["optimality"]) == ("solved", "certified")
    certificate = json.loads(Path("c.json").read_text())
    assert all(certificate[key] == run.json[key] for key in ("status", "profile", "value", "bound"))
    assert cli("check", "example:off-grid", "c.json", "--json").json["claim"] == run.json["claim"]


@pytest.mark.parametrize(
    "flags, value, payoffs",
    [
        ("", "7", "6 1"),
        ("--eps 0", "7", "6 1"),
        ("--relative --eps 1/100", "7", "6 1"),
        ("--objective maximin", "2", "2 3"),
        ("--objective spread", "3/4", "3/2 3/4"),
        ("--objective any --at-least c=3", "5", "2 3"),
        ("--at-least 2", "5", "2 3"),
        ("--at-least 2 --at-least c=1", "7", "6 1"),
        ("--at-most a=b=5", "5", "2 3"),
        ("--weight -1", "-9/4", "3/2 3/4"),
        ("--weight c=10", "32", "2 3"),
        ("--max-spread 1", "5", "2 3"),
    ],
)
def test_each_flag_reaches_the_solver(battle, flags, value, payoffs):
    run = battle(*flags.split(), "--json")
    assert (run.code, run.json["value"]) == (0, value)
    assert list(run.json["payoffs"].values()) == payoffs.split()


def test_a_named_flag_beats_the_file_and_the_file_beats_a_default(battle):
    Path("asked.csv").write_text("player,weight\nc,10\n")
    asked = ("--json", "--requirements", "asked.csv", "--weight", "2")
    assert battle(*asked).json["value"] == "34"
    assert battle(*asked, "--weight", "c=1").json["value"] == "13"


def test_eps_and_exact(cli):
    near = cli("solve", "example:quadratic", "--eps", "1e-25", "--json").json
    value, bound = Fraction(near["value"]), Fraction(near["bound"])
    assert value < OPTIMUM < bound <= value + Fraction(1, 10**25)
    assert near["optimality"] == "approximate"
    exact = cli("solve", "example:quadratic", "--exact", "--json").json
    assert (eg.Algebraic(exact["value"]), exact["optimality"]) == (OPTIMUM, "symbolic")
    assert "sqrt(5) - 2 ≈ 0.236068" in cli("solve", "example:quadratic", "--exact").out


def test_the_table_names_the_actions(battle):
    assert "c       0            1       stay\n" in battle().out
    assert "c       3/4          3/4     go, or else stay\n" in battle("--weight", "-1").out
    assert battle("--objective", "maximin").out.splitlines()[:7] == [
        "player  P(action 1)  payoff  plays",
        "a=b     1            2",
        "c       1            3       go",
        "",
        "status:       solved",
        "least payoff: 2",
        "bound:        2",
    ]


def test_a_long_table_is_cut_but_files_are_whole(cli):
    cli("generate", "bestshot", "--players", 45, "-o", "game.json")
    run = cli("solve", "game.json", "--csv", "result.csv")
    assert "and 5 more" in run.out and "p39 " in run.out and "p40 " not in run.out
    rows = csv.DictReader(Path("result.csv").read_text(encoding="utf-8-sig").splitlines())
    profile = {row["player"]: Fraction(row["strategy"]) for row in rows}
    assert oracle.is_equilibrium(eg.read("game.json"), profile)


def test_a_shortfall_is_shown(cli):
    """Only irrational profiles meet these bounds outright."""
    bounds = ("--at-least", "g1=1/2", "--at-least", "g2=-1/2")
    assert "misses its bound by" in cli("solve", "example:two-thresholds", *bounds).out
    found = cli("solve", "example:two-thresholds", *bounds, "--json").json
    levels = {"g1": Fraction(1, 2), "g2": Fraction(-1, 2)}
    missed = {name: level - Fraction(found["payoffs"][name]) for name, level in levels.items()}
    assert fractions(found["shortfalls"]) == {name: by for name, by in missed.items() if by > 0}


def test_infeasible_is_a_definite_no_with_a_certificate(battle, cli):
    run = battle("--at-least", "3", "--json", "-o", "c.json")
    assert (run.code, run.json["status"], run.json["profile"]) == (1, "infeasible", None)
    assert set(run.json) >= KEYS and cli("check", "battle.json", "c.json").code == 0


@pytest.mark.parametrize("code, reason", [(3, "time limit"), (130, "interrupted")])
def test_a_stop_keeps_the_best_so_far(cli, monkeypatch, code, reason):
    """The clock jumps, or Ctrl-C comes, just when there is a first equilibrium and a bound."""
    clock = SimpleNamespace(monotonic=lambda: 0)

    def strike(doing, value, bound):
        if None not in (value, bound) and not clock.monotonic():
            clock.monotonic = lambda: 60
            if code == 130:
                raise KeyboardInterrupt
        return ""

    monkeypatch.setattr(budget, "time", clock)
    monkeypatch.setattr(results, "progress_text", strike)
    monkeypatch.setattr(solve, "shows_progress", lambda: True)
    flags = ("--eps", "1e-28", "--time-limit", 60, "--json", "-o", "c.json")
    run = cli("solve", "example:quadratic", *flags)
    assert (run.code, run.json["status"]) == (code, "stopped") and reason in run.json["reason"]
    assert oracle.is_equilibrium(known.load("quadratic"), fractions(run.json["profile"]))
    assert Fraction(run.json["value"]) < OPTIMUM < Fraction(run.json["bound"])
    assert "the search was stopped" in cli("check", "example:quadratic", "c.json").out


def test_a_stop_before_any_result(battle):
    run = battle("--time-limit", 0, "--json")
    assert (run.code, run.json["status"], run.json["value"]) == (3, "stopped", None)
    assert "stopped (the time limit was reached)" in battle("--time-limit", 0).out


@pytest.mark.parametrize(
    "flags, cause",
    [
        ("--eps -1", "eps must not be negative"),
        ("--eps nan", "--eps: 'nan'"),
        ("--time-limit -1", "time limit must not be negative"),
        ("--objective best", "'best' is not one of"),
        ("--objective maximin --weight 2", "welfare only"),
        ("--at-least x=1", "--at-least 'x=1': unknown player 'x'"),
        ("--at-most c=1/0", "--at-most 'c=1/0'"),
        ("--weight c=1 --weight c=2", "given twice for 'c'"),
        ("--weight 1 --weight 2", "given twice for all players"),
        ("--at-least 2 --at-most 1", "above the upper bound"),
        ("--requirements none.csv", "none.csv: cannot read it"),
        ("--encoding nonsense", "--encoding"),
        ("-o battle.json", "would be overwritten"),
        ("--csv ./battle.json", "would be overwritten"),
        ("-o same --csv same", "two results"),
        ("-o none/c.json", "there is no folder"),
        ("-o .", "it is a folder"),
    ],
)
def test_bad_usage_exits_with_2_and_touches_nothing(battle, flags, cause):
    run = battle(*flags.split())
    assert (run.code, run.out) == (2, "") and cause in run.err
    assert os.listdir() == ["battle.json"] and eg.read("battle.json") == eg.Game(BATTLE)


def test_a_failed_write_does_not_lose_the_answer(battle, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    run = battle("-o", "c.json", "--json")
    assert (run.code, run.json["value"]) == (2, "7") and "c.json: cannot write it" in run.err


@pytest.mark.parametrize(
    "error, code, said",
    [
        (ZeroDivisionError("a fault"), 70, "internal error: ZeroDivisionError: a fault"),
        (MemoryError(), 3, "out of memory"),
        (KeyboardInterrupt(), 130, "interrupted"),
    ],
)
def test_other_endings_show_no_traceback(battle, monkeypatch, error, code, said):
    def fail(*_, **__):
        raise error

    monkeypatch.delenv("EXACTGAMES_DEBUG", raising=False)
    monkeypatch.setattr(solve, "answer_question", fail)
    run = battle()
    assert (run.code, run.out) == (code, "") and said in run.err and "Traceback" not in run.err
    if code == 70:
        monkeypatch.setenv("EXACTGAMES_DEBUG", "1")
        with pytest.raises(ZeroDivisionError):
            battle()


def test_the_same_input_gives_the_same_bytes(tmp_path):
    """In two processes, whose strings hash differently."""
    lines = [
        "generate ties --shape tree3 --players 25 --seed 3 -o game.json",
        "solve game.json -o welfare.json.gz --csv welfare.csv",
        "solve game.json --objective maximin -o maximin.json --json",
        "solve example:quadratic --exact -o exact.json --plot tree.svg",
        "equilibria game.json --json",
        "policy game.json",
    ]
    script = f"from exactgames.cli import main\nfor x in {lines}: assert main(x.split()) == 0"
    outcomes = []
    for seed in "12":
        (folder := tmp_path / seed).mkdir()
        environment = os.environ | {"PYTHONHASHSEED": seed}
        out = subprocess.check_output([sys.executable, "-c", script], cwd=folder, env=environment)
        outcomes.append({"": out} | {path.name: path.read_bytes() for path in folder.iterdir()})
    assert len(outcomes[0]) == 7 and outcomes[0] == outcomes[1]
