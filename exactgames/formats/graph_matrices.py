"""Adjacency matrices as tables of text: with names above, beside, both, or none.

Three rows of three numbers are also three weighted edges. So a matrix is known by names that its
rows and columns share, or by its numbers, and a small one is never taken in silence.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile
from typing import NamedTuple

from exactgames.formats.bare_graph import (
    MISSING,
    WEIGHT,
    BareGraph,
    Edge,
    is_number,
    is_zero,
    of_entries,
)
from exactgames.formats.sheets import Row
from exactgames.support.errors import InputError, quoted, warn
from exactgames.support.text import counted

_CHOOSE = "say which with --graph-format matrix or --graph-format edges"
_MOST_LIST_COLUMNS = 4  # of an edge list without a header: two names, a weight and a time
_MADE_UP = ("", "V", "X")  # what stands before the number of a column without a name
_BELOW_ONE = re.compile(r"[-+]?(?:0?[.,][0-9]+|[0-9.,]+[eE]-[0-9]+)")
_ONE = re.compile(r"1(?:[.,]0*)?(?:[eE]\+?0+)?|(?i:true)")


class _Matrix(NamedTuple):
    """Names are None where the file has none."""

    above: list[str] | None
    beside: list[str] | None
    rows: list[Row]  # without their names

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row].cells
        return cells[column] if column < len(cells) else ""

    def values(self) -> set[str]:
        return {cell for row in self.rows for cell in row.cells}


def read_matrix(rows: Sequence[Row], name: str, is_declared: bool) -> BareGraph | None:
    """None if the rows are a list. They keep the empty cells at their ends."""
    if not rows:
        return None
    rows = [*dropwhile(lambda row: not any(row.cells[1:]), rows)] or rows  # below a title
    matrix = _with_shared_names(rows)
    if matrix is None:
        matrix = next(filter(_is_numeric, _squares(rows)), None)
        if matrix is None:
            _refuse_broken_matrix(rows, is_declared)
            return None
        if not (is_declared or _is_matrix_rather_than_list(matrix, rows, name)):
            return None
    return _graph(matrix, name)


def _with_shared_names(rows: Sequence[Row]) -> _Matrix | None:
    size = len(rows) - 1
    if size < 2 or len(top := rows[0].cells) not in (size, size + 1):
        return None
    corner, names = top[:-size], top[-size:]
    matrix = _Matrix(names, _first_cells(rows[1:]), _other_cells(rows[1:]))
    if len({*names}) < size or not _names_agree(matrix):
        return None
    if _is_numbering(names, _MADE_UP) and size <= _MOST_LIST_COLUMNS:
        return None  # pandas and R head the columns of an edge list in the same way
    is_full = all(len(row.cells) == size for row in matrix.rows)
    if not any(map(is_number, names)):
        is_square = corner == [""] or size > 2 or is_full
        return matrix if is_square and _is_mostly_numeric(matrix) else None
    # Numbers may be entries, too: the first row and column of any symmetric matrix agree.
    if corner == [""]:
        return matrix if any(matrix.cell(i, i) for i in range(size)) else None
    is_marked = not any(map(_is_entry, corner))
    return matrix if is_marked and is_full and _is_numeric(matrix) and _is_evident(matrix) else None


def _names_agree(matrix: _Matrix) -> bool:
    above, beside = matrix.above or [], matrix.beside or []
    # R spells the row `Ann Lee` as the column `Ann.Lee`, and the row `7` as `X7`.
    in_r = [re.sub(r"\W", ".", "X" * name[:1].isdigit() + name) for name in beside]
    spellings = [[*map(str.casefold, names)] for names in (beside, in_r)]
    return sorted(above) == sorted(beside) or [*map(str.casefold, above)] in spellings


def _squares(rows: Sequence[Row]) -> Iterator[_Matrix]:
    """The ways to cut names off, so that a square is left."""
    if len(rows) < 2 or len(widths := {len(row.cells) for row in rows[1:]}) > 1:
        return
    (width,), top, body = widths, rows[0].cells, rows[1:]
    is_text = not all(map(_is_entry, top))
    if len(top) == width == len(rows):
        if not top[0] and (is_text or _is_numbering(top[1:])):
            yield _Matrix(top[1:], _first_cells(body), _other_cells(body))
        yield _Matrix(None, None, [*rows])
    if len(top) == width == len(body) and (is_text or _is_numbering(top)):
        yield _Matrix(top, None, [*body])
    if len(top) + 1 == width == len(rows) and (is_text or _is_numbering(top)):
        yield _Matrix(top, _first_cells(body), _other_cells(body))
    are_names = _is_numbering(top[1:]) or not any(map(_is_entry, top[1:]))
    if len(top) == width == len(rows) and is_text and are_names:
        yield _Matrix(top[1:], _first_cells(body), _other_cells(body))
    if len(top) == width == len(rows) + 1 and len({*_first_cells(rows)}) == len(rows):
        yield _Matrix(None, _first_cells(rows), _other_cells(rows))


def _first_cells(rows: Sequence[Row]) -> list[str]:
    return [row.cells[0] for row in rows]


def _other_cells(rows: Sequence[Row]) -> list[Row]:
    return [Row(line, cells[1:]) for line, cells in rows]


def _is_numbering(names: Sequence[str], prefixes: Sequence[str] = ("",)) -> bool:
    """As pandas and R number what has no name."""
    return any(
        all(name == f"{prefix}{number}" for number, name in enumerate(names, start))
        for start in (0, 1)
        for prefix in prefixes
    )


def _is_entry(cell: str) -> bool:
    return cell in MISSING or is_number(cell) or cell.lower() in ("true", "false")


def _is_nothing(cell: str) -> bool:
    return cell in MISSING or is_zero(cell)


def _is_binary(cell: str) -> bool:
    return _is_nothing(cell) or bool(_ONE.fullmatch(cell))


def _is_numeric(matrix: _Matrix) -> bool:
    return len(matrix.rows) > 1 and all(map(_is_entry, matrix.values()))


def _is_mostly_numeric(matrix: _Matrix) -> bool:
    """An adjacency list has names in these places. One bad cell gets its own error later."""
    return matrix.values().isdisjoint(matrix.beside or ()) and any(map(_is_entry, matrix.values()))


def _is_hollow(matrix: _Matrix, size: int) -> bool:
    return all(_is_nothing(matrix.cell(i, i)) for i in range(size))


def _is_evident(matrix: _Matrix) -> bool:
    """Whether it has a pattern that is usual in a matrix, and would be a fluke in an edge list."""
    size = len(matrix.rows)
    if size > 2 and (_is_hollow(matrix, size) or all(map(_is_binary, matrix.values()))):
        return True
    if size == 2 and not all(map(is_number, matrix.above or matrix.beside or ())):
        return _is_hollow(matrix, size) and matrix.cell(0, 1) == matrix.cell(1, 0)
    pairs = ((i, j) for i in range(size) for j in range(i))
    return size > 3 and all(matrix.cell(i, j) == matrix.cell(j, i) for i, j in pairs)


def _is_matrix_rather_than_list(matrix: _Matrix, rows: Sequence[Row], name: str) -> bool:
    size, place = len(matrix.rows), f"line {rows[0].line}"
    is_matrix = _is_evident(matrix) or _has_fractions_for_names(matrix)
    has_names = bool(matrix.above or matrix.beside)
    is_headed = not all(map(_is_entry, matrix.above or ()))
    if has_names and not (is_matrix or is_headed) and size < _MOST_LIST_COLUMNS:
        return False  # many a small list is square once its first row or column is cut off
    doubt = f"{place}: {size} rows of {size} numbers may be an adjacency matrix or edges"
    if not is_matrix and size > _MOST_LIST_COLUMNS:
        raise InputError(f"{doubt}: {_CHOOSE}")
    if not is_matrix or size < _MOST_LIST_COLUMNS:
        reading = "a matrix" if is_matrix else "edges"
        warn(f"{name}: {doubt}. They were read as {reading}: {_CHOOSE}")
    elif (
        not has_names and _is_numbering(top := rows[0].cells[1:]) and top == _first_cells(rows[1:])
    ):
        warn(
            f"{name}: {place} and the first column were read as entries of the matrix. "
            "If they number the others, leave the corner empty"
        )
    return is_matrix


def _has_fractions_for_names(matrix: _Matrix) -> bool:
    """Whether, as edges, the rows would join numbers such as 0.25. But 1.25 may be a name."""
    if (matrix.beside and not matrix.above) or (len(matrix.rows) < 3 and not _is_hollow(matrix, 2)):
        return False
    ends = {cell for row in matrix.rows for cell in row.cells[:2]}
    return any(_BELOW_ONE.fullmatch(end) and not is_zero(end) for end in ends)


def _resembles_matrix(rows: Sequence[Row], width: int) -> bool:
    if sum(len(row.cells) > 2 for row in rows) < 2 or len(rows) < 3:
        return False
    inner = _Matrix(rows[0].cells, _first_cells(rows[1:]), _other_cells(rows[1:]))
    shared = {*rows[0].cells}.intersection(inner.beside or ())
    are_names_shared = width > 3 and sum(not _is_entry(each) for each in shared) > 1
    if are_names_shared and _is_numeric(inner):
        return True
    whole = _Matrix(None, None, [*rows])
    is_wide = all(len(row.cells) > 3 for row in rows)
    if is_wide and _is_hollow(whole, min(width, len(rows))) and _is_numeric(whole):
        return True
    return all(map(_is_binary, (inner if width > 3 else whole._replace(rows=[*rows[1:]])).values()))


def _refuse_broken_matrix(rows: Sequence[Row], is_declared: bool) -> None:
    """Cut short, ragged or two-mode, it would pass for edges among the players 0 and 1."""
    width = max(len(row.cells) for row in rows)
    if not (is_declared or _resembles_matrix(rows, width)):
        return
    # Text belongs in the first row and column only if they hold names.
    side = int(not _is_entry(rows[-1].cells[0]))
    top = int(bool(side) or not _is_entry(rows[0].cells[-1]))
    for line, cells in rows[top:]:
        if odd := [cell for cell in cells[side:] if not _is_entry(cell)]:
            raise InputError(f"line {line}: {quoted(odd[0])} is not a number")
    short = next((row for row in rows[1:] if len(row.cells) < width), None)
    fault = (
        f"line {short.line} has {counted(len(short.cells), 'cell')} where others have {width:,}"
        if short
        else f"it has {counted(len(rows), 'row')} of {counted(width, 'cell')}"
    )
    advice = "" if is_declared else ". If it is a list, say so with --graph-format"
    raise InputError(f"an adjacency matrix is square, but {fault}{advice}")


def _graph(matrix: _Matrix, name: str) -> BareGraph:
    sources, targets = _names(matrix)
    entries, unknown = [], []
    empty = {cell for cell in matrix.values() if not cell or is_zero(cell)}
    for source, (line, cells) in zip(sources, matrix.rows, strict=True):
        if len(cells) != len(targets):
            raise InputError(
                f"line {line}: the matrix has {len(targets):,} columns, but this row has "
                f"{len(cells):,}"
            )
        for target, cell in zip(targets, cells, strict=True):
            if cell in empty:
                continue
            if not _is_entry(cell):
                raise InputError(f"line {line}: {quoted(cell)} is not a number")
            if cell not in MISSING:
                entries.append(Edge(source, target, {WEIGHT: "1" if _is_binary(cell) else cell}))
            elif source != target:
                unknown.append(f"line {line}: the missing value {quoted(cell)}")
    if unknown:
        warn(f"{name}: {unknown[0]} was read as no edge ({len(unknown):,} in all)")
    return of_entries({source: {} for source in sources}, entries)


def _names(matrix: _Matrix) -> tuple[list[str], list[str]]:
    """Of the rows and of the columns."""
    above, beside = matrix.above, matrix.beside
    if above and beside and sorted(above) != sorted(beside):
        if _names_agree(matrix) or _is_numbering(above, _MADE_UP):
            above = None
        elif _is_numbering(beside):
            beside = None
        else:
            raise InputError(
                "the rows and the columns of an adjacency matrix need the same names, but "
                f"{quoted(sorted({*above} ^ {*beside}))} are not in both"
            )
    sources = beside or above or [*map(str, range(len(matrix.rows)))]
    if "" in sources or len({*sources}) < len(sources):
        raise InputError(f"each row of the matrix needs a name of its own: {quoted(sources)}")
    return sources, above or sources
