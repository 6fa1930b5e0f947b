"""The one solver: bounds on a weighted sum of payoffs, under limits on each payoff.

A round is `sweep`, `probe` and `refine`. Each redoes only what has changed, and the cuts are kept
when the weights or the limits change, so that a criterion can ask many questions cheaply.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from operator import attrgetter

from flint import fmpq

from exactgames.budget import Deadline
from exactgames.errors import InternalError
from exactgames.game import Game
from exactgames.multilinear import corner_values, evaluate
from exactgames.numbers.rational import ZERO, total
from exactgames.solver.blocks import find_blocks, solve_block
from exactgames.solver.boxes import Limit
from exactgames.solver.cells import NOWHERE, Kind, cut, thinned
from exactgames.solver.entries import corners, top_of
from exactgames.solver.nodes import Node, Table, build_nodes
from exactgames.solver.refinement import (
    cuts_for_curves,
    cuts_for_gap,
    cuts_for_miss,
    open_cells_around,
    switch_curves,
)
from exactgames.solver.tables import update_table
from exactgames.solver.tracing import retrace

Proof = Sequence[tuple[Node, Table]]  # parents before children

_CROWDED = 25  # cells


class Engine:
    def __init__(self, game: Game, deadline: Deadline) -> None:
        self.nodes = build_nodes(game)
        self.deadline = deadline
        self.roots = [node for node in self.nodes if node.parent is None]
        self.payoffs = [ZERO] * len(self.nodes)  # of the exact solution, in the game's order
        self.gaps: dict[Node, fmpq] = {}  # they add up to the bound less the solution's value
        self.misses: dict[Node, list[tuple[Limit, fmpq]]] = {}  # the limits that it does not meet
        self.saw_continuum = False  # if so, the game has infinitely many equilibria
        self._weights: Mapping[int, fmpq] = {}
        self._steepest = 0
        self._offsets = ZERO
        self._dead: Node | None = None
        self._stale = set(range(len(self.nodes)))  # ranks whose tables are out of date
        self._untraced: set[int] = set()
        self._obstacles: list[tuple[Node, fmpq]] = []
        self._movable: set[Node] = set()  # strategies that lie on a continuum of solutions
        self._ranges: list[tuple[fmpq, fmpq]] = []

    def ask(self, weights: Mapping[int, fmpq], limits_of: Callable[[int], Sequence[Limit]]) -> None:
        """Turn to a question. `limits_of` maps a player's index to its limits."""
        self._set_weights(weights)
        self._set_limits(limits_of)
        if self._stale and self.saw_continuum:
            self._thin_cuts()

    def _set_weights(self, weights: Mapping[int, fmpq]) -> None:
        if weights is self._weights:
            return
        self._weights, largest = weights, 0
        for node in reversed(self.nodes):
            weight = weights.get(node.index, ZERO)
            idle = not weight and all(child.idle for child in node.children)
            if weight != node.weight or idle != node.idle or node.follows_curves:
                node.weight, node.idle, node.basis = weight, idle, None
                node.follows_curves, node.peaks, node.refinements = False, (), 0
                self._stale.add(node.rank)
            if weight:
                payoffs, gains, scale = node.whole
                size = max(map(abs, payoffs)) + max(map(abs, gains))
                top, bottom = int(weight.p), int(weight.q)
                largest = max(largest, (abs(top) * size << 64) // (bottom * scale) + 1)
        self._steepest = largest

    def _set_limits(self, limits_of: Callable[[int], Sequence[Limit]]) -> None:
        for node in self.nodes:
            limits = tuple(limit for limit in limits_of(node.index) if self._can_bind(limit, node))
            if limits != node.limits:
                node.limits, node.boxes, node.basis = limits, None, None
                self._stale.add(node.rank)

    def _thin_cuts(self) -> None:
        """Between questions, drop most cuts where a continuum has made them pile up."""
        for node in self.nodes:
            if len(node.cells) > _CROWDED:
                node.cells = thinned(node.cells, node.strategy)
                self._stale.update(other.rank for other in (node, *node.children))
                for other in (node.parent or node, *node.children):
                    other.boxes = None

    def _can_bind(self, limit: Limit, node: Node) -> bool:
        self._ranges = self._ranges or [_payoff_range(each) for each in self.nodes]
        least, most = self._ranges[node.rank]
        return limit.level >= least if limit.sign > 0 else limit.level <= most

    def sweep(self) -> fmpq | None:
        """Update the tables from the leaves up. Returns the bound, or None if infeasible."""
        queue = [-rank for rank in self._stale]
        heapify(queue)
        shifts, self._dead = [], None
        while queue and self._dead is None:
            self.deadline.check()
            node = self.nodes[-heappop(queue)]
            old = node.table
            update_table(node, self._steepest, self.deadline)
            shifts.append(node.table.offset - old.offset)
            self._untraced.add(node.rank)
            if node.table.rows:
                self._stale.remove(node.rank)
            else:
                self._dead = node
            changed = node.table.rows != old.rows or node.table.curves != old.curves
            if node.parent and node.parent.rank not in self._stale and changed:
                self._stale.add(node.parent.rank)
                heappush(queue, -node.parent.rank)
        self._offsets += total(shifts)
        if self._dead:
            return None
        return self._offsets + total(map(_root_bound, self.roots))

    def proof(self) -> Proof:
        """The tables behind the last sweep's answer. Infeasibility needs one subtree only."""
        if self._dead is None:
            return [(node, node.table) for node in self.nodes]
        subtree = [self._dead]
        for node in subtree:
            subtree += node.children
        above = self._dead.parent
        stub = [(above, Table(above.cells, ZERO, {}))] if above else []
        return stub + [(node, node.table) for node in subtree]

    def probe(self) -> bool:
        """Look for an exact equilibrium in the cells that hold the bound up."""
        touched = retrace(self.nodes, self._untraced)
        self._untraced, self._obstacles = set(), []
        affected = set(touched)
        unsolved: set[Node] = set()
        for block in find_blocks(touched):
            self.deadline.check()
            solved = solve_block(block)
            (affected if solved else unsolved).update(block.conditions)
            for node in block.strategies:
                (affected if solved else unsolved).update((node, *node.children))
            if not solved:
                self._obstacles += block.obstacles
        self._untraced.update(node.rank for node in unsolved)
        for node in sorted(affected | unsolved, key=attrgetter("rank")):
            self.gaps.pop(node, None)
            self.misses.pop(node, None)
            self._movable.discard(node)
            if node not in unsolved:
                self._measure(node)
        self.saw_continuum |= bool(self._movable) and not unsolved
        return not unsolved

    def _measure(self, node: Node) -> None:
        if node.span[0] != node.span[1]:
            self._movable.add(node)
        above = node.parent.strategy if node.parent else ZERO
        around = [(above,), *[(child.strategy,) for child in node.listed]]
        payoff = corner_values(node.tables[node.cell.kind == Kind.ONE], around)[0]
        self.payoffs[node.index] = payoff
        if not node.idle:
            gap = _bound_at_solution(node) if node.parent else _root_bound(node)
            gap += node.table.offset - node.weight * payoff
            for child in node.children:
                gap -= _bound_at_solution(child)
            if gap:
                self.gaps[node] = gap
        shortfalls = [(limit, limit.sign * (limit.level - payoff)) for limit in node.limits]
        if missed := [
            (limit, by) for limit, by in shortfalls if by > 0 or (limit.strict and not by)
        ]:
            self.misses[node] = missed

    def gap_can_close(self) -> bool:
        """Whether all of the gap lies where the solution is isolated, so that cuts can end it."""
        return not any(self._movable.intersection(open_cells_around(node)) for node in self.gaps)

    def release(self) -> None:
        """Free all but the tables, and leave no cycles for Python's slow collector."""
        for node in self.nodes:
            node.lines, node.boxes, node.basis, node.obstacles = {}, None, None, ()
            node.children = node.listed = node.unlisted = []

    def strategies(self) -> list[fmpq]:
        profile = [ZERO] * len(self.nodes)
        for node in self.nodes:
            profile[node.index] = node.strategy
        return profile

    def refine(self, gap_allowed: fmpq, missing: Iterable[Node]) -> None:
        """Cut where no solution was found, where the gap is too wide, and around `missing`."""
        cuts = list(self._obstacles)
        stubborn, rounded = [], []
        share = gap_allowed / (2 * len(self.gaps) or 1)
        for node, gap in self.gaps.items():
            if gap > share:
                if gap * (1 << node.precision) <= 4 or not open_cells_around(node):
                    rounded.append((node, 4 * node.precision))
                else:
                    cuts += cuts_for_gap(node)
                    stubborn.append(node)
        for node, precision in rounded:
            self._sharpen(node, precision)
        for block in find_blocks(stubborn):
            cuts += cuts_for_curves(block)
            self._stale.update(node.rank for node in switch_curves(block))
        for node in missing:
            cuts += cuts_for_miss(node)
        for node, point in cuts:
            if (cells := cut(node.cells, [point])) is not node.cells:
                node.cells = cells
                self._stale.update(other.rank for other in (node, *node.children))
        if not self._stale:
            raise InternalError("the search found nothing to refine")

    def _sharpen(self, first: Node, precision: int) -> None:
        """A long number stays long through mixed players, who would each take a round to notice."""
        node: Node | None = first
        while (
            node and node.precision < precision and (node is first or node.cell.kind == Kind.MIXED)
        ):
            node.precision, node.basis = precision, None
            self._stale.add(node.rank)
            node = node.parent


def _root_bound(root: Node) -> fmpq:
    return top_of(root.table.rows[NOWHERE[0]], 0)


def _bound_at_solution(node: Node) -> fmpq:
    above, own = node.parent_cell, node.cell
    entry = node.table.rows[above][own]
    if not (above.is_open or own.is_open):
        return fmpq(entry[0][1], entry[0][0])
    place = [above.position(node.parent.strategy)] if node.parent and above.is_open else []
    place += [own.position(node.strategy)] if own.is_open else []
    if node.on_curve:
        return node.table.curves[above, own](*place)
    return evaluate(corners(entry), place)


def _payoff_range(node: Node) -> tuple[fmpq, fmpq]:
    """Limits on what a best response pays: at least either action, and at least their average."""
    zero, gains, scale = node.whole
    one = [payoff + gain for payoff, gain in zip(zero, gains, strict=True)]
    doubled = max(2 * min(zero), 2 * min(one), min(a + b for a, b in zip(zero, one, strict=True)))
    return fmpq(doubled, 2 * scale), fmpq(max(zero + one), scale)
