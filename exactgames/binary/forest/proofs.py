"""The tables as a proof, as docs/certificate/tables.md specifies them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from math import gcd
from typing import Any, NamedTuple

from flint import fmpq

from exactgames.binary.boxes.cells import NOWHERE, Cell, inner_cuts
from exactgames.binary.forest.curves import integer_parts
from exactgames.binary.forest.entries import Entry, ends_of
from exactgames.binary.forest.nodes import BoundTable, Move, Node, Rows
from exactgames.numbers.rational import ZERO

_PRINTABLE = 10**600  # Python may refuse to print longer integers


class ForestProof(NamedTuple):
    """Parents come before their children."""

    nodes: Sequence[Node]
    tables: Sequence[BoundTable]

    @staticmethod
    def of_all(nodes: Sequence[Node]) -> ForestProof:
        return ForestProof(nodes, [node.table for node in nodes])

    @staticmethod
    def of_dead(dead: Node) -> ForestProof:
        """One subtree shows infeasibility. Its parent is there only to give the cells."""
        subtree = [dead]
        for node in subtree:
            subtree += node.children
        tables = [node.table for node in subtree]
        if dead.parent is None:
            return ForestProof(subtree, tables)
        return ForestProof(
            [dead.parent, *subtree], [BoundTable(dead.parent_cells, ZERO, {}), *tables]
        )

    def effort(self) -> tuple[int, int]:
        tables = dict(zip(self.nodes, self.tables, strict=True))
        listed: dict[Node | None, list[Rows]] = defaultdict(list)
        entries = visits = 0
        for node, table in reversed(tables.items()):
            entries += sum(map(len, table.rows.values()))
            below = listed.pop(node, [])
            corners = (
                [sum(len(cell.ends) for cell in rows.get(own, ())) for rows in below]
                for own in table.cells
            )
            parent_cells = len(tables[node.parent].cells) if node.parent in tables else 1
            visits += sum(map(node.checking_cost, corners)) * parent_cells
            if node.is_listed:
                listed[node.parent].append(table.rows)
        return entries, visits

    def document(self, labels: Sequence[str]) -> dict[str, Any]:
        numbers: dict[Node | None, dict[Cell, int]] = {}
        documents, written = [], dict[object, list[list[Any]]]()
        for node, table in zip(self.nodes, self.tables, strict=True):
            own = numbers[node] = {cell: number for number, cell in enumerate(table.cells)}
            parent = node.parent if node.parent in numbers else None
            above = numbers[parent] if parent else {NOWHERE[0]: 0}
            if (key := (id(table.rows), table.cells, *above)) not in written:  # rows are shared
                written[key] = sorted(
                    [above[cell], own[own_cell], *_corner_texts(entry)]
                    for cell, row in table.rows.items()
                    for own_cell, entry in row.items()
                )
            curves = [
                [above[cell], own[own_cell], *integer_parts(curve)]
                for (cell, own_cell), curve in table.curves.items()
            ]
            documents.append(
                {
                    "player": labels[node.index],
                    "parent": labels[parent.index] if parent else None,
                    "cuts": [str(cut) for cut in inner_cuts(table.cells)],
                    "offset": str(table.offset),
                    "entries": [*map(list, written[key])],
                    **({"curves": sorted(curves)} if curves else {}),
                }
            )
            if (axes := node.split_axes()) is not None:
                children = [labels[each] for each in axes]
                documents[-1]["moves"] = [
                    [above[cell], own[own_cell], end, *(_move(each, children) for each in moves)]
                    for own_cell, by_cell in table.moves.items()
                    for cell, by_end in by_cell.items()
                    for end, moves in by_end.items()
                ]
        return {"tables": documents}


def _move(move: Move, children: Sequence[str]) -> list[str]:
    action, detail = move
    return [action, children[detail]] if isinstance(detail, int) else [action, *map(str, detail)]


def _corner_texts(entry: Entry) -> list[str]:
    texts = []
    for side in entry:
        for top, bottom in ends_of(side):
            common = gcd(top, bottom) if len(side) > 2 else 1  # a constant is in lowest terms
            top, bottom = top // common, bottom // common
            if abs(top) < _PRINTABLE > bottom:
                texts.append(f"{top}/{bottom}" if bottom > 1 else str(top))
            else:
                texts.append(str(fmpq(top, bottom)))
    return texts
