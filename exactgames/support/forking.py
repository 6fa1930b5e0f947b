"""Running a computation that nothing can interrupt, such as flint's, in a process that can end."""

from __future__ import annotations

import os
import pickle
import selectors
import signal
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, TypeVar

from exactgames.support.budget import OutOfMemory

T = TypeVar("T")


def interruptibly(compute: Callable[[], T]) -> T:
    """`compute()`, in a copy of this process, while this one heeds Ctrl-C and its deadline.

    The result must pickle, and side effects are lost. Without `fork`, it is a plain call.
    """
    if not hasattr(os, "fork"):
        return compute()
    (from_child, to_parent), (from_parent, to_child) = os.pipe(), os.pipe()
    child = reply = None
    try:
        with warnings.catch_warnings(action="ignore"):  # about threads, whose locks it never takes
            child = os.fork()
        if not child:
            os.close(to_child)
            _serve(compute, to_parent, from_parent)
        os.close(to_parent)
        reply = _read_to_end(from_child)
    except OSError:
        if child is not None:
            raise
        os.close(to_parent)
        return compute()  # no further process may be started
    finally:
        if child == 0:  # a signal has struck the copy before `_serve` could take over
            os._exit(1)
        # If the caller ignores or handles SIGCHLD, a child that has ended is gone at once, and its
        # number may soon be another's. So one that has replied is left to end by itself.
        if child and reply is None:
            with suppress(ProcessLookupError):
                os.kill(child, signal.SIGKILL)
        for end in (from_child, from_parent, to_child):
            os.close(end)
        if child:
            with suppress(ChildProcessError):
                os.waitpid(child, 0)
    if not reply:  # flint ends its process when it gets no more memory
        raise OutOfMemory
    outcome: T | BaseException = pickle.loads(reply)
    if isinstance(outcome, BaseException):
        raise outcome
    return outcome


def _read_to_end(pipe: int) -> bytes:
    """It wakes now and then, because a deadline that a thread keeps cannot end a blocked read."""
    chunks: list[bytes] = []
    with selectors.DefaultSelector() as selector:
        selector.register(pipe, selectors.EVENT_READ)
        while not chunks or chunks[-1]:
            if selector.select(timeout=0.1):
                chunks.append(os.read(pipe, 1 << 20))
    return b"".join(chunks)


def _serve(compute: Callable[[], object], to_parent: int, from_parent: int) -> NoReturn:
    def end_with_the_parent() -> None:
        os.read(from_parent, 1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_the_parent, daemon=True).start()
    try:
        outcome = compute()
    except Exception as error:
        outcome = error
    with open(to_parent, "wb") as stream:
        pickle.dump(outcome, stream)
    os._exit(0)
