import os
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import exactgames as eg
from exactgames.cli import output
from exactgames.enumeration.equilibrium_set import Equilibria


@pytest.mark.parametrize(
    "line, code, label",
    [
        ("solve example:quadratic --exact", 0, "plays √5 − 2"),
        ("solve example:quadratic --at-least 9", 1, "No equilibrium meets the requirements"),
        ("solve example:quadratic --time-limit 0", 3, "Stopped, with no result"),
        ("policy example:threshold-41 --root W --at-least V=1/8", 0, "(1 + √41)/20"),
        ("policy example:threshold-41 --root W --at-least V=9", 1, "B(W, V): empty"),
        ("equilibria example:quadratic", 0, "2/3"),
    ],
)
def test_each_command_draws_and_still_reports(cli, line, code, label):
    run = cli(*line.split(), "--json", "--plot", "picture.svg")
    assert (run.code, run.err, run.json) == (code, "", cli(*line.split(), "--json").json)
    assert label in ElementTree.parse("picture.svg").getroot().itertext()


@pytest.mark.parametrize("command", ["solve", "policy", "equilibria"])
def test_a_picture_that_cannot_be_made_is_refused_before_any_work(cli, monkeypatch, command):
    for name, cause in [("a.jpg", "must end in .png, .svg or .pdf"), ("b/a.png", "no folder")]:
        run = cli(command, "example:quadratic", "--plot", name)
        assert (run.code, run.out) == (2, "") and cause in run.err
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    run = cli(command, "example:quadratic", "--plot", "a.png")
    assert (run.code, run.out) == (2, "") and "pip install matplotlib" in run.err
    assert os.listdir() == []


@pytest.mark.parametrize("command", ["solve", "policy", "equilibria"])
def test_a_failure_to_print_does_not_cost_the_picture(cli, monkeypatch, command):
    def fail(stream):
        raise eg.InputError("cannot write the output")

    monkeypatch.setattr(output, "writing_to", fail)
    assert cli(command, "example:segment", "--plot", "a.svg").code == 2
    assert "row" in "".join(ElementTree.parse("a.svg").getroot().itertext())


def test_a_listing_that_is_cut_short_keeps_the_picture(cli, monkeypatch):
    pieces = Equilibria.pieces
    monkeypatch.setattr(Equilibria, "pieces", lambda self, time_limit: pieces(self, time_limit=0))
    assert cli("equilibria", "example:segment", "--plot", "a.svg").code == 3
    assert "5/7" in ElementTree.parse("a.svg").getroot().itertext()


def test_a_picture_does_not_replace_its_game(cli):
    eg.write(eg.read("example:segment"), "game.json")
    Path("game.json").rename("game.svg")
    assert cli("solve", "game.svg", "--plot", "game.svg").code == 2
    assert eg.read("game.svg") == eg.read("example:segment")
