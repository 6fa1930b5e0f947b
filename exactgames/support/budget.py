"""Time and memory in long computations.

A computation stops in one of two ways. It calls `Deadline.check` between steps, and so stops at a
place that it can name. What does not, such as the checker, runs inside `cut_short_at`.
"""

from __future__ import annotations

import gc
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import partial

from exactgames.support.errors import BudgetError

AFTER_CTRL_C = 1.2  # seconds for all that is still done

_REPEAT = 0.2  # seconds after which a cut is made again, in case a finaliser swallowed it
_MEMORY_CHECK_EVERY = 50  # calls of `check`
_USABLE_MEMORY = 0.9  # of a cap
_STOPPING = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGALRM") if hasattr(signal, name)
]


class OutOfTime(BudgetError):
    """The time limit has passed."""

    def __init__(self, message: str = "the time limit was reached") -> None:
        super().__init__(message)


class OutOfMemory(BudgetError, MemoryError):
    """The memory has run out, or is about to."""

    def __init__(self, message: str = "out of memory") -> None:
        super().__init__(message)


class Deadline:
    """A moment after which `check` raises OutOfTime. `None` seconds means never.

    `check` also raises OutOfMemory near a cap such as `ulimit -v`, because flint would end the
    process at the cap itself.
    """

    def __init__(self, seconds: float | None = None, start: float | None = None) -> None:
        self._seconds = seconds
        self._start = now() if start is None else start
        self._memory_allowed, self._checks = _memory_allowed(), 0
        self._last_check: int | None = None

    def check(self) -> None:
        if self.remaining() == 0:
            raise OutOfTime
        self._checks += 1
        if self._last_check is not None and self._checks > self._last_check:
            raise BudgetError("the steps that were allowed ran out")
        is_due = self._checks % _MEMORY_CHECK_EVERY == 0
        if is_due and self._memory_allowed is not None and _memory_used() > self._memory_allowed:
            raise OutOfMemory

    @contextmanager
    def at_most(self, checks: int) -> Iterator[None]:
        """Inside, `check` raises BudgetError once it has been called so often."""
        self._last_check = self._checks + checks
        try:
            yield
        finally:
            self._last_check = None

    def remaining(self) -> float | None:
        return None if self._seconds is None else max(0.0, self._start + self._seconds - now())

    def extended(self, share: float, seconds: float) -> Deadline:
        """A later deadline: by this share of the limit, and these seconds."""
        if self._seconds is None:
            return Deadline()
        return Deadline(self._seconds * (1 + share) + seconds, self._start)

    # A command ends within its limit plus 20% plus 2 s. These three divide that grace, and leave
    # the rest for starting Python, for printing and for freeing the memory.

    def for_steps(self) -> Deadline:
        """When a step that does not look at the clock is cut short."""
        return self.extended(0, 0.5)

    def for_checking(self) -> Deadline:
        """When the checker must have confirmed what is to be reported."""
        return self.extended(0.12, 1)

    def for_drawing(self) -> Deadline:
        return self.extended(0.18, 1.6)


def now() -> float:
    return time.monotonic()


def _memory_allowed() -> int | None:
    if sys.platform != "linux":
        return None
    import resource

    cap, _ = resource.getrlimit(resource.RLIMIT_AS)
    if cap == resource.RLIM_INFINITY:
        return None
    # What an earlier computation freed may still count as used, and can be used again.
    return max(int(_USABLE_MEMORY * cap), (cap + _memory_used()) // 2)


def _memory_used() -> int:
    import resource

    with suppress(OSError), open("/proc/self/statm") as sizes:
        return int(sizes.read().split()[0]) * resource.getpagesize()
    return 0


@contextmanager
def cut_short_at(deadline: Deadline, doing: str = "") -> Iterator[None]:
    """Raise OutOfTime at the deadline, wherever the block then is, as Ctrl-C would strike.

    A MemoryError becomes OutOfMemory. `doing` ends either message, as in "while reading".
    """
    seconds = deadline.remaining()
    timer: AbstractContextManager[None] = nullcontext()
    if seconds is not None:
        timer = _alarm(seconds) if _is_alarm_free() else _timer_thread(seconds)
    try:
        with timer:
            yield
    except _Cut:
        raise OutOfTime(f"{OutOfTime()} {doing}".strip()) from None
    except OutOfMemory:
        raise
    except MemoryError as error:
        error.__traceback__ = None  # its frames hold the memory
        raise OutOfMemory(f"{OutOfMemory()} {doing}".strip()) from None


class _Cut(BaseException):
    """No handler of ordinary errors inside the block may take this for its own."""


def _is_alarm_free() -> bool:
    return (
        hasattr(signal, "setitimer")
        and threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGALRM) is not None  # else it could not be put back
        and not signal.getitimer(signal.ITIMER_REAL)[0]
    )


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """A signal also ends a blocked read, and arithmetic on huge integers."""

    def cut(*_: object) -> None:
        raise _Cut

    usual = signal.signal(signal.SIGALRM, cut)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, max(seconds, 1e-6), _REPEAT)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    finally:  # once more, since the cut may have struck in the line above
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, usual)


@contextmanager
def _timer_thread(seconds: float) -> Iterator[None]:
    """For Windows, for other threads, and for a caller who uses the alarm itself."""
    import ctypes

    thread, ended, lock = ctypes.c_ulong(threading.get_ident()), threading.Event(), threading.Lock()

    def watch(wait: float) -> None:
        while not ended.wait(wait):
            with lock:
                if not ended.is_set():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Cut))
            wait = _REPEAT

    try:
        try:
            threading.Thread(target=watch, args=[seconds], daemon=True).start()
            yield
        finally:
            with lock:
                ended.set()  # a cut that is on its way strikes at the latest in this call
    finally:
        ended.set()


@contextmanager
def errors_held() -> Iterator[list[BaseException]]:
    """For foreign code that calls back into Python, and that no exception may pass through.

    What Ctrl-C or a cut would raise in the block is put in the list, to which the block may add.
    The block should then end soon, and the error is raised. Ctrl-C goes before any other.
    """
    errors: list[BaseException] = []
    is_holding = True

    def hold(handler: Callable[..., object], *arguments: object) -> None:
        try:
            handler(*arguments)
        except BaseException as error:
            if not is_holding:  # a signal has struck before all handlers were put back
                raise
            errors.append(error)

    numbers = _STOPPING if threading.current_thread() is threading.main_thread() else []
    usual = {number: handler for number in numbers if callable(handler := signal.getsignal(number))}
    try:
        for number, handler in usual.items():
            signal.signal(number, partial(hold, handler))
        yield errors
    finally:
        is_holding = False
        for number, handler in usual.items():
            signal.signal(number, handler)
    if errors:
        raise max(errors, key=lambda error: isinstance(error, KeyboardInterrupt))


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
