"""Edge lists and adjacency lists, as people type them and as programs write them.

The line `1 2 3` is an edge of weight 3 in the one, two edges in the other, and also a row of a
matrix. So the whole file decides, and where it cannot, the user must.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from exactgames.formats.bare_graph import MISSING, WEIGHT, Attributes, BareGraph, Edge, is_number
from exactgames.formats.graph_headers import (
    ENDS,
    Table,
    likely_table,
    names_its_columns,
    sure_table,
)
from exactgames.formats.graph_matrices import read_matrix
from exactgames.formats.graph_text import GraphText, plain_text
from exactgames.formats.sheets import Row
from exactgames.support.errors import InputError, quoted, warn

LAYOUTS = ("edges", "adjacency", "matrix")

_CHOOSE = "say which with --graph-format edges or --graph-format adjacency"
# What may stand for a missing value, but may also be a name.
_SUSPECT = frozenset(mark.lower() for mark in MISSING - {"NaN", "nan", "NAN"}).union(
    ("unknown", "nobody", "nil", "undefined", "-1", "-9", "-99", "-999", "-9999")
)
_INDEX_HEADINGS = ("", "Unnamed: 0", "...1")


class _Listing(NamedTuple):
    """A vertex, and then those to which it has an edge with these attributes."""

    line: int
    names: list[str]
    attributes: Attributes


def parse_edge_list(text: str, name: str, layout: str | None = None) -> BareGraph:
    """Any of `LAYOUTS`. Without one, the text tells which."""
    source = plain_text(text)
    layout = layout or source.layout
    table = sure_table(source.text, name) if layout in (None, "edges") else None
    # A header that goes on from node1 and node2 to node3 may be the names above a matrix.
    if table and "node3" not in re.sub(r"[\W_]", "", "".join(table.columns).lower()):
        return _graph([*_in_table(table, source, name)], source, name, warns_of_lone_names=True)
    rows = source.rows()
    is_open = layout == "matrix" or (layout is None and not names_its_columns(rows))
    if is_open and (matrix := read_matrix(source.with_empty_ends(rows), name, layout == "matrix")):
        return matrix
    if layout != "adjacency" and (table := table or likely_table(rows, name)):
        listings = [*_in_table(table, source, name)]
    elif source.data and layout != "edges" and (joined := _joined_multiline(rows)):
        listings, layout = joined, "adjacency"
    elif (layout := layout or _tell_layout(rows, name)) == "edges":
        listings = [_Listing(line, cells[:2], _unnamed(cells[2:])) for line, cells in rows]
        _warn_of_title([Row(line, cells[:2]) for line, cells in rows], name)
        _warn_of_counts(rows, name)
    else:
        listings = [_Listing(line, cells, {}) for line, cells in rows]
        if rows and len(rows[0].cells) > 1:
            _warn_of_title(rows, name)
    return _graph(listings, source, name, warns_of_lone_names=layout != "adjacency")


def _in_table(table: Table, source: GraphText, name: str) -> Iterator[_Listing]:
    columns = [""] * _has_row_names(table, source, name) + table.columns
    ends = [columns.index(end) for end in ENDS]
    others = [at for at, c in enumerate(columns) if at not in ends and c not in _INDEX_HEADINGS]
    for line, cells in table.rows:
        if source.lines[line - 1].strip() == source.lines[table.line - 1].strip():
            continue  # the header again, where two files were joined
        cells = [cell.strip() for cell in cells] + [""] * (len(columns) - len(cells))
        attributes = {columns[at]: cells[at] for at in others if cells[at] not in MISSING}
        if len(cells) > len(columns):
            if columns != ENDS or not _are_numbers(cells[2:]):
                raise InputError(
                    f"line {line}: an edge has two names, and the header has {len(columns)} "
                    f"columns, but this is {quoted(cells)}"
                )
            attributes = _unnamed(cells[2:])
        yield _Listing(line, [cells[end] for end in ends], attributes)


def _has_row_names(table: Table, source: GraphText, name: str) -> bool:
    """R's `write.table` starts each row with its number, and leaves that column no heading."""
    rows = table.rows
    if not rows or any(len(cells) != len(table.columns) + 1 for _, cells in rows):
        return False
    firsts = [cells[0] for _, cells in rows]
    if len({*firsts}) < len(rows) or not all(map(str.isdigit, firsts)):
        return False
    is_quoted = source.lines[rows[0].line - 1].startswith('"')
    if is_quoted or not all(_are_numbers(cells[2:]) for _, cells in rows):
        return True
    if len(rows) > 2 and firsts == [str(number) for number in range(1, len(rows) + 1)]:
        warn(
            f"{name}: line {rows[0].line}: each row has one cell more than the header. The last "
            "was read as a weight. If the first numbers the rows, give that column a heading"
        )
    return False


def _unnamed(cells: Sequence[str]) -> dict[str, str]:
    """The attributes in the cells after an edge's two names."""
    return {
        WEIGHT if at == 3 and is_number(cell) else f"column {at}": cell
        for at, cell in enumerate(cells, 3)
        if cell not in MISSING
    }


def _joined_multiline(rows: Sequence[Row]) -> list[_Listing] | None:
    """networkx's multiline form has a vertex and its count of edges, and then a line for each."""
    joined, start = [], 0
    while start < len(rows):
        line, cells = rows[start]
        if len(cells) != 2 or not re.fullmatch("[0-9]{1,9}", cells[1]):
            return None
        below = rows[start + 1 : start + 1 + int(cells[1])]
        if len(below) != int(cells[1]) or any(len(row.cells) != 1 for row in below):
            return None
        joined.append(_Listing(line, cells[:1], {}))
        joined += [_Listing(row.line, [cells[0], *row.cells], {}) for row in below]
        start += 1 + len(below)
    return joined if any(len(listing.names) > 1 for listing in joined) else None


def _are_numbers(cells: Sequence[str]) -> bool:
    return all(cell in MISSING or is_number(cell) for cell in cells)


def _tell_layout(rows: Sequence[Row], name: str) -> str:
    heads = {row.cells[0] for row in rows}
    one_line_each = len(heads) == len(rows)
    # networkx gives every vertex a line of an adjacency list, even one with no further edge.
    is_adjacency = one_line_each and all(heads.issuperset(row.cells) for row in rows)
    longer = [row for row in rows if len(row.cells) > 2]
    if not longer:
        return "adjacency" if is_adjacency and any(len(r.cells) == 1 for r in rows) else "edges"
    has_lone_name = any(len(row.cells) == 1 for row in rows)
    odd = next((row for row in longer if not _are_numbers(row.cells[2:])), None)
    if is_adjacency and (odd or has_lone_name):
        return "adjacency"
    line, cells = odd or longer[0]
    if odd:
        raise InputError(
            f"line {line}: an edge has two names, but this is {quoted(cells)}. If it has further "
            f"columns, or is a vertex and its neighbours, {_CHOOSE}. Below a title, add a header"
        )
    # A number after the two names is a weight, unless it could be a further neighbour.
    numbered = any(is_number(cell) for row in rows for cell in row.cells[:2])
    whole = all(cell.isdigit() for row in longer for cell in row.cells[2:])
    if is_adjacency or (numbered and whole and one_line_each):
        doubt = f"line {line}: {quoted(cells)} may be an edge with a weight, or a vertex and its"
        if is_adjacency or len({len(row.cells) for row in rows}) > 1:
            raise InputError(f"{doubt} neighbours: {_CHOOSE}")
        warn(f"{name}: {doubt} neighbours. It was read as an edge: {_CHOOSE}")
    return "edges"


def _graph(
    listings: Sequence[_Listing], source: GraphText, name: str, warns_of_lone_names: bool
) -> BareGraph:
    nodes: dict[str, Attributes] = {}
    edges, gaps = [], []
    for line, names, attributes in listings:
        if not MISSING.isdisjoint(names):
            raw = source.lines[line - 1]
            marks = [each for each in names if each in MISSING and f'"{each}"' not in raw]
            if not names[0] or any(marks):
                gaps.append(f"line {line}: {quoted(next(filter(None, marks), ''))}")
            names = ["" if each in marks else each for each in names]
        source.require_no_comment_mark(names, line)
        nodes.update((each, {}) for each in names if each)
        if line in source.data:
            attributes = {**attributes, **source.data[line]}
        edges += [Edge(names[0], other, attributes) for other in names[1:] if names[0] and other]
    if gaps:
        warn(
            f"{name}: {gaps[0]} was read as a missing value, which is no player and has no edge "
            f"({len(gaps):,} such row(s) in all). If it is a name, put it in double quotes"
        )
    _warn_of_suspect_names(nodes, name)
    joined = {end for edge in edges for end in edge[:2]}
    alone = [node for node in nodes if node not in joined]
    if alone and (warns_of_lone_names or not edges):
        warn(f"{name}: {len(alone):,} name(s) on no edge became lone players: {quoted(alone)}")
    return BareGraph(nodes, edges, source.is_directed)


def _warn_of_suspect_names(nodes: Mapping[str, Attributes], name: str) -> None:
    if marks := [node for node in nodes if node in MISSING or node.lower() in _SUSPECT]:
        warn(f"{name}: {quoted(marks)} became players. For a missing value, write NA unquoted")
    if remarks := [node for node in nodes if " # " in node]:
        warn(f"{name}: {quoted(remarks)} became players. A comment needs a line of its own")


def _warn_of_title(rows: Sequence[Row], name: str) -> None:
    uses = Counter(cell for row in rows for cell in row.cells)
    if len(rows) > 1 and all(uses[cell] == 1 for cell in rows[0].cells):
        warn(
            f"{name}: line {rows[0].line}: {quoted(rows[0].cells)} was read as players, but no "
            "other line names them. If it is a title, add the header `source,target` below it. "
            "If it is a header, call its columns so"
        )


def _warn_of_counts(rows: Sequence[Row], name: str) -> None:
    """Some lists begin with the number of vertices and that of edges."""
    if len(rows) < 3 or rows[0].cells[1:][-1:] != [str(len(rows) - 1)]:
        return
    if rows[0].cells[0] == str(len({cell for row in rows[1:] for cell in row.cells[:2]})):
        warn(
            f"{name}: line {rows[0].line}: {quoted(rows[0].cells)} was read as an edge. If it "
            "counts the vertices and the edges, remove it"
        )
