"""A hub's entries for one of its own cells, and the moves that prove them."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from exactgames.binary.boxes.cells import Cell, Cells, Kind
from exactgames.binary.forest.entries import ends_of, top_of
from exactgames.binary.forest.hubs.bundles import Bundle, Child, Face
from exactgames.binary.forest.hubs.relaxation import CellTerms, Relaxation
from exactgames.binary.forest.hubs.search import PLAIN_MOVES, HubSearch, Summit
from exactgames.binary.forest.nodes import Guessed, Hub, Move, effort_in
from exactgames.binary.forest.upper_lines import Line, Place, Point, Points, point_at
from exactgames.games.terms import are_contradictory, tightest
from exactgames.numbers.rational import ZERO, total
from exactgames.support import tuning
from exactgames.support.budget import Deadline


class HubStep:
    def __init__(self, hub: Hub, own: Cell, steepest: int, deadline: Deadline) -> None:
        self._hub, self._own, self._steepest, self._deadline = hub, own, steepest, deadline
        weight, limits, _ = hub.terms
        self._terms = CellTerms(own.kind, weight, tightest(limits), hub.player.is_compact)
        self._effort = effort_in(own, hub.mesh.efforts)
        self.moves: dict[Cell, dict[int, list[Move]]] = {}  # by the parent's cell and the own end

    def lines(self, parent_cells: Cells) -> dict[Cell, list[Line]]:
        hub, found = self._hub, dict[Cell, list[Line]]()
        if are_contradictory(self._terms.limits):
            return found
        ends = len(self._own.ends)
        wholes = [self._whole(end) for end in range(1 if hub.terms.is_idle else ends)]
        for above in parent_cells:
            lines, self.moves[above] = [], {}
            for end, whole in enumerate(wholes):
                faces = whole.faces
                if hub.lists_parent:
                    faces = [faces[0].given({0: strategy}) for strategy in above.ends]
                line, moves = self._line(
                    Relaxation(whole._replace(faces=faces), self._terms), above
                )
                if line is None:
                    self.moves[above] = {0: moves}
                    break
                lines.append(line)
                if moves != PLAIN_MOVES and not hub.terms.is_idle:
                    self.moves[above][end] = moves
            else:
                found[above] = lines * (ends // len(wholes))
        return found

    def _whole(self, end: int) -> Bundle:
        """All boxes at one end of the own cell. Its one face has a listed parent too."""
        hub, own = self._hub, self._own
        bonuses = [top_of(child.table.rows[own], end) for child in hub.unlisted]
        children, settled, strategies = [], {}, {}
        for axis, child in enumerate(hub.listed):
            row = child.table.rows[own].items()
            choices = {cell: [fmpq(*bound) for bound in ends_of(entry[end])] for cell, entry in row}
            cell, *others = choices
            if others or cell.is_open:
                children.append(Child(axis, choices))
            else:
                settled[axis], strategies[axis + hub.lists_parent] = cell, cell.ends[0]
                bonuses += choices[cell]
        face = Face(hub.player.payoffs[own.kind == Kind.ONE], hub.gain)
        return Bundle([face.given(strategies)], children, settled, total(bonuses))

    def _line(self, whole: Relaxation, above: Cell) -> tuple[Line | None, list[Move]]:
        """Find the live points that lie furthest to each side, and fit a line to them. While a
        search with that line's slope finds a point above it, fit it again.
        """
        is_idle, points = self._hub.terms.is_idle, Points()
        is_level = is_idle or len(whole.bundle.faces) == 1
        slopes = [ZERO] if is_level else [fmpq(sign * (1 + self._steepest)) for sign in (1, -1)]
        fitted: Line | None = None
        while True:
            slope = slopes.pop(0) if slopes else _heights(fitted)[1] - _heights(fitted)[0]
            search = HubSearch(whole, None if is_idle else slope, self._deadline)
            if (summit := search.run(self._effort)) is None:
                return None, search.moves()
            point = self._point(summit)
            if fitted and summit.bound <= _heights(fitted)[0]:
                return fitted, search.moves()
            is_news = (
                not fitted or summit.place.worth - slope * summit.place.across > _heights(fitted)[0]
            )
            if is_level or not is_news or len(points.inner) >= tuning.HUB_TILTS:
                ends = [summit.bound, summit.bound + slope][: len(above.ends)]
                return ([(int(x.p), int(x.q)) for x in ends], point, point), search.moves()
            points.inner.append(point)
            if not slopes:
                fitted = points.line(above, self._steepest)

    def _point(self, summit: Summit) -> Point:
        _, bundle, place = summit
        cells, positions = dict(bundle.settled), []
        for child, (cell, strategy) in zip(bundle.children, place.places, strict=True):
            cells[child.axis] = cell
            positions += [cell.position(strategy)] * cell.is_open
        below = (Guessed if place.culprit else tuple)(cells[axis] for axis in range(len(cells)))
        return point_at(place.worth, Place(place.across, below, positions))


def _heights(line: Line | None) -> Sequence[fmpq]:
    return [fmpq(*end[:2]) for end in line[0]] if line else ()
