"""A folder belongs to its conjecture, in any process and in any later release."""

import os
import pickle
import pickletools
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import exactgames as eg
from exactgames.research.hunt.conjectures import _as_first_released

SAMPLES = Path(__file__).parent.parent / "samples" / "hunts"  # never regenerate these

SCRIPT = """
import enum, sys
from dataclasses import dataclass
import exactgames as eg
from exactgames import solve

NAMES = {{"p0", "p1", "p2", "p3", "p4", "p5", "{extra}"}}
RANKS = {{name: len(name) for name in NAMES}}

class Size(enum.Enum):
    SMALL = 1

@dataclass(frozen=True)
class Rule:
    words: frozenset = frozenset(["alpha", "beta", "gamma"])

    def holds(self, game):
        return len(game) <= {most} and "delta" not in {{"x", "y", "z"}} | self.words

RULES, KNOWN = {{Rule(), Rule(frozenset("abc"))}}, eg.read("example:quadratic")

def conjecture(game):
    known = all(name in NAMES and RANKS[name] for name in game.players)
    return known and Size.SMALL and solve and game != KNOWN and all(r.holds(game) for r in RULES)

print(eg.hunt(conjecture, families="generic", trials=int(sys.argv[1]), folder="found").resumed)
"""


def test_a_function_with_sets_and_classes_resumes(tmp_path):
    def run(trials, extra="p6", most=6):
        script = tmp_path / f"cell-{trials}.py"  # as in a notebook, the source has a new name
        script.write_text("\n" * trials + SCRIPT.format(extra=extra, most=most))
        settings = os.environ | {"PYTHONHASHSEED": str(trials)}
        command = [sys.executable, script, str(trials)]
        done = subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True, text=True)
        return done.stdout.strip() or done.stderr

    assert [run(3), run(5), run(8)] == ["0", "3", "5"]
    assert "another conjecture" in run(9, extra="p7")
    assert "another conjecture" in run(9, most=7)


@pytest.mark.parametrize("kind", ["built-in", "file", "function"])
def test_folders_of_version_1_resume(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLES, tmp_path / "hunts"))
    monkeypatch.syspath_prepend(tmp_path / "hunts")
    monkeypatch.delitem(sys.modules, "conjecture", raising=False)
    conjecture, settings = {
        "built-in": ("pure-equilibrium-exists", {"families": "bestshot"}),
        "file": ("conjecture.py:is_small", {}),
        "function": (import_module("conjecture").is_small, {}),
    }[kind]
    results = [eg.hunt(conjecture, trials=trials, folder=kind, **settings) for trials in (7, 9)]
    assert [(result.resumed, result.tried) for result in results] == [(5, 7), (7, 9)]
    fresh = eg.hunt(conjecture, trials=9, **settings)
    assert [item.game for item in results[1].undecided] == [item.game for item in fresh.undecided]


def test_a_pickle_is_compared_as_it_was_when_names_lived_elsewhere():
    older = _as_first_released(pickle.dumps([eg.check, eg.Game, eg.InputError, eg.solve], 5))
    words = [word for _, word, _ in pickletools.genops(older) if "." in str(word)]
    modules = ["verification", "game", "errors", "solver.solve"]
    assert words == [f"exactgames.{module}" for module in modules]
    assert int.from_bytes(older[3:11], "little") == len(older[11:])
