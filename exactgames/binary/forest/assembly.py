"""The best way to put exact blocks together: a dynamic program over the surviving groups.

Below an edge, an option is the unfinished blocks that hang on the edge's two strategies, with the
exact value of all that is finished. A block is solved once nothing above can add to it.
"""

from __future__ import annotations

from collections.abc import Generator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from flint import fmpq

from exactgames.binary.boxes.cells import NOWHERE, Cell
from exactgames.binary.boxes.exact_blocks import (
    BlockOptimum,
    Condition,
    Member,
    best_of_block,
    goal_value,
)
from exactgames.binary.forest.entries import corners
from exactgames.binary.forest.nodes import Node
from exactgames.binary.forest.probing import Prober
from exactgames.binary.forest.survivors import Settled, Survivors, survivors
from exactgames.games.forests import NO_PARENT
from exactgames.games.terms import Goal
from exactgames.numbers.exact import exact_total
from exactgames.numbers.irrational import Exact
from exactgames.numbers.rational import ZERO
from exactgames.support import tuning
from exactgames.support.budget import Deadline
from exactgames.support.errors import BudgetError

Pending = frozenset[Condition]
_NOTHING: Pending = frozenset()


class _Choice(NamedTuple):
    value: Exact  # a weighted sum is kept less the tables' offsets, so that it stays short
    below: Sequence[_Choice] = ()
    strategies: Mapping[int, Exact] = {}  # they replace any that are given below


Options = dict[tuple[Pending, Pending], _Choice]
Edge = tuple[Node, Cell, Cell]
Task = Generator[Edge, Options, Options]  # yields the edges whose options it needs


def best_equilibrium(
    nodes: Sequence[Node], prober: Prober, goal: Goal, gap: fmpq, deadline: Deadline
) -> list[Exact] | None:
    """The exact optimum, if it is within `gap` of the bound. The last probe must have succeeded."""
    unsettled: set[Node] = set()
    for node in reversed(nodes):
        is_low = goal.cap is not None and prober.payoffs[node.index] < goal.cap
        if is_low or node in prober.gaps or node in prober.misses or node in unsettled:
            unsettled.update((node, node.parent or node))

    def is_settled(node: Node, above: Cell, own: Cell) -> bool:
        """Below an edge between two traced points, with no gap or miss, the probe is optimal."""
        is_traced = above is node.parent_cell and own is node.trace.cell
        return is_traced and not (above.is_open or own.is_open or node in unsettled)

    found = survivors(nodes, gap, is_settled, deadline)
    return _Assembly(nodes, found, goal, is_settled, deadline).best(prober.strategies())


def _member(node: Node) -> Member:
    neighbors = [other.index for other in node.neighbors]
    axes = neighbors if node.lists_parent else [NO_PARENT, *neighbors]
    payoffs = [payoff.over(axes, neighbors) for payoff in node.payoffs]
    return Member(node.rank, neighbors, payoffs, node.terms.weight, node.terms.limits)


class _Assembly:
    def __init__(
        self,
        nodes: Sequence[Node],
        found: Survivors,
        goal: Goal,
        is_settled: Settled,
        deadline: Deadline,
    ) -> None:
        self.nodes, self.found, self.goal = nodes, found, goal
        self.is_settled, self.deadline = is_settled, deadline
        self.nothing, self.member_of = _Choice(goal_value(goal, [])), cache(_member)
        self.options: dict[Edge, Options] = {}
        self.blocks: dict[Pending, BlockOptimum | None] = {}
        self.tried = 0

    def best(self, probed: Sequence[fmpq]) -> list[Exact] | None:
        """An optimal equilibrium among the survivors, in the game's order."""
        profile: list[Exact] = list(probed)
        for root in (node for node in self.nodes if node.parent is None):
            options = self._run(self._unlisted(root, NOWHERE[0]))
            if not options:
                return None
            choices = list(options.values())
            for choice in choices:
                choices += choice.below
            for choice in reversed(choices):
                for player, strategy in choice.strategies.items():
                    profile[player] = strategy
        return profile

    def _run(self, task: Task) -> Options:
        """Recursion by hand, since a path can be very long."""
        stack: list[tuple[Edge | None, Task]] = [(None, task)]
        answer: Any = None
        while True:
            edge, task = stack[-1]
            try:
                needed = task.send(answer)
            except StopIteration as finished:
                if edge is None:
                    return dict(finished.value)
                answer = self.options[edge] = finished.value
                stack.pop()
                continue
            if (answer := self.options.get(needed)) is None:
                stack.append((needed, self._edge(*needed)))

    def _unlisted(self, node: Node, above: Cell) -> Task:
        options: Options = {}
        for own in self.found.unlisted[node, above]:
            for key, choice in (yield node, above, own).items():
                _keep_better(options, key, choice)
        return options

    def _edge(self, node: Node, above: Cell, own: Cell) -> Task:
        """Keys are the parts that hang on the parent's strategy and on the own."""
        ceiling = self._ceiling(node, above, own)
        if ceiling is not None and self.is_settled(node, above, own):
            return {(_NOTHING, _NOTHING): _Choice(ceiling)}  # it keeps the probe's strategies
        start = self.nothing._replace(strategies={node.index: sum(own.ends, ZERO) / len(own.ends)})
        if self.goal.cap is None:
            start = start._replace(value=-node.table.offset)
        # From here on, keys are the parts that hang on the own strategy and on the own condition.
        base: Options = {(_NOTHING, _NOTHING): start}
        for child in node.unlisted:
            base = self._product(base, (yield from self._unlisted(child, own)))
        options: Options = {}
        for below in self.found.listed[node, above, own]:
            partial = base
            for child, cell in zip(node.listed, below, strict=True):
                partial = partial and self._product(partial, (yield child, own, cell))
            cells = (above, *below) if node.lists_parent else below
            for (own_part, others), choice in partial.items():
                parts = others | {Condition(self.member_of(node), own.kind, cells)}, own_part
                if closed := self._close(node, above, own, parts, choice):
                    _keep_better(options, *closed)
            if ceiling is not None and any(choice.value >= ceiling for choice in options.values()):
                break
        return options

    def _ceiling(self, node: Node, above: Cell, own: Cell) -> Exact | None:
        """For an edge between two points, a value that nothing can beat."""
        if above.is_open or own.is_open:
            return None
        return corners(node.table.rows[above][own])[0] if self.goal.cap is None else self.goal.cap

    def _close(
        self, node: Node, above: Cell, own: Cell, parts: tuple[Pending, Pending], choice: _Choice
    ) -> tuple[tuple[Pending, Pending], _Choice] | None:
        """Solve the parts to which nothing above can add. None if one has no solution."""
        stay_open = (above.is_open and node.lists_parent, own.is_open and node.is_listed)
        for part, stays in zip(parts, stay_open, strict=True):
            if part and not stays:
                if part not in self.blocks:
                    self.blocks[part] = best_of_block(part, self.goal, self.deadline)
                if (solution := self.blocks[part]) is None:
                    return None
                choice = _Choice(
                    self._join(choice.value, solution.value), [choice], solution.strategies
                )
        return (
            parts[0] if stay_open[0] else _NOTHING,
            parts[1] if stay_open[1] else _NOTHING,
        ), choice

    def _product(self, left: Options, right: Options) -> Options:
        self.deadline.check()
        self.tried += len(left) * len(right)
        if self.tried > tuning.MOST_OPTIONS + 20 * len(self.nodes):
            raise BudgetError(f"ties left more than {tuning.MOST_OPTIONS:,} ways to combine blocks")
        return {
            (a | c, b | d): _Choice(self._join(first.value, second.value), [first, second])
            for (a, b), first in left.items()
            for (c, d), second in right.items()
        }

    def _join(self, a: Exact, b: Exact) -> Exact:
        return exact_total([a, b]) if self.goal.cap is None else min(a, b)


def _keep_better(options: Options, key: tuple[Pending, Pending], choice: _Choice) -> None:
    if key not in options or choice.value > options[key].value:
        options[key] = choice
