"""A bare graph, to put payoffs on: an edge list, or GraphML."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from exactgames.errors import InputError, located, quoted
from exactgames.formats import first_word
from exactgames.formats.decoding import warn
from exactgames.formats.files import PathLike, file_name, read_text
from exactgames.formats.sheets import Row, cells_by_column, find_sheet, split_rows

_HEADINGS = {
    **dict.fromkeys(("source", "from", "src", "parent", "node1"), "source"),
    **dict.fromkeys(("target", "to", "dst", "child", "node2"), "target"),
}
_COMMENT = re.compile(r"(?:^|(?<=\r))[ \t]*#[^\r\n]*", re.M)
_EDGE_DATA = re.compile(r"(?<=[ \t,;])\{[^{}\r\n]*\}[ \t]*(?=[\r\n]|\Z)")  # as networkx writes it
_NUMBER = re.compile(r"[-+]?(?:[0-9]*[.,])?[0-9]+(?:[eE][-+]?[0-9]+)?")


def read_graph(path: PathLike) -> dict[str, list[str]]:
    """Each vertex's neighbours, in the file's order. Directions and weights are ignored."""
    with located(name := file_name(path)):
        text = read_text(path)
        if first_word(text) == "<":
            from exactgames.formats import graphml

            return graphml.parse(text).adjacent
        return parse_edge_list(text, name)


def parse_edge_list(text: str, name: str) -> dict[str, list[str]]:
    if first_word(text).upper() in ("{", "[", "NFG", "#AGG"):
        raise InputError("expected an edge list or GraphML (`convert` writes a game as GraphML)")
    adjacent: dict[str, dict[str, None]] = {}
    text, comments = _COMMENT.subn("", text)
    for line, cells in _edges(_EDGE_DATA.sub("", text), name):
        first, *rest = (cell.strip() for cell in cells)
        if not first or first in rest:
            raise InputError(f"line {line}: an edge needs two different names")
        if comments and any(cell.startswith("#") for cell in (first, *rest)):
            raise InputError(
                f"line {line}: a name starts with #, so other lines that do may be edges or "
                "comments: put such names in double quotes, and remove the comments"
            )
        adjacent.setdefault(first, {})
        for second in filter(None, rest):
            adjacent[first][second] = None
            adjacent.setdefault(second, {})[first] = None
    if alone := [vertex for vertex, others in adjacent.items() if not others]:
        warn(f"{name}: {len(alone):,} name(s) on no edge became lone players: {quoted(alone)}")
    if not adjacent:
        raise InputError("there is no edge in it")
    return {vertex: list(others) for vertex, others in adjacent.items()}


def _edges(text: str, name: str) -> list[Row]:
    """Rows of two names, or of one for a player who is alone."""
    if sheet := find_sheet(text, _HEADINGS, ["source", "target"]):
        named = ((row.line, cells_by_column(sheet, row)) for row in sheet.rows)
        return [Row(line, [cells["source"], cells["target"]]) for line, cells in named]
    rows = _split(text)
    if rows and [_HEADINGS.get(c.lower()) for c in rows[0].cells[:2]] == ["source", "target"]:
        return [Row(line, cells[:2]) for line, cells in rows[1:]]
    _refuse_extra_cells(rows)
    uses = Counter(cell.strip() for row in rows for cell in row.cells[:2])
    if len(rows) > 1 and all(uses[cell.strip()] == 1 for cell in rows[0].cells[:2]):
        warn(
            f"{name}: line {rows[0].line}: {quoted(rows[0].cells[:2])} was read as players, but no "
            "other line names them. If it is a title, add the header `source,target` below it"
        )
    return [Row(line, cells[:2]) for line, cells in rows]


def _split(text: str) -> list[Row]:
    """By the delimiter that splits the most rows, if it splits over half, and else by blanks."""
    best = max((split_rows(text, mark) for mark in "\t;,|"), key=_split_count)
    if 2 * _split_count(best) > len(best):
        return best
    rows = split_rows(text.replace("\t", " ").replace("\N{NO-BREAK SPACE}", " "), " ")
    for line, cells in rows:
        if re.search("[;,|]", "".join(cells[:2])):
            raise InputError(
                f"line {line}: the delimiter is unclear: add the header `source,target`"
            )
    return rows


def _split_count(rows: Sequence[Row]) -> int:
    return sum(len(row.cells) > 1 for row in rows)


def _refuse_extra_cells(rows: Sequence[Row]) -> None:
    """A third cell is a weight only if it cannot be a further neighbour."""
    numbered = any(_NUMBER.fullmatch(cell.strip()) for row in rows for cell in row.cells[:2])
    for line, cells in rows:
        extra = [cell.strip() for cell in cells[2:]]
        is_weight = len(extra) == 1 and _NUMBER.fullmatch(extra[0])
        if extra and (not is_weight or (numbered and extra[0].isdigit())):
            raise InputError(
                f"line {line}: an edge has two names, but this is {quoted(cells)}: "
                "with a title or further columns, add the header `source,target`"
            )
