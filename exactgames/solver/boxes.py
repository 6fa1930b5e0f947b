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
from typing import NamedTuple

from flint import fmpq

from exactgames.numbers.rational import ONE, ZERO
from exactgames.solver.cells import Cell, Cells, Kind, parts_of


class Limit(NamedTuple):
    """sign * (payoff - level) must be positive, or may also be zero if it is not strict."""

    sign: int
    level: fmpq
    strict: bool = False


class Vertex(NamedTuple):
    payoff: fmpq
    across: fmpq  # how far through the parent's cell
    positions: tuple[fmpq, ...]  # and through each of the children's cells that is an interval


class Corners(NamedTuple):
    """Action 0's payoff and the gain from action 1, as integers over `scale`."""

    payoffs: list[int]
    gains: list[int]
    scale: int


Mixture = Sequence[int]  # over a common mass: (mass, payoff, gain, position on each open axis...)


def whole_corners(zero: Sequence[fmpq], one: Sequence[fmpq]) -> Corners:
    scale = lcm(*[int(payoff.q) for payoff in (*zero, *one)])
    payoffs = [int((payoff * scale).p) for payoff in zero]
    gains = [int((payoff * scale).p) - base for payoff, base in zip(one, payoffs, strict=True)]
    return Corners(payoffs, gains, scale)


def _restrict(values: list[int], cell: Cell) -> list[int]:
    """Put the cell's ends in place of the last variable, which becomes the first."""
    lows, highs, scale = values[::2], values[1::2], cell.scale
    if scale == 1:
        return lows + highs if cell.is_open else highs if cell.numerators[0] else lows
    return [
        a * scale + (b - a) * end
        for end in cell.numerators
        for a, b in zip(lows, highs, strict=True)
    ]


def _restricted(corners: Corners, cell: Cell) -> Corners:
    payoffs, gains, scale = corners
    return Corners(_restrict(payoffs, cell), _restrict(gains, cell), scale * cell.scale)


@cache
def _unit_cube(size: int) -> list[tuple[int, ...]]:
    return list(product((0, 1), repeat=size.bit_length() - 1))


@cache
def _corner_places(size: int, parent_is_open: bool) -> list[tuple[fmpq, tuple[fmpq, ...]]]:
    places = [tuple(ONE if bit else ZERO for bit in bits) for bits in _unit_cube(size)]
    return [(p[0], p[1:]) if parent_is_open else (ZERO, p) for p in places]


def _clip(mixtures: list[Mixture], tests: Sequence[int], kind: Kind) -> list[Mixture]:
    """Vertices for the part of a polytope where a linear test has the sign that `kind` asks."""
    tested = list(zip(tests, mixtures, strict=True))
    return [mixture for test, mixture in tested if not test or test * kind > 0] + [
        [up * y - down * x for x, y in zip(above, below, strict=True)]
        for up, above in tested
        if up > 0
        for down, below in tested
        if down < 0
    ]


class Box:
    """A box on which the player's best response can be of a given kind."""

    __slots__ = ("_vertices", "above", "gains", "kind", "limits", "payoffs", "scale")

    def __init__(self, above: Cell, kind: Kind, corners: Corners) -> None:
        self.above, self.kind = above, kind
        self.payoffs, self.gains, self.scale = corners
        if kind == Kind.ONE:
            self.payoffs = [a + b for a, b in zip(self.payoffs, self.gains, strict=True)]
        self.limits: tuple[Limit, ...] = ()  # those that cut through the box
        self._vertices: list[Vertex] | None = None

    def admits(self, limits: Sequence[Limit]) -> bool:
        """Apply limits on the payoff. False if one of them cannot be met in the open box."""
        for limit in limits:
            margins = self._margins(limit, [(1, payoff) for payoff in self.payoffs])
            if max(margins) <= 0 and (limit.strict or any(margins)):
                return False
            if min(margins) <= 0:
                best = max(self._margins(limit, self._responding(range(len(margins)))))
                if best < 0 or (limit.strict and best == 0):
                    return False
                if min(margins) < 0:
                    self.limits += (limit,)
        return True

    def _margins(self, limit: Limit, mixtures: Iterable[Mixture]) -> list[int]:
        level, unit = limit.sign * int(limit.level.p) * self.scale, limit.sign * int(limit.level.q)
        return [mixture[1] * unit - mixture[0] * level for mixture in mixtures]

    def _responding(self, corners: Iterable[int]) -> list[Mixture]:
        cube = _unit_cube(len(self.gains))
        mixtures: list[Mixture] = [(1, self.payoffs[i], self.gains[i], *cube[i]) for i in corners]
        return _clip(mixtures, [mixture[2] for mixture in mixtures], self.kind)

    @property
    def vertices(self) -> list[Vertex]:
        if self._vertices is None:
            self._vertices = self.vertices_among(range(len(self.gains)))
        return self._vertices

    def vertices_among(self, corners: Sequence[int]) -> list[Vertex]:
        """The vertices that mix these corners only."""
        gains, kind, scale, is_open = self.gains, self.kind, self.scale, self.above.is_open
        if (
            not self.limits
            and (kind == Kind.ONE or max(gains) <= 0)
            and (kind == Kind.ZERO or min(gains) >= 0)
        ):
            places = _corner_places(len(gains), is_open)
            return [Vertex(fmpq(self.payoffs[i], scale), *places[i]) for i in corners]
        mixtures = self._responding(corners)
        for limit in self.limits:
            mixtures = _clip(mixtures, self._margins(limit, mixtures), Kind.ONE)
        vertices = []
        for mass, payoff, _, *place in mixtures:
            positions = [ONE if x == mass else fmpq(x, mass) if x else ZERO for x in place]
            across = positions.pop(0) if is_open else ZERO
            vertices.append(Vertex(fmpq(payoff, mass * scale), across, tuple(positions)))
        return vertices


class Boxes:
    """Finds a player's boxes, and remembers them while the parent's cells are cut finer."""

    __slots__ = ("_found", "_hopeless", "_restricted", "limits", "whole")

    def __init__(self, whole: Corners, limits: Sequence[Limit] = ()) -> None:
        self.whole, self.limits = whole, limits  # the parent is the first variable
        self._hopeless = any(
            a.level > b.level or (a.level == b.level and (a.strict or b.strict))
            for a, b in product(limits, repeat=2)
            if a.sign > b.sign
        )
        self._restricted: dict[Cells, Corners] = {(): whole}
        self._found: dict[tuple[Cells, Kind], tuple[Cells, list[Box]]] = {}

    def live(self, below: Cells, kind: Kind, above: Cells) -> list[Box]:
        """The boxes, one for each cell of the parent where `kind` is possible."""
        known_for, boxes = self._found.get((below, kind), (None, []))
        if known_for is above:
            return boxes
        if known_for is None:
            boxes = [] if self._hopeless else self._test(below, kind, above)
        else:
            boxes = [
                part
                for box in boxes
                for part in (
                    [box]
                    if box.above in above
                    else self._test(below, kind, parts_of(box.above, above))
                )
            ]
        self._found[below, kind] = above, boxes
        return boxes

    def _corners(self, below: Cells) -> Corners:
        if below not in self._restricted:
            self._restricted[below] = _restricted(self._corners(below[1:]), below[0])
        return self._restricted[below]

    def _test(self, below: Cells, kind: Kind, above: Cells) -> list[Box]:
        payoffs, gains, scale = self._corners(below)
        boxes = []
        for cell in above:
            signs = _restrict(gains, cell)
            # On an open box a sign is reached only if a corner has it, or if all corners are 0.
            if ((kind < 0 or max(signs) > 0) and (kind > 0 or min(signs) < 0)) or not any(signs):
                box = Box(cell, kind, Corners(_restrict(payoffs, cell), signs, scale * cell.scale))
                if not self.limits or box.admits(self.limits):
                    boxes.append(box)
        return boxes
