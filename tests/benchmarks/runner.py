"""Runs each measurement in a process of its own, and keeps the results as JSON lines."""

import hashlib
import json
import os
import platform
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import exactgames as eg

ROOT = Path(__file__).parents[2]
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
OUT_OF_MEMORY = ("MemoryError", "bad_alloc", "out of memory", "insufficient memory", "allocate")


class Bench:
    """The settings of a run, and its results. What the folder holds is not measured again."""

    def __init__(self, folder, *, jobs=1, seeds=5, limit=60.0, memory=6.0, shrink=1, redo=False):
        self.folder, self.jobs, self.seeds = Path(folder).resolve(), jobs, range(seeds)
        self.limit, self.memory, self.shrink = limit, memory, shrink
        self.used, self.faults = {}, []
        (self.folder / "files").mkdir(parents=True, exist_ok=True)
        self._log, self._setting = self.folder / "results.jsonl", _setting(jobs)
        self._known = {
            _key(record["request"]): record
            for record in _records(self._log)
            if not (redo and record["request"]["task"].startswith("tasks."))
        }
        self._lock, self._running, self._stopping = threading.Lock(), set(), False

    def game(self, family, shape, players, seed):
        """The arguments of `eg.generate`, for a game of this run's scale."""
        players = max(3, players // self.shrink)
        players += players % 2 if shape == "regular" else 0
        return {"family": family, "shape": shape, "players": players, "seed": seed}

    def measure(self, task, limit=None, **arguments):
        """The record of a task, named `module.function`. Its `status` is "ok", or what ended it."""
        request = {
            "task": task,
            "limit": limit or self.limit,
            "memory_gb": self.memory,
            "arguments": arguments,
        }
        key = _key(request)
        if key not in self._known:
            record = {"request": request, "setting": self._setting, **self._run(request)}
            with self._lock, self._log.open("a") as log:
                log.write(json.dumps(record) + "\n")
            self._known[key] = record
            if sys.stderr.isatty():
                print(task, arguments, record.get("seconds", record["status"]), file=sys.stderr)
        self.used[key] = self._known[key]
        return self._known[key]

    def each(self, function, items):
        """Like `map`, `jobs` at a time."""
        with ThreadPoolExecutor(self.jobs) as pool:
            try:
                return list(pool.map(function, items))
            except BaseException:
                self._stop()
                raise

    def over_seeds(self, function, cases):
        """For each case, a tuple, the list of `function(*case, seed)` over the seeds."""
        runs = [(*case, seed) for case in cases for seed in self.seeds]
        results = iter(self.each(lambda run: function(*run), runs))
        return {case: [next(results) for _ in self.seeds] for case in cases}

    def _run(self, request):
        with self._lock:
            if self._stopping:
                raise KeyboardInterrupt
            process = subprocess.Popen(
                [sys.executable, "-m", "tests.benchmarks.worker", json.dumps(request)],
                cwd=self.folder / "files",
                env=os.environ | ONE_THREAD | {"PYTHONPATH": str(ROOT)},
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                start_new_session=True,  # so that Ctrl-C is never recorded as a solver's answer
            )
            self._running.add(process)
        try:
            out, err = process.communicate()
        finally:
            process.kill()
        with self._lock:
            self._running.remove(process)
            if self._stopping:
                raise KeyboardInterrupt
        return _outcome(process.returncode, out, err)

    def _stop(self):
        with self._lock:
            self._stopping = True
            for process in self._running:
                process.kill()


def _outcome(code, out, err):
    if code == 0:
        return json.loads(out.splitlines()[-1])
    if code == -signal.SIGPROF:
        return {"status": "time limit"}
    error = (err.strip() or out.strip() or f"exit code {code}").splitlines()[-1]
    memory = any(words in error for words in OUT_OF_MEMORY)
    return {"status": "memory cap" if memory else "failed", "error": error[:300]}


def _key(request):
    return json.dumps(request, sort_keys=True)


def _records(log):
    text = log.read_text() if log.exists() else ""
    if text and not text.endswith("\n"):  # a run was cut off in mid-line
        with log.open("a") as stream:
            stream.write("\n")
    for line in text.splitlines():
        with suppress(json.JSONDecodeError):
            yield json.loads(line)


def _setting(jobs):
    """Kept with each result, so that a table that is printed later still says what produced it."""
    sources = sorted(Path(eg.__file__).parent.rglob("*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:8]
    processor = platform.machine()
    with suppress(OSError, IndexError):
        info = Path("/proc/cpuinfo").read_text()
        processor = info.split("model name")[1].splitlines()[0].strip("\t :")
    return (
        f"{processor}, {os.cpu_count()} cores, {jobs} at a time, Python "
        f"{platform.python_version()}, exactgames {eg.__version__} (source digest {digest})"
    )
