"""Looking for an exact equilibrium where the bound is reached, and measuring how short it falls."""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter

from flint import fmpq

from exactgames.algebra.multilinear import evaluate
from exactgames.binary.forest.blocks import find_blocks, pin_points, solve_block
from exactgames.binary.forest.entries import corners
from exactgames.binary.forest.nodes import Node
from exactgames.binary.forest.sweep import root_bound
from exactgames.binary.forest.tracing import retrace
from exactgames.games.terms import Miss, misses_of
from exactgames.numbers.rational import ZERO
from exactgames.support.budget import Deadline


class Prober:
    def __init__(self, nodes: Sequence[Node], deadline: Deadline) -> None:
        self._nodes, self._deadline = nodes, deadline
        self._unsolved: set[int] = set()  # ranks, to be tried again
        self.payoffs = [ZERO] * len(nodes)  # in the game's order
        self.obstacles: list[tuple[Node, fmpq]] = []  # cuts that remove the reasons for a failure
        self.stuck: list[Node] = []  # the hubs that have a part in a failure
        self.gaps: dict[Node, fmpq] = {}  # the local gaps that are not 0
        self.misses: dict[Node, list[Miss]] = {}
        self.movable: set[Node] = set()  # those whose strategies lie on a continuum of solutions
        self.saw_continuum = False

    def run(self, updated: set[int]) -> bool:
        """Whether it found one. `updated` has the ranks whose tables are new since the last run.

        Before: no table is outdated.
        After success: the nodes' strategies are an equilibrium, and `gaps` add up to the bound
        less its weighted sum.
        After a failure: `obstacles` or `stuck` is not empty. All else is of solved blocks only.
        """
        touched = retrace(self._nodes, updated | self._unsolved)
        pin_points(touched)
        self.obstacles = []
        # Where a hub's cells are only a guess, nothing says that it can be content in them.
        affected, unsolved = set(touched), {node for node in touched if node.is_guessed}
        for block in find_blocks(touched):
            self._deadline.check()
            is_solved = solve_block(block)
            (affected if is_solved else unsolved).update(block.conditions)
            for node in block.strategies:
                (affected if is_solved else unsolved).update((node, *node.children))
            if not is_solved:
                self.obstacles += block.obstacles
        self.stuck = sorted((n for n in unsolved if not n.visits_all_boxes), key=attrgetter("rank"))
        self._unsolved = {node.rank for node in unsolved}
        for node in sorted(affected | unsolved, key=attrgetter("rank")):
            self.gaps.pop(node, None)
            self.misses.pop(node, None)
            self.movable.discard(node)
            if node not in unsolved:
                self._measure(node)
        self.saw_continuum |= bool(self.movable) and not unsolved
        return not unsolved

    def strategies(self) -> list[fmpq]:
        strategies = [ZERO] * len(self._nodes)
        for node in self._nodes:
            strategies[node.index] = node.solution.strategy
        return strategies

    def _measure(self, node: Node) -> None:
        low, high = node.solution.span
        if low != high:
            self.movable.add(node)
        above = node.parent.solution.strategy if node.parent else ZERO
        around = [above, *[child.solution.strategy for child in node.listed]]
        payoff = self.payoffs[node.index] = node.payoff_at(around)
        weight, limits, is_idle = node.terms
        if not is_idle:
            # The local gap: the player's bound, less all that it bounds. Each bound but a root's
            # is added at its player and taken away at the parent, so the sum telescopes.
            gap = _bound_at_solution(node) if node.parent else root_bound(node)
            gap += node.table.offset - weight * payoff
            for child in node.children:
                gap -= _bound_at_solution(child)
            if gap:
                self.gaps[node] = gap
        if limits and (missed := misses_of(payoff, limits)):
            self.misses[node] = missed


def _bound_at_solution(node: Node) -> fmpq:
    above, own = node.parent_cell, node.trace.cell
    entry = node.table.rows[above][own]
    if not (above.is_open or own.is_open):
        ((value, denominator),) = entry
        return fmpq(value, denominator)
    place = [above.position(node.parent.solution.strategy)] if node.parent and above.is_open else []
    place += [own.position(node.solution.strategy)] if own.is_open else []
    if node.trace.on_curve:
        return node.table.curves[above, own](*place)
    return evaluate(corners(entry), place)
