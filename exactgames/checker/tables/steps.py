"""Section "One step": all that it depends on, and the boxes that rule 1 leaves alive."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..core.cases import Limit
from ..core.payoffs import Payoff
from ..core.syntax import Rational
from ..tools.corners import Corners, Kind, Values, restricted
from .reading import Table


class TableStep(NamedTuple):
    """It has no names, so players who are alike have equal steps, and one check serves them all."""

    payoffs: tuple[Payoff, ...]
    parent_at: int | None  # its place among the neighbours, if it is one
    weight: Rational
    limits: tuple[Limit, ...]
    offset: Rational
    table: Table
    listed: tuple[Table, ...]  # of the other neighbours, in their order
    unlisted: tuple[Table, ...]
    with_bounds: bool  # or else only rule 1 is needed

    def own_cells(self) -> list[tuple[int, Kind]]:
        """By the children's invariant, no admissible equilibrium has the player in any other."""
        last, children = len(self.table.cells) - 1, self.listed + self.unlisted
        cells = (own for own in range(last + 1) if all(own in child.rows for child in children))
        return [(own, "zero" if own == 0 else "one" if own == last else "mixed") for own in cells]

    def fixed_debts(self, own: int) -> list[Rational]:
        """At each end of the own cell: the unlisted children's tops, less the offset."""
        ends = range(1 + own % 2)
        return [sum([top(each, own, end) for each in self.unlisted], -self.offset) for end in ends]


def top(table: Table, above: int, end: int) -> Fraction:
    """The highest corner at one end of the parent's cell."""
    row = table.rows[above].items()
    return max(Fraction(max(at_parents_end(tops, own, end)), unit) for own, (tops, unit) in row)


def at_parents_end(corners: list[int], own: int, end: int) -> list[int]:
    return corners[2 * end : 2 * end + 2] if own % 2 else corners[end : end + 1]


class LiveBox(NamedTuple):
    above: int  # the parent's cell
    below: tuple[int, ...]  # the listed children's cells
    kind: Kind  # of the own cell
    payoffs: Values  # P at each corner
    gains: list[int]  # and D, up to a positive factor
    margins: list[list[int]]  # and likewise M, for each limit that cuts the box


def on_cells(step: TableStep, cells: tuple[int, ...], known: dict[object, Corners]) -> Corners:
    """With the last few listed children restricted to these cells. `known[()]` has none so."""
    if cells not in known:
        zero, gains, unit = on_cells(step, cells[1:], known)
        cell = step.listed[-len(cells)].cells[cells[0]]
        known[cells] = restricted(zero, cell), restricted(gains, cell), unit * cell[1]
    return known[cells]


def live_boxes(step: TableStep, below: tuple[int, ...], kind: Kind, at: Corners) -> list[LiveBox]:
    """Rule 1, for each cell of the parent. `at` has the children restricted to `below` already."""
    boxes = []
    for above, cell in enumerate(step.table.parent_cells):
        gains = restricted(at[1], cell)
        can_rise, can_fall = kind == "zero" or max(gains) > 0, kind == "one" or min(gains) < 0
        if any(gains) and not (can_rise and can_fall):
            continue
        payoffs, unit, cutting = restricted(at[0], cell), at[2] * cell[1], []
        if kind == "one":
            payoffs = [payoff + gain for payoff, gain in zip(payoffs, gains, strict=True)]
        for sign, level, strict in step.limits:
            margins = [sign * (x * level.denominator - level.numerator * unit) for x in payoffs]
            if min(margins) <= 0:  # or else the limit holds on all of the box
                if not can_keep_limit(margins, gains, kind, strict):
                    break
                cutting.append(margins)
        else:
            boxes.append(LiveBox(above, below, kind, (payoffs, unit), gains, cutting))
    return boxes


def can_keep_limit(margins: Sequence[int], gains: Sequence[int], kind: Kind, strict: bool) -> bool:
    """Rule 1, second and third tests."""
    if max(margins) <= 0 and (strict or any(margins)):
        return False
    best = max(at_responding_mixtures(margins, gains, kind))
    return best > 0 if strict else best >= 0


def at_responding_mixtures(values: Sequence[int], gains: Sequence[int], kind: Kind) -> list[int]:
    """A function's values there, each times a positive factor that depends on D alone.

    Between corners with the gains up > 0 > down, D is 0 with the weights -down and up.
    """
    corners = list(zip(values, gains, strict=True))
    kept = [value for value, gain in corners if not gain or kind == ("one" if gain > 0 else "zero")]
    falling = [(value, gain) for value, gain in corners if gain < 0]
    return kept + [up * b - down * a for a, up in corners if up > 0 for b, down in falling]
