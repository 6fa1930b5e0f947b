"""Edge lists and adjacency lists, as people type them and as networkx writes them.

The line `1 2 3` is an edge of weight 3 in the one, and two edges in the other. So the whole file
decides, and where it cannot, the user must.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from exactgames.formats.sheets import Row, cells_by_column, find_sheet, read_rows, split_rows
from exactgames.support.errors import InputError, quoted, warn

LAYOUTS = ("edges", "adjacency")

_HEADINGS = {
    **dict.fromkeys(("source", "from", "src", "parent", "node1"), "source"),
    **dict.fromkeys(("target", "to", "dst", "child", "node2"), "target"),
}
_COMMENT = re.compile(r"(?:^|(?<=\r))[ \t]*#[^\r\n]*", re.M)
_NUMBER = re.compile(r"[-+]?(?:[0-9]*[.,])?[0-9]+(?:[eE][-+]?[0-9]+)?")
# What networkx writes: an edge's attributes, a tuple as a name, and the head of an adjacency list.
_EDGE_DATA = re.compile(r"[ \t,;|]\{(?:['\"0-9][^\r\n]*)?\}[ \t]*(?=[\r\n]|\Z)")
_TUPLE = re.compile(r"(?<![^\s,;|])\([^()\"\r\n]*\)(?![^\s,;|])")
_ADJACENCY_STAMP = re.compile(r"#.*\s+# GMT ")
_CHOOSE = "say which with --graph-format edges or --graph-format adjacency"


def parse_lists(text: str, name: str, layout: str | None) -> list[list[str]]:
    """Lists of names: a vertex, and then those to which it has an edge."""
    if layout is None and _ADJACENCY_STAMP.match(text):
        layout = "adjacency"
    text, comments = _COMMENT.subn("", text)
    text, with_data = _EDGE_DATA.subn("", text)
    if text.lstrip().startswith("("):
        text = _TUPLE.sub(r'"\g<0>"', text)
    rows = None if layout == "adjacency" else _below_header(text)
    if rows is None:
        rows = [Row(line, [cell.strip() for cell in cells]) for line, cells in _split(text)]
        if with_data and layout != "edges" and (joined := _joined_multiline(rows)):
            rows, layout = joined, "adjacency"
        elif (layout := layout or _tell_layout(rows, name)) == "edges":
            rows = [Row(line, cells[:2]) for line, cells in rows]
            _warn_of_title(rows, name)
    for row in rows:
        _require_names(row, bool(comments))
    if not rows:
        raise InputError("there is no edge in it")
    lists = [list(filter(None, row.cells)) for row in rows]
    if layout != "adjacency":
        _warn_of_lone_names(lists, name)
    return lists


def _below_header(text: str) -> list[Row] | None:
    """The two names of each row, if a header says where they are."""
    if sheet := find_sheet(text, _HEADINGS, ["source", "target"]):
        if not all(len(row.cells) == 1 and len(row.cells[0].split()) > 1 for row in sheet.rows):
            named = ((row.line, cells_by_column(sheet, row)) for row in sheet.rows)
            return [Row(line, [c["source"].strip(), c["target"].strip()]) for line, c in named]
        # The header was typed above lines that have blanks between their names.
        header, rows = sheet.header, [Row(line, cells[0].split()) for line, cells in sheet.rows]
    elif rows := split_rows(_with_blanks(text), " ", 1):
        header = Row(rows[0].line, [_HEADINGS.get(cell.lower(), "") for cell in rows[0].cells])
        if header.cells[:2] != ["source", "target"]:
            return None
        rows = read_rows(_with_blanks(text), " ")[1:]
    else:
        return None
    if header.cells[:2] != ["source", "target"]:
        raise InputError(f"line {rows[0].line}: the delimiter is not that of the header")
    for line, cells in rows:
        if len(cells) > len(header.cells) and not _are_numbers(cells[2:]):
            raise InputError(f"line {line}: an edge has two names, but this is {quoted(cells)}")
    return [Row(line, cells[:2]) for line, cells in rows]


def _with_blanks(text: str) -> str:
    return text.replace("\t", " ").replace("\N{NO-BREAK SPACE}", " ")


def _split(text: str) -> list[Row]:
    """By the delimiter that splits the most rows, unless blanks split more."""

    def splits(delimiter: str, text: str = text) -> int:
        return sum(len(row.cells) > 1 for row in split_rows(text, delimiter))

    bare = re.sub(r'"[^"\r\n]*"', "x", text)  # a delimiter inside quotes is part of a name
    best = max("\t;,|", key=lambda delimiter: splits(delimiter, bare))
    unsplit = [row for row in split_rows(bare, best) if len(row.cells) == 1]
    if splits(best, bare) > sum(" " in _with_blanks(row.cells[0]).strip() for row in unsplit):
        return read_rows(text, best)
    for line, cells in split_rows(_with_blanks(bare), " "):
        if re.search("[;,|]", "".join(cells[:2])):
            raise InputError(
                f"line {line}: the delimiter is unclear: add the header `source,target`"
            )
    return read_rows(_with_blanks(text), " ")


def _joined_multiline(rows: Sequence[Row]) -> list[Row] | None:
    """networkx's multiline form has a vertex and its count of edges, and then a line for each."""
    joined, start = [], 0
    while start < len(rows):
        line, cells = rows[start]
        if len(cells) != 2 or not re.fullmatch("[0-9]{1,9}", cells[1]):
            return None
        below = rows[start + 1 : start + 1 + int(cells[1])]
        if len(below) != int(cells[1]) or any(len(row.cells) != 1 for row in below):
            return None
        joined.append(Row(line, [cells[0], *(row.cells[0] for row in below)]))
        start += 1 + len(below)
    return joined if len(joined) < len(rows) else None


def _are_numbers(cells: Sequence[str]) -> bool:
    return all(map(_NUMBER.fullmatch, cells))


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
    numbered = any(_NUMBER.fullmatch(cell) for row in rows for cell in row.cells[:2])
    whole = all(cell.isdigit() for row in longer for cell in row.cells[2:])
    if is_adjacency or (numbered and whole and one_line_each):
        doubt = f"line {line}: {quoted(cells)} may be an edge with a weight, or a vertex and its"
        if is_adjacency or len({len(row.cells) for row in rows}) > 1:
            raise InputError(f"{doubt} neighbours: {_CHOOSE}")
        warn(f"{name}: {doubt} neighbours. It was read as an edge: {_CHOOSE}")
    return "edges"


def _require_names(row: Row, has_comments: bool) -> None:
    first, *rest = row.cells
    if not first or first in rest:
        raise InputError(f"line {row.line}: an edge needs two different names")
    if has_comments and any(cell.startswith("#") for cell in row.cells):
        raise InputError(
            f"line {row.line}: a name starts with #, so other lines that do may be edges or "
            "comments: put such names in double quotes, and remove the comments"
        )


def _warn_of_title(rows: Sequence[Row], name: str) -> None:
    uses = Counter(cell for row in rows for cell in row.cells)
    if len(rows) > 1 and all(uses[cell] == 1 for cell in rows[0].cells):
        warn(
            f"{name}: line {rows[0].line}: {quoted(rows[0].cells)} was read as players, but no "
            "other line names them. If it is a title, add the header `source,target` below it"
        )


def _warn_of_lone_names(lists: Sequence[Sequence[str]], name: str) -> None:
    joined = {vertex for names in lists if len(names) > 1 for vertex in names}
    if alone := [*dict.fromkeys(names[0] for names in lists if names[0] not in joined)]:
        warn(f"{name}: {len(alone):,} name(s) on no edge became lone players: {quoted(alone)}")
