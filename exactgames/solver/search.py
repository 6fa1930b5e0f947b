"""Running a method round by round, and keeping the best that is known at any moment."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from exactgames.contract import Candidate, Method, Proof, Query, Scored
from exactgames.games.game import Game
from exactgames.games.questions import Question
from exactgames.games.terms import Limit, Miss
from exactgames.numbers.rational import ZERO, decimal_text, rational_text, to_fmpq
from exactgames.support import tuning
from exactgames.support.errors import InputError
from exactgames.support.log import DEBUG, count, is_logged, log

Listener = Callable[[fmpq | None, fmpq | None], None]  # called with the value and the bound


class Case(NamedTuple):
    """One case of a certificate's proof: equilibria whose least payoff is at most `up_to`."""

    up_to: fmpq | None
    proof: Proof
    apart: tuple[int, int] | None = None


class Proved(NamedTuple):
    """A bound and its proof. Cases without a bound show that nothing meets the requirements."""

    bound: fmpq | None = None
    cases: Sequence[Case] = ()


class Round(NamedTuple):
    bound: fmpq | None  # None if nothing is feasible
    proof: Proof
    best: Candidate | None


class Search:
    """Each of `found` and `proved` is replaced in one step, so an interrupt can strike anywhere."""

    def __init__(
        self, game: Game, method: Method, question: Question, progress: Listener = lambda *_: None
    ) -> None:
        self.game, self.method, self.question, self.progress = game, method, question, progress
        self.found: Scored | None = None
        self.proved = Proved()
        self.tolerance = question.eps or tuning.FINEST_GAP
        self.waited = 0  # rounds that the last question spent on making its answer exact

    @property
    def value(self) -> fmpq | None:
        return self.found.value if self.found else None

    @property
    def bound(self) -> fmpq | None:
        return self.proved.bound

    def offer(self, candidate: Candidate, *, replace: bool = False) -> None:
        if self.found and self.found.candidate is candidate:
            return
        value = to_fmpq(self.question.value(candidate.payoffs))
        if replace or not self.found or self.question.sense * (value - self.found.value) > 0:
            self.found = Scored(value, candidate)
            self.progress(self.value, self.bound)
        if self.question.relative and self.question.worst and value >= 0:
            raise not_positive(f"it is at most {rational_text(-value)}")

    def prove(self, bound: fmpq | None, cases: Sequence[Case]) -> None:
        """A finer table can give a slightly worse bound, and then the earlier proof stays."""
        if bound is None or self.bound is None or self.question.sense * (bound - self.bound) <= 0:
            self.proved = Proved(bound, cases)
        self.progress(self.value, self.bound)
        is_maximised = self.question.sense > 0 and not self.question.worst
        if self.question.relative and is_maximised and bound is not None and bound <= 0:
            raise not_positive(f"it is at most {rational_text(bound)}")

    def gap_allowed(self, lower: fmpq | None, upper: fmpq) -> fmpq:
        """How far apart value and bound may end."""
        allowed = self.question.eps
        if self.question.relative and self.question.worst:
            allowed *= max(-upper, ZERO)
        elif self.question.relative:
            allowed = allowed * upper if upper > 0 and (lower is None or lower > 0) else ZERO
        # Half is held back, to be spent on meeting the requirements outright.
        return allowed / (2 if self.question.has_requirements else 1) or tuning.FINEST_GAP

    def rounds(
        self,
        weights: Mapping[int, fmpq],
        window: Sequence[Limit],
        slack: fmpq,
        gap_allowed: Callable[[fmpq | None, fmpq], fmpq],
        is_maximin: bool = False,
    ) -> Iterator[Round]:
        """Maximise a weighted sum, over equilibria that meet the payoff bounds and `window`.

        Only on a continuum may the best miss a payoff bound by eps, or the window by `slack`.
        """
        method = self.method
        method.ask(Query(weights, lambda player: (*self._required(player), *window), is_maximin))
        count("queries")
        exact: Scored | None = None  # the best that keeps to all limits
        near: Scored | None = None  # the best that misses some, but not by much
        self.waited = 0
        while True:
            self._log_round()
            bound, proof = method.bound()
            if bound is None or not (exact or near):
                yield Round(bound, proof, None)
            if bound is None:
                return
            found, misses = method.probe()
            if found and not misses:
                exact = found if not exact or found.value > exact.value else exact
            elif found and method.is_open_ended and self._are_small(misses, window, slack):
                # Once the answer is good enough, later ones only have longer numbers.
                near = (
                    found if not near or (found.value >= near.value and not self.waited) else near
                )
            allowed = gap_allowed(best.value if (best := exact or near) else None, bound)
            enough = next((s for s in (exact, near) if s and bound - s.value <= allowed), None)
            if best := enough or best:
                yield Round(bound, proof, best.candidate)
            if enough:  # but a few more rounds may make it exact
                self.waited += method.is_open_ended
                can_close = bound != enough.value and method.gap_can_close()
                if self.waited > tuning.POLISHING_ROUNDS or (enough is exact and not can_close):
                    return
                if method.is_open_ended and self._are_negligible(misses):
                    self.waited = tuning.POLISHING_ROUNDS
                    return
                if enough is exact:
                    allowed = ZERO
            method.refine(allowed)

    def _log_round(self) -> None:
        count("rounds")
        if is_logged(DEBUG):
            value, bound = (x and self.question.shown(x) for x in (self.value, self.bound))
            log(progress_text(f"a round of {self.method.name}", value, bound), DEBUG)

    def _required(self, player: int) -> list[Limit]:
        sides = ((1, self.question.at_least), (-1, self.question.at_most))
        return [Limit(sign, levels[player]) for sign, levels in sides if player in levels]

    def _are_small(self, misses: Sequence[Miss], window: Sequence[Limit], slack: fmpq) -> bool:
        return all(
            by <= (min(slack, self.tolerance) if limit in window else self.tolerance)
            for limit, by in misses
        )

    def _are_negligible(self, misses: Sequence[Miss]) -> bool:
        """Then the limit is met at an irrational point, most likely, and waiting is in vain."""
        worst = max((miss.by for miss in misses), default=ZERO)
        return 0 < worst < min(self.tolerance**4, tuning.NEGLIGIBLE_MISS)


def progress_text(doing: str, value: fmpq | None, bound: fmpq | None) -> str:
    known = [(name, x) for name, x in (("best", value), ("bound", bound)) if x is not None]
    parts = [f"{name} {decimal_text(x, 10)}" for name, x in known]
    if value is not None and bound is not None:
        parts.append(f"gap {decimal_text(abs(bound - value), 2)}")
    return f"{doing}: {', '.join(parts)}" if parts else doing


def not_positive(evidence: str) -> InputError:
    return InputError(
        f"a relative guarantee needs an optimum that can be shown positive, but {evidence}. "
        "Use the additive guarantee: leave out `relative`, and eps is an absolute difference"
    )
