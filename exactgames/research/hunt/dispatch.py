"""Hands batches of trials to workers, and gives their outcomes back in the order of the trials."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Protocol

from exactgames.research.hunt.result import Outcome
from exactgames.research.hunt.sandbox import Batch, Sandboxes
from exactgames.support import tuning


class Workers(Protocol):
    def count(self) -> int: ...

    def submit(self, trials: range) -> Any:
        """Start a batch, and return a future."""

    def collect(self, future: Any) -> Batch | None:
        """Wait a moment for a batch. One that was lost comes back with no outcomes."""

    def close(self) -> None: ...


class LocalWorkers:
    """Each thread only waits on its process, which does the work."""

    def __init__(self, sandboxes: Sandboxes, jobs: int) -> None:
        self._sandboxes, self._jobs = sandboxes, jobs
        self._threads = ThreadPoolExecutor(jobs)

    def count(self) -> int:
        return self._jobs

    def submit(self, trials: range) -> Future[Batch]:
        return self._threads.submit(self._sandboxes.run, trials)

    def collect(self, future: Future[Batch]) -> Batch | None:
        try:
            return future.result(tuning.POLL_SECONDS)
        except TimeoutError:
            return None

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._sandboxes.close()
        self._threads.shutdown()


def in_order(
    workers: Workers, trials: range, waiting: Callable[[], None]
) -> Iterator[tuple[int, Outcome]]:
    """Each trial exactly once. `waiting` is called between batches, and may raise to stop."""
    pending: deque[tuple[range, Any]] = deque()
    size = 1
    while trials or pending:
        room = tuning.BATCHES_PER_WORKER * workers.count() - len(pending)
        for _ in range(room):
            if trials:
                pending.append((trials[:size], workers.submit(trials[:size])))
                trials = trials[size:]
        waiting()
        if (batch := workers.collect(pending[0][1])) is None:
            continue
        asked, _ = pending.popleft()
        yield from zip(asked, batch.outcomes, strict=False)
        if batch.outcomes:
            fitting = len(batch.outcomes) * tuning.BATCH_SECONDS / max(batch.seconds, 1e-6)
            size = max(1, min(int(fitting), 2 * size, tuning.LARGEST_BATCH))
        if rest := asked[len(batch.outcomes) :]:
            pending.appendleft((rest, workers.submit(rest)))
