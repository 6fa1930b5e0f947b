"""Section "Rule 2", by the corner test.

The slack is entry - debt - weight * P. The *debt* is the listed children's entries, plus the other
children's tops, less the offset. Only signs matter, so positive factors are dropped freely.
"""

from collections.abc import Sequence

from ..core.syntax import Rational
from ..tools.corners import Kind, Values
from .steps import LiveBox, TableStep, at_parents_end, at_responding_mixtures


def debt_at(step: TableStep, own: int, end: int, below: Sequence[int], fixed: Rational) -> Values:
    """At one end of the own cell, for each corner of the listed children's cells."""
    debts, unit = [fixed.numerator], fixed.denominator
    for child, cell in zip(step.listed, below, strict=True):
        corners, its_unit = child.rows[own][cell]
        bounds = at_parents_end(corners, cell, end)
        debts, unit = [x * its_unit + y * unit for x in debts for y in bounds], unit * its_unit
    return debts, unit


def passes_corner_test(entry: Values, debts: list[Values], weight: Rational, box: LiveBox) -> bool:
    """At each end of the own cell, a multiple of D or of one margin must be below the slack."""
    (corners, entry_unit), (payoffs, payoff_unit) = entry, box.payoffs
    for end, (owed, owed_unit) in enumerate(debts):
        # The three terms of the slack, over the product of their denominators.
        rests = [x * owed_unit - y * entry_unit for x in corners[end :: len(debts)] for y in owed]
        a, b = weight.denominator * payoff_unit, weight.numerator * entry_unit * owed_unit
        slacks = [a * rest - b * payoff for rest, payoff in zip(rests, payoffs, strict=True)]
        if min(slacks) >= 0 or has_multiplier(slacks, box.gains, box.kind):
            continue
        mixed = [at_responding_mixtures(x, box.gains, box.kind) for x in (slacks, *box.margins)]
        if not any(has_multiplier(mixed[0], margins, "one") for margins in mixed[1:]):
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
        if test > 0 and slack * high_unit < high * test:
            high, high_unit = slack, test
        elif test < 0 and -slack * low_unit > low * -test:
            low, low_unit = -slack, -test
        elif test == 0 and slack < 0:
            return False
    return low * high_unit <= high * low_unit
