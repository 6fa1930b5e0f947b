"""Bases for a linear program, suggested by HiGHS. It works in floats, and decides nothing.

Floats see about nine digits, and a program may have numbers of many sizes. So HiGHS is asked again
and again, each time for what is still wrong with the last basis, magnified. For any amounts x and
prices y, a solution is x + d, where d >= -x, and the columns times d add up to what x misses of the
right side. Its worth is a constant plus profits . d, for profits = worths - y . columns. That is a
program in d with the same columns and the same optimal bases, and scaling changes none of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from statistics import median_low

from flint import fmpq

from exactgames.algebra.highs import Highs
from exactgames.algebra.linear_programs import Estimate, Guide, Program
from exactgames.numbers.rational import ONE, ZERO
from exactgames.support import tuning
from exactgames.support.errors import warn

_warn_once = cache(warn)


def float_guide(program: Program, step: Callable[[], None]) -> Guide:
    """For `maximum`. `step` is called often, and may raise."""
    try:
        return _Magnifier(program, step).basis
    except ImportError as error:
        _warn_once(
            f"highspy cannot be loaded ({error}), so linear programs are solved far more slowly. "
            "To mend that, run: pip install --upgrade highspy"
        )
        return lambda estimate: None


class _Magnifier:
    """Each row is divided by its unit, and then each column by its own."""

    def __init__(self, program: Program, step: Callable[[], None]) -> None:
        self._program, self._step = program, step
        self._worth_unit, self._failures = ZERO, 0
        self._row_units = rows = _row_units(program)
        self._column_units, columns = list[fmpq](), []
        for column in program.columns:
            step()
            scaled = {row: entry / rows[row] for row, entry in column.items()}
            self._column_units.append(unit := _column_unit(scaled.values()))
            columns.append({row: float(entry / unit) for row, entry in scaled.items()})
        self._highs = Highs(columns, len(rows))

    def basis(self, estimate: Estimate | None) -> list[int] | None:
        amounts, profits = estimate or _first_estimate(self._program)
        least, missing = [ZERO] * len(profits), list(self._program.right)
        for column, amount in amounts.items():
            least[column] = -amount * self._column_units[column]
            for row, entry in self._program.columns[column].items():
                missing[row] -= amount * entry
        missing = [x / unit for x, unit in zip(missing, self._row_units, strict=True)]
        profits = [x / unit for x, unit in zip(profits, self._column_units, strict=True)]
        amount_unit = _greatest([*least, *map(abs, missing)]) or ONE
        faults = profits if estimate else map(abs, profits)
        self._worth_unit = _greatest(faults) or self._worth_unit or ONE
        basis = self._highs.best_basis(
            _floats(profits, self._worth_unit),
            _floats(least, amount_unit),
            _floats(missing, amount_unit),
            self._step,
        )
        self._failures += not self._highs.has_succeeded()
        return basis if self._failures <= tuning.HIGHS_FAILURES else None


def _row_units(program: Program) -> list[fmpq]:
    """A power of 2 near each row's median, which a few huge entries do not move.

    A column with one entry has no say, since its own unit makes up for any choice.
    """
    exponents: list[list[int]] = [[] for _ in program.right]
    for column in program.columns:
        if len(column) > 1:
            for row, entry in column.items():
                exponents[row].append(_exponent(entry))
    return [fmpq(2) ** median_low(each or [0]) for each in exponents]


def _column_unit(entries: Iterable[fmpq]) -> fmpq:
    """A power of 2 midway between the extremes, since HiGHS takes a tiny entry for 0."""
    exponents = [*map(_exponent, entries)] or [0]
    least, most = min(exponents), max(exponents)
    return fmpq(2) ** max((least + most) // 2, most - tuning.HIGHS_BITS)


def _exponent(number: fmpq) -> int:
    return int(number.p.bit_length() - number.q.bit_length())


def _first_estimate(program: Program) -> Estimate:
    """A column with one entry fills its row if it can, so that a distant limit is no fault."""
    fillers = {
        row: (place, amount)
        for place, column in enumerate(program.columns)
        if len(column) == 1 and not program.worths[place]
        for row, entry in column.items()
        if (amount := program.right[row] / entry) > 0
    }
    return Estimate(dict(fillers.values()), program.worths)


def _greatest(numbers: Iterable[fmpq]) -> fmpq:
    """Or 0, if that is more."""
    return max(ZERO, max(numbers, default=ZERO))


def _floats(numbers: Sequence[fmpq], unit: fmpq) -> list[float]:
    return [float(max(x / unit, -tuning.HIGHS_RANGE)) if x else 0.0 for x in numbers]
