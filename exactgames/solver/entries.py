"""The entries of a table of bounds, held in Python's integers.

The inner loops compare far more numbers than they keep. On plain numerators and denominators,
reduced only when they are stored, that is much faster than on flint's rationals.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import gcd
from typing import Any

from flint import fmpq

from exactgames.solver.cells import Cell

Ratio = tuple[int, int, *tuple[Any, ...]]  # a numerator and a positive denominator come first
Affine = tuple[int, ...]  # a denominator, the value at the low ends, and a rise along each axis
Entry = tuple[Affine, ...]  # at each end of the parent's cell, the bound along the own cell
Row = Mapping[Cell, Entry]  # by own cell

NOTHING: Affine = (1, 0)


def joined(a: Affine, b: Affine) -> Affine:
    """The sum of two functions, over the axes of the one and then those of the other."""
    p, q = a[0], b[0]
    if p == q:
        return p, a[1] + b[1], *a[2:], *b[2:]
    return p * q, a[1] * q + b[1] * p, *[x * q for x in a[2:]], *[x * p for x in b[2:]]


def side_through(ends: Sequence[Ratio], offset: Ratio, bits: int, longest: int) -> Affine:
    """The function with these values less `offset`, in lowest terms. Long ones are rounded up."""
    a, b, p, q = ends[0][0], ends[0][1], offset[0], offset[1]
    if len(ends) == 1:
        top, bottom = shortened(a * q - p * b, b * q, bits, longest)
        return bottom, top
    c, d = ends[1][0], ends[1][1]
    a, b = shortened(a * q - p * b, b * q, bits, longest)
    c, d = shortened(c * q - p * d, d * q, bits, longest)
    common = gcd(b, d)
    start = a * (d // common)
    return b * (d // common), start, c * (b // common) - start


def shortened(top: int, bottom: int, bits: int, longest: int) -> tuple[int, int]:
    """Round up to `bits` past the point, if the denominator has more than `longest` bits.

    Where the loss matters, refinement raises the precision.
    """
    common = gcd(top, bottom)
    top, bottom = top // common, bottom // common
    if bottom.bit_length() <= longest:
        return top, bottom
    return shortened(-((-top << bits) // bottom), 1 << bits, bits, longest)


def corners(entry: Sequence[Affine]) -> list[fmpq]:
    """The bound at each corner, the parent's end first."""
    return [fmpq(top, side[0]) for side in entry for top in numerators(side)]


def numerators(side: Affine) -> Sequence[int]:
    return side[1:] if len(side) == 2 else (side[1], side[1] + side[2])


def highest(row: Row, end: int) -> tuple[int, int, Cell, int]:
    """The highest corner in a row: its bound, its cell and which end of it. The first wins ties."""
    best, *others = (
        (top, entry[end][0], cell, side)
        for cell, entry in row.items()
        for side, top in enumerate(numerators(entry[end]))
    )
    for corner in others:
        if corner[0] * best[1] > best[0] * corner[1]:
            best = corner
    return best


def top_of(row: Row, end: int) -> fmpq:
    return fmpq(*highest(row, end)[:2])
