"""The exact optimum, among the leaves in which it can still lie.

Follow any equilibrium down through the leaves that hold it. Each falls short of its entry by some
amount, and those add up to at most the bound less the equilibrium's value. So at an optimum, none
falls short by more than the known gap.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from flint import fmpq

from exactgames.binary.boxes.exact_blocks import goal_value
from exactgames.binary.boxes.groups import (
    Group,
    decided_boxes,
    independent_parts,
    middle_of,
    separate_bound,
)
from exactgames.binary.boxes.isolation import solved_blocks
from exactgames.binary.boxes.projections import BlockPiece
from exactgames.binary.boxes.responses import Responder
from exactgames.binary.boxes.sides import Sides, covering
from exactgames.binary.boxes.solutions import Support
from exactgames.binary.graph.parts import ScopeEntry, SearchBox
from exactgames.binary.graph.sweep import best_leaf
from exactgames.games.profiles import sharpest_payoff
from exactgames.games.terms import Goal
from exactgames.numbers.enclosed import Pinned, lower_end
from exactgames.support.budget import Deadline
from exactgames.support.errors import BudgetError


class _Best(NamedTuple):
    value: Pinned
    strategies: Mapping[int, Pinned]


def best_equilibrium(
    players: Sequence[Responder],
    roots: Sequence[ScopeEntry],
    goal: Goal,
    gap: fmpq,
    deadline: Deadline,
) -> list[Pinned] | None:
    """The exact optimum, if it is within `gap` of the bound."""
    leaves = _survivors(roots, gap)
    whole = _hull(leaves)
    strategies: dict[int, Pinned] = dict(middle_of(whole, range(len(players))))
    for group, box in independent_parts(players, whole):
        # Leaves that have all of a part's players are better places to start than their hull.
        having = [
            leaf.box
            for leaf in leaves
            if not box.keys().isdisjoint(n for n in leaf.box if whole[n].is_open)
        ]
        is_local = all(each.keys() >= box.keys() for each in having)
        starts = {tuple(each[n] for n in box): None for each in (having if is_local else [box])}
        best = _best_of_part(
            group, [dict(zip(box, sides, strict=True)) for sides in starts], goal, deadline
        )
        if best is None:
            return None
        strategies |= best.strategies
    return list(strategies.values())


def _survivors(roots: Sequence[ScopeEntry], gap: fmpq) -> list[SearchBox]:
    entries, seen, leaves = list(roots), set(roots), dict[SearchBox, None]()
    for entry in entries:
        least_value = best_leaf(entry).value - gap
        for leaf in entry.leaves:
            if leaf.value >= least_value:
                leaves[leaf] = None
                entries += [below for below in leaf.entries if below not in seen]
                seen.update(leaf.entries)
    return sorted(leaves, key=attrgetter("value"), reverse=True)


def _hull(leaves: Iterable[SearchBox]) -> Sides:
    whole: Sides = {}
    for leaf in leaves:
        for player, each in leaf.box.items():
            whole[player] = covering(whole.get(player, each), each)
    return whole


def _best_of_part(
    group: Group, starts: Iterable[Sides], goal: Goal, deadline: Deadline
) -> _Best | None:
    best: _Best | None = None

    def can_be_better(box: Sides) -> bool:
        if best is None:
            return True
        return lower_end(best.value) < (
            separate_bound(group.players, box) if goal.cap is None else goal.cap
        )

    for start in starts:
        for box in decided_boxes(group, start, deadline.check, can_be_better):
            found = _best_in(group, box, goal, deadline)
            if found and (best is None or (found != best and found.value > best.value)):
                best = found
    return best


def _best_in(group: Group, box: Sides, goal: Goal, deadline: Deadline) -> _Best | None:
    """The best solution with the kinds of this box, if it lies in the box."""

    def eliminate(support: Support) -> list[BlockPiece]:
        best = support.best_solution(goal, deadline, box)
        return [BlockPiece.at(best.strategies)] if best else []

    if (found := solved_blocks(group, box, deadline.check, eliminate)) is None:
        return None
    strategies, solutions = dict[int, Pinned](middle_of(box, box)), {}
    for support, pieces in found.items():
        choices = (support.solution(piece.example, is_isolated=False) for piece in pieces)
        solutions[support] = max(choices, key=lambda each: goal_value(goal, each.payoffs.items()))
        strategies |= solutions[support].strategies
    if not all(support.is_provable(each, strategies) for support, each in solutions.items()):
        raise BudgetError("an equilibrium has no closed form, and is too degenerate to enclose")
    payoffs = {
        p: sharpest_payoff(p.payoffs, strategies[p.index], [strategies[n] for n in p.neighbors])
        for p in group.players
    }
    return _Best(goal_value(goal, payoffs.items()), strategies)
