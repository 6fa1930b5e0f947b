"""Section "Rule 2", by the corner test.

    slack = entry - debt - weight * P

The *debt* is what the entry owes to the tables below: the listed children's entries, plus the
other children's tops, less the offset. Only signs matter, so positive factors are dropped freely.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from ..arithmetic.polynomials import Rational
from .boxes import Box, at_responding_mixtures
from .model import Kind, Table, Values


def top(table: Table, above: int, end: int) -> tuple[int, int]:
    """The highest corner at one end of the parent's cell: a numerator and a denominator."""
    best, best_unit = -1, 0  # below every number
    for own, (corners, unit) in table.rows[above].items():
        highest = max(at_parents_end(corners, own, end))
        if highest * best_unit > best * unit:
            best, best_unit = highest, unit
    return best, best_unit


def at_parents_end(corners: list[int], own: int, end: int) -> list[int]:
    width = 1 + own % 2
    return corners[end * width : (end + 1) * width]


def tops_less_offset(table: Table, unlisted: Sequence[Table], own: int) -> list[Values]:
    """The part of the debt that is the same in all boxes, at each end of the own cell."""
    bases = []
    for end in range(1 + own % 2):
        base = -table.offset
        for child in unlisted:
            base += Fraction(*top(child, own, end))
        bases.append(([base.numerator], base.denominator))
    return bases


def with_entries(
    base: Values, listed: Sequence[Table], own: int, end: int, below: Sequence[int]
) -> Values:
    """The debt at one end of the own cell, for each corner of the listed children's cells."""
    debts, unit = base
    for child, cell in zip(listed, below, strict=True):
        corners, its_unit = child.rows[own][cell]
        bounds = at_parents_end(corners, cell, end)
        debts = [debt * its_unit + bound * unit for debt in debts for bound in bounds]
        unit *= its_unit
    return debts, unit


def passes_corner_test(entry: Values, debts: Sequence[Values], weight: Rational, box: Box) -> bool:
    """At each end of the own cell, a multiple of D or of one margin must be below the slack."""
    corners, entry_unit = entry
    for end, (owed, owed_unit) in enumerate(debts):
        # The three terms of the slack, over the product of their denominators.
        rests = [
            bound * owed_unit - debt * entry_unit
            for bound in corners[end :: len(debts)]
            for debt in owed
        ]
        for_rest, for_payoff = (
            weight.denominator * box.unit,
            weight.numerator * entry_unit * owed_unit,
        )
        slacks = [
            rest * for_rest - payoff * for_payoff
            for rest, payoff in zip(rests, box.payoffs, strict=True)
        ]
        if min(slacks) >= 0 or has_multiplier(slacks, box.gains, box.kind):
            continue
        responding = partial(at_responding_mixtures, gains=box.gains, kind=box.kind)
        if not any(has_multiplier(responding(slacks), responding(m), "one") for m in box.margins):
            return False
    return True


def has_multiplier(slacks: Sequence[int], tests: Sequence[int], kind: Kind) -> bool:
    """Whether some m has slack >= m * test at every point, with m's sign allowed by `kind`.

    Then slack >= 0 wherever the test has the sign that `kind` demands. A positive test asks for
    m <= slack/test, and a negative one for m >= slack/test. A denominator 0 stands for infinity.
    """
    low, low_unit = (0, 1) if kind == "one" else (-1, 0)
    high, high_unit = (0, 1) if kind == "zero" else (1, 0)
    for slack, test in zip(slacks, tests, strict=True):
        if test > 0:
            if slack * high_unit < high * test:
                high, high_unit = slack, test
        elif test < 0:
            if -slack * low_unit > low * -test:
                low, low_unit = -slack, -test
        elif slack < 0:
            return False
    return low * high_unit <= high * low_unit
