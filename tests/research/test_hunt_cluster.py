"""The search on a real Dask scheduler with two workers, all on the loopback interface."""

import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

import exactgames as eg
from exactgames.research.hunt import cluster as on_worker
from exactgames.research.hunt import hunt
from exactgames.research.hunt.conjectures import describe
from exactgames.research.hunt.referee import Job
from exactgames.research.hunt.spaces import choose_space

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_for(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.05)
    raise AssertionError("it never happened")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The scheduler's address, and the processes by id: the scheduler and then the workers."""
    distributed = pytest.importorskip("distributed")
    folder = tmp_path_factory.mktemp("cluster")
    file = folder / "scheduler.json"
    with ExitStack() as cleanup:

        def start(*arguments):
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *arguments, *LOOPBACK, "--scheduler-file", file],
                cwd=folder,
                env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(folder)},
                stderr=subprocess.DEVNULL,
            )
            cleanup.callback(process.wait)
            cleanup.callback(process.kill)
            return process

        started = [start("scheduler", "--port", "0")]
        started += [start("worker", "--no-nanny", "--nthreads", "1") for _ in range(2)]
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=300)
        yield address, started


def test_trials_that_take_as_long_as_the_polling_interval(cluster, tune):
    def conjecture(game):
        return time.sleep(0.002) is None

    tune(POLL_SECONDS=0.005, LARGEST_BATCH=1)
    assert hunt(conjecture, trials=300, scheduler=cluster[0]).passed == 300


def test_a_search_survives_a_worker_and_stops_without_its_scheduler(cluster, tmp_path, caplog):
    address, (scheduler, *workers) = cluster
    games = [choose_space(None, None, None, None, False, 3).game(n) for n in range(400)]
    while len(games[-1]) == 6:
        games.pop()
    trap, last, log, caught = games[150], games[-1], tmp_path / "log", tmp_path / "caught"

    def conjecture(game):
        with log.open("a") as stream:
            stream.write(f"{os.getppid()} {game.title}\n")
        if game == trap and not caught.exists():
            caught.write_text(f"{os.getppid()}\n")
            while os.getppid() == int(caught.read_text()):  # until its worker is gone
                time.sleep(0.01)
        if len(game) == 6:
            raise ValueError("six")
        return game != last

    def end_the_trapped_worker(line):
        if caught.exists() and caught.read_text():
            next(worker for worker in workers if worker.pid == int(caught.read_text())).kill()

    assert len(trap) < 6 > len(last)
    settings = {"trials": len(games), "seed": 3, "trial_limit": 600, "shrink": False}
    result = hunt(conjecture, scheduler=address, progress=end_the_trapped_worker, **settings)
    assert sorted(worker.poll() is None for worker in workers) == [False, True]
    ran = [line.split() for line in log.read_text().splitlines()]
    assert {int(pid) for pid, _ in ran} >= {worker.pid for worker in workers}
    assert {title for _, title in ran} == {game.title for game in games}
    assert sum(title == trap.title for _, title in ran) >= 2

    sixes = [n for n, game in enumerate(games) if len(game) == 6]
    assert [item.trial for item in result.undecided] == sixes
    assert (result.tried, result.passed, result.counterexample) == (
        len(games),
        len(games) - 1 - len(sixes),
        last,
    )
    assert result == hunt(conjecture, **settings)

    def end_the_scheduler(line):
        if not line.startswith("Tried 0"):
            scheduler.kill()

    result = hunt(lambda game: True, trials=10**9, scheduler=address, progress=end_the_scheduler)
    assert (result.status, result.reason) == ("stopped", "the connection to the scheduler was lost")
    assert result.passed > 0 and "Traceback" not in caplog.text


@pytest.mark.skipif(sys.platform == "win32", reason="signal 0 is no probe there")
def test_an_abandoned_search_leaves_no_process_on_a_worker(tune, tmp_path):
    def conjecture(game):
        return (tmp_path / "pid").write_text(str(os.getpid())) > 0

    def is_gone():
        try:
            os.kill(int((tmp_path / "pid").read_text()), 0)
        except ProcessLookupError:
            return True

    tune(IDLE_SECONDS=0.01)
    job = Job(describe(conjecture), choose_space(None, None, None, None, False, 0), 600)
    batch = on_worker._run("token", job, None, range(1))
    assert [outcome.holds for outcome in batch.outcomes] == [True]
    assert wait_for(is_gone)


def test_a_bad_address_is_bad_input():
    pytest.importorskip("distributed")
    with pytest.raises(eg.InputError, match="cannot reach the scheduler 'nothing://127.0.0.1:1'"):
        hunt("optimum-is-pure", scheduler="nothing://127.0.0.1:1")


def test_missing_dask_is_explained(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(eg.InputError, match=r"exactgames\[dask\]"):
        hunt("optimum-is-pure", scheduler="tcp://127.0.0.1:1")
