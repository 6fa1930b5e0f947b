"""The exact optimum of one block: some players' conditions, and the strategies that they tie."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactgames.budget import Deadline
from exactgames.forking import interruptibly
from exactgames.multilinear import evaluate
from exactgames.numbers.algebraic import Exact
from exactgames.numbers.exact import exact_total
from exactgames.numbers.rational import ONE, ZERO
from exactgames.solver.cells import Cell, Cells, Kind
from exactgames.solver.intervals import Span, project
from exactgames.solver.nodes import Node
from exactgames.solver.symbolic.candidates import candidates

_MANY_UNKNOWNS = 5  # from here on, a single call of flint can take seconds


class Condition(NamedTuple):
    """A player's best response, with its neighbours in closed cells."""

    node: Node
    kind: Kind
    cells: Cells  # of `node.neighbors`


class Goal(NamedTuple):
    """The weighted sum, or, if `cap` is given, the least payoff, of which more is not needed."""

    cap: fmpq | None = None
    floor: fmpq = ZERO  # no least payoff below this is of interest

    def of(self, payoffs: Iterable[tuple[Node, Exact]]) -> Exact:
        if self.cap is None:
            return exact_total(node.weight * payoff for node, payoff in payoffs)
        return min([self.cap, *(payoff for _, payoff in payoffs)])


class Solution(NamedTuple):
    value: Exact
    strategies: Mapping[Node, Exact]


def _payoff_and_gain(
    condition: Condition, strategies: Mapping[Node, Any], one: Any
) -> Sequence[Any]:
    node = condition.node
    around = [
        strategies[other] if cell.is_open else cell.ends[0]
        for other, cell in zip(node.neighbors, condition.cells, strict=True)
    ]
    around = [ZERO] * (1 + len(node.listed) - len(around)) + around
    zero, first = (one * evaluate(table, around) for table in node.tables)
    return first if condition.kind == Kind.ONE else zero, first - zero


def _value(
    conditions: Sequence[Condition], strategies: Mapping[Node, Exact], goal: Goal
) -> Exact | None:
    """The goal's value, or None unless every condition and limit is met exactly."""
    payoffs = []
    for condition in conditions:
        payoff, gain = _payoff_and_gain(condition, strategies, ONE)
        if gain != 0 and not gain * int(condition.kind) > 0:
            return None
        if any((payoff - limit.level) * limit.sign < 0 for limit in condition.node.limits):
            return None
        payoffs.append((condition.node, payoff))
    return goal.of(payoffs)


def _feasible_box(conditions: Sequence[Condition], cells: Mapping[Node, Cell]) -> list[Span]:
    """The cells, less the ends that the conditions rule out. Empty if nothing is left."""
    spans = {node: (cell.ends[0], cell.ends[1]) for node, cell in cells.items()}
    for node, kind, around in (*reversed(conditions), *conditions):
        gains, first = node.gains, int(not node.lists_parent)
        box = [(ZERO, ZERO)] * first + [
            spans[other] if cell.is_open else (cell.ends[0], cell.ends[0])
            for other, cell in zip(node.neighbors, around, strict=True)
        ]
        for axis, (other, cell) in enumerate(zip(node.neighbors, around, strict=True), first):
            if cell.is_open:
                if not (pieces := project(gains, kind, box, axis)):
                    return []
                spans[other] = min(pieces)[0], max(pieces)[1]
    return list(spans.values())


def best_of_block(block: Iterable[Condition], goal: Goal, deadline: Deadline) -> Solution | None:
    conditions = sorted(block, key=lambda condition: condition.node.rank)
    cells: dict[Node, Cell] = {
        other: cell
        for condition in conditions
        for other, cell in zip(condition.node.neighbors, condition.cells, strict=True)
        if cell.is_open
    }
    if not cells:
        value = _value(conditions, {}, goal)
        return None if value is None else Solution(value, {})
    if not (box := _feasible_box(conditions, cells)):
        return None
    box += [] if goal.cap is None else [(goal.floor, goal.cap)]
    ring = fmpq_mpoly_ctx.get(("x", len(box)), "lex")
    unknowns, least = dict(zip(cells, ring.gens(), strict=False)), ring.gens()[-1]
    objective = ring.constant(0) if goal.cap is None else least
    equations: list[fmpq_mpoly] = []
    walls = [] if goal.cap is None else [least - goal.cap]
    walls += [x - end for x in unknowns.values() for end in (0, 1)]
    for condition in conditions:
        payoff, gain = _payoff_and_gain(condition, unknowns, ring.constant(1))
        (equations if condition.kind == Kind.MIXED else walls).append(gain)
        walls += [payoff - limit.level for limit in condition.node.limits]
        if goal.cap is None:
            objective += payoff * condition.node.weight
        else:
            walls.append(payoff - least)

    def best_point() -> tuple[Exact, list[Exact]] | None:
        best = None
        for point in candidates(objective, tuple(equations), tuple(walls), box, deadline):
            strategies = [point[variable] for variable in range(len(cells))]
            value = _value(conditions, dict(zip(cells, strategies, strict=True)), goal)
            if value is not None and (best is None or value > best[0]):
                best = value, strategies
                if objective.is_constant() or value == goal.cap:
                    break
        return best

    found = interruptibly(best_point) if len(box) >= _MANY_UNKNOWNS else best_point()
    return found and Solution(found[0], dict(zip(cells, found[1], strict=True)))
