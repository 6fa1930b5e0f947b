"""The highest box of a bundle, by splitting the part with the highest bound again and again.

All parts at one depth are split at the same child. Then those that are alike can be merged, and the
proof is a short list of moves, each of which the checker makes on all parts at once.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Hashable, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from flint import fmpq

from exactgames.binary.forest.hubs.bundles import Bundle
from exactgames.binary.forest.hubs.relaxation import NO_MULTIPLIERS, PricedBound, Relaxation
from exactgames.binary.forest.hubs.rounding import Rounded, rounded
from exactgames.binary.forest.nodes import Move
from exactgames.numbers.rational import ZERO
from exactgames.support.budget import Deadline
from exactgames.support.log import count

PLAIN_MOVES: list[Move] = [("bound", NO_MULTIPLIERS)]  # those of a certificate that gives none


class Summit(NamedTuple):
    bound: fmpq  # on the worth less slope * across, in all live boxes
    bundle: Bundle  # the part that has this bound
    place: Rounded


class _Subproblem(NamedTuple):
    relaxation: Relaxation
    depth: int
    estimate: PricedBound
    place: Rounded | None  # None while its prices are those of the bundle that it came from


class HubSearch:
    """With the slope None there is nothing to maximise, and any live box will do."""

    def __init__(self, whole: Relaxation, slope: fmpq | None, deadline: Deadline) -> None:
        self._whole, self._slope, self._deadline = whole, slope, deadline
        self._order: list[int] = []  # the axis that is split at each depth
        self._queue: list[tuple[fmpq, int, int, _Subproblem]] = []
        self._numbers = itertools.count()
        self._heights: dict[tuple[int, Hashable], fmpq] = {}
        self._refutations: dict[int, list[Sequence[fmpq]]] = defaultdict(list)  # by depth

    def run(self, effort: int) -> Summit | None:
        """None if no box is live. After `effort` splits, the place may be a guess."""
        self._examine(self._whole, 0)
        while self._queue:
            self._deadline.check()
            relaxation, depth, estimate, place = part = self._queue[0][-1]
            if place and (place.culprit is None or effort <= 0):
                return Summit(estimate.bound, relaxation.bundle, place)
            heappop(self._queue)
            if place and place.culprit:
                self._order += [place.culprit.axis] * (depth == len(self._order))
                count("bundles split")
                self._split(part)
                effort -= 1
            else:
                self._examine(relaxation, depth)
        return None

    def _examine(self, relaxation: Relaxation, depth: int) -> None:
        """Give it its own prices and a place, or a refutation, which is sought only in doubt."""
        if self._slope is None:
            bound = None
            estimate = PricedBound(ZERO, relaxation.terms.free, relaxation.any_mixture())
        else:
            estimate = relaxation.best_estimate(self._slope)
            bound = estimate.bound
        if not relaxation.is_known_dead:
            place = rounded(relaxation, estimate.mixture, self._slope or ZERO, bound)
            if place.is_live or relaxation.liveness.refutation is None:
                self._push(_Subproblem(relaxation, depth, estimate, place))
                return
        self._refutations[depth].append(relaxation.liveness.refutation or ())

    def _split(self, part: _Subproblem) -> None:
        terms, depth = part.relaxation.terms, part.depth + 1
        for bundle in part.relaxation.bundle.split(self._order[part.depth]):
            if terms.is_compact:
                weight = None if terms.limits else terms.weight
                key, height = bundle.likeness(self._order[:depth], weight)
                if (depth, key) in self._heights and self._heights[depth, key] >= height:
                    continue
                self._heights[depth, key] = height
            relaxation, estimate = Relaxation(bundle, terms), part.estimate
            if self._slope is not None:
                estimate = relaxation.estimate_at(estimate.prices, self._slope)
            self._push(_Subproblem(relaxation, depth, estimate, None))

    def _push(self, part: _Subproblem) -> None:
        """Among equals the deepest and the latest go first, so that a box is soon reached."""
        heappush(self._queue, (-part.estimate.bound, -part.depth, -next(self._numbers), part))

    def moves(self) -> list[Move]:
        """They prove the last result of `run`."""
        closing: dict[int, list[Move]] = defaultdict(list)
        multipliers = self._whole.terms.multipliers
        for *_, part in sorted(self._queue, reverse=True):
            closing[part.depth].append(("bound", multipliers(part.estimate.prices)))
        for depth, refutations in self._refutations.items():
            closing[depth] += [("refute", multipliers(prices)) for prices in refutations]
        moves: list[Move] = []
        for depth in range(len(self._order) + 1):
            moves += dict.fromkeys(closing[depth])
            moves += [("split", axis) for axis in self._order[depth : depth + 1]]
        return moves
