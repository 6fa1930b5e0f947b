"""One player on a box of its neighbours' cells: whether it can be there, and what it earns.

Payoff and gain are multilinear, so at any point of a box they are one and the same mixture of
their values at the corners. The mixtures that meet the player's conditions form a polytope. Its
vertices bound everything that can happen in the box, with an error of second order in its size.

A `Mixture` is a point of that polytope, in integers over a common denominator, its mass:

    (mass, *positions, across, payoff, gain)

`positions` say how far it is through each child's cell that is an interval, and `across` how far
through the parent's cell. Payoff and gain are also multiplied by the box's scale. Adding two such
tuples mixes them in proportion to their masses, so no division is ever needed.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import product
from operator import add, itemgetter

from exactgames.binary.boxes.cells import Cell, Cells, Kind, parts_of
from exactgames.binary.boxes.conditions import (
    Corners,
    can_keep_to,
    can_respond,
    margins_of,
    restrict,
)
from exactgames.games.terms import Limit, are_contradictory

Mixture = Sequence[int]
mass_across_payoff = itemgetter(0, -3, -2)  # far faster than unpacking with a star


@cache
def _corner_places(count: int, parent_is_open: bool) -> list[tuple[int, ...]]:
    """(mass, *positions, across) for each of `count` corners. The parent is their first axis."""
    cube = product((0, 1), repeat=count.bit_length() - 1)
    if parent_is_open:
        return [(1, *positions, across) for across, *positions in cube]
    return [(1, *positions, 0) for positions in cube]


def _clip(mixtures: list[Mixture], tests: Sequence[int], kind: int) -> list[Mixture]:
    """Vertices for the part of a polytope where a linear test has the sign that `kind` asks.

    They are among the old ones that pass, and the points where the test is 0 between two. If it
    is up > 0 at `above` and down < 0 at `below`, it is 0 at up * below - down * above.
    """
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


class LiveBox:
    """A box on which the player's best response can be of a given kind.

    `payoffs` and `gains` are its corners' values, as integers over `scale`.
    """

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
        for limit in limits:
            margins = margins_of(self.payoffs, self.scale, limit)
            if not can_keep_to(limit, margins, self.gains, self.kind):
                return False
            if min(margins) < 0:
                self.limits += (limit,)
        return True

    def vertices(self) -> list[Mixture]:
        if self._vertices is None:
            self._vertices = self.vertices_among(range(len(self.gains)))
        return self._vertices

    def vertices_among(self, corners: Sequence[int]) -> list[Mixture]:
        """The vertices that mix these corners only."""
        payoffs, gains = self.payoffs, self.gains
        places = _corner_places(len(gains), self.above.is_open)
        if len(gains) == 1:
            return [places[0] + (payoffs[0], gains[0])]
        mixtures: list[Mixture] = [places[i] + (payoffs[i], gains[i]) for i in corners]
        if min(gains) < 0 < max(gains):
            mixtures = _clip(mixtures, [gains[i] for i in corners], self.kind)
        for limit in self.limits:
            # A margin is linear in the payoff, and a mixture's payoff is multiplied by its mass.
            at_0, at_1 = margins_of((0, 1), self.scale, limit)
            parts = map(mass_across_payoff, mixtures)
            margins = [mass * at_0 + payoff * (at_1 - at_0) for mass, _, payoff in parts]
            mixtures = _clip(mixtures, margins, Kind.ONE)
        return mixtures


class BoxFinder:
    """Finds a player's live boxes, and remembers them while the parent's cells are cut finer.

    Throughout, `below` has a cell for each listed child, and `above` has cells of the parent.
    """

    __slots__ = ("_contradictory", "_found", "_restricted", "limits")

    def __init__(self, corners: Corners, limits: Sequence[Limit] = ()) -> None:
        self.limits = limits
        self._contradictory = are_contradictory(limits)
        # The corners' values with the last few children in given cells.
        self._restricted: dict[Cells, tuple[list[int], list[int], int]] = {(): corners}
        self._found: dict[tuple[Cells, Kind], tuple[Cells, list[LiveBox]]] = {}

    def live(self, below: Cells, kind: Kind, above: Cells) -> list[LiveBox]:
        """The boxes, one for each cell of the parent where `kind` is possible."""
        known_for, boxes = self._found.get((below, kind), (None, []))
        if known_for is above:
            return boxes
        if known_for is None:
            boxes = self.test(below, kind, above)
        else:  # every part of a dead box is dead, so only live ones that were cut need a test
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
            found = restrict(payoffs, cell), restrict(gains, cell), scale * cell.scale
            self._restricted[below] = found
        return found

    def test(self, below: Cells, kind: Kind, above: Cells) -> list[LiveBox]:
        """Like `live`, for any cells of the parent, but no box is remembered."""
        if self._contradictory:
            return []
        payoffs, gains, scale = self._corners(below)
        boxes = []
        for cell in above:
            signs = restrict(gains, cell)
            if can_respond(signs, kind):
                box = LiveBox(cell, kind, restrict(payoffs, cell), signs, scale * cell.scale)
                if not self.limits or box.admits(self.limits):
                    boxes.append(box)
        return boxes
