"""An upper bound on a weighted sum of payoffs, over all equilibria within given payoff limits.

The invariant: at such an equilibrium, each table has an entry for the cells that hold its parent
and its player, and that entry, read bilinearly between its corners, is at least the weighted
payoffs less the offsets of the player and all below it. Each table is verified against its
children's, so the invariant follows by induction from the leaves.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import lcm, prod
from typing import NamedTuple

from .corners import Kind, can_be_positive, can_respond, has_multiplier, where_responding
from .profiles import total
from .reading import Game, Player, Rational, Rejected, quote
from .tables import Entry, Ratio, Table, ends


class Limit(NamedTuple):
    """sign * (payoff - level) must be positive, or may also be zero if it is not strict."""

    sign: int
    level: Rational
    strict: bool


class Box(NamedTuple):
    """At each corner: action 0's payoff and the gain from action 1, both times `scales`."""

    payoffs: list[int]
    gains: list[int]
    scales: list[int]


def proved_bound(
    game: Game,
    tables: Mapping[str, Table],
    weights: Mapping[str, Rational],
    limits: Mapping[str, Sequence[Limit]],
) -> Rational | None:
    """Verify the tables, and return their bound, or None if they leave no equilibrium."""
    terms: list[Rational] = []
    empty = any(not table.rows for table in tables.values())  # then only liveness matters
    for name, player in game.items():
        weight = weights.get(name, 0)
        if name in tables:
            if not _contradictory(limits[name]):
                _Step(player, tables[name], weight, limits[name]).verify(with_bounds=not empty)
            terms.append(tables[name].offset)
        elif weight:
            terms.append(max(weight * payoff for table in player.payoffs for payoff in table))
    if empty:
        return None
    roots = (table for table in tables.values() if table.parent is None)
    bound: Rational = total(terms + [Fraction(*_highest(root.rows[0], 0)) for root in roots])
    return bound


def work(game: Game, table: Table) -> int:
    """How many corners verifying this table can visit."""
    listed = [name for name in game[table.name].neighbors if name != table.parent]
    children = [table.children[name] for name in listed if name in table.children]
    corners: int = 4 ** (len(listed) - len(children)) * sum(
        prod(sum(1 + cell % 2 for cell in child.rows.get(own, ())) for child in children)
        for own in range(2 * len(table.cuts) - 1)
    )
    return (corners + len(table.cuts)) * 6 * len(table.parent_cuts)


def _contradictory(limits: Sequence[Limit]) -> bool:
    return any(
        low.level > high.level or (low.level == high.level and (low.strict or high.strict))
        for low, high in product(limits, repeat=2)
        if low.sign > high.sign
    )


def _highest(row: Mapping[int, Entry], end: int) -> Ratio:
    """The highest corner in a row, at one end of the parent's cell."""
    best, *others = (corner for entry in row.values() for corner in entry[end])
    for top, bottom in others:
        if top * best[1] > best[0] * bottom:
            best = top, bottom
    return best


def _plus(a: Ratio, b: Ratio) -> Ratio:
    return (a[0] + b[0], a[1]) if a[1] == b[1] else (a[0] * b[1] + b[0] * a[1], a[1] * b[1])


def _restrict(box: Box, points: Sequence[Ratio]) -> Box:
    """Put each point in turn in place of the last variable, which becomes the first."""
    payoffs, gains = (
        [(q - p) * a + p * b for p, q in points for a, b in zip(v[::2], v[1::2], strict=True)]
        for v in (box.payoffs, box.gains)
    )
    return Box(payoffs, gains, [q * scale for _, q in points for scale in box.scales[::2]])


class _Step:
    """One step of the induction: a player's table against its children's."""

    def __init__(
        self, player: Player, table: Table, weight: Rational, limits: Sequence[Limit]
    ) -> None:
        self.table, self.weight, self.limits = table, weight, limits
        self.listed = [name for name in player.neighbors if name != table.parent]
        self.unlisted = [c for name, c in table.children.items() if name not in player.neighbors]
        self.whole = self._whole_box(player)
        self.boxes: dict[tuple[int, ...], list[Box]] = {}

    def _whole_box(self, player: Player) -> Box:
        """The payoffs as integers, over the parent and then the other neighbours."""
        indices = [0]
        for name in reversed([self.table.parent, *self.listed]):
            bit = 1 << player.neighbors[::-1].index(name) if name in player.neighbors else 0
            indices += [index + bit for index in indices]
        scale = lcm(*(payoff.denominator for table in player.payoffs for payoff in table))
        zero, one = ([int(table[i] * scale) for i in indices] for table in player.payoffs)
        return Box(zero, [b - a for a, b in zip(zero, one, strict=True)], [scale] * len(indices))

    def _boxes(self, cells: tuple[int, ...]) -> list[Box]:
        """For the neighbours in these cells, a box for each cell of the parent."""
        if cells not in self.boxes:
            box = self.whole
            for name, cell in zip(reversed(self.listed), reversed(cells), strict=True):
                child = self.table.children.get(name)
                box = _restrict(box, [(child.cuts if child else _FREE_CUTS)[i] for i in ends(cell)])
            payoffs, gains, scales = _restrict(box, self.table.parent_cuts)
            size = len(gains) // len(self.table.parent_cuts)
            spans = (
                slice(cell // 2 * size, (cell + 3) // 2 * size)
                for cell in range(2 * len(self.table.parent_cuts) - 1)
            )
            self.boxes[cells] = [Box(payoffs[s], gains[s], scales[s]) for s in spans]
        return self.boxes[cells]

    def verify(self, with_bounds: bool) -> None:
        table, last = self.table, 2 * len(self.table.cuts) - 2
        for own in range(last + 1):
            if any(own not in child.rows for child in table.children.values()):
                continue  # by the invariant, no equilibrium has the player in this cell
            kind: Kind = "zero" if own == 0 else "one" if own == last else "mixed"
            bases = [(-table.offset.numerator, table.offset.denominator)] * len(ends(own))
            for child in self.unlisted:
                bases = [_plus(b, _highest(child.rows[own], end)) for end, b in enumerate(bases)]
            rows = [
                table.children[name].rows[own] if name in table.children else _FREE_ROW
                for name in self.listed
            ]
            for cells in product(*rows):
                entries = [row[cell] for row, cell in zip(rows, cells, strict=True)]
                below: list[list[Ratio]] = []
                for above, box in enumerate(self._boxes(cells)):
                    if can_respond(box.gains, kind):
                        if with_bounds and not below:
                            below = [_sums(base, entries, end) for end, base in enumerate(bases)]
                        self._verify_box(above, own, kind, box, below)

    def _verify_box(
        self, above: int, own: int, kind: Kind, box: Box, below: list[list[Ratio]]
    ) -> None:
        payoffs, gains, scales = box
        if kind == "one":
            payoffs = [payoff + gain for payoff, gain in zip(payoffs, gains, strict=True)]
        margins = []
        for sign, level, strict in self.limits:
            p, q = level.numerator, level.denominator
            margin = [sign * (x * q - p * s) for x, s in zip(payoffs, scales, strict=True)]
            if not can_be_positive(margin, or_zero=not strict):
                return
            if min(margin) <= 0:
                best = max(where_responding(margin, gains, kind))
                if best < 0 or (strict and best == 0):
                    return
                margins.append(margin)
        entry = self.table.rows.get(above, {}).get(own)
        if entry is None:
            raise self._rejected(above, own, "is missing")
        for end, sums in enumerate(below):
            if not self._covers([side[end] for side in entry], sums, payoffs, box, margins, kind):
                raise self._rejected(above, own, "is too low")

    def _covers(
        self,
        bounds: list[Ratio],
        sums: list[Ratio],
        payoffs: list[int],
        box: Box,
        margins: list[list[int]],
        kind: Kind,
    ) -> bool:
        """Whether bound >= weight * payoff + the children's bounds, where the player can be."""
        p, q = self.weight.numerator, self.weight.denominator
        differences = [(a * d - c * b, b * d) for a, b in bounds for c, d in sums]
        slacks = [
            top * q * scale - p * payoff * bottom
            for (top, bottom), payoff, scale in zip(differences, payoffs, box.scales, strict=True)
        ]
        if min(slacks) >= 0:
            return True
        gains, *tests = (
            [value * bottom for value, (_, bottom) in zip(values, differences, strict=True)]
            for values in (box.gains, *margins)
        )
        if has_multiplier(slacks, gains, kind):
            return True
        mixed = where_responding(slacks, gains, kind) if tests else []
        return any(has_multiplier(mixed, where_responding(t, gains, kind), "one") for t in tests)

    def _rejected(self, above: int, own: int, fault: str) -> Rejected:
        name = quote(self.table.name)
        return Rejected(f"in the table of {name}, the entry for cells {above}, {own} {fault}")


def _sums(base: Ratio, entries: Sequence[Entry], end: int) -> list[Ratio]:
    """The children's bounds added up, at each corner of their cells."""
    sums = [base]
    for entry in entries:
        sums = [_plus(partial, bound) for partial in sums for bound in entry[end]]
    return sums


# A neighbour that is neither the parent nor a child adds nothing, and may play anything.
_FREE_CUTS = [(0, 1), (1, 1)]
_FREE_ROW = {cell: [[(0, 1)] * len(ends(cell))] * 2 for cell in (0, 1, 2)}
