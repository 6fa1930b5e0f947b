"""Workers on a Dask cluster. Each of their threads drives a sandbox, as a local one does."""

from __future__ import annotations

import contextlib
import logging
import secrets
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from typing import Any

from exactgames.research.hunt.referee import Job
from exactgames.research.hunt.sandbox import Batch, Sandboxes
from exactgames.support import tuning
from exactgames.support.errors import BudgetError, InputError, located, quoted
from exactgames.support.version import __version__

_CONNECT_LIMIT = 10  # seconds
_FETCH_LIMIT = 10  # seconds
_CLIENT_LOGS = (
    "distributed.client",
    "distributed.batched",
    "distributed.utils",
    "tornado.application",
)
_RECOUNT = 2.0  # seconds between questions about the cluster's size

# On a worker: the processes of each search, which outlive a batch because they are slow to start.
_searches: dict[str, Sandboxes] = {}
_idle_timers: dict[str, threading.Timer] = {}
_searches_lock = threading.Lock()


class ClusterWorkers:
    def __init__(self, address: str, job: Job, digest: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('a scheduler needs Dask: pip install "exactgames[dask]"') from None
        self._dask: Any = distributed
        self._cleanup = contextlib.ExitStack()
        self._cleanup.enter_context(_without_logs())
        try:
            self._client = self._dask.Client(address, timeout=_CONNECT_LIMIT, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            self._cleanup.close()
            raise InputError(f"cannot reach the scheduler {quoted(address)}: {error}") from None
        self._search = (secrets.token_hex(8), job, digest)
        self._count, self._counted = 1, -_RECOUNT

    def count(self) -> int:
        if time.monotonic() > self._counted + _RECOUNT:
            with self._connected():
                self._count = max(1, sum(self._client.nthreads().values()))
            self._counted = time.monotonic()
        return self._count

    def submit(self, trials: range) -> Any:
        with self._connected():
            return self._client.submit(_run, *self._search, trials, pure=False)

    def collect(self, future: Any) -> Batch | None:
        # Dask's own waiting can fail in odd ways when the result comes just as the time is up.
        end = time.monotonic() + tuning.POLL_SECONDS
        while not future.done() and time.monotonic() < end:
            time.sleep(tuning.POLL_SECONDS / 20)
        with self._connected():
            try:
                # Never wait without a limit: a finished batch is lost again if its worker dies.
                batch: Batch | None = future.result(_FETCH_LIMIT) if future.done() else None
            except (TimeoutError, UnboundLocalError):  # the second is that odd way
                return None
            except self._dask.KilledWorker:  # trials run apart from workers, so none is to blame
                return Batch([], 0.0)
        return batch

    def close(self) -> None:
        with self._cleanup:
            with contextlib.suppress(Exception):  # the cluster may be gone
                if self._client.status == "running":
                    self._client.run(_end, *self._search, on_error="ignore", callback_timeout=1)
            with contextlib.suppress(Exception):
                self._client.close()

    @contextlib.contextmanager
    def _connected(self) -> Iterator[None]:
        lost = BudgetError("the connection to the scheduler was lost")
        if self._client.status != "running":
            raise lost
        try:
            yield
        except (OSError, CancelledError):
            raise lost from None
        except Exception:  # which one a closed client raises depends on Dask's version
            if self._client.status != "running":
                raise lost from None
            raise


@contextlib.contextmanager
def _without_logs() -> Iterator[None]:
    """Dask's client logs a lost connection with a traceback, where we report it in a line."""

    def drop(record: logging.LogRecord) -> bool:
        return False

    loggers = [logging.getLogger(name) for name in _CLIENT_LOGS]
    for logger in loggers:
        logger.addFilter(drop)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(drop)


def _sandboxes(token: str, job: Job, digest: str) -> Sandboxes:
    with _searches_lock:
        return _searches.setdefault(token, Sandboxes(job, digest=digest))


def _run(token: str, job: Job, digest: str, trials: range) -> Batch:
    with located("on a worker"):
        if job.version != __version__:
            raise InputError(f"exactgames is {__version__}, but here {job.version}")
        sandboxes = _sandboxes(token, job, digest)
        try:
            return sandboxes.run(trials)
        finally:
            _rest_later(token, sandboxes)


def _rest_later(token: str, sandboxes: Sandboxes) -> None:
    """A search that is killed never says so, and must not leave its processes on the cluster."""
    with _searches_lock:
        if token in _idle_timers:
            _idle_timers[token].cancel()
        timer = _idle_timers[token] = threading.Timer(tuning.IDLE_SECONDS, sandboxes.rest)
        timer.daemon = True
        timer.start()


def _end(token: str, job: Job, digest: str) -> None:
    """The closed entry stays, so that a batch that comes late starts no process."""
    _sandboxes(token, job, digest).close()
