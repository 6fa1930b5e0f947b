"""A player's place in the rooted forest, and all that the search keeps about it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from exactgames.forest import NO_PARENT, root_forest
from exactgames.game import Game, Player, adjacency, player_data
from exactgames.multilinear import rearranged
from exactgames.numbers.rational import ZERO
from exactgames.solver.boxes import Boxes, Limit, whole_corners
from exactgames.solver.cells import NOWHERE, UNCUT, Cell, Cells
from exactgames.solver.entries import Entry
from exactgames.solver.functions import Function
from exactgames.solver.lines import Line

Lines = dict[Cell, dict[Cell, list[Line]]]  # behind each entry: [own cell][parent's cell][own end]
Rows = dict[Cell, dict[Cell, Entry]]  # [parent's cell][own cell]; a dead pair has no entry


class Table(NamedTuple):
    """Bounds on a subtree's value, less its offsets. Never changed, so that proofs can hold it."""

    cells: Cells
    offset: fmpq
    rows: Rows
    curves: Mapping[tuple[Cell, Cell], Function] = {}  # a second bound, for some of the entries


class Node:
    __slots__ = (
        "basis",
        "boxes",
        "cell",
        "cells",
        "children",
        "follows_curves",
        "hint",
        "idle",
        "index",
        "limits",
        "lines",
        "listed",
        "lists_parent",
        "obstacles",
        "on_curve",
        "parent",
        "peaks",
        "player",
        "precision",
        "rank",
        "refinements",
        "span",
        "strategy",
        "table",
        "tables",
        "unlisted",
        "visits",
        "weight",
        "whole",
    )

    def __init__(self, index: int, rank: int, player: Player, parent: Node | None) -> None:
        self.index, self.rank, self.player, self.parent = index, rank, player, parent
        self.children: list[Node] = []
        self.listed: list[Node] = []  # the children that the player's payoff depends on
        self.unlisted: list[Node] = []
        above = parent.index if parent else NO_PARENT
        self.lists_parent = above in player.neighbors
        axes = [above, *(other for other in player.neighbors if other != above)]
        # Over the parent, listed or not, and then the listed children.
        self.tables = [rearranged(table, player.neighbors, axes) for table in player.tables]
        self.whole = whole_corners(*self.tables)

        self.weight = ZERO
        self.limits: Sequence[Limit] = ()
        self.idle = True  # no payoff in the subtree has any weight

        self.cells = UNCUT
        self.table = Table(UNCUT, ZERO, {})
        self.lines: Lines = {}
        # The parent's cells and the children's rows that the lines are for, if they can be reused.
        self.basis: tuple[Cells, list[Rows]] | None = None
        self.visits = 0
        self.follows_curves = False
        self.peaks: Collection[tuple[Cell, Cell]] = ()  # the entries that are a curve's maximum
        self.boxes: Boxes | None = None
        self.precision = 64  # bits after the point to which long bounds are rounded up
        self.refinements = 0

        self.cell = UNCUT[0]  # the one that holds the bound up
        self.hint = ZERO  # and the position in it that does
        self.on_curve = False  # whether it is the entry's curve that does, and not its corners
        self.strategy = ZERO  # an exact solution, in that cell's closure
        self.span = (ZERO, ZERO)  # where solutions lie around it
        self.obstacles: Sequence[tuple[Node, fmpq]] = ()  # those of its block

    @property
    def gains(self) -> list[fmpq]:
        """The gain from action 1 at each corner, up to a positive factor."""
        return [fmpq(gain) for gain in self.whole.gains]

    @property
    def parent_cells(self) -> Cells:
        return self.parent.cells if self.parent else NOWHERE

    @property
    def parent_cell(self) -> Cell:
        return self.parent.cell if self.parent else NOWHERE[0]

    @property
    def neighbors(self) -> list[Node]:
        """The players on whom the payoff depends, the parent first."""
        return [self.parent, *self.listed] if self.parent and self.lists_parent else self.listed


def build_nodes(game: Game) -> list[Node]:
    """The nodes by rank: every parent comes before its children."""
    players, rooting = player_data(game), root_forest(adjacency(game))
    nodes: dict[int, Node] = {}
    for rank, index in enumerate(rooting.order):
        parent = nodes.get(rooting.parent[index])
        node = nodes[index] = Node(index, rank, players[index], parent)
        if parent:
            parent.children.append(node)
            # `adjacency` starts with a player's own list, so these come in the tables' order.
            (parent.listed if index in parent.player.neighbors else parent.unlisted).append(node)
    return list(nodes.values())
