"""Stopping what does not look at the clock."""

import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from flint import fmpz

import exactgames as eg
from exactgames.support import budget
from exactgames.support.forking import interruptibly


def factor_for_a_moment():
    with budget.cut_short_at(budget.Deadline(0.1)):
        interruptibly(fmpz((2**521 - 1) * (2**607 - 1)).factor)


def test_a_long_call_of_flint_can_be_stopped():
    with pytest.raises(eg.BudgetError, match="time limit"):
        factor_for_a_moment()
    with ThreadPoolExecutor() as pool, pytest.raises(eg.BudgetError, match="time limit"):
        pool.submit(factor_for_a_moment).result()  # where no alarm can be set
    assert interruptibly(lambda: eg.Algebraic("sqrt(2)")) ** 2 == 2
    with pytest.raises(ZeroDivisionError):
        interruptibly(lambda: 1 // 0)


def reap(*_):
    with suppress(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


def crashes_or_runs_a_program(game):
    if len(game) == 2:
        os._exit(7)
    return subprocess.run(["false"]).returncode == 1


@pytest.mark.skipif(not hasattr(signal, "SIGCHLD"), reason="needs that signal")
@pytest.mark.parametrize("handler", [signal.SIG_IGN, reap], ids=["ignored", "handled"])
def test_children_that_are_gone_before_we_wait(handler):
    usual = signal.signal(signal.SIGCHLD, handler)
    try:
        assert [interruptibly(lambda: 6 * 7) for _ in range(10)] == [42] * 10
        with pytest.raises(MemoryError):
            interruptibly(lambda: os._exit(1))
        with pytest.raises(eg.BudgetError, match="time limit"):
            factor_for_a_moment()
        found = eg.hunt(crashes_or_runs_a_program, families="generic", players=(2, 3), trials=5)
    finally:
        signal.signal(signal.SIGCHLD, usual)
    reasons = {each.reason for each in found.undecided}
    assert found.status == "not-refuted" and found.passed and reasons
    assert reasons <= {"its process died", "its process died (exit code 7)"}


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an alarm")
def test_a_callers_own_alarm_is_left_running():
    signal.setitimer(signal.ITIMER_REAL, 10**6)
    try:
        with pytest.raises(eg.BudgetError), budget.cut_short_at(budget.Deadline(0.01)):
            while True:
                pass
    finally:
        left, _ = signal.setitimer(signal.ITIMER_REAL, 0)
    assert left > 0
