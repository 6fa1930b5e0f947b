"""A folder belongs to its conjecture, in any process and in any later release."""

import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import cloudpickle
import flint
import pytest

import exactgames as eg
from exactgames.research.hunt.first_release import first_pickles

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


@pytest.fixture
def samples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLES, tmp_path / "hunts"))
    monkeypatch.syspath_prepend(tmp_path / "hunts")
    for module in ("conjecture", "with_games"):
        monkeypatch.delitem(sys.modules, module, raising=False)


@pytest.mark.parametrize("kind", ["built-in", "file", "function"])
def test_folders_of_version_1_resume(kind, samples):
    conjecture, settings = {
        "built-in": ("pure-equilibrium-exists", {"families": "bestshot"}),
        "file": ("conjecture.py:is_small", {}),
        "function": (import_module("conjecture").is_small, {}),
    }[kind]
    results = [eg.hunt(conjecture, trials=trials, folder=kind, **settings) for trials in (7, 9)]
    assert [(result.resumed, result.tried) for result in results] == [(5, 7), (7, 9)]
    fresh = eg.hunt(conjecture, trials=9, **settings)
    assert [item.game for item in results[1].undecided] == [item.game for item in fresh.undecided]


def resumed(conjecture, folder, trials=7):
    folder = Path("with-games", folder)
    return eg.hunt(conjecture, families="generic", trials=trials, folder=folder).resumed


@pytest.mark.parametrize("folder", sorted(path.name for path in SAMPLES.glob("with-games/*")))
def test_a_function_that_holds_games_resumes(folder, samples):
    """If this fails, a change to Game or to its file has renamed users' searches."""
    _, kind = folder.split("-")
    if kind == "cell" and (sys.version_info[:2], cloudpickle.__version__) != ((3, 11), "3.1.3"):
        pytest.skip("the sample holds the bytecode and the pickle of other versions")
    assert resumed(import_module("with_games").conjecture(kind), folder) == 5


@pytest.mark.parametrize("release, kind", [("first", "policy"), ("second", "results")])
def test_a_function_that_holds_results_resumes(release, kind, samples):
    """In a new process: a set of equilibria shares parts with others that are alive in this one."""
    if kind == "results" and (flint.__version__, cloudpickle.__version__) != ("0.9.0", "3.1.3"):
        pytest.skip("the sample holds the pickles of other versions")
    script = (
        f"import exactgames as eg, with_results; function = with_results.conjecture({kind!r}); "
        f"hunt = eg.hunt(function, families='generic', trials=7, folder='with-results/{release}'); "
        "print(hunt.resumed)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "5\n", run.stderr


def test_another_game_is_refused_unless_the_user_vouches_for_it(samples):
    other = import_module("with_games").conjecture("partial", constant=4)
    with pytest.raises(eg.InputError, match="another conjecture") as refusal:
        resumed(other, "first-partial")
    path, digest = Path("with-games/first-partial/progress.json"), "[0-9a-f]{64}"
    path.write_text(re.sub(digest, re.search(digest, str(refusal.value))[0], path.read_text()))
    assert resumed(other, "first-partial") == 5


def test_the_old_modules_are_gone_afterwards():
    homes = [eg.Game.__module__, eg.check.__module__]
    assert b"exactgames.game\x94" in next(first_pickles(eg.Game))
    assert not [*first_pickles(n for n in ())]  # a generator has no pickle
    assert [eg.Game.__module__, eg.check.__module__] == homes
    assert "exactgames.game" not in sys.modules
