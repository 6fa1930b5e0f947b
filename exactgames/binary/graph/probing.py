"""Following the bound down to one leaf in each tree, and looking for an equilibrium in those."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq

from exactgames.binary.boxes.groups import Block, blocks_in, middle_of, separate_bound
from exactgames.binary.boxes.responses import Responder
from exactgames.binary.boxes.sides import Side, Sides
from exactgames.binary.boxes.solutions import Solution, Support, support_key
from exactgames.binary.graph.parts import Joint, ScopeEntry, SearchBox, Tree, block_bound
from exactgames.binary.graph.sweep import best_leaf
from exactgames.games.terms import Goal
from exactgames.numbers.enclosed import roughly
from exactgames.numbers.rational import ZERO, total
from exactgames.support import tuning
from exactgames.support.budget import Deadline, OutOfMemory, OutOfTime
from exactgames.support.errors import BudgetError


def agree(first: Side, second: Side) -> bool:
    """Whether dividing one by the other would tell little."""
    if first is second or first.demand != second.demand or first.is_open != second.is_open:
        return first is second
    shared = min(first.high, second.high) - max(first.low, second.low)
    wider = max(first.width, second.width)
    is_close = shared > tuning.AGREEING_SHARE * wider or wider < tuning.AGREEING_WIDTH
    return first.is_decided == second.is_decided and is_close


@dataclass
class BagTrace:
    """The leaves that reach the bound."""

    leaves: dict[Tree, SearchBox] = field(default_factory=dict)  # parents first
    entries: dict[Tree, ScopeEntry] = field(default_factory=dict)  # through which they were reached
    above: dict[Tree, Tree] = field(default_factory=dict)  # whose leaf counts its entry
    box: Sides = field(default_factory=dict)  # each side as the highest leaf has it
    unsettled: set[int] = field(default_factory=set)  # undecided, or with sides that disagree
    disputes: list[Tree] = field(default_factory=list)  # that disagree with the tree above
    undecided: list[Tree] = field(default_factory=list)


def trace(roots: Sequence[ScopeEntry]) -> BagTrace:
    found, entries = BagTrace(), list(roots)
    for entry in entries:
        tree, leaf = entry.tree, best_leaf(entry)
        found.leaves[tree], found.entries[tree], box = leaf, entry, leaf.box
        pairs = zip(tree.bag.scope, entry.query, strict=True)
        if disputed := [
            n for n, asked in pairs if asked is not box[n] and not agree(asked, box[n])
        ]:
            found.disputes.append(tree)
            found.unsettled.update(disputed)
        for player, each in box.items():
            found.box.setdefault(player, each)
            if not each.is_decided:
                found.unsettled.add(player)
                if found.undecided[-1:] != [tree]:
                    found.undecided.append(tree)
        for below in leaf.entries:
            found.above[below.tree] = tree
            entries.append(below)
    return found


class Record:
    """What is known of a support, whatever box it is met in."""

    def __init__(self, support: Support) -> None:
        self.support, self.visits = support, 0  # refinements of boxes with this support
        self.best: Solution | None = None  # that keeps to the limits
        self.latest: Solution | None = None
        self.tried: list[object] = []  # the box and the starting point of the latest attempt
        self.is_eliminated = False


class BlockFinding(NamedTuple):
    """A block of the trace whose kinds are decided, and on whose sides the leaves agree."""

    block: Block
    trees: list[Tree]  # whose leaves count its players
    record: Record
    solution: Solution | None
    gap: fmpq  # its bound, less the solution's weighted sum

    @property
    def can_close(self) -> bool:
        """At an isolated rational point, dividing the box there can bring the gap to 0."""
        solution, most = self.solution, tuning.CLOSING_VISITS * len(self.block.unknowns)
        if solution is None or not solution.is_isolated or self.record.visits > most:
            return False
        return all(isinstance(strategy, fmpq) for strategy in solution.strategies.values())


class BagProber:
    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._records: dict[Hashable, Record] = {}

    def findings(self, traced: BagTrace, good_enough: fmpq) -> list[BlockFinding]:
        """A solution that keeps to the limits is preferred if its gap is at most `good_enough`."""
        box, owners = traced.box, dict[Responder, Tree]()
        for tree, leaf in traced.leaves.items():
            owners.update(dict.fromkeys(leaf.frame.group.players, tree))
        unsettled = {p for p in owners if not traced.unsettled.isdisjoint((p.index, *p.neighbors))}
        near_unsettled = {other for player in unsettled for other in player.neighbors}
        found = []
        for block in blocks_in(box, [player for player in owners if player not in unsettled]):
            if near_unsettled.isdisjoint(block.unknowns):
                leaves = [traced.leaves[owners[player]] for player in block.players]
                trees = list(dict.fromkeys(owners[player] for player in block.players))
                found.append(self._finding(block, trees, leaves, box, good_enough))
        strategies = {
            n: x for each in found if each.solution for n, x in each.solution.strategies.items()
        }
        return [
            each._replace(solution=None)
            if each.solution and not each.record.support.is_provable(each.solution, strategies)
            else each
            for each in found
        ]

    def _finding(
        self,
        block: Block,
        trees: list[Tree],
        leaves: list[SearchBox],
        box: Sides,
        good_enough: fmpq,
    ) -> BlockFinding:
        key = support_key(block, box)
        record = self._records.get(key) or self._records.setdefault(
            key, Record(Support(block, box))
        )
        if len(trees) == 1:
            bound = block_bound(leaves[0], block)
        else:
            bound = total(
                separate_bound([p], leaf.box) for p, leaf in zip(block.players, leaves, strict=True)
            )

        def gap(solution: Solution | None) -> fmpq:
            return bound - roughly(solution.weighted_sum()) if solution else ZERO

        if record.best is None or gap(record.best) > good_enough:
            joint = fresh_joint(leaves[0], block)
            self._attempt(record, box, joint.relaxation.point if joint else None)
        best, latest = record.best, record.latest
        is_best = best and (not latest or gap(best) <= max(good_enough, gap(latest)))
        solution = best if is_best else latest
        return BlockFinding(block, trees, record, solution, gap(solution))

    def _attempt(self, record: Record, box: Sides, target: dict[int, fmpq] | None) -> None:
        support, known = record.support, record.latest
        sides = [box[unknown] for unknown in support.unknowns]
        if record.tried == [sides, target] or (known and known.is_isolated and _is_in(known, box)):
            return
        self._deadline.check()
        record.tried = [sides, target]
        middle = middle_of(box, support.unknowns)
        found = [support.solution_near(start) for start in ([target] if target else []) + [middle]]
        is_small = support.freedom <= 2 and len(support.unknowns) <= 5
        is_due = record.visits >= (tuning.ELIMINATE_SMALL_AT if is_small else tuning.ELIMINATE_AT)
        if is_due and not record.is_eliminated and _seems_degenerate(record, sides):
            record.is_eliminated = True
            found.insert(0, self._by_elimination(support))
        solutions = [solution for solution in found if solution]
        record.latest = next(iter(solutions), None) if solutions or not known else known
        for solution in solutions:
            value = roughly(solution.weighted_sum())
            if not solution.misses() and (
                not record.best or value > roughly(record.best.weighted_sum())
            ):
                record.best = solution

    def _by_elimination(self, support: Support) -> Solution | None:
        try:
            return support.best_solution(Goal(), self._deadline)
        except (OutOfTime, OutOfMemory):
            raise
        except BudgetError:  # its polynomials grew too large, and the search goes on without it
            return None


def _seems_degenerate(record: Record, sides: Sequence[Side]) -> bool:
    """Around a regular root Newton's method succeeds long before the box is small."""
    if record.latest:
        return not record.latest.is_isolated
    return record.support.freedom > 0 or max(each.width for each in sides) < fmpq(1, 1000)


def _is_in(solution: Solution, box: Sides) -> bool:
    return all(
        box[each].low <= roughly(x) <= box[each].high for each, x in solution.strategies.items()
    )


def fresh_joint(leaf: SearchBox, block: Block) -> Joint | None:
    """The block's joint bound, if it was found for this very box."""
    sides = [leaf.box.get(unknown) for unknown in block.unknowns]
    return next(
        (j for j in leaf.joints if j.block.unknowns == block.unknowns and j.sides == sides), None
    )
