"""CSV files as people and spreadsheets save them, and as spreadsheets can safely open them."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple

from exactgames.errors import InputError, located, quoted
from exactgames.game import Game, player_data
from exactgames.numbers.rational import with_ascii_minus

_DELIMITERS = ",;\t|"
_USUAL_MARKS = {",": {"."}, ";": {","}}  # the decimal mark that goes with a delimiter
_MOST_TITLE_ROWS = 20
_FORMULA = re.compile(r"\s*[-=+@'＝＋－＠]|\s")
_PLAYER_HEADINGS = dict.fromkeys(("player", "players", "name", "playername", "node"), "player")
_COMMA_DECIMAL = re.compile(r"[-+]?[0-9]*,[0-9]+(?:[eE][-+]?[0-9]+)?")
_POINT_DECIMAL = re.compile(r"[-+]?[0-9]*\.[0-9]+(?:[eE][-+]?[0-9]+)?")
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_DATE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}|[0-9]{1,2}[-. ]+[A-Za-z]{3}")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Sheet(NamedTuple):
    """A heading that was not asked for stays as it was typed."""

    above: list[Row]
    header: Row
    rows: list[Row]
    delimiter: str


def split_rows(text: str, delimiter: str, most: int | None = None) -> list[Row]:
    """The rows that are not blank, without their trailing empty cells."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    filled = (cells for cells in reader if any(map(str.strip, cells)))
    with _long_cells_allowed():
        rows = [Row(reader.line_num, cells) for cells in islice(filled, most)]
    for row in rows:
        while not row.cells[-1].strip():
            row.cells.pop()
    return rows


@contextmanager
def _long_cells_allowed() -> Iterator[None]:
    usual = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(usual)


def find_sheet(text: str, headings: Mapping[str, str], needed: Collection[str]) -> Sheet | None:
    """Find the header, and by it the delimiter.

    `headings` maps spellings, in lower case and without punctuation, to columns. A header has the
    `needed` columns, and at least two known ones.
    """
    for delimiter in _DELIMITERS:
        for position, row in enumerate(split_rows(text, delimiter, _MOST_TITLE_ROWS)):
            columns = [headings.get(re.sub(r"[\W_]", "", c.lower()), c.strip()) for c in row.cells]
            known = {*columns} & {*headings.values()}
            if len(known) >= 2 and known.issuperset(needed):
                for column in known:
                    if columns.count(column) > 1:
                        raise InputError(f"line {row.line}: the column {column} is given twice")
                rows = split_rows(text, delimiter)
                header = Row(row.line, columns)
                return Sheet(rows[:position], header, rows[position + 1 :], delimiter)
    return None


def cells_by_column(sheet: Sheet, row: Row) -> dict[str, str]:
    """The cells that a short row lacks are empty."""
    if len(row.cells) > len(sheet.header.cells):
        hint = " (a decimal comma needs semicolons between cells)" * (sheet.delimiter == ",")
        raise InputError(
            f"line {row.line}: {len(row.cells)} cells, but the header has "
            f"{len(sheet.header.cells)}{hint}"
        )
    return defaultdict(str, zip(sheet.header.cells, row.cells, strict=False))


class Names:
    """Finds a player by its label as a sheet may spell it, unless two players could be meant."""

    def __init__(self, game: Game) -> None:
        self._exact = {player.label: index for index, player in enumerate(player_data(game))}
        self._loose: dict[str, int | None] = {}
        for label, index in self._exact.items():
            self._loose[_loosely(label)] = None if _loosely(label) in self._loose else index

    def find(self, cell: str) -> int | None:
        if cell.startswith("'") and guarded(cell[1:]) == cell and cell[1:] in self._exact:
            return self._exact[cell[1:]]
        return self._exact.get(cell, self._loose.get(_loosely(cell)))


def _loosely(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).split())


class PlayerRow(NamedTuple):
    line: int
    player: int
    numbers: dict[str, str]  # the cells that are not empty, with points for decimal commas


def player_sheet(text: str, headings: Mapping[str, str]) -> Sheet | None:
    return find_sheet(text, {**_PLAYER_HEADINGS, **headings}, ["player"])


def headless_sheet(game: Game, text: str, column: str) -> Sheet | None:
    """Two columns with no header, if the first row starts with a player."""
    names = Names(game)
    for delimiter in sorted(_DELIMITERS, key=",".__eq__):  # a comma may be a decimal one
        for first in split_rows(text, delimiter, 1):
            if len(first.cells) == 2 and names.find(first.cells[0]) is not None:
                return Sheet([], Row(0, ["player", column]), split_rows(text, delimiter), delimiter)
    return None


def player_rows(game: Game, sheet: Sheet, columns: Collection[str]) -> list[PlayerRow]:
    """One row a player, with the text of the numbers in `columns`."""
    names, place = Names(game), sheet.header.cells.index("player")
    for row in sheet.above:
        if len(row.cells) > max(place, 1) and names.find(row.cells[place]) is not None:
            raise InputError(f"line {row.line}: a player's row is above the header")
    # Where names start with #, a row that does so may be a misspelled player.
    has_comments = not any(player.label.startswith("#") for player in player_data(game))
    found: dict[int, PlayerRow] = {}
    for row in sheet.rows:
        if has_comments and row.cells[0].startswith("#") and (place == 0 or len(row.cells) == 1):
            continue
        cells = cells_by_column(sheet, row)
        name = cells["player"]
        if (player := names.find(name)) is None:
            raise InputError(f"line {row.line}: unknown player {quoted(name)}")
        if player in found:
            raise InputError(
                f"line {row.line}: player {quoted(name)} is given twice, "
                f"first on line {found[player].line}"
            )
        plain = {c: with_ascii_minus(cells[c].strip()) for c in columns}
        found[player] = PlayerRow(row.line, player, {c: x for c, x in plain.items() if x})
    _use_decimal_points(list(found.values()), sheet.delimiter)
    return list(found.values())


def _use_decimal_points(rows: Sequence[PlayerRow], delimiter: str) -> None:
    """1,234 and 1.234 are read only where the file shows which mark is the decimal one."""
    cells = [cell for row in rows for cell in row.numbers.values()]
    clear = [cell for cell in cells if not _MAYBE_THOUSANDS.fullmatch(cell)]
    kinds = {",": _COMMA_DECIMAL, ".": _POINT_DECIMAL}
    marks = {mark for mark, kind in kinds.items() if any(map(kind.fullmatch, clear))}
    marks = marks or _USUAL_MARKS.get(delimiter, set())
    for row in rows:
        for column, cell in row.numbers.items():
            with located(f"line {row.line}: {column}"):
                row.numbers[column] = _with_point(cell, marks)


def _with_point(cell: str, marks: set[str]) -> str:
    if _DATE.fullmatch(cell):
        raise InputError(f"{quoted(cell)} is a date: a spreadsheet may have changed a fraction")
    if _MAYBE_THOUSANDS.fullmatch(cell) and marks != {cell[-4]}:
        raise InputError(
            f"{quoted(cell)} is ambiguous, as {quoted(cell[-4])} may separate thousands: "
            f"write {cell[:-4]}{cell[-3:]} or {cell}0"
        )
    return cell.replace(",", ".") if _COMMA_DECIMAL.fullmatch(cell) else cell


def guarded(name: str) -> str:
    """A name that a spreadsheet shows as text, rather than runs as a formula.

    >>> guarded("=1+1"), guarded("Ann")
    ("'=1+1", 'Ann')
    """
    return "'" + name if _FORMULA.match(name) else name


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    """Without the byte-order mark, Excel misreads accents."""
    stream = io.StringIO()
    for row in rows:
        # Where semicolons or tabs separate cells, one in a name could start a formula.
        risky = any(";" in cell or "\t" in cell for cell in row)
        csv.writer(stream, quoting=csv.QUOTE_ALL if risky else csv.QUOTE_MINIMAL).writerow(row)
    text = stream.getvalue()
    return text if text.isascii() else "\N{BYTE ORDER MARK}" + text
