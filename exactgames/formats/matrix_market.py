"""Matrix Market files, as adjacency matrices. Their vertices are numbered from 1."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from exactgames.formats.bare_graph import WEIGHT, BareGraph, Edge, is_number, is_zero, of_entries
from exactgames.formats.sheets import Row, lines_of
from exactgames.formats.tokens import whole_number
from exactgames.support.errors import InputError, located, quoted
from exactgames.support.limits import MAX_PLAYERS

BANNER = re.compile(r"\s*%+[ \t]*MatrixMarket\b([^\r\n]*)", re.I)
_KIND = re.compile(
    r"matrix (coordinate|array) (real|double|integer|unsigned-integer|pattern) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)


def parse(text: str) -> BareGraph:
    banner = BANNER.match(text)
    words = " ".join(banner[1].lower().split()) if banner else ""
    if not (kind := _KIND.fullmatch(words)):
        raise InputError(
            f"line 1: expected a Matrix Market matrix of real numbers, such as `matrix coordinate "
            f"real general`, but this is {quoted(words)}"
        )
    storage, field, symmetry = kind.groups()
    split = (Row(number, line.split()) for number, line in enumerate(lines_of(text), 1))
    rows = [row for row in split if row.cells and not row.cells[0].startswith("%")]
    if not rows:
        raise InputError("the file ends too early (truncated?): expected the matrix's size")
    with located(f"line {rows[0].line}"):
        size, count = _size_and_count(rows[0].cells, storage, symmetry)
    if len(rows) - 1 != count:
        raise InputError(
            f"line {rows[0].line}: the size calls for {count:,} entries, one a line, "
            f"but {len(rows) - 1:,} follow"
        )
    if storage == "array":
        rows[1:] = _with_positions(rows[1:], size, symmetry)
    entries = []
    for line, cells in rows[1:]:
        with located(f"line {line}"):
            entries.append(entry := _entry(cells, size, field != "pattern"))
        if symmetry != "general" and entry.source != entry.target:
            entries.append(_negated(entry) if symmetry == "skew-symmetric" else entry.reversed())
    return of_entries({str(vertex): {} for vertex in range(1, size + 1)}, entries)


def _size_and_count(cells: Sequence[str], storage: str, symmetry: str) -> tuple[int, int]:
    if len(cells) != (needed := 2 if storage == "array" else 3):
        raise InputError(f"the size needs {needed} numbers, but it is {quoted(cells)}")
    height, width = (whole_number(cell, "the size", 1, MAX_PLAYERS) for cell in cells[:2])
    if height != width:
        raise InputError(f"an adjacency matrix is square, but this is {height:,} by {width:,}")
    if storage == "coordinate":
        return height, whole_number(cells[2], "the count of entries")
    below = height * (height - 1) // 2
    return height, {"general": height**2, "skew-symmetric": below}.get(symmetry, below + height)


def _with_positions(rows: Sequence[Row], size: int, symmetry: str) -> Iterator[Row]:
    """An array runs down each column in turn. With a symmetry it has only the lower triangle."""
    positions = (
        (row, column)
        for column in range(1, size + 1)
        for row in range(
            {"general": 1, "skew-symmetric": column + 1}.get(symmetry, column), size + 1
        )
    )
    for position, (line, cells) in zip(positions, rows, strict=True):
        if len(cells) > 1 or not is_zero(cells[0]):
            yield Row(line, [*map(str, position), *cells])


def _entry(cells: Sequence[str], size: int, has_value: bool) -> Edge:
    if len(cells) != 2 + has_value or (has_value and not is_number(cells[2])):
        what = "one number" if has_value else "no value"
        raise InputError(f"expected a row, a column and {what}, but this is {quoted(cells)}")
    source, target = (str(whole_number(cell, "an index", 1, size)) for cell in cells[:2])
    return Edge(source, target, {WEIGHT: cells[2]} if has_value else {})


def _negated(entry: Edge) -> Edge:
    weight = entry.attributes.get(WEIGHT, "1")
    opposite = weight[1:] if weight.startswith("-") else "-" + weight.removeprefix("+")
    return Edge(entry.target, entry.source, {WEIGHT: opposite})
