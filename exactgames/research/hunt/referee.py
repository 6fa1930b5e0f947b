"""The process in which a conjecture runs. It answers pickled requests, one at a time."""

from __future__ import annotations

import faulthandler
import importlib
import os
import pickle
import random
import signal
import sys
from dataclasses import dataclass
from typing import BinaryIO

from exactgames.games.game import Game
from exactgames.research.hunt.conjectures import Conjecture, Function, error_text, load
from exactgames.research.hunt.result import Outcome
from exactgames.research.hunt.scores import scored
from exactgames.research.hunt.spaces import Space
from exactgames.support.errors import InputError, quoted
from exactgames.support.version import __version__

LOADING_LIMIT = 120.0  # seconds
_GRACE = 3.0  # seconds past a limit, after which the process takes its parent to be gone
_TRUTH_TYPES = ("bool", "bool_", "BooleanTrue", "BooleanFalse", "Verdict")  # numpy's, sympy's, ours


@dataclass(frozen=True)
class Job:
    conjecture: Conjecture
    space: Space
    trial_limit: float  # seconds
    version: str = __version__
    maximizes: bool = False


def serve() -> None:
    """Reply to a Job with its digest or an InputError, and then to each request with an Outcome."""
    requests, replies = _private_pipes()
    if sys.platform != "win32":  # if ignored, all programs that a conjecture runs seem to succeed
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    with open(os.devnull, "w") as nowhere:
        try:
            job: Job = pickle.load(requests)
            # This watchdog is a C thread: it works even while a C call holds the interpreter.
            faulthandler.dump_traceback_later(LOADING_LIMIT + _GRACE, exit=True, file=nowhere)
            try:
                function, digest = load(job.conjecture)
            except InputError as error:
                return _send(replies, error)
            _warm_up()
            reply: object = digest
            while True:
                faulthandler.cancel_dump_traceback_later()
                _send(replies, reply)
                request: int | Game = pickle.load(requests)
                faulthandler.dump_traceback_later(job.trial_limit + _GRACE, exit=True, file=nowhere)
                reply = _judge(function, job, request)
        except (EOFError, BrokenPipeError):
            os._exit(0)  # threads that the conjecture left running must not keep us


def _private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the pipes away from stdin and stdout. What a conjecture prints goes to stderr."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return requests, replies


def _warm_up() -> None:
    """Import now what is otherwise imported on first use, and would count against a trial."""
    package = importlib.import_module("exactgames")
    for name in package.__all__:
        getattr(package, name)
    importlib.import_module("networkx")


def _send(replies: BinaryIO, reply: object) -> None:
    replies.write(pickle.dumps(reply))
    replies.flush()


def _judge(function: Function, job: Job, request: int | Game) -> Outcome:
    try:
        game = job.space.game(request) if isinstance(request, int) else request
        random.seed(0)  # so that no trial depends on those that this process ran before it
        answer = function(game)
        if job.maximizes:
            return scored(answer)
        if isinstance(answer, Outcome):
            return answer
        if type(answer).__name__ not in _TRUTH_TYPES:
            return Outcome(None, f"it returned {quoted(answer)}, not True or False")
        return Outcome(True) if answer else Outcome(False, "the function returned False")
    except BaseException as error:
        return Outcome(None, f"it raised {error_text(error)}")
