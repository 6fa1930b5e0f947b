"""Runs trials in processes that can be killed, so that no conjecture can hang or end a search.

They are plain subprocesses because a Dask worker may not use multiprocessing. They guard against
accidents, and are no security boundary.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO, Any, cast

from exactgames.games.game import Game
from exactgames.research.hunt.referee import LOADING_LIMIT, Job
from exactgames.research.hunt.result import Outcome
from exactgames.support import tuning
from exactgames.support.budget import Deadline
from exactgames.support.errors import BudgetError, InputError

_SERVE = "from exactgames.research.hunt.referee import serve; serve()"


@dataclass(frozen=True)
class Batch:
    """The outcomes of consecutive trials. There may be fewer than were asked for."""

    outcomes: list[Outcome]
    seconds: float


class _NoReply(Exception):
    """The process died, or was too slow and has been killed."""


def _death(code: int) -> str:
    """If the caller ignores or handles SIGCHLD, the code may be lost, and then reads as 0."""
    if not code and sys.platform != "win32" and signal.getsignal(signal.SIGCHLD) != signal.SIG_DFL:
        return "its process died"
    cause = f"signal {-code}" if code < 0 else f"exit code {code}"
    return f"its process died ({cause})"


class _Process:
    def __init__(self) -> None:
        # The same modules as here, and the same order of sets in every process.
        path = os.pathsep.join(map(os.path.abspath, sys.path))
        self._popen = subprocess.Popen(
            [sys.executable, "-P", "-c", _SERVE],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": path, "PYTHONHASHSEED": "0"},
            start_new_session=True,  # out of reach of Ctrl-C, with whatever it starts
        )
        self._requests = cast(IO[bytes], self._popen.stdin)
        self._replies: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._killing = threading.Lock()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        with cast(IO[bytes], self._popen.stdout) as stream, contextlib.suppress(Exception):
            while True:
                self._replies.put(pickle.load(stream))
        self._replies.put(None)

    @property
    def is_killed(self) -> bool:
        return self._popen.returncode is not None

    def ask(self, request: object, limit: float, check: Callable[[], None]) -> Any:
        """The reply, within `limit` seconds. `check` raises if we should no longer wait."""
        with contextlib.suppress(OSError, ValueError):  # a dead process is noticed below
            self._requests.write(pickle.dumps(request))
            self._requests.flush()
        end = time.monotonic() + limit
        while True:
            try:
                wait = max(0, min(tuning.POLL_SECONDS, end - time.monotonic()))
                reply = self._replies.get(timeout=wait)
            except queue.Empty:
                check()
                if time.monotonic() < end:
                    continue
                self.kill()
                raise _NoReply(f"it ran past its limit of {limit:g} s") from None
            if reply is not None:
                return reply
            check()
            raise _NoReply(_death(self.kill()))

    def kill(self) -> int:
        with self._killing:
            if not self.is_killed:
                with contextlib.suppress(OSError):
                    if sys.platform == "win32":
                        self._popen.kill()
                    else:
                        os.killpg(self._popen.pid, signal.SIGKILL)
            code = self._popen.wait()
        with contextlib.suppress(OSError):
            self._requests.close()
        return code


class Sandboxes:
    """As many processes for one job as there are threads that use them at once."""

    def __init__(
        self, job: Job, deadline: Deadline | None = None, digest: str | None = None
    ) -> None:
        self._job, self._deadline = job, deadline or Deadline()
        self._lock = threading.Lock()
        self._idle: list[_Process] = []
        self._all: list[_Process] = []
        self._closed = False
        self._digest = digest

    def load(self) -> str:
        """See that the conjecture loads, and return the digest of its source."""
        with self._process():
            return cast(str, self._digest)

    def judge(self, request: int | Game) -> Outcome:
        """The outcome of a trial, given by its number or its game."""
        with self._process() as process:
            try:
                outcome: Outcome = process.ask(request, self._job.trial_limit, self._check)
            except _NoReply as error:
                return Outcome(None, str(error))
            return outcome

    def run(self, trials: range) -> Batch:
        self.load()  # not part of the time that sets the size of later batches
        start, outcomes = time.monotonic(), []
        for trial in trials:
            outcomes.append(self.judge(trial))
            if outcomes[-1].holds is False or time.monotonic() > start + tuning.BATCH_LIMIT:
                break
        return Batch(outcomes, time.monotonic() - start)

    def rest(self) -> None:
        """End the idle processes. A later trial starts a new one."""
        with self._lock:
            idle, self._idle = self._idle, []
        for process in idle:
            process.kill()

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for process in self._all:
            process.kill()

    def _check(self) -> None:
        self._deadline.check()
        if self._closed:
            raise BudgetError("the search has ended")

    @contextlib.contextmanager
    def _process(self) -> Iterator[_Process]:
        with self._lock:
            self._check()
            if is_new := not self._idle:
                self._all = [*(old for old in self._all if not old.is_killed), _Process()]
            process = self._all[-1] if is_new else self._idle.pop()
        if is_new:
            self._introduce(process)
        yield process
        if not process.is_killed:
            with self._lock:
                self._idle.append(process)

    def _introduce(self, process: _Process) -> None:
        name = self._job.conjecture.argument or self._job.conjecture.name
        try:
            reply = process.ask(self._job, LOADING_LIMIT, self._check)
        except _NoReply as error:
            raise InputError(f"{name}: cannot load it: {error}") from None
        if isinstance(reply, InputError):
            raise reply
        if self._digest and reply != self._digest:
            raise InputError(f"{name}: its source is not the one that the search began with")
        self._digest = reply
