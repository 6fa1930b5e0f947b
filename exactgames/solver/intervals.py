"""Where one neighbour can be, given closed intervals for the others and the player's kind."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from exactgames.multilinear import corner_values
from exactgames.numbers.rational import ONE, ZERO
from exactgames.solver.cells import Kind

Span = tuple[fmpq, fmpq]


def project(gains: Sequence[fmpq], kind: Kind, spans: Sequence[Span], axis: int) -> list[Span]:
    """The closed pieces of `spans[axis]` at which the gain can have the sign that `kind` asks."""
    box = [span if span[0] != span[1] else span[:1] for span in spans]
    low, high = box[axis] = spans[axis]
    values = corner_values(gains, box)
    step = 1 << sum(len(side) - 1 for side in box[axis + 1 :])
    lines = [(values[i], values[i + step]) for i in range(len(values)) if not i & step]
    pieces = [(ZERO, ONE)]
    if kind != Kind.ZERO:
        pieces = _somewhere_nonnegative(lines)
    if kind != Kind.ONE:
        pieces = intersect(pieces, _somewhere_nonnegative([(-a, -b) for a, b in lines]))
    return [(low + (high - low) * start, low + (high - low) * stop) for start, stop in pieces]


def _somewhere_nonnegative(lines: Sequence[tuple[fmpq, fmpq]]) -> list[Span]:
    """The part of [0, 1] where one of these lines, given by their ends, is >= 0."""
    falling, rising = [], []
    for start, stop in lines:
        if start >= ZERO:
            if stop >= ZERO:
                return [(ZERO, ONE)]
            falling.append(start / (start - stop))
        elif stop >= ZERO:
            rising.append(start / (start - stop))
    pieces = [(ZERO, max(falling))] if falling else []
    pieces += [(min(rising), ONE)] if rising else []
    return [(ZERO, ONE)] if len(pieces) == 2 and pieces[0][1] >= pieces[1][0] else pieces


def intersect(left: Sequence[Span], right: Sequence[Span]) -> list[Span]:
    overlaps = ((max(a, c), min(b, d)) for a, b in left for c, d in right)
    return [(low, high) for low, high in overlaps if low <= high]


def clamp(point: fmpq, span: Span) -> fmpq:
    return min(max(point, span[0]), span[1])


def nearest(pieces: Sequence[Span], point: fmpq) -> Span:
    if len(pieces) == 1:
        return pieces[0]
    return min(pieces, key=lambda piece: abs(clamp(point, piece) - point))
