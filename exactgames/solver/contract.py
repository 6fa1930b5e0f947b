"""The contract between a solving method and all that drives it: criteria, stopping and progress.

A method answers one kind of question: how high can a weighted sum of payoffs be, among the
equilibria whose payoffs keep to given limits? It works in rounds of `bound`, `probe` and `refine`.
It may be asked again with other weights and limits, and keeps what it has learnt of the game.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from flint import fmpq

from exactgames.numbers.irrational import Exact
from exactgames.numbers.rational import ZERO


class Limit(NamedTuple):
    """sign * (payoff - level) must be positive, or may also be zero if it is not strict."""

    sign: int
    level: fmpq
    strict: bool = False


class Miss(NamedTuple):
    """A limit that a payoff does not keep to. `by` is 0 if it only fails to be strict."""

    limit: Limit
    by: fmpq


def misses_of(payoff: fmpq, limits: Iterable[Limit]) -> list[Miss]:
    shortfalls = ((limit, limit.sign * (limit.level - payoff)) for limit in limits)
    return [Miss(limit, by) for limit, by in shortfalls if by > 0 or (limit.strict and not by)]


class Candidate(NamedTuple):
    """An exact equilibrium, in the game's order."""

    strategies: list[fmpq]
    payoffs: list[fmpq]


class Scored(NamedTuple):
    value: fmpq
    candidate: Candidate


class Proof(Protocol):
    """Why a bound holds. It never changes, whatever its method goes on to do."""

    def document(self, labels: Sequence[str]) -> dict[str, Any]:
        """Its part of a case in the certificate."""

    def effort(self) -> tuple[int, int]:
        """How many entries the checker must read, and how many corners it must visit."""


class Bound(NamedTuple):
    level: fmpq | None  # None if no equilibrium keeps to the limits
    proof: Proof


class Probe(NamedTuple):
    found: Scored | None  # an equilibrium, which need not keep to the limits, and its weighted sum
    misses: Sequence[Miss]  # the limits that it misses, or that the parts found so far do


class Goal(NamedTuple):
    """The weighted sum, or, if `cap` is given, the least payoff, of which more is not needed."""

    cap: fmpq | None = None
    floor: fmpq = ZERO  # no least payoff below this is of interest


class Method(Protocol):
    """Any call may raise BudgetError, after which only `release` may be called."""

    @property
    def saw_continuum(self) -> bool:
        """Whether it has met infinitely many equilibria, among which rounds may never end."""

    def ask(self, weights: Mapping[int, fmpq], limits_of: Callable[[int], Sequence[Limit]]) -> None:
        """Turn to a question. Players are indices, and a weight that is left out is 0."""

    def bound(self) -> Bound:
        """A level that no equilibrium within the limits exceeds. It follows `ask` or `refine`."""

    def probe(self) -> Probe:
        """Look for an exact equilibrium where the bound is reached. It follows a `bound`."""

    def gap_can_close(self) -> bool:
        """Whether more rounds are likely to bring the bound down to the last probe's value."""

    def refine(self, gap_allowed: fmpq) -> None:
        """Work on why the last probe failed, missed a limit, or fell short by more than this."""

    def exact_optimum(self, goal: Goal, gap: fmpq) -> list[Exact] | None:
        """The best equilibrium within the limits, given that it is within `gap` of the bound.

        It follows a `bound`. Otherwise the result may be any equilibrium, or None.
        """

    def release(self) -> None:
        """Free the memory. Only the proofs remain of use."""
