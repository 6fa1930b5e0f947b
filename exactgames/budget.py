"""Time and memory in long computations."""

from __future__ import annotations

import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager

from exactgames.errors import BudgetError, InputError
from exactgames.numbers.rational import Rational, to_fmpq


class OutOfTime(BudgetError):
    """The time limit has passed."""


class Deadline:
    """A moment after which `check` raises OutOfTime. `None` seconds means never."""

    def __init__(self, seconds: Rational | None = None) -> None:
        self._end: float | None = None
        if seconds is not None:
            limit = to_fmpq(seconds)
            if limit < 0:
                raise InputError(f"the time limit must not be negative, but it is {limit}")
            self._end = time.monotonic() + float(min(limit, to_fmpq(10**12)))

    def check(self) -> None:
        if self._end is not None and time.monotonic() >= self._end:
            raise OutOfTime("the time limit was reached")

    def remaining(self) -> float | None:
        return None if self._end is None else max(0.0, self._end - time.monotonic())


@contextmanager
def collector_paused() -> Iterator[None]:
    """Python's cycle collector would walk millions of live objects again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
