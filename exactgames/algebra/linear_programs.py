"""A large sparse linear program, solved exactly by the simplex method from suggested bases.

A *basis* is as many columns as there are rows. It fixes the amounts of its columns and a price for
each row, and is optimal if no amount is below 0 and no column is worth more than its price. A float
solver's last basis nearly always is, and then one exact solve confirms it. If not, that solver is
told what is wrong, and tries again. Where that leads no further, exact pivots repair the basis.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from exactgames.algebra.sparse_systems import Factored, Sparse
from exactgames.numbers.rational import ONE, ZERO, total
from exactgames.support import tuning
from exactgames.support.errors import InternalError
from exactgames.support.log import count


class Program(NamedTuple):
    """The greatest worths . amounts, for amounts >= 0 with which the columns add up to `right`."""

    worths: Sequence[fmpq]
    columns: Sequence[Sparse]
    right: Sequence[fmpq]


class Optimum(NamedTuple):
    """The prices prove it: no column is worth more than it costs, and `right` costs the value."""

    value: fmpq
    amounts: dict[int, fmpq]  # those that are not 0
    prices: list[fmpq]


class Estimate(NamedTuple):
    """What a basis gives. Its faults are amounts below 0, rows left unfilled, and any profit."""

    amounts: Mapping[int, fmpq]  # those that are not 0
    profits: Sequence[fmpq]  # each column's worth, less its price


# Suggests a basis, given the estimate of its last one. It may be any, even a singular one.
# Column len(columns) + r is row r's unit column.
Guide = Callable[[Estimate | None], Sequence[int] | None]


def maximum(program: Program, guide: Guide, step: Callable[[], None]) -> Optimum:
    """The program must have one. `step` is called often, and may raise.

    >>> one, two = fmpq(1), fmpq(2)
    >>> program = Program([one, 3 * one], [{0: one}, {0: two}], [one])
    >>> maximum(program, lambda estimate: [0], lambda: None)
    Optimum(value=3/2, amounts={1: 1/2}, prices=[3/2])
    """
    simplex, prices = _guided(program, guide, step)
    if prices is None:
        simplex.make_feasible()
        prices = simplex.maximise(dict(enumerate(program.worths)))
    amounts = simplex.real_amounts()
    value = total(program.worths[column] * x for column, x in amounts.items())
    return Optimum(value, amounts, prices)


def _guided(
    program: Program, guide: Guide, step: Callable[[], None]
) -> tuple[_Simplex, list[fmpq] | None]:
    """At the guide's last basis, and with its prices if it is optimal."""
    worths, basis, tried = dict(enumerate(program.worths)), guide(None), []
    while True:
        count("bases tried")
        simplex = _Simplex(program, basis, step)
        prices = simplex.prices(worths)
        estimate = Estimate(simplex.real_amounts(), [*simplex.profits(worths, prices)])
        if simplex.is_feasible() and all(profit <= 0 for profit in estimate.profits):
            return simplex, prices
        tried.append(basis)
        if len(tried) == tuning.SUGGESTED_BASES or (basis := guide(estimate)) in [None, *tried]:
            return simplex, None


class _Simplex:
    """Columns past the program's own are *artificial*: they may leave a basis, but not enter."""

    def __init__(
        self, program: Program, start: Sequence[int] | None, step: Callable[[], None]
    ) -> None:
        self._real, self._step, rows = len(program.columns), step, range(len(program.right))
        self._columns = [*program.columns, *({row: ONE} for row in rows)]
        self._right = {row: x for row, x in enumerate(program.right) if x}
        self.basis = [self._real + row for row in rows] if start is None else [*start]
        matrix = Factored([self._columns[column] for column in self.basis])
        for place, row in zip(matrix.spare_columns, matrix.spare_rows, strict=True):
            self.basis[place] = self._real + row
        self._factor(None if matrix.spare_columns else matrix)

    def _factor(self, known: Factored | None = None) -> None:
        self._step()
        self._matrix = known or Factored([self._columns[column] for column in self.basis])
        self.amounts = self._matrix.solve(self._right)

    def real_amounts(self) -> dict[int, fmpq]:
        pairs = sorted(zip(self.basis, self.amounts, strict=True))
        return {column: amount for column, amount in pairs if column < self._real and amount}

    def is_feasible(self) -> bool:
        return all(amount >= 0 for amount in self.amounts) and not self._in_use()

    def prices(self, worths: Sparse) -> list[fmpq]:
        return self._matrix.solve_transposed([worths.get(column, ZERO) for column in self.basis])

    def profits(self, worths: Sparse, prices: Sequence[fmpq]) -> Iterator[fmpq]:
        for column, entries in enumerate(self._columns[: self._real]):
            costs = [prices[row] * x for row, x in entries.items() if prices[row]]
            yield worths.get(column, ZERO) - sum(costs, ZERO)

    def make_feasible(self) -> None:
        """A column with an amount below 0 gives way to its negative, as an artificial one. Then the
        artificial columns' amounts are brought to 0.
        """
        for place, amount in enumerate(self.amounts):
            if amount < 0:
                self._columns.append({r: -x for r, x in self._columns[self.basis[place]].items()})
                self.basis[place] = len(self._columns) - 1
        if worths := dict.fromkeys(self._in_use(), -ONE):
            self._factor()
            self.maximise(worths, lambda: not self._in_use())
        if self._in_use():
            raise InternalError("a linear program has no solution")

    def _in_use(self) -> list[int]:
        pairs = zip(self.basis, self.amounts, strict=True)
        return [column for column, amount in pairs if column >= self._real and amount]

    def maximise(self, worths: Sparse, is_done: Callable[[], bool] = lambda: False) -> list[fmpq]:
        """Returns the prices. Artificial columns without a worth are kept at 0."""
        stalled = 0
        while True:
            prices = self.prices(worths)
            is_stalled = stalled > tuning.STALLED_PIVOTS
            entering = None if is_done() else self._entering(worths, prices, is_stalled)
            if entering is None:
                return prices
            count("exact pivots")
            room, _, place = self._leaving(worths, self._matrix.solve(self._columns[entering]))
            self.basis[place], stalled = entering, 0 if room else stalled + 1
            self._factor()

    def _entering(self, worths: Sparse, prices: Sequence[fmpq], first: bool) -> int | None:
        best, chosen = ZERO, None
        for column, profit in enumerate(self.profits(worths, prices)):
            if profit > best:
                best, chosen = profit, column
                if first:
                    break
        return chosen

    def _leaving(self, worths: Sparse, falls: Sequence[fmpq]) -> tuple[fmpq, int, int]:
        """How far the entering column can go, and who stops it: the column and its place."""
        limits = [
            (self.amounts[place] / fall, column, place)
            for place, (column, fall) in enumerate(zip(self.basis, falls, strict=True))
            if fall > 0 or (fall and column >= self._real and column not in worths)
        ]
        if not limits:
            raise InternalError("a linear program has no maximum")
        return min(limits)
