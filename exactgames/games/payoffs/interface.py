"""What the rest of the package may ask of a payoff, whatever its form."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TypeVar

from flint import fmpq

from exactgames.algebra.intervals import Span

T = TypeVar("T")


class Payoff(ABC):
    """What one action pays, as a multilinear function of the neighbours' strategies.

    Its *variables* are the neighbours, by position. Payoffs are immutable, and compare by value.
    """

    __slots__ = ()

    @property
    @abstractmethod
    def size(self) -> int:
        """How many numbers it holds, as a measure of the work that it causes."""

    @abstractmethod
    def at(self, point: Sequence[T]) -> T:
        """The value at a point, whose coordinates may lie in any ring that holds the rationals."""

    @abstractmethod
    def range_on(self, box: Sequence[Span] | None = None) -> Span:
        """The least and the greatest value on a closed box, or else on all profiles."""

    @abstractmethod
    def table(self) -> Sequence[fmpq]:
        """The values at all pure profiles. The first variable is the index's highest bit."""

    @abstractmethod
    def depends_on(self, position: int) -> bool:
        """Whether this variable ever changes the value."""

    @abstractmethod
    def over(self, old: Sequence[int], new: Sequence[int]) -> Payoff:
        """With its variables called `old`, the same function of the variables `new`.

        Variables that are only in `new` have no effect. Those only in `old` are set to 0.
        """

    @abstractmethod
    def __sub__(self, other: Payoff) -> Payoff:
        """The difference from a payoff with the same variables."""
