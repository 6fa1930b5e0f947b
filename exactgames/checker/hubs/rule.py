"""The step of a table whose player has too many boxes to go through.

For one pair of cells and one end of the own cell, one bundle holds all the boxes. Moves split the
bundles and close them, until none is left.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..core.errors import Rejected, quote
from ..core.payoffs import combined
from ..core.syntax import Rational
from ..core.work import dearer_by, length, take_steps
from ..tables.reading import Table
from ..tables.rule import bits_of
from ..tables.steps import TableStep, at_parents_end
from ..tools.corners import Kind, Values, contradict
from ..tools.multipliers import multiplied
from .bundles import Bundle, Choice, is_covered, is_refuted, settled, split, without_twins
from .reading import Move, read_moves

Heights = list[Rational] | None  # the entry on each face, if there is one


def verify_hub_step(step: TableStep, name: str, neighbors: list[str], rows: list[Any]) -> None:
    """Where there is no entry, all boxes must be dead. Where there is one, it must cover them."""
    moves = read_moves(step.table, rows, place := f"the table of {quote(name)}")
    children = [other for at, other in enumerate(neighbors) if at != step.parent_at]
    bits = length(*[x for row in moves.values() for _, _, numbers in row for x in numbers])
    bits += max(map(bits_of, (step.table, *step.listed, *step.unlisted)))
    with dearer_by(1 + (bits // 1000) ** 2):
        for own, kind in () if contradict(step.limits) else step.own_cells():
            for above, end, bundle, heights in whole_bundles(step, neighbors, children, own, kind):
                row = moves.get((above, own, end), [("bound", "", [0, 0, 0])])
                try:
                    verify_splits(row, {*children})
                    verify_moves(step, name, kind, bundle, row, heights)
                except Rejected as fault:
                    raise Rejected(f"in {place}, for cells {above}, {own}, {fault}") from None


def whole_bundles(
    step: TableStep, neighbors: list[str], children: list[str], own: int, kind: Kind
) -> Iterator[tuple[int, int, Bundle, Heights]]:
    """For each cell of the parent and own end: the bundle of all boxes."""
    zero, one = step.payoffs
    face = one if kind == "one" else zero, combined(1, one, -1, zero)
    for end, debt in enumerate(step.fixed_debts(own)):
        take_steps(len(step.table.parent_cells))
        choices = {n: choices_of(x, own, end) for n, x in zip(children, step.listed, strict=True)}
        whole = Bundle([face], {name: choices.get(name, ()) for name in neighbors}, debt)
        whole = settled(whole, {n: c[0] for n, c in choices.items() if [*map(len, c)] == [1]})
        for above, cell in enumerate(step.table.parent_cells):
            entry = step.table.rows.get(above, {}).get(own)
            if entry is None and end or entry is not None and not step.with_bounds:
                continue  # a box is dead or not whatever the end
            heights, bundle = entry and numbers_of(entry)[end :: 1 + own % 2], whole
            if step.parent_at is not None:
                parent = neighbors[step.parent_at]
                at_ends = [settled(whole, {parent: ((x, 0),)}) for x in numbers_of(cell)]
                bundle = at_ends[0]._replace(faces=[each.faces[0] for each in at_ends])
            elif heights:  # one face stands for both ends of a parent who is not listed
                heights = [min(heights)]
            yield above, end, bundle, heights


def numbers_of(values: Values) -> list[Rational]:
    tops, unit = values
    return [Fraction(x, unit) if x % unit else x // unit for x in tops]


def choices_of(child: Table, own: int, end: int) -> list[Choice]:
    take_steps(10 * len(child.rows[own]))
    choices = []
    for cell, (corners, unit) in child.rows[own].items():
        entries = numbers_of((at_parents_end(corners, cell, end), unit))
        choices.append(tuple(zip(numbers_of(child.cells[cell]), entries, strict=True)))
    return choices


def verify_splits(moves: list[Move], unsplit: set[str]) -> None:
    for child in (child for action, child, _ in moves if action == "split"):
        if child not in unsplit:
            raise Rejected(f"{quote(child)} is not a child that is left to split")
        unsplit.remove(child)


def verify_moves(
    step: TableStep, name: str, kind: Kind, whole: Bundle, moves: list[Move], heights: Heights
) -> None:
    bundles = [whole]
    for action, child, multipliers in moves:
        take_steps(1)
        if action == "split":
            if child in whole.choices:  # or else its only cell is a point
                bundles = without_twins([x for each in bundles for x in split(each, child)], step)
            continue
        function = multiplied(name, kind, step.limits, multipliers)
        if action == "refute":
            bundles = [each for each in bundles if not is_refuted(each, function)]
        elif heights is not None:
            function = function._replace(of_payoff=function.of_payoff + step.weight)
            bundles = [each for each in bundles if not is_covered(each, function, heights)]
    if bundles:
        raise Rejected("the entry is missing" if heights is None else "the entry is too low")
