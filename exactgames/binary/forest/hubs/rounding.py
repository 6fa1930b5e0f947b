"""From a mixture of corners of different boxes to a place in one box, or else to a guess."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import attrgetter, itemgetter
from typing import NamedTuple

from flint import fmpq

from exactgames.binary.boxes.cells import Cell
from exactgames.binary.forest.hubs.bundles import Child
from exactgames.binary.forest.hubs.relaxation import Column, Mixture, Relaxation
from exactgames.numbers.rational import ONE, ZERO


class Rounded(NamedTuple):
    across: fmpq
    worth: fmpq
    places: Sequence[tuple[Cell, fmpq]]  # a cell and a strategy for each of the bundle's children
    is_live: bool  # those cells make a live box
    culprit: Child | None  # who should be split, since this is only a guess


def average(mixture: Mixture, measure: Callable[[Column], fmpq]) -> fmpq:
    return sum([share * measure(column) for share, column in mixture], ZERO)


def rounded(relaxation: Relaxation, mixture: Mixture, slope: fmpq, bound: fmpq | None) -> Rounded:
    """It is a guess unless its box is live, and it reaches the bound, if there is one."""

    def height(mixture: Mixture) -> fmpq:
        return average(mixture, lambda column: column.worth - slope * column.across)

    closer = _on_one_edge(relaxation, mixture)
    if closer and (bound is None or height(closer) >= height(mixture)):
        mixture = closer
    children, places, culprits = relaxation.bundle.children, [], []
    for at, child in enumerate(children):
        heaviest = max(mixture, key=itemgetter(0))[1].spots[at]
        cell = _covering(child, [column for _, column in mixture], at)
        if cell is None:
            culprits.append(child)
        elif len(mixture) > 1:
            mean = sum([share * column.spots[at].strategy for share, column in mixture], ZERO)
            heaviest = child.spot(cell, mean)
        places.append((heaviest.cell, heaviest.strategy))
    is_live = not culprits and _is_live(relaxation, mixture, places)
    if not culprits and (not is_live or (bound is not None and height(mixture) < bound)):
        pairs = sorted(zip(children, places, strict=True), key=lambda x: not x[1][0].is_open)
        culprits = [child for child, _ in pairs if len(child.choices) > 1]
    across, worth = (average(mixture, attrgetter(name)) for name in ("across", "worth"))
    return Rounded(across, worth, places, is_live, culprits[0] if culprits else None)


def _covering(child: Child, columns: Sequence[Column], at: int) -> Cell | None:
    """A cell that holds the child's strategy in each column, with an entry that is no lower."""
    spots = [column.spots[at] for column in columns]
    if all(spot.cell is spots[0].cell for spot in spots):
        return spots[0].cell
    for cell in child.choices:
        low, high = cell.span
        if all(low <= x <= high and child.spot(cell, x).bonus >= bonus for _, x, bonus in spots):
            return cell
    return None


def _on_one_edge(relaxation: Relaxation, mixture: Mixture) -> Mixture | None:
    """For two columns whose gains cancel. Change the first into the second, a child at a time, and
    the gain passes 0 at some step. The mixture of that step's ends is a true point of a box.
    """
    if len(mixture) != 2 or average(mixture, lambda column: column.rows[0]):
        return None
    (_, first), (_, last) = mixture
    if first.rows[0] * last.rows[0] >= 0:
        return None
    differing = [at for at, spot in enumerate(first.spots) if spot != last.spots[at]]
    low, high, before, after = 0, len(differing) + (first.across != last.across), first, last
    while high - low > 1:
        steps, spots = (low + high) // 2, list(first.spots)
        for at in differing[:steps]:
            spots[at] = last.spots[at]
        column = relaxation.column(first.across, spots)
        if column.rows[0] * first.rows[0] > 0:
            low, before = steps, column
        else:
            high, after = steps, column
    share = before.rows[0] / (before.rows[0] - after.rows[0])
    found = [(ONE - share, before), (share, after)] if share != ONE else [(ONE, after)]
    pairs = zip(before.rows, after.rows, strict=True)
    return found if all(a + (b - a) * share >= 0 for a, b in pairs) else None


def _is_live(relaxation: Relaxation, mixture: Mixture, places: Sequence[tuple[Cell, fmpq]]) -> bool:
    """The mixture meets the conditions in the box's closure, but perhaps only on its edge."""
    terms, columns = relaxation.terms, [column for _, column in mixture]
    by_row = list(zip(*[column.rows for column in columns], strict=True))
    gains, margins = by_row[: len(terms.signs)], by_row[len(terms.signs) :]
    if all(max(row) > 0 for row in gains) and all(min(row) > 0 for row in margins):
        return True
    box = relaxation.bundle.within({at: cell for at, (cell, _) in enumerate(places)})
    return Relaxation(box, terms).liveness.refutation is None
