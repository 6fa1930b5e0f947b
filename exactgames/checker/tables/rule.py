"""A bound on a weighted sum of payoffs, by tables.

The invariant: at an admissible equilibrium, each table has an entry for the cells that hold its
parent and its player. That entry, read bilinearly between its corners, is at least the weighted
payoffs less the offsets of the player and all below it, and so is its curve if it has one. Each
table is verified against its children's, so the invariant follows by induction from the leaves.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import product
from math import prod
from typing import Any

from ..core.cases import Task
from ..core.errors import Rejected, quote
from ..core.games import Game, Player
from ..core.parts import part_for
from ..core.payoffs import Number, at_best, table_of
from ..core.profiles import total
from ..core.work import METER, take_steps
from ..tools.corners import Corners, Values, contradict, rearranged, whole_corners
from .corner_test import debt_at, passes_corner_test
from .reading import UNCUT, Owner, Table, read_tables
from .steps import LiveBox, TableStep, live_boxes, on_cells, top


def tables_total(game: Game, case: Any, task: Task) -> Number | None:
    take_steps(len(game))
    owners = read_tables(game, case["tables"], task.version)
    is_empty = any(not owner.table.rows for owner in owners.values())
    verify_once: Callable[..., None] = lru_cache(5000)(verify_box_step)
    for name in filter(owners.__contains__, game):
        step = step_of(name, game[name], owners[name], task, with_bounds=not is_empty)
        if (moves := owners[name].moves) is not None:
            part_for("moves")(step, name, game[name].neighbors, moves)
        elif not contradict(step.limits):
            tables: Any = tuple([tuple(table_of(payoff)) for payoff in step.payoffs])
            try:
                verify_once(TableStep(tables, *step[1:]))
            except Rejected as fault:
                raise Rejected(f"in the table of {quote(name)}, {fault}") from None
    if is_empty:
        return None
    terms = [owner.offset for owner in owners.values()]
    terms += [top(owner.table, 0, 0) for owner in owners.values() if owner.parent is None]
    terms += [at_best(game[n].payoffs, task.weights.get(n, 0)) for n in game if n not in owners]
    return total(terms)


def step_of(name: str, player: Player, owner: Owner, task: Task, with_bounds: bool) -> TableStep:
    (parent, children, offset, table, _), neighbors = owner, {*player.neighbors}
    others = [other for other in player.neighbors if other != parent]
    return TableStep(
        tuple(player.payoffs),
        player.neighbors.index(parent) if parent in neighbors else None,
        *(task.weights.get(name, 0), task.limits[name], offset, table),
        tuple([children.get(other) or free_neighbor(table) for other in others]),
        tuple([child for other, child in children.items() if other not in neighbors]),
        with_bounds,
    )


def free_neighbor(table: Table) -> Table:
    """It counts as a child that may play anything, and adds nothing."""
    take_steps(len(table.cells))
    rows = [{own: ([0] * (1 + at) * (1 + own % 2), 1) for own in range(3)} for at in (0, 1)]
    return Table(table.cells, UNCUT, {above: rows[above % 2] for above in range(len(table.cells))})


def verify_box_step(step: TableStep) -> None:
    """Section "One step": every live box has an entry (rule 1), which covers it (rule 2)."""
    take_steps(work_of(step) if METER.get() else 0)
    # The axes are the parent and then the listed children, whatever the neighbours' order.
    places = range(len(step.listed) + (step.parent_at is not None))
    axes = [step.parent_at, *[at for at in places if at != step.parent_at]]
    whole = whole_corners([rearranged(payoff, places, axes) for payoff in step.payoffs])
    corners: dict[object, Corners] = {(): whole}
    live: dict[object, list[LiveBox]] = {}
    for own, kind in step.own_cells():
        fixed = step.fixed_debts(own)
        for below in product(*[child.rows[own] for child in step.listed]):
            if len(live) > 10_000:  # more would only fill the memory
                corners, live = {(): whole}, {}
            if (below, kind) not in live:
                live[below, kind] = live_boxes(step, below, kind, on_cells(step, below, corners))
            boxes = live[below, kind]
            debts = [debt_at(step, own, end, below, x) for end, x in enumerate(fixed) if boxes]
            for box in boxes:
                if fault := fault_of(step, own, box, debts):
                    raise Rejected(f"the entry for cells {box.above}, {own} {fault}")


def fault_of(step: TableStep, own: int, box: LiveBox, debts: list[Values]) -> str | None:
    if (entry := step.table.rows.get(box.above, {}).get(own)) is None:
        return "is missing"
    if step.with_bounds and not passes_corner_test(entry, debts, step.weight, box):
        # With lines alone, the track test passes no more than that one, except on two axes.
        has_two_axes = box.kind == "mixed" and own % 2 == 0 and len(box.gains) == 4
        may_pass = has_two_axes or any(child.curves for child in step.listed + step.unlisted)
        if not (may_pass and part_for("tracks")(None, step, own, box)):
            return "is too low"
    curve = step.with_bounds and step.table.curves.get((box.above, own))
    if curve and not part_for("tracks")(curve, step, own, box):
        return "has a curve that is not shown to hold"
    return None


def work_of(step: TableStep) -> int:
    """The corners to visit. Many children, high degrees and long numbers make each count more."""
    table, family = step.table, (step.table, *step.listed, *step.unlisted)
    corners = sum(
        prod([sum([1 + cell % 2 for cell in child.rows.get(own, ())]) for child in step.listed])
        for own in range(len(table.cells))
    )
    degree = sum(max([0, *(len(x) for c in each.curves.values() for x in c)]) for each in family)
    bits = sum(map(bits_of, family))
    cost = (6 << max(len(step.listed) - 7, 0)) + degree**2 + (bits // 1000) ** 2
    return (corners + len(table.cells) // 2 + 1) * (len(table.parent_cells) // 2 + 1) * cost


def bits_of(table: Table) -> int:
    """The length of its longest number."""
    values = [*table.cells, *[entry for row in table.rows.values() for entry in row.values()]]
    return max([max(unit, max(tops), -min(tops)) for tops, unit in values]).bit_length()
