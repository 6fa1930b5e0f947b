"""The header of an edge list: whether the first row is one, and which columns hold the ends."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from itertools import dropwhile
from typing import NamedTuple

from exactgames.formats.bare_graph import MISSING, WEIGHT, is_number, weight_among
from exactgames.formats.sheets import (
    MOST_TITLE_ROWS,
    Row,
    find_sheet,
    read_rows,
    split_rows,
    with_blanks,
)
from exactgames.support.errors import InputError, quoted, warn

ENDS = ["source", "target"]

# These make a header wherever they stand, and whatever the names below them are.
_SURE = {
    **dict.fromkeys(("source", "from", "src", "parent", "node1"), "source"),
    **dict.fromkeys(("target", "to", "dst", "child", "node2"), "target"),
}
_SOURCES = """source src from origin start tail ego sender parent citing follower respondent
nominator exporter lender seller supplier caller left first who"""
_TARGETS = """target tgt dst dest destination to end head alter receiver recipient child cited
followee followed following nominee importer borrower buyer customer callee right second whom
neighbor neighbour friend partner contact"""
_NOUNS = """id no name label code node vertex player person actor agent user member student author
firm country city station gene protein var col column"""
_ROLES = dict.fromkeys(_SOURCES.split(), "source") | dict.fromkeys(_TARGETS.split(), "target")
_FILLERS = frozenset(_NOUNS.split())
_COUNTERS = (("1", "2"), ("0", "1"), ("a", "b"), ("i", "j"), ("u", "v"), ("x", "y"), ("one", "two"))
_CUSTOMARY = (["i", "j"], ["u", "v"], ["V1", "V2"], ["v1", "v2"], ["X1", "X2"])
_UNNAMED_WEIGHTS = ("V3", "X3", "2", "x")  # as R and pandas head a third column
_INDEX = re.compile(r"|Unnamed: 0|\.\.\.1|index|id", re.I)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+|[^\W_]")


class Table(NamedTuple):
    """Two of the columns are called as in `ENDS`. One without a heading is an index."""

    line: int  # the header's
    columns: list[str]
    rows: list[Row]


def sure_table(text: str, name: str) -> Table | None:
    """The rows below a header such as `source,target`, which also tells the delimiter."""
    if sheet := find_sheet(text, _SURE, ENDS):
        header, rows = sheet.header, sheet.rows
        _warn_of_edges_above(sheet.above, rows, name)
        if not all(len(row.cells) == 1 and len(row.cells[0].split()) > 1 for row in rows):
            return Table(*header, rows)
        # The header was typed above lines that have blanks between their names.
        rows = [Row(line, cells[0].split()) for line, cells in rows]
        if rows and header.cells[:2] != ENDS:
            raise InputError(f"line {rows[0].line}: the delimiter is not that of the header")
        return Table(*header, rows)
    top = split_rows(with_blanks(text), " ", 1)
    if top and [_SURE.get(cell.lower()) for cell in top[0].cells[:2]] == ENDS:
        rows = read_rows(with_blanks(text), " ")[1:]
        return Table(top[0].line, [*ENDS, *top[0].cells[2:]], rows)
    return None


def _warn_of_edges_above(above: Sequence[Row], below: Sequence[Row], name: str) -> None:
    if wide := [row for row in above if len(row.cells) > 1]:
        names = {cell for row in below for cell in row.cells} - MISSING
        if lost := next((row for row in wide if names.intersection(row.cells[:2])), None):
            warn(f"{name}: line {lost.line}: {quoted(lost.cells)} is above the header, so no edge")


def _below_title(rows: Sequence[Row]) -> Sequence[Row]:
    """A title has one cell a row, or else stands above a customary header and names no player."""
    rows = [*dropwhile(lambda row: len(row.cells) == 1, rows)]
    for position, (_, top) in enumerate(rows[:MOST_TITLE_ROWS]):
        ends = _named_ends(top, _starts_with_index(top))
        if ends and _is_customary([top[end] for end in sorted(ends)]):
            above = {cell for row in rows[:position] for cell in row.cells}
            if all(above.isdisjoint(row.cells[:2]) for row in rows[position:]):
                return rows[position:]
    return rows


def names_its_columns(rows: Sequence[Row]) -> bool:
    """Whether the first row cannot be the names above a matrix."""
    rows = _below_title(rows)
    top = rows[0].cells if rows else []
    if any(row.cells[0] in top for row in rows[1:2]):
        return False
    return bool(_by_roles(top)) or (len(top) > 2 and weight_among(top[2:]) is not None)


def likely_table(rows: Sequence[Row], name: str) -> Table | None:
    """The rows below any other header. Such a one could be an edge, so those rows have a say."""
    below_title = _below_title(rows)
    if len(below_title) < 2:
        return None
    line, top = below_title[0]
    if any(map(is_number, top[:3])) and not (_is_numbered_by_pandas(top) or _by_roles(top)):
        return None
    body = [row for row in below_title[1:] if row.cells != top]
    start = int(_starts_with_index(top))
    named = _named_ends(top, start)
    ends = named or (start, start + 1)
    headings = [top[end] for end in ends]
    names = {cells[end] for _, cells in body for end in ends if end < len(cells)} - MISSING
    is_no_edge = (start > 0 and not top[0]) or _heads_numbers(top, body)
    if is_no_edge and not named:
        if not names.isdisjoint(headings):
            return None
        if len(top) > start + 2 and not _are_two_names_first(top, body, start):
            raise InputError(
                f"line {line}: the header {quoted(top)} does not say where an edge's ends are: "
                "call two columns source and target. A matrix needs as many rows as columns"
            )
    elif not is_no_edge:
        is_like_the_rest = not {*map(_pattern, headings)}.isdisjoint(map(_pattern, names))
        stands_out = (
            len(body) > 1 and len(below_title) == len(rows) and _stands_out(headings, names)
        )
        if not names or is_like_the_rest or not (named or stands_out):
            return None
    is_plain = _is_customary(headings) or (is_no_edge and len(top) <= start + 3)
    is_first = all(len(row.cells) == 1 for row in rows[: len(rows) - len(below_title)])
    if not (named and min(ends) == start and is_plain and is_first):
        warn(
            f"{name}: line {line}: {quoted(top)} was taken for a header, with an edge's ends under "
            f"{quoted(headings)}. If it is an edge, put the header `source,target` above it"
        )
    columns = [*top]
    columns[ends[0]], columns[ends[1]] = ENDS
    if len(top) == start + 3 and columns[-1] in _UNNAMED_WEIGHTS:
        columns[-1] = WEIGHT
    return Table(line, columns, body)


def _is_numbered_by_pandas(top: Sequence[str]) -> bool:
    numbers = top[1:] if _INDEX.fullmatch(top[0]) else top
    return all(cell == str(position) for position, cell in enumerate(numbers))


def _starts_with_index(top: Sequence[str]) -> bool:
    """In `id,friend,since` the id is a player's, but in `id,friend,ego` it is the row's."""
    if len(top) < 3 or not _INDEX.fullmatch(top[0]):
        return False
    return bool(_by_roles(top[1:]) or not _by_roles(top[:2]))


def _named_ends(top: Sequence[str], start: int) -> tuple[int, int] | None:
    others = [at for at in range(start, len(top)) if not weight_among([top[at]])]
    first_two = [top[at] for at in others[:2]]
    if len(first_two) == 2 and (ends := _by_roles(first_two) or _by_counters(first_two)):
        return others[ends[0]], others[ends[1]]
    ends = _by_roles(top[start:])
    return (start + ends[0], start + ends[1]) if ends else None


def _words(heading: str) -> list[str]:
    """
    >>> _words("FromNodeID"), _words("user_1")
    (['from', 'node', 'id'], ['user', '1'])
    """
    return [word.lower() for word in _WORD.findall(heading)]


def _by_roles(headings: Sequence[str]) -> tuple[int, int] | None:
    """The columns of the source and of the target, under headings like `ego_id` and `alter_id`."""
    telling = [[word for word in _words(each) if word not in _FILLERS] for each in headings]
    roles = [_ROLES.get(words[0]) if len(words) == 1 else None for words in telling]
    if roles == [None, "target"] and _words(headings[0]) and not telling[0]:  # as `user,friend`
        return 0, 1
    return (roles.index("source"), roles.index("target")) if {*ENDS} <= {*roles} else None


def _by_counters(headings: Sequence[str]) -> tuple[int, int] | None:
    """The same for two that differ only in a counter, like `V1` and `V2`, or `i` and `j`."""
    first, second = map(_words, headings)
    differing = [(a, b) for a, b in zip(first, second, strict=False) if a != b]
    if len(first) != len(second) or len(differing) != 1:
        return None
    if differing[0] in _COUNTERS:
        return 0, 1
    return (1, 0) if differing[0][::-1] in _COUNTERS else None


def _is_customary(headings: list[str]) -> bool:
    has_noun = not _FILLERS.isdisjoint(_words(headings[0]))
    return has_noun or headings in _CUSTOMARY or bool(_by_roles(headings))


def _pattern(name: str) -> str:
    """What the names in a series share, such as p1 and p20, or a and z."""
    numbered = re.sub("[0-9]+", "0", name)
    return re.sub("(?<![A-Za-z])[A-Za-z]$", lambda x: "a" if x[0].islower() else "A", numbered)


def _heads_numbers(top: Sequence[str], body: Sequence[Row]) -> bool:
    """Whether, past the first two cells, a word stands above a column of numbers."""
    if not any(len(row.cells) >= len(top) for row in body):
        return False
    words = [at for at in range(2, len(top)) if top[at] not in MISSING and not is_number(top[at])]
    return any(_holds_numbers(body, at) for at in words)


def _holds_numbers(body: Sequence[Row], column: int) -> bool:
    cells = {row.cells[column] for row in body if column < len(row.cells)} - MISSING
    return bool(cells) and all(map(is_number, cells))


def _are_two_names_first(top: Sequence[str], body: Sequence[Row], start: int) -> bool:
    numeric = [_holds_numbers(body, at) for at in range(start, len(top))]
    return bool(weight_among(top[start + 2 : start + 3])) or (not any(numeric[:2]) and numeric[2])


def _stands_out(headings: Sequence[str], names: Collection[str]) -> bool:
    """Words above numbers, or words in lower case above proper names."""
    if not MISSING.isdisjoint(headings):
        return False
    are_proper = all(name[0].isupper() for name in names)
    return all(map(is_number, names)) or (are_proper and all(map(str.islower, headings)))
