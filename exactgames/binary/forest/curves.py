"""A second kind of bound: a subtree's value as an exact function along a curve of equilibria.

Corner bounds cannot follow large payoffs that nearly cancel along a curve. Where a box leaves one
degree of freedom, a *track*, the value is a rational function of the position in a cell, and is
handed up the tree as such. Only the top of the chain takes its maximum.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from exactgames.algebra.multilinear import evaluate
from exactgames.algebra.rational_functions import IDENTITY, RationalFunction, ratio
from exactgames.binary.boxes.cells import Cell, Cells, Kind
from exactgames.binary.boxes.conditions import best_response
from exactgames.binary.forest.boxes import LiveBox
from exactgames.binary.forest.entries import corners, top_of
from exactgames.binary.forest.nodes import Node
from exactgames.binary.forest.upper_lines import Line, Place, place_of, point_at
from exactgames.numbers.equations import real_roots
from exactgames.numbers.rational import ONE, ZERO
from exactgames.support import tuning


class Track(NamedTuple):
    """The value over the positions [low, high] on the box's first open axis, or in the own cell."""

    value: RationalFunction
    low: fmpq
    high: fmpq
    axes: list[RationalFunction]  # the position on each open axis of the box
    below: Cells


def _entry(child: Node, above: Cell, own: Cell) -> RationalFunction:
    table = child.table
    return table.curves.get((above, own)) or RationalFunction.line(corners(table.rows[above][own]))


def _is_track(own: Cell, box: LiveBox) -> bool:
    """Whether at most one variable is left: one axis, or two that an indifference ties."""
    gains = box.gains
    if box.limits or len(gains) > (1 if own.is_open else 4 if own.kind == Kind.MIXED else 2):
        return False
    # With two axes, the gain's slope along the second must have one sign, so that there is no pole.
    return len(gains) < 4 or (gains[0] - gains[1]) * (gains[2] - gains[3]) > 0


def _track(node: Node, own: Cell, below: Cells, box: LiveBox) -> Track:
    gains = [fmpq(gain) for gain in box.gains]
    axes = [IDENTITY][: len(gains) - 1]
    if len(gains) == 4:
        # Along the second axis the gain runs from `first` to `last`: it is 0 at their ratio below.
        first, last = RationalFunction.line(gains[::2]).top, RationalFunction.line(gains[1::2]).top
        axes.append(ratio(first, first - last))
    span = ZERO, ONE
    if axes:
        span, *_ = best_response(gains, own.kind).projected([span] * len(axes))
    payoffs = [
        RationalFunction.line([node.terms.weight * payoff / box.scale]) for payoff in box.payoffs
    ]
    value, positions = evaluate(payoffs, axes), iter(axes[box.above.is_open :])
    for child, cell in zip(node.listed, below, strict=True):
        bound = _entry(child, own, cell)
        value += bound.after(next(positions)) if cell.is_open else bound
    for child in node.unlisted:
        value += _unlisted(child, own)
    return Track(value, *span, axes, below)


def _unlisted(child: Node, above: Cell) -> RationalFunction:
    row = child.table.rows[above]
    cell, *others = row
    if not (others or cell.is_open):
        return _entry(child, above, cell)
    return RationalFunction.line([top_of(row, end) for end in range(len(above.ends))])


def follow_curves(
    node: Node, own: Cell, live: Iterable[tuple[Cells, LiveBox]], lines: Mapping[Cell, list[Line]]
) -> Iterator[tuple[Cell, RationalFunction | None, list[Line]]]:
    """For each cell of the parent where every box is a track: a curve, and a tighter bound."""
    bits = node.mesh.precision
    by_above: dict[Cell, list[tuple[Cells, LiveBox]]] = {}
    for below, box in live:
        by_above.setdefault(box.above, []).append((below, box))
    for above, boxes in by_above.items():
        if (above.is_open and own.is_open) or not all(_is_track(own, box) for _, box in boxes):
            continue
        (_, highest, _), *_ = lines[above]
        if not any(cell.is_open for cell in (above, own, *place_of(highest).below)):
            continue  # the corner bound is reached
        tracks = [_track(node, own, *pair) for pair in boxes]
        if not (above.is_open or own.is_open):
            yield above, None, [_top(tracks, bits)]
        elif _is_loose(lines[above], tracks) and (curve := _envelope(tracks)):
            if own.is_open and not node.is_listed:
                yield above, curve, [_top(tracks, bits)] * 2
            elif own.is_open and above.kind != Kind.MIXED:
                yield above, curve, _raised_chord(curve, lines[above], bits)
            else:
                yield above, curve, []


def _raised_chord(curve: RationalFunction, by_end: Sequence[Line], bits: int) -> list[Line]:
    """The curve's chord, raised until it covers the curve, if that is lower than the entry.

    A pure parent may have two open cells beside it, and then can use no curve. With this it still
    meets the error of one line, and not that of all the lines down the chain.
    """
    chord = [curve(ZERO), curve(ONE)]
    excess, _ = (curve - RationalFunction.line(chord)).peak(ZERO, ONE, bits)
    heights = [height + excess for height in chord]
    if sum(heights) >= sum(fmpq(*end[:2]) for (end,), _, _ in by_end):
        return []
    return [
        ([(int(height.p), int(height.q))], left, right)
        for height, (_, left, right) in zip(heights, by_end, strict=True)
    ]


def _is_loose(by_end: Sequence[Line], tracks: Sequence[Track]) -> bool:
    """Whether a curve would gain anything on the entry. Down a long chain the cells get so narrow
    that it would not, while each link would add to its degree.
    """
    entry = RationalFunction.line([fmpq(*end[:2]) for ends, _, _ in by_end for end in ends])
    middles = [(track, (track.low + track.high) / 2) for track in tracks if track.low != track.high]
    negligible = fmpq(1, 1 << tuning.FIRST_PRECISION)
    return all(entry(x) - track.value(x) > negligible for track, x in middles)


def _top(tracks: Sequence[Track], bits: int) -> Line:
    """A constant bound. For an open own cell, its point's `across` is the position in that cell."""
    peaks = [(*track.value.peak(track.low, track.high, bits), track) for track in tracks]
    level, place, track = max(peaks, key=lambda peak: peak[0])
    point = point_at(level, Place(place, track.below, [axis(place) for axis in track.axes]))
    return (point,), point, point


def _envelope(tracks: Sequence[Track]) -> RationalFunction | None:
    """The function of one track, if it has no pole in the cell and covers all the others."""
    for curve in [track.value for track in tracks if track.low != track.high][:3]:
        bits = max(
            part.numer().height_bits() + part.denom().bit_length()
            for part in (curve.top, curve.bottom)
        )
        is_too_long = curve.degree > tuning.CURVE_DEGREE or bits > tuning.CURVE_BITS
        if is_too_long or real_roots(curve.bottom, ZERO, ONE):
            continue
        if all((curve - other.value).is_nonnegative(other.low, other.high) for other in tracks):
            return curve
    return None


def integer_parts(curve: RationalFunction, bits: int = 8) -> list[list[str]]:
    """Integer coefficients, scaled so that the denominator is at least 1 on [0, 1]."""
    scale = fmpq(curve.top.denom().lcm(curve.bottom.denom()) * (1 if curve.bottom[0] > 0 else -1))
    while not RationalFunction(curve.bottom * scale - 1, IDENTITY.bottom).is_nonnegative(ZERO, ONE):
        scale, bits = scale * (1 << bits), 2 * bits
    return [[str(c) for c in (part * scale).coeffs()] for part in (curve.top, curve.bottom)]
