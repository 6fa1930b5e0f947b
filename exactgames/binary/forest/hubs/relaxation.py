"""The bound on a bundle, by the best mixture of its corners that meets the hub's conditions.

The corners are far too many to list. So the program starts with a few *columns*, and its
multipliers turn the conditions into prices. The corner that is best at those prices is a peak of
the payoff, and joins the program, until none would improve it. Any prices give a valid bound.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from operator import attrgetter, mul
from typing import NamedTuple

from flint import fmpq

from exactgames.algebra.simplex import best_rational_mixture
from exactgames.binary.boxes.cells import Kind
from exactgames.binary.forest.hubs.bundles import Bundle, Child, Face, Frontier, Spot
from exactgames.games.terms import Limit
from exactgames.numbers.rational import HALF, ONE, ZERO

Multipliers = tuple[fmpq, fmpq, fmpq]  # of the gain, and of the lower and the upper limit
NO_MULTIPLIERS = ZERO, ZERO, ZERO


class Column(NamedTuple):
    """A point in the closure of one box."""

    across: fmpq  # how far through the parent's cell
    spots: Sequence[Spot]
    worth: fmpq  # the weighted payoff and the children's entries
    rows: Sequence[fmpq]  # each must be at least 0; the gain's come first
    is_inside: bool = False  # it is the middle of its box


Mixture = Sequence[tuple[fmpq, Column]]  # with shares


class CellTerms:
    """What is asked of the hub in one of its own cells."""

    def __init__(self, kind: Kind, weight: fmpq, limits: Sequence[Limit], is_compact: bool) -> None:
        self.weight, self.limits, self.is_compact = weight, limits, is_compact
        self.signs = [int(kind)] if kind else [1, -1]  # sign * gain must be at least 0
        self.strict = [False] * len(self.signs) + [limit.strict for limit in limits]  # by row
        self.free = [ZERO] * len(self.strict)  # prices
        self._constants = self.rows(ZERO, ZERO)

    def rows(self, payoff: fmpq, gain: fmpq) -> list[fmpq]:
        margins = [limit.sign * (payoff - limit.level) for limit in self.limits]
        return [sign * gain for sign in self.signs] + margins

    def are_met(self, rows: Sequence[fmpq]) -> bool:
        return all(x > 0 if strict else x >= 0 for x, strict in zip(rows, self.strict, strict=True))

    def multipliers(self, prices: Sequence[fmpq]) -> Multipliers:
        """As the certificate has them."""
        of_limits = zip(self.limits, prices[len(self.signs) :], strict=True)
        by_sign = {limit.sign: price for limit, price in of_limits}
        return sum(map(mul, self.signs, prices), ZERO), by_sign.get(1, ZERO), by_sign.get(-1, ZERO)

    def factors(self, prices: Sequence[fmpq]) -> tuple[fmpq, fmpq, fmpq]:
        """The priced rows add up to these multiples of the payoff, of the gain and of 1."""
        of_gain, lower, upper = self.multipliers(prices)
        return lower - upper, of_gain, sum(map(mul, prices, self._constants), ZERO)


class Liveness(NamedTuple):
    """Neither is known if a peak was too high to refute the bundle, and led to no better column."""

    mixture: Mixture = ()  # that meets the conditions, and has a share inside a box
    refutation: Sequence[fmpq] | None = None  # prices


class PricedBound(NamedTuple):
    bound: fmpq  # on the worth, less slope * across
    prices: Sequence[fmpq]
    mixture: Mixture


class Relaxation:
    """One bundle's programs. They share their columns."""

    def __init__(self, bundle: Bundle, terms: CellTerms) -> None:
        self.bundle, self.terms = bundle, terms
        self._columns: list[Column] = []

    def column(self, across: fmpq, spots: Sequence[Spot], is_inside: bool = False) -> Column:
        point, (payoff, gain) = [spot.strategy for spot in spots], self._face(across)
        earned = payoff.at(point)
        worth = sum([spot.bonus for spot in spots], self.bundle.bonus + self.terms.weight * earned)
        return Column(across, spots, worth, self.terms.rows(earned, gain.at(point)), is_inside)

    def _face(self, across: fmpq) -> Face:
        """At an end of the parent's cell, or else at its middle."""
        first, last = self.bundle.faces[0], self.bundle.faces[-1]
        if first is last or across in (ZERO, ONE):
            return last if across else first
        return self._halfway

    @cached_property
    def _halfway(self) -> Face:
        return Face(
            *(low.combined(HALF, high, HALF) for low, high in zip(*self.bundle.faces, strict=True))
        )

    def _peak(
        self, across: fmpq, factors: Sequence[fmpq], frontier_of: Callable[[Child], Frontier]
    ) -> tuple[fmpq, list[Spot]]:
        (of_payoff, of_gain, constant), (payoff, gain) = factors, self._face(across)
        frontiers = list(map(frontier_of, self.bundle.children))
        function = payoff.combined(of_payoff, gain, of_gain)
        bound, corners = function.highest([frontier.hull for frontier in frontiers])
        return bound + constant, [o.spots[at] for o, at in zip(frontiers, corners, strict=True)]

    def _peaks(
        self, factors: Sequence[fmpq], frontier_of: Callable[[Child], Frontier]
    ) -> list[tuple[fmpq, Column]]:
        """One for each face."""
        ends = (ZERO, ONE)[: len(self.bundle.faces)]
        found = ((across, *self._peak(across, factors, frontier_of)) for across in ends)
        return [(bound, self.column(across, spots)) for across, bound, spots in found]

    def _middle(self, factors: Sequence[fmpq]) -> tuple[fmpq, Column]:
        across = HALF if len(self.bundle.faces) > 1 else ZERO
        bound, spots = self._peak(across, factors, attrgetter("middles"))
        return bound, self.column(across, spots, is_inside=True)

    @cached_property
    def liveness(self) -> Liveness:
        """The program puts as much as it can on the middles of boxes. If that is nothing, then its
        prices make every corner at most 0, and every middle below 0: a refutation.
        """
        terms = self.terms
        _, middle = self._middle(NO_MULTIPLIERS)
        self._columns.append(middle)
        if terms.are_met(middle.rows):
            return Liveness([(ONE, middle)])
        # The row that fails worst often refutes the bundle by itself.
        numbers = range(len(middle.rows))
        worst = min(numbers, key=lambda row: (middle.rows[row], not terms.strict[row]))
        prices: Sequence[fmpq] = [fmpq(int(row == worst)) for row in numbers]
        while (new := self._against(prices)) is not None:
            if not new:
                return Liveness()
            columns = self._columns = self._columns + new
            # A middle stands for a step inside, which must leave room at each strict limit.
            rows = [
                [column.rows[row] - int(strict and column.is_inside) for column in columns]
                for row, strict in enumerate(terms.strict)
            ]
            inside, shares, prices = best_rational_mixture(
                [fmpq(int(c.is_inside)) for c in columns], rows
            )
            if inside:
                return Liveness([(share, columns[at]) for at, share in shares.items()])
        return Liveness(refutation=prices)

    @property
    def is_known_dead(self) -> bool:
        """Without looking for a refutation, unless that has been done."""
        return "liveness" in vars(self) and self.liveness.refutation is not None

    def any_mixture(self) -> Mixture:
        """One that meets the conditions, if any is known."""
        return self.liveness.mixture or [(ONE, self._columns[0])]

    def _against(self, prices: Sequence[fmpq]) -> list[Column] | None:
        """New columns that keep these prices from refuting the bundle. None if they do refute."""
        factors = self.terms.factors(prices)
        peaks = self._peaks(factors, attrgetter("outermost"))
        highest = max(bound for bound, _ in peaks)
        if highest < 0 or (not highest and any(map(mul, prices, self.terms.strict))):
            return None
        if highest > 0:
            return [column for _, column in peaks if _priced(column, prices) > 0]
        bound, middle = self._middle(factors)
        return None if bound < 0 else [middle] * (not _priced(middle, prices))

    def priced(self, prices: Sequence[fmpq]) -> list[tuple[fmpq, Column]]:
        """At each face, a bound on the worth and the priced rows, and a column near it."""
        if not any(prices):
            return self._unpriced
        return self._priced_afresh(prices)

    @cached_property
    def _unpriced(self) -> list[tuple[fmpq, Column]]:
        peaks = self._priced_afresh(self.terms.free)
        self._columns += [column for _, column in peaks]
        return peaks

    def _priced_afresh(self, prices: Sequence[fmpq]) -> list[tuple[fmpq, Column]]:
        of_payoff, of_gain, constant = self.terms.factors(prices)
        factors = of_payoff + self.terms.weight, of_gain, constant + self.bundle.bonus
        return self._peaks(factors, attrgetter("best"))

    def estimate_at(self, prices: Sequence[fmpq], slope: fmpq) -> PricedBound:
        """Its mixture is the best column, which may well miss the conditions."""
        tilted = [(bound - slope * column.across, column) for bound, column in self.priced(prices)]
        bound, column = max(tilted, key=lambda pair: pair[0])
        return PricedBound(bound, prices, [(ONE, column)])

    def best_estimate(self, slope: fmpq) -> PricedBound:
        """At the best prices. It is of no use if the bundle is refuted."""
        best = self.estimate_at(self.terms.free, slope)
        if min(best.mixture[0][1].rows) >= 0 or not self.liveness.mixture:
            return best
        while True:
            columns = self._columns
            value, shares, prices = best_rational_mixture(
                [column.worth - slope * column.across for column in columns],
                list(zip(*[column.rows for column in columns], strict=True)),
            )
            latest = self.estimate_at(prices, slope)
            best, ((_, new),) = latest if latest.bound < best.bound else best, latest.mixture
            if value is None or new.worth - slope * new.across + _priced(new, prices) <= value:
                return best._replace(mixture=[(share, columns[at]) for at, share in shares.items()])
            columns.append(new)


def _priced(column: Column, prices: Sequence[fmpq]) -> fmpq:
    return sum(map(mul, column.rows, prices), ZERO)
