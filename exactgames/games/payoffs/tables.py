"""A payoff that is given by its value at every pure profile of the neighbours."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from operator import sub
from typing import TypeVar

from flint import fmpq

from exactgames.algebra.intervals import Span
from exactgames.algebra.multilinear import corner_values, depends_on, evaluate, rearranged
from exactgames.games.payoffs.interface import Payoff

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class PayoffTable(Payoff):
    """
    >>> payoff = PayoffTable((fmpq(0), fmpq(3), fmpq(0), fmpq(2)))
    >>> payoff.at([fmpq(1, 2), fmpq(1)]), payoff.range_on([(fmpq(0), fmpq(1, 2))] * 2)
    (5/2, (0, 3/2))
    """

    values: tuple[fmpq, ...]

    @property
    def size(self) -> int:
        return len(self.values)

    def at(self, point: Sequence[T]) -> T:
        return evaluate(self.values, point)

    def range_on(self, box: Sequence[Span] | None = None) -> Span:
        # Along each variable the function is a line, so its extremes are at corners.
        corners = self.values if box is None else corner_values(self.values, box)
        return min(corners), max(corners)

    def table(self) -> Sequence[fmpq]:
        return self.values

    def depends_on(self, position: int) -> bool:
        return depends_on(self.values, position)

    def over(self, old: Sequence[int], new: Sequence[int]) -> Payoff:
        return PayoffTable(tuple(rearranged(self.values, old, new)))

    def __sub__(self, other: Payoff) -> Payoff:
        return PayoffTable(tuple(map(sub, self.values, other.table())))
