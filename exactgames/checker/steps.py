"""One step of the induction: a player's table against its children's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import lcm
from typing import NamedTuple

from .corners import Kind, can_be_positive, can_respond, has_multiplier, where_responding
from .curves import holds_on_track, line, plus
from .reading import Player, Rational, Rejected, quote
from .tables import Entry, Ratio, Table, ends, free_table, highest

_REMEMBERED = 10_000  # choices of the children's cells; more would only fill the memory


class Limit(NamedTuple):
    """sign * (payoff - level) must be positive, or may also be zero if it is not strict."""

    sign: int
    level: Rational
    strict: bool


class Box(NamedTuple):
    """Integers for each corner, of which `scales` are the denominators."""

    payoffs: list[int]
    gains: list[int]
    scales: list[int]
    margins: Sequence[list[int]] = ()  # over the limits that cut through the box


def _mix(values: list[int], points: Sequence[Ratio]) -> list[int]:
    """Put each point in turn in place of the last variable, which becomes the first."""
    evens = range(0, len(values), 2)
    return [(q - p) * values[i] + p * values[i + 1] for p, q in points for i in evens]


def _restrict(box: Box, points: Sequence[Ratio]) -> Box:
    scales = [q * scale for _, q in points for scale in box.scales[::2]]
    return Box(_mix(box.payoffs, points), _mix(box.gains, points), scales)


def _add(a: Ratio, b: Ratio) -> Ratio:
    return (a[0] + b[0], a[1]) if a[1] == b[1] else (a[0] * b[1] + b[0] * a[1], a[1] * b[1])


class Step:
    def __init__(
        self, player: Player, table: Table, weight: Rational, limits: Sequence[Limit]
    ) -> None:
        self.table, self.weight, self.limits = table, weight, limits
        names = [name for name in player.neighbors if name != table.parent]
        self.listed = [table.children.get(name) or free_table(name, table) for name in names]
        self.unlisted = [c for name, c in table.children.items() if name not in player.neighbors]
        # The payoffs as integers, over the parent and then the other neighbours.
        indices = [0]
        for name in reversed([table.parent, *names]):
            bit = 1 << player.neighbors[::-1].index(name) if name in player.neighbors else 0
            indices += [index + bit for index in indices]
        scale = lcm(*[payoff.denominator for row in player.payoffs for payoff in row])
        zero, one = ([int(row[index] * scale) for index in indices] for row in player.payoffs)
        gains = [b - a for a, b in zip(zero, one, strict=True)]
        self.restricted: dict[tuple[int, ...], Box] = {(): Box(zero, gains, [scale] * len(zero))}
        self.live: dict[tuple[tuple[int, ...], Kind], list[tuple[int, Box]]] = {}

    def verify(self, with_bounds: bool) -> None:
        """Every live box needs an entry, and that entry must cover it."""
        table, last = self.table, 2 * len(self.table.cuts) - 2
        for own in range(last + 1):
            if any(own not in child.rows for child in table.children.values()):
                continue  # by the invariant, no equilibrium has the player in this cell
            kind: Kind = "zero" if own == 0 else "one" if own == last else "mixed"
            bases = [(-table.offset.numerator, table.offset.denominator)] * len(ends(own))
            for child in self.unlisted:
                bases = [
                    _add(base, highest(child.rows[own], end)) for end, base in enumerate(bases)
                ]
            for cells in product(*[child.rows[own] for child in self.listed]):
                if (cells, kind) not in self.live:
                    if len(self.live) > _REMEMBERED:
                        self.live, self.restricted = {}, {(): self.restricted[()]}
                    self.live[cells, kind] = list(self._live_boxes(cells, kind))
                if not self.live[cells, kind]:
                    continue
                below = [self._sums(own, end, base, cells) for end, base in enumerate(bases)]
                for above, box in self.live[cells, kind]:
                    entry = table.rows.get(above, {}).get(own)
                    if entry is None:
                        raise self._rejected(above, own, "is missing")
                    if with_bounds and not (
                        self._covers(entry, below, box, kind)
                        or self._covers_track(above, own, cells, box, kind, with_curve=False)
                    ):
                        raise self._rejected(above, own, "is too low")
                    if (
                        with_bounds
                        and (above, own) in table.curves
                        and not self._covers_track(above, own, cells, box, kind, with_curve=True)
                    ):
                        raise self._rejected(above, own, "has a curve that is not shown to hold")

    def _box(self, cells: tuple[int, ...]) -> Box:
        """The last few neighbours restricted to these cells."""
        if cells not in self.restricted:
            points = [self.listed[-len(cells)].cuts[end] for end in ends(cells[0])]
            self.restricted[cells] = _restrict(self._box(cells[1:]), points)
        return self.restricted[cells]

    def _live_boxes(self, cells: tuple[int, ...], kind: Kind) -> Iterator[tuple[int, Box]]:
        """The cells of the parent at which the player may respond so, and keep to its limits."""
        whole, cuts = self._box(cells), self.table.parent_cuts
        all_gains, size = _mix(whole.gains, cuts), len(whole.gains) // 2
        for above in range(2 * len(cuts) - 1):
            start, stop = above // 2, (above + 3) // 2
            gains = all_gains[start * size : stop * size]
            if not can_respond(gains, kind):
                continue
            payoffs = _mix(whole.payoffs, cuts[start:stop])
            if kind == "one":
                payoffs = [payoff + gain for payoff, gain in zip(payoffs, gains, strict=True)]
            scales = [q * scale for _, q in cuts[start:stop] for scale in whole.scales[::2]]
            margins = []
            for sign, level, strict in self.limits:
                p, q = level.numerator, level.denominator
                margin = [sign * (x * q - p * s) for x, s in zip(payoffs, scales, strict=True)]
                if min(margin) <= 0:
                    best = max(where_responding(margin, gains, kind))
                    if (
                        best < 0
                        or (strict and best == 0)
                        or not can_be_positive(margin, not strict)
                    ):
                        break
                    margins.append(margin)
            else:
                yield above, Box(payoffs, gains, scales, margins)

    def _sums(self, own: int, end: int, base: Ratio, cells: tuple[int, ...]) -> list[Ratio]:
        """The children's bounds added up, at each corner of their cells."""
        sums = [base]
        for child, cell in zip(self.listed, cells, strict=True):
            sums = [
                _add(partial, bound) for partial in sums for bound in child.rows[own][cell][end]
            ]
        return sums

    def _covers(self, entry: Entry, below: list[list[Ratio]], box: Box, kind: Kind) -> bool:
        """Whether the corners show that the entry is >= weight * payoff + the children's bounds."""
        p, q = self.weight.numerator, self.weight.denominator
        for end, sums in enumerate(below):
            rests = [
                (side[end][0] * d - c * side[end][1], side[end][1] * d)
                for side in entry
                for c, d in sums
            ]
            slacks = [
                top * q * scale - p * payoff * bottom
                for (top, bottom), payoff, scale in zip(rests, box.payoffs, box.scales, strict=True)
            ]
            if min(slacks) >= 0:
                continue
            gains, *tests = (
                [value * bottom for value, (_, bottom) in zip(values, rests, strict=True)]
                for values in (box.gains, *box.margins)
            )
            if not has_multiplier(slacks, gains, kind):
                mixed = where_responding(slacks, gains, kind) if tests else []
                if not any(
                    has_multiplier(mixed, where_responding(t, gains, kind), "one") for t in tests
                ):
                    return False
        return True

    def _covers_track(
        self, above: int, own: int, cells: tuple[int, ...], box: Box, kind: Kind, with_curve: bool
    ) -> bool:
        """The same inequality between functions of one variable, with the children's curves."""
        if own % 2 and len(box.gains) > 1:
            return False
        target = self.table.function(above, own, with_curve)
        terms = [plus(target, line([self.table.offset]))]  # first the parent's axis, or the own
        for child, cell in zip(self.listed, cells, strict=True):
            if cell % 2:
                terms.append(line([0]))
            axis = -1 if cell % 2 else 0
            terms[axis] = plus(terms[axis], child.function(own, cell, True), -1)
        for child in self.unlisted:
            cell, *others = row = child.rows[own]
            bound = line([Fraction(*highest(row, end)) for end in range(len(ends(own)))])
            if not others and cell % 2 == 0:
                bound = child.function(own, cell, True)
            terms[0] = plus(terms[0], bound, -1)
        if len(terms) > 1 and above % 2 == 0:  # the first term is a constant, with no axis
            terms[:2] = [plus(terms[0], terms[1])]
        corners, gains = (
            [
                factor * Fraction(value, scale)
                for value, scale in zip(values, box.scales, strict=True)
            ]
            for factor, values in ((-self.weight, box.payoffs), (1, box.gains))
        )
        return holds_on_track(corners, terms, gains, kind)

    def _rejected(self, above: int, own: int, fault: str) -> Rejected:
        name = quote(self.table.name)
        return Rejected(f"in the table of {name}, the entry for cells {above}, {own} {fault}")
