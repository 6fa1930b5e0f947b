"""Each command on games with cycles."""

import json
from pathlib import Path

import pytest

import exactgames as eg
from tests import oracle
from tests.cycles import chase


@pytest.fixture(params=[3, 4], ids=["closed form", "enclosed"])
def game(request, cli):
    eg.write(game := chase(request.param), "game.json")
    return game


def test_whatever_solve_writes_is_verified(game, cli):
    pytest.importorskip("matplotlib")
    outputs = ["-o", "proof.json", "--csv", "profile.csv", "--plot", "picture.svg"]
    assert cli("solve", "game.json", *outputs).code == 0
    assert cli("check", "game.json", "profile.csv").code == 0
    checked = cli("check", "game.json", "proof.json", "--gap", "--json").json
    assert (checked["verdict"], checked["within_eps"]) == ("verified", True)
    assert "plays ≈0." in Path("picture.svg").read_text(encoding="utf-8")
    assert cli("equilibria", "game.json", "--json", "--plot", "all.png").json["count"] == "1"


def test_a_rounded_profile_leads_to_the_exact_one(game, cli):
    exact = [float(x) for x in eg.solve(game).profile.values()]
    Path("gambit.txt").write_text("NE," + ",".join(f"{1 - x:.6f},{x:.6f}" for x in exact))
    run = cli("check", "game.json", "gambit.txt", "-o", "exact.json", "--json")
    assert run.code == 1 and run.json["regrets"] and run.json["nearby"]
    assert cli("check", "game.json", "exact.json").code == 0
    Path("far.json").write_text(json.dumps(dict.fromkeys(game.players, "0.300001")))
    assert "No exact equilibrium was found within" in cli("check", "game.json", "far.json").out


@pytest.mark.parametrize("suffix", ["nfg", "agg", "graphml"])
def test_convert_keeps_the_game(suffix, game, cli):
    assert "with cycles" in cli("convert", "game.json", f"other.{suffix}").out
    assert eg.check(eg.read(f"other.{suffix}"), eg.solve(game).profile)


def test_generate_on_a_given_graph(cli):
    Path("ring").write_text("a b\nb c\nc a\n")
    assert cli("generate", "bestshot", "--graph", "ring", "-o", "g.json").code == 0
    assert oracle.is_equilibrium(eg.read("g.json"), {"a": 1, "b": 0, "c": 0})
    assert cli("solve", "g.json", "--json").json["value"] == "8"
    refused = cli("policy", "g.json")
    assert refused.code == 2 and "are for forests" in refused.err


def test_a_wide_game_is_announced_once(cli):
    cli("generate", "bestshot", "--shape", "grid", "--players", "36", "-o", "g.json")
    run = cli("solve", "g.json", "--objective", "any")
    assert run.code == 0 and run.err.count("warning: this game is wide (width ") == 1
