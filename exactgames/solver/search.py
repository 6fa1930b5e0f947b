"""Running the engine round by round, and keeping the best that is known at any moment."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from exactgames.errors import InputError
from exactgames.numbers.rational import ZERO, rational_text, to_fmpq, total
from exactgames.question import Question
from exactgames.solver.boxes import Limit
from exactgames.solver.engine import Engine, Proof

FINEST = fmpq(1, 10**30)  # where a search for an exact answer gives up on a continuum
_HAIR = fmpq(1, 10**24)
_PATIENCE = 8  # rounds spent on making an answer exact, once it is good enough

Progress = Callable[[fmpq | None, fmpq | None], None]  # called with the value and the bound


class Candidate(NamedTuple):
    """An exact equilibrium, in the game's order."""

    strategies: list[fmpq]
    payoffs: list[fmpq]


class Case(NamedTuple):
    """One case of a certificate's proof: equilibria whose least payoff is at most `up_to`."""

    up_to: fmpq | None
    proof: Proof
    apart: tuple[int, int] | None = None


class Round(NamedTuple):
    bound: fmpq | None  # None if nothing is feasible
    proof: Proof
    best: Candidate | None


class Scored(NamedTuple):
    value: fmpq
    candidate: Candidate


class Search:
    """Each of `found` and `proved` is replaced in one step, so an interrupt can strike anywhere."""

    def __init__(self, engine: Engine, question: Question, progress: Progress) -> None:
        self.engine, self.question, self.progress = engine, question, progress
        self.found: Scored | None = None
        self.proved: tuple[fmpq | None, Sequence[Case]] = None, ()  # cases alone: infeasible
        self.tolerance = question.eps or FINEST
        self.waited = 0  # rounds that the last question spent on making its answer exact

    @property
    def value(self) -> fmpq | None:
        return self.found.value if self.found else None

    @property
    def bound(self) -> fmpq | None:
        return self.proved[0]

    def offer(self, candidate: Candidate, *, replace: bool = False) -> None:
        if self.found and self.found.candidate is candidate:
            return
        value = to_fmpq(self.question.value(candidate.payoffs))
        if replace or not self.found or self.question.sense * (value - self.found.value) > 0:
            self.found = Scored(value, candidate)
            self.progress(self.value, self.bound)

    def prove(self, bound: fmpq | None, cases: Sequence[Case]) -> None:
        """A finer table can give a slightly worse bound, and then the earlier proof stays."""
        if bound is None or self.bound is None or self.question.sense * (bound - self.bound) <= 0:
            self.proved = bound, cases
        self.progress(self.value, self.bound)
        if self.question.relative and self.question.sense > 0 and bound is not None and bound <= 0:
            raise not_positive(f"it is at most {rational_text(bound)}")

    def gap_allowed(self, lower: fmpq | None, upper: fmpq) -> fmpq:
        """How far apart value and bound may end."""
        allowed = self.question.eps
        if self.question.relative:
            allowed = allowed * upper if upper > 0 and (lower is None or lower > 0) else ZERO
        # Half is held back, to be spent on meeting the requirements outright.
        return allowed / (2 if self.question.has_requirements else 1) or FINEST

    def rounds(
        self,
        weights: Mapping[int, fmpq],
        window: Sequence[Limit],
        slack: fmpq,
        gap_allowed: Callable[[fmpq | None, fmpq], fmpq],
    ) -> Iterator[Round]:
        """Maximise a weighted sum, over equilibria that meet the payoff bounds and `window`.

        Only on a continuum may the best miss a payoff bound by eps, or the window by `slack`.
        """
        engine = self.engine
        engine.ask(weights, lambda player: (*self._required(player), *window))
        exact: Scored | None = None
        near: Scored | None = None  # misses some limit, but not by much
        self.waited = 0
        while (bound := engine.sweep()) is not None:
            proof = engine.proof()
            if not (exact or near):
                yield Round(bound, proof, None)
            solved = engine.probe()
            far = [
                node for node, missed in engine.misses.items() if self._far(missed, window, slack)
            ]
            if solved and not far:
                found = Scored(
                    bound - total(engine.gaps.values()),
                    Candidate(engine.strategies(), list(engine.payoffs)),
                )
                if not engine.misses:
                    exact = found if not exact or found.value > exact.value else exact
                elif engine.saw_continuum and (not near or found.value >= near.value):
                    near = near if self.waited and near else found  # later ones are only longer
            allowed = gap_allowed(best.value if (best := exact or near) else None, bound)
            enough = next((s for s in (exact, near) if s and bound - s.value <= allowed), None)
            if best := enough or best:
                yield Round(bound, proof, best.candidate)
            if enough:
                self.waited += engine.saw_continuum
                closable = bound != enough.value and engine.gap_can_close()
                if self.waited > _PATIENCE or (enough is exact and not closable):
                    return
                if engine.saw_continuum and self._misses_by_a_hair(min(self.tolerance**4, _HAIR)):
                    self.waited = _PATIENCE
                    return
                if enough is exact:
                    allowed = ZERO
            engine.refine(allowed, engine.misses)
        yield Round(None, engine.proof(), None)

    def _required(self, player: int) -> list[Limit]:
        sides = ((1, self.question.at_least), (-1, self.question.at_most))
        return [Limit(sign, levels[player]) for sign, levels in sides if player in levels]

    def _misses_by_a_hair(self, hair: fmpq) -> bool:
        """Then the limit is met at an irrational point, most likely, and waiting is in vain."""
        misses = [by for missed in self.engine.misses.values() for _, by in missed]
        return bool(misses) and 0 < max(misses) < hair

    def _far(self, missed: list[tuple[Limit, fmpq]], window: Sequence[Limit], slack: fmpq) -> bool:
        return any(
            by > (min(slack, self.tolerance) if limit in window else self.tolerance)
            for limit, by in missed
        )


def not_positive(evidence: str) -> InputError:
    return InputError(
        f"a relative guarantee needs an optimum that can be shown positive, but {evidence}. "
        "Use the additive guarantee: leave out `relative`, and eps is an absolute difference"
    )
