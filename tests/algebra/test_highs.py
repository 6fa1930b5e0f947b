"""HiGHS stays silent, stops when it is told to, and may be missing."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import count
from random import Random

import pytest

import exactgames as eg
from exactgames.algebra.highs import Highs
from exactgames.support.budget import errors_held

NOISY = """
import ctypes, sys
import highspy._core as core
from exactgames.cli import run

class Noisy(core._Highs):
    def __init__(self):
        ctypes.CDLL(None).puts(b"a banner")
        super().__init__()

    def run(self):
        ctypes.CDLL(None).puts(b"a remark")
        return super().run()

core._Highs = Noisy
run()
"""


def solved(step):
    """A dense program, which takes hundreds of pivots."""
    rng = Random(0)
    columns = [{row: rng.random() for row in range(100)} for _ in range(300)]
    right = [sum(column[row] for column in columns) for row in range(100)]
    highs = Highs(columns, 100)
    basis = highs.best_basis([rng.random() for _ in columns], [0] * 300, right, step)
    return highs.has_succeeded() and len(basis) == 100


def command(*start):
    words = ["solve", "example:chicken", "--among", "correlated", "--json"]
    return subprocess.run([sys.executable, *start, *words], capture_output=True, text=True)


def test_nothing_is_printed(capfd):
    assert solved(lambda: None)
    with ThreadPoolExecutor() as pool:  # where the output is not diverted
        assert pool.submit(solved, lambda: None).result()
    assert capfd.readouterr() == ("", "")


@pytest.mark.skipif(sys.platform == "win32", reason="needs the C library")
def test_what_is_printed_anyway_spoils_no_json():
    quiet, noisy = command("-m", "exactgames"), command("-c", NOISY)
    assert (quiet.stderr, noisy.stderr) == ("", "a banner\na remark\n")
    assert noisy.stdout == quiet.stdout and '"value": "21/2"' in quiet.stdout


@pytest.mark.parametrize(("at", "presses"), [(0, 1), (0, 2), (1, 3)])
def test_ctrl_c_stops_it_and_leaves_nothing_running(at, presses):
    steps, threads, handler = count(), {*threading.enumerate()}, signal.getsignal(signal.SIGINT)

    def step():
        if next(steps) == at:
            for _ in range(presses):
                signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        solved(step)
    assert next(steps) == at + 1
    assert {*threading.enumerate()} <= threads and signal.getsignal(signal.SIGINT) is handler


def test_an_error_of_a_step_is_not_swallowed():
    with pytest.raises(ZeroDivisionError):
        solved(lambda: 1 // 0)


def test_ctrl_c_is_held_to_the_end_and_goes_first():
    with pytest.raises(KeyboardInterrupt), errors_held() as errors:
        errors.append(eg.BudgetError())
        signal.raise_signal(signal.SIGINT)
        errors.append(ValueError())
    assert len(errors) == 3


def test_without_highspy_the_answer_is_the_same(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy._core", None)
    with pytest.warns(UserWarning, match="highspy cannot be loaded") as warnings:
        result = eg.solve(eg.read("example:chicken"), among="correlated", at_least=1)
    assert result.value == Fraction(21, 2) and len(warnings) == 1
