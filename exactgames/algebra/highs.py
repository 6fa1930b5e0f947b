"""HiGHS, made silent and safe to interrupt. Nothing else imports it."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import accumulate
from typing import Any

from exactgames.support.budget import errors_held

_OPTIONS: dict[str, bool | float | str] = {
    "output_flag": False,  # first, since any other call may print a banner
    "solver": "simplex",
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
}


class Highs:
    """Programs in floats that share their columns. Each solve starts from the last basis.

    Making one raises ImportError if highspy cannot be loaded.
    """

    def __init__(self, columns: Sequence[Mapping[int, float]], rows: int) -> None:
        with _output_diverted():
            self._core = _core()
            # Its subclass `highspy.Highs` calls HiGHS before it can be silenced.
            self._solver = self._core._Highs()
            for name, value in _OPTIONS.items():
                self._solver.setOptionValue(name, value)
        self._model = model = self._core.HighsLp()
        model.num_col_, model.num_row_ = len(columns), rows
        model.col_upper_ = [self._core.kHighsInf] * len(columns)
        model.a_matrix_.start_ = list(accumulate(map(len, columns), initial=0))
        model.a_matrix_.index_ = [row for column in columns for row in column]
        model.a_matrix_.value_ = [entry for column in columns for entry in column.values()]

    def best_basis(
        self,
        worths: Sequence[float],
        least: Sequence[float],
        right: Sequence[float],
        step: Callable[[], None],
    ) -> list[int] | None:
        """For the greatest worths . amounts, with amounts >= `least` that add up to `right`.

        It is the basis at which HiGHS ends, if any, whether or not it `has_succeeded`. Row r counts
        as column len(columns) + r. `step` is called often, and may raise.
        """
        model, solver = self._model, self._solver
        model.col_cost_, model.col_lower_ = [-worth for worth in worths], least
        model.row_lower_ = model.row_upper_ = right
        with _output_diverted():
            last = solver.getBasis()
            solver.passModel(model)
            if last.valid:
                solver.setBasis(last)
            self._run(step)
        found, basic = solver.getBasis(), self._core.HighsBasisStatus.kBasic
        statuses = enumerate([*found.col_status, *found.row_status])
        basis = [at for at, status in statuses if status == basic]
        return basis if found.valid and len(basis) == len(right) else None

    def has_succeeded(self) -> bool:
        return bool(self._solver.getModelStatus() == self._core.HighsModelStatus.kOptimal)

    def _run(self, step: Callable[[], None]) -> None:
        """HiGHS swallows an exception from a callback, even Ctrl-C, so it is raised afterwards.

        A thread is no way out: the process aborts if Python ends while HiGHS runs in one.
        """
        with errors_held() as errors:

            def look(_kind: object, _text: str, _news: object, reply: Any, _data: object) -> None:
                try:
                    if not errors:
                        step()
                except BaseException as error:
                    errors.append(error)
                reply.user_interrupt = bool(errors)

            self._solver.setCallback(look, None)
            self._solver.startCallback(self._core.cb.HighsCallbackType.kCallbackSimplexInterrupt)
            self._solver.run()


def _core() -> Any:
    try:
        import highspy._core
    except (OSError, AttributeError, RuntimeError) as error:  # as from a clash of its libraries
        raise ImportError(str(error)) from error
    return highspy._core


@contextmanager
def _output_diverted() -> Iterator[None]:
    """Whatever HiGHS prints in spite of its options goes to stderr, and spoils no JSON.

    That affects the whole process, so it is left out where the caller has threads at work.
    """
    working = [thread for thread in threading.enumerate() if not thread.daemon]
    with ExitStack() as undo:
        with suppress(OSError):  # a stream is closed
            if working == [threading.current_thread()]:
                os.fstat(2)  # or the copy of stdout would take its number
                _flush_c_streams()
                undo.callback(os.close, usual := os.dup(1))
                undo.callback(os.dup2, usual, 1)
                undo.callback(_flush_c_streams)
                os.dup2(2, 1)
        yield


def _flush_c_streams() -> None:
    import ctypes

    ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
