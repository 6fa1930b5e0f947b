"""One player on a box of its neighbours' cells: whether it can be there, and what it earns.

Payoff and gain are multilinear, so at any point of a box they are one and the same mixture of
their values at the corners. The mixtures that meet the player's conditions form a polytope. Its
vertices bound everything that can happen in the box, with an error of second order in its size.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import product
from math import lcm
from operator import add
from typing import NamedTuple

from flint import fmpq

from exactgames.solver.cells import Cell, Cells, Kind, parts_of


class Limit(NamedTuple):
    """sign * (payoff - level) must be positive, or may also be zero if it is not strict."""

    sign: int
    level: fmpq
    strict: bool = False


class Corners(NamedTuple):
    """Action 0's payoff and the gain from action 1, as integers over `scale`."""

    payoffs: list[int]
    gains: list[int]
    scale: int


# A mass, and over it: the position in each of the children's cells that is an interval, the
# position in the parent's cell, and the payoff and the gain times the box's scale.
Mixture = Sequence[int]


def whole_corners(zero: Sequence[fmpq], one: Sequence[fmpq]) -> Corners:
    scale = lcm(*[int(payoff.q) for payoff in (*zero, *one)])
    if scale > 1:
        zero, one = ([payoff * scale for payoff in table] for table in (zero, one))
    payoffs = [int(payoff.p) for payoff in zero]
    gains = [int(payoff.p) - base for payoff, base in zip(one, payoffs, strict=True)]
    return Corners(payoffs, gains, scale)


def _restrict(values: list[int], cell: Cell) -> list[int]:
    """Put the cell's ends in place of the last variable, which becomes the first."""
    scale = cell.scale
    if scale == 1:
        return values[::2] + values[1::2] if cell.is_open else values[cell.numerators[0] :: 2]
    pairs = range(0, len(values), 2)
    return [
        values[i] * (scale - end) + values[i + 1] * end for end in cell.numerators for i in pairs
    ]


@cache
def _places(size: int, parent_is_open: bool) -> list[tuple[int, ...]]:
    """How each corner's mixture starts."""
    cube = product((0, 1), repeat=size.bit_length() - 1)
    return [(1, *bits[1:], bits[0]) if parent_is_open else (1, *bits, 0) for bits in cube]


def _clip(mixtures: list[Mixture], tests: Sequence[int], kind: int) -> list[Mixture]:
    """Vertices for the part of a polytope where a linear test has the sign that `kind` asks."""
    vertices, tested = [], list(zip(tests, mixtures, strict=True))
    for test, mixture in tested:
        if not test or test * kind > 0:
            vertices.append(mixture)
    for up, above in tested:
        if up > 0:
            for down, below in tested:
                if down < 0:
                    vertices.append([up * below[i] - down * x for i, x in enumerate(above)])
    return vertices


class Box:
    """A box on which the player's best response can be of a given kind."""

    __slots__ = ("_vertices", "above", "gains", "kind", "limits", "payoffs", "scale")

    def __init__(
        self, above: Cell, kind: Kind, payoffs: list[int], gains: list[int], scale: int
    ) -> None:
        self.above, self.kind, self.gains, self.scale = above, kind, gains, scale
        self.payoffs: list[int] = list(map(add, payoffs, gains)) if kind > 0 else payoffs
        self.limits: tuple[Limit, ...] = ()  # those that cut through the box
        self._vertices: list[Mixture] | None = None

    def admits(self, limits: Sequence[Limit]) -> bool:
        """Apply limits on the payoff. False if one of them cannot be met in the open box."""
        corners: list[Mixture] = [(1, payoff, 0) for payoff in self.payoffs]
        for limit in limits:
            margins = self._margins(limit, corners)
            if max(margins) <= 0 and (limit.strict or any(margins)):
                return False
            if min(margins) <= 0:
                best = max(self._margins(limit, _clip(corners, self.gains, self.kind)))
                if best < 0 or (limit.strict and best == 0):
                    return False
                if min(margins) < 0:
                    self.limits += (limit,)
        return True

    def _margins(self, limit: Limit, mixtures: Iterable[Mixture]) -> list[int]:
        level, unit = limit.sign * int(limit.level.p) * self.scale, limit.sign * int(limit.level.q)
        return [mixture[-2] * unit - mixture[0] * level for mixture in mixtures]

    def vertices(self) -> list[Mixture]:
        if self._vertices is None:
            self._vertices = self.vertices_among(range(len(self.gains)))
        return self._vertices

    def vertices_among(self, corners: Sequence[int]) -> list[Mixture]:
        """The vertices that mix these corners only."""
        payoffs, gains = self.payoffs, self.gains
        places = _places(len(gains), self.above.is_open)
        if len(gains) == 1:
            return [places[0] + (payoffs[0], gains[0])]
        mixtures: list[Mixture] = [places[i] + (payoffs[i], gains[i]) for i in corners]
        if min(gains) < 0 < max(gains):
            mixtures = _clip(mixtures, [gains[i] for i in corners], self.kind)
        for limit in self.limits:
            mixtures = _clip(mixtures, self._margins(limit, mixtures), Kind.ONE)
        return mixtures


class Boxes:
    """Finds a player's boxes, and remembers them while the parent's cells are cut finer."""

    __slots__ = ("_found", "_hopeless", "_restricted", "limits", "whole")

    def __init__(self, whole: Corners, limits: Sequence[Limit] = ()) -> None:
        self.whole, self.limits = whole, limits  # the parent is the first variable
        self._hopeless = len(limits) > 1 and any(
            a.level > b.level or (a.level == b.level and (a.strict or b.strict))
            for a, b in product(limits, repeat=2)
            if a.sign > b.sign
        )
        self._restricted: dict[Cells, tuple[list[int], list[int], int]] = {(): whole}
        self._found: dict[tuple[Cells, Kind], tuple[Cells, list[Box]]] = {}

    def live(self, below: Cells, kind: Kind, above: Cells) -> list[Box]:
        """The boxes, one for each cell of the parent where `kind` is possible."""
        known_for, boxes = self._found.get((below, kind), (None, []))
        if known_for is above:
            return boxes
        if known_for is None:
            boxes = self.test(below, kind, above)
        else:
            boxes = [
                part
                for box in boxes
                for part in (
                    [box]
                    if box.above in above
                    else self.test(below, kind, parts_of(box.above, above))
                )
            ]
        self._found[below, kind] = above, boxes
        return boxes

    def _corners(self, below: Cells) -> tuple[list[int], list[int], int]:
        if (found := self._restricted.get(below)) is None:
            (payoffs, gains, scale), cell = self._corners(below[1:]), below[0]
            found = _restrict(payoffs, cell), _restrict(gains, cell), scale * cell.scale
            self._restricted[below] = found
        return found

    def test(self, below: Cells, kind: Kind, above: Cells) -> list[Box]:
        """Like `live`, for any cells of the parent, but nothing is remembered."""
        if self._hopeless:
            return []
        payoffs, gains, scale = self._corners(below)
        boxes = []
        for cell in above:
            signs = _restrict(gains, cell)
            # On an open box a sign is reached only if a corner has it, or if all corners are 0.
            if ((kind < 0 or max(signs) > 0) and (kind > 0 or min(signs) < 0)) or not any(signs):
                box = Box(cell, kind, _restrict(payoffs, cell), signs, scale * cell.scale)
                if not self.limits or box.admits(self.limits):
                    boxes.append(box)
        return boxes
