"""The search in each bag: a tree of ever smaller boxes, whose leaves bound the bag's subtree.

A leaf's value bounds the weighted payoffs of the bag's players and all below them, at any
admissible equilibrium in its box. It is the sum of each player's highest payoff on the box, and of
an *entry* for each child bag: the highest value among the child's leaves that meet the box.

Only this module changes the trees and the lists of leaves. `sweep` owns the values.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq

from exactgames.binary.boxes.groups import Block, Group, Step, separate_bound
from exactgames.binary.boxes.relaxation import JointBound
from exactgames.binary.boxes.responses import Responder
from exactgames.binary.boxes.sides import ANYTHING, Side, Sides, divided, mixed_part
from exactgames.games.decomposition import Bag
from exactgames.numbers.rational import ZERO
from exactgames.support import tuning
from exactgames.support.budget import Deadline
from exactgames.support.log import count

Below = list[list["SearchBox"]]  # for each child that a box counts, its live leaves that meet it


class Frame:
    """What a box counts: some players' payoffs, and some bags' entries. A box that has *opened* a
    child counts that one's players and children in place of its entry.
    """

    def __init__(
        self, players: Sequence[Responder], children: Sequence[Tree], opened: Sequence[Tree] = ()
    ) -> None:
        self.group, self.children, self.opened = Group(players), children, opened


class ScopeEntry:
    """The leaves of a tree that meet a box on its scope."""

    __slots__ = ("best", "leaves", "query", "tree", "users", "value")

    def __init__(self, tree: Tree, query: tuple[Side, ...]) -> None:
        self.tree, self.query = tree, query
        self.leaves: list[SearchBox] = []
        self.users = 0  # the leaves above that count it
        self.value: fmpq | None = None  # less the offsets of the subtree; None if it has no leaf
        self.best: SearchBox | None = None  # a leaf with that value, once it has been asked for


class Division(NamedTuple):
    player: int
    part: Side  # the rest of the side is before it and after it


class Joint(NamedTuple):
    """A block that is bounded as a whole, and the sides of its unknowns when that was done."""

    block: Block
    relaxation: JointBound
    sides: list[Side]


class SearchBox:
    """A box in a tree. It is a leaf until it has an `action`."""

    __slots__ = (
        *("box", "frame", "steps", "discontent", "joints", "own", "entries"),
        *("action", "time", "parts", "listed_in", "value", "simplicity"),
    )

    def __init__(self, box: Sides, frame: Frame) -> None:
        self.box, self.frame = box, frame
        self.steps: Sequence[Step] = ()  # that narrowed the box when it was made
        self.discontent: int | None = None  # a player who cannot be content in it
        self.joints: Sequence[Joint] = ()
        self.own = self.value = ZERO  # the bound on the frame's players; and with the entries
        self.simplicity = 0  # of a leaf: the higher, the less work is left in it
        self.entries: Sequence[ScopeEntry] = ()
        self.listed_in: list[ScopeEntry] = []
        self.action: Division | Tree | None = None  # a tree is a child that was opened
        self.time = 0  # of the action, so that an earlier proof can leave it out
        self.parts: Sequence[SearchBox] = ()


class Clock:
    """Counts the actions in all trees of a question, and notes the trees that have changed."""

    def __init__(self, deadline: Deadline) -> None:
        self.deadline, self.time, self.changed = deadline, 0, set[int]()


class Tree:
    """One bag's search."""

    def __init__(self, rank: int, bag: Bag, frame: Frame, clock: Clock) -> None:
        self.rank, self.bag, self.frame, self._clock = rank, bag, frame, clock
        self.leaves: dict[SearchBox, None] = {}  # those that are live, in the order of their making
        self.entries: dict[tuple[Side, ...], ScopeEntry] = {}
        self.clients: set[int] = set()  # ranks of the trees that count its entries
        self.openers: set[int] = set()  # and of those that have opened it
        self.offset = ZERO
        self.root = SearchBox(dict.fromkeys([*bag.inner, *bag.scope], ANYTHING), frame)
        self.is_large = len(self.root.box) > tuning.EAGER_BAG
        self._grow(self.root)

    def _grow(self, root: SearchBox) -> None:
        is_eager, waiting = not self.is_large, [(root, list(root.box), _all_below(root))]
        while waiting:
            part, changed, before = waiting.pop()
            if (below := self._narrow(part, changed, before)) is None:
                continue
            player = part.frame.group.next_to_decide(part.box) if is_eager else None
            if player is None:
                self._enlist(part, below)
            else:
                self._branch(part, Division(player, mixed_part(part.box[player])))
                waiting += [(each, [player], below) for each in reversed(part.parts)]

    def divide(self, leaf: SearchBox, player: int, part: Side) -> SearchBox | None:
        """Divide a player's side around a part of it. Returns that part's leaf, if it is live."""
        before = [entry.leaves for entry in leaf.entries]
        suitors, joints, whole = self._retire(leaf), leaf.joints, leaf.box
        self._branch(leaf, Division(player, part))
        inside = next(each for each in leaf.parts if each.box[player] is part)
        for each in leaf.parts:
            if (below := self._narrow(each, [player], before)) is not None:
                # A joint bound holds on any smaller box, but blocks change when a side is a point.
                if all(each.box[other].is_open == was.is_open for other, was in whole.items()):
                    each.joints = joints
                self._enlist(each, below, suitors)
        return inside if inside in self.leaves else None

    def open(self, leaf: SearchBox, child: Tree) -> SearchBox | None:
        """Take a child's players into the leaf. Returns the new leaf, if it is live."""
        suitors, old = self._retire(leaf), leaf.frame
        children = [*(each for each in old.children if each is not child), *child.frame.children]
        frame = Frame(
            [*old.group.players, *child.frame.group.players], children, [*old.opened, child]
        )
        child.openers.add(self.rank)
        opened = SearchBox(leaf.box | dict.fromkeys(child.bag.inner, ANYTHING), frame)
        self._act(leaf, child, [opened])
        changed = [*child.bag.inner, *child.bag.scope]
        unchanged = [player for player in opened.box if player not in changed]
        below = self._narrow(opened, changed, _meeting(opened, unchanged, _all_below(opened)))
        if below is not None:
            self._enlist(opened, below, suitors)
        return opened if opened in self.leaves else None

    def join(self, leaf: SearchBox, block: Block, relaxation: JointBound) -> None:
        """Bound a block of the leaf's own players as a whole."""
        joint = Joint(block, relaxation, [leaf.box[unknown] for unknown in block.unknowns])
        leaf.joints = [
            *(each for each in leaf.joints if each.block.unknowns != block.unknowns),
            joint,
        ]
        if relaxation.bound is None:
            self.drop(leaf)
        else:
            leaf.own = _own_bound(leaf)
            self._clock.changed.add(self.rank)

    def drop(self, leaf: SearchBox) -> None:
        """For a leaf that holds no admissible equilibrium."""
        self._retire(leaf)

    def entry(self, box: Sides, leaves: Iterable[SearchBox]) -> ScopeEntry:
        """`leaves` must be all those that meet the box."""
        query = tuple([box[player] for player in self.bag.scope])
        if (entry := self.entries.get(query)) is None:
            entry = self.entries[query] = ScopeEntry(self, query)
            entry.leaves += leaves
            for leaf in entry.leaves:
                leaf.listed_in.append(entry)
            self._clock.changed.add(self.rank)
        return entry

    def _narrow(self, part: SearchBox, changed: Sequence[int], before: Below) -> Below | None:
        """Narrow a new box, in which these sides have shrunk. None if it is dead.

        Most boxes die because a child has no leaf that meets them, so that is tested first.
        """
        self._clock.deadline.check()
        count("boxes searched")
        if not all(below := _meeting(part, changed, before)):
            return None
        steps: list[Step] = []
        discontent = part.frame.group.narrow(part.box, changed, steps)
        part.steps, part.discontent = steps or (), discontent.index if discontent else None
        if discontent:
            return None
        if steps:
            below = _meeting(part, [step.player for step in steps], below)
        return below if all(below) else None

    def _branch(self, leaf: SearchBox, division: Division) -> None:
        player, part = division
        sides = divided(leaf.box[player], part)
        parts = [SearchBox(leaf.box | {player: each}, leaf.frame) for each in sides]
        self._act(leaf, division, parts)

    def _act(self, leaf: SearchBox, action: Division | Tree, parts: Sequence[SearchBox]) -> None:
        self._clock.time += 1
        leaf.action, leaf.time, leaf.parts = action, self._clock.time, parts

    def _enlist(self, leaf: SearchBox, below: Below, suitors: Iterable[ScopeEntry] = ()) -> None:
        """Make it a live leaf, and list it in those of the suitors that it meets."""
        box, pairs = leaf.box, zip(leaf.frame.children, below, strict=True)
        entries = [child.entry(box, leaves) for child, leaves in pairs]
        for entry in entries:
            entry.users += 1
            entry.tree.clients.add(self.rank)
        leaf.entries, leaf.own, self.leaves[leaf] = entries, _own_bound(leaf), None
        leaf.simplicity = -sum([each.is_open + 2 * (not each.is_decided) for each in box.values()])
        sides = [box[player] for player in self.bag.scope]
        for entry in suitors:
            if all(map(Side.meets, sides, entry.query)):
                entry.leaves.append(leaf)
                leaf.listed_in.append(entry)
        self._clock.changed.add(self.rank)

    def _retire(self, leaf: SearchBox) -> list[ScopeEntry]:
        """Returns the entries that listed it, and may list its parts."""
        del self.leaves[leaf]
        for entry in leaf.entries:
            entry.users -= 1
        listed_in = [entry for entry in leaf.listed_in if self.entries.get(entry.query) is entry]
        for entry in listed_in:
            entry.leaves.remove(leaf)
        leaf.entries, leaf.listed_in = (), []
        self._clock.changed.add(self.rank)
        return listed_in

    def take_apart(self) -> None:
        """Keep only what a proof needs, and leave no cycles for Python's slow collector."""
        for leaf in self.leaves:
            leaf.entries, leaf.listed_in = (), []
        self.leaves, self.entries = {}, {}
        for player in self.frame.group.players:
            player.forget()

    def forget_unused_entries(self) -> None:
        self.entries = {query: entry for query, entry in self.entries.items() if entry.users}


def _all_below(part: SearchBox) -> Below:
    return [[*reversed(child.leaves)] for child in part.frame.children]


def _meeting(part: SearchBox, changed: Sequence[int], before: Below) -> Below:
    """Those that still meet the box, now that these sides have shrunk."""
    below = []
    for child, leaves in zip(part.frame.children, before, strict=True):
        for player in changed:
            if player in child.bag.scope:
                meets = part.box[player].meets
                leaves = [leaf for leaf in leaves if meets(leaf.box[player])]
        below.append(leaves)
    return below


def block_bound(leaf: SearchBox, block: Block) -> fmpq:
    """As the leaf counts one of its own blocks."""
    joint = (each.relaxation.bound for each in leaf.joints if each.block.unknowns == block.unknowns)
    return min([separate_bound(block.players, leaf.box), *(x for x in joint if x is not None)])


def _own_bound(leaf: SearchBox) -> fmpq:
    bound = separate_bound(leaf.frame.group.players, leaf.box)
    for block, _, _ in leaf.joints:
        bound += block_bound(leaf, block) - separate_bound(block.players, leaf.box)
    return bound


def grow_trees(bags: Sequence[Bag], players: Sequence[Responder], clock: Clock) -> list[Tree]:
    """By rank: children come before their parents."""
    trees: dict[int, Tree] = {}
    for rank, bag in enumerate(bags):
        frame = Frame(
            [players[index] for index in bag.players], [trees[id(c)] for c in bag.children]
        )
        trees[id(bag)] = Tree(rank, bag, frame, clock)
    return list(trees.values())
