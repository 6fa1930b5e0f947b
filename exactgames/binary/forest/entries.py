"""The entries of a table of bounds, held in Python's integers.

The inner loops compare far more numbers than they keep. On plain numerators and denominators,
reduced only when they are stored, that is much faster than on flint's rationals. Denominators are
positive, so a/b > c/d is tested as a*d > c*b.

    Ratio   (numerator, denominator), and perhaps more
    Affine  (start, *rises, denominator): the function (start + rises . positions) / denominator,
            of positions in [0, 1]. With no axis, it is a Ratio
    Entry   an Affine along the own cell, for each end of the parent's cell
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import gcd, lcm
from typing import Any

from flint import fmpq

from exactgames.binary.boxes.cells import Cell

Ratio = tuple[int, int, *tuple[Any, ...]]
Affine = tuple[int, ...]
Entry = tuple[Affine, ...]
Row = Mapping[Cell, Entry]  # by own cell

NOTHING: Affine = (0, 1)


def joined(left: Affine, right: Affine) -> Affine:
    """The sum of two functions, over the axes of the one and then those of the other."""
    start, *rises, unit = left
    other_start, *other_rises, other_unit = right
    if unit == other_unit:
        return start + other_start, *rises, *other_rises, unit
    return (
        start * other_unit + other_start * unit,
        *[rise * other_unit for rise in rises],
        *[rise * unit for rise in other_rises],
        unit * other_unit,
    )


def side_through(ends: Sequence[Ratio], offset: tuple[int, int], bits: int, longest: int) -> Affine:
    """The function with these values less `offset`, in lowest terms. Long ones are rounded up."""
    shift, shift_unit = offset
    top, bottom = ends[0][:2]
    first = rounded_up(top * shift_unit - shift * bottom, bottom * shift_unit, bits, longest)
    if len(ends) == 1:
        return first
    top, bottom = ends[1][:2]
    last = rounded_up(top * shift_unit - shift * bottom, bottom * shift_unit, bits, longest)
    (start, start_unit), (stop, stop_unit) = first, last
    unit = lcm(start_unit, stop_unit)
    start *= unit // start_unit
    return start, stop * (unit // stop_unit) - start, unit


def rounded_up(top: int, bottom: int, bits: int, longest: int) -> tuple[int, int]:
    """In lowest terms, and to `bits` past the point if the denominator has over `longest` bits.

    A higher bound is still a bound. Where the loss matters, refinement raises the precision.
    """
    common = gcd(top, bottom)
    top, bottom = top // common, bottom // common
    if bottom.bit_length() <= longest:
        return top, bottom
    ceiling = -((-top << bits) // bottom)  # since // rounds down
    return rounded_up(ceiling, 1 << bits, bits, longest)


def ends_of(side: Affine) -> Sequence[tuple[int, int]]:
    """The value at each end of the own cell."""
    if len(side) == 2:
        value, unit = side
        return ((value, unit),)
    start, rise, unit = side
    return (start, unit), (start + rise, unit)


def corners(entry: Sequence[Affine]) -> list[fmpq]:
    """The bound at each corner, the parent's end first."""
    return [fmpq(*end) for side in entry for end in ends_of(side)]


def highest(row: Row, parent_end: int) -> tuple[int, int, Cell, int]:
    """The highest corner in a row: (numerator, denominator, cell, end). The first wins ties."""
    best = None
    best_top, best_bottom = -1, 0  # below every ratio
    for cell, entry in row.items():
        for end, (top, bottom) in enumerate(ends_of(entry[parent_end])):
            if top * best_bottom > best_top * bottom:
                best, best_top, best_bottom = (top, bottom, cell, end), top, bottom
    assert best is not None, "a row is never empty"
    return best


def top_of(row: Row, parent_end: int) -> fmpq:
    top, bottom, _, _ = highest(row, parent_end)
    return fmpq(top, bottom)
