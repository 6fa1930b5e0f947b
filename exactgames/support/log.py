"""The logger "exactgames", and counts of the work that a run does. The library adds no handler."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

DEBUG, INFO = 10, 20  # as in `logging`

_work: ContextVar[Counter[str] | None] = ContextVar("work", default=None)


def is_logged(level: int) -> bool:
    """`logging` is slow to import, and whoever listens has done that already."""
    logging = sys.modules.get("logging")
    return bool(logging and logging.getLogger("exactgames").isEnabledFor(level))


def log(message: str, level: int = INFO, **attributes: object) -> None:
    """The record gets the attributes, for programs to read."""
    if is_logged(level):
        sys.modules["logging"].getLogger("exactgames").log(level, message, extra=attributes)


def count(what: str) -> None:
    if (work := _work.get()) is not None:
        work[what] += 1


@contextmanager
def work_logged() -> Iterator[None]:
    """However the block ends, a record has its counts as `work`."""
    token = _work.set(work := Counter[str]())
    try:
        yield
    finally:
        _work.reset(token)
        if work:
            log("work: " + ", ".join(f"{what} {n}" for what, n in work.items()), work=work)
