"""Closed unions of rectangles in the unit square, held as slices along the first axis."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from exactgames.algebra.intervals import EVERYTHING, Interval, Intervals, covers, distinct
from exactgames.numbers.exact import Exact
from exactgames.numbers.rational import ONE, ZERO


@dataclass(frozen=True, slots=True)
class Relation:
    """`cuts` run from 0 to 1. Cell 2i is cuts[i], and cell 2i + 1 is the open gap after it.

    `slices[cell]` holds the second coordinates that go with each point of the cell. The set is
    closed, so a cut's slice holds those beside it. No cut is needless, so equal sets are equal.
    """

    cuts: list[Exact]
    slices: list[Intervals]

    @staticmethod
    def of(cuts: Sequence[Exact], slices: Sequence[Intervals]) -> Relation:
        """Drop the cuts at which nothing changes."""
        kept_cuts, kept_slices = [cuts[0]], [slices[0]]
        for i in range(1, len(cuts)):
            if i == len(cuts) - 1 or not slices[2 * i - 1] == slices[2 * i] == slices[2 * i + 1]:
                kept_cuts.append(cuts[i])
                kept_slices += slices[2 * i - 1 : 2 * i + 1]
        return Relation(kept_cuts, kept_slices)

    @staticmethod
    def strips(first: Intervals) -> Relation:
        """Every pair whose first coordinate lies in `first`."""
        return Relation([ZERO, ONE], [first] * 3).transposed() if first != EVERYTHING else SQUARE

    def at(self, x: Exact) -> Intervals:
        position = bisect_left(self.cuts, x)
        return self.slices[2 * position - (self.cuts[position] != x)]

    def domain(self) -> Intervals:
        """The first coordinates that occur."""
        mask = sum(1 << cell for cell, found in enumerate(self.slices) if found)
        return tuple((self.cuts[first], self.cuts[last]) for first, last in _runs(mask))

    def restricted(self, first: Intervals) -> Relation:
        """The pairs whose first coordinate lies in `first`."""
        cuts, cells = overlay([self, Relation.strips(first)])
        return Relation.of(cuts, [found if allowed else () for found, allowed in cells])

    def transposed(self) -> Relation:
        cuts = distinct([ZERO, ONE, *(x for found in self.slices for i in found for x in i)])
        # For each new cell, as bits, the old cells that enter or leave the set there.
        changes = [0] * (2 * len(cuts))
        for cell, found in enumerate(self.slices):
            for low, high in found:
                changes[2 * bisect_left(cuts, low)] ^= 1 << cell
                changes[2 * bisect_left(cuts, high) + 1] ^= 1 << cell
        shared: dict[tuple[int, int], Interval] = {}  # so that caches can go by identity
        slices: list[Intervals] = []
        mask, found = 0, ()
        for change in changes[:-1]:
            if change:
                mask ^= change
                found = tuple(
                    shared.setdefault(run, (self.cuts[run[0]], self.cuts[run[1]]))
                    for run in _runs(mask)
                )
            slices.append(found)
        return Relation(cuts, slices)

    def rectangles(self) -> list[tuple[Interval, Interval]]:
        """Each interval of each slice, stretched along the first axis as far as it fits.

        They cover the set, none lies in another, and they depend on the set alone.
        """
        found = []
        reached: dict[Interval, int] = {}
        for cell, intervals in enumerate(self.slices):
            for interval in intervals:
                if reached.get(interval, -1) < cell:
                    first, last = (
                        self._stretch(interval, cell, -1),
                        self._stretch(interval, cell, 1),
                    )
                    reached[interval] = last
                    found.append(((self.cuts[first // 2], self.cuts[last // 2]), interval))
        return found

    def _stretch(self, interval: Interval, cell: int, step: int) -> int:
        while 0 <= cell + step < len(self.slices) and covers(self.slices[cell + step], interval):
            cell += step
        return cell


SQUARE = Relation([ZERO, ONE], [EVERYTHING] * 3)


def _runs(mask: int) -> Iterator[tuple[int, int]]:
    """The first and last cut of each run of cells. In a closed set, runs begin and end at cuts."""
    edges = mask ^ (mask << 1)
    while edges:
        start = edges & -edges
        edges ^= start
        stop = edges & -edges
        edges ^= stop
        yield (start.bit_length() - 1) // 2, (stop.bit_length() - 1) // 2


def overlay(relations: Sequence[Relation]) -> tuple[list[Exact], list[tuple[Intervals, ...]]]:
    """The cuts of all the relations, and for each cell the slice of each."""
    cuts = distinct(cut for relation in relations for cut in relation.cuts)
    columns = []
    for relation in relations:
        column, cell = [], 0
        for cut in cuts[:-1]:
            cell += cell % 2 and relation.cuts[(cell + 1) // 2] == cut
            column += [relation.slices[cell], relation.slices[cell | 1]]
            cell |= 1
        columns.append([*column, relation.slices[-1]])
    return cuts, list(zip(*columns, strict=True))
