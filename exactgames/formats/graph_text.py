"""From the text of a list or a matrix to its rows: comments, delimiters, and networkx's extras."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from exactgames.formats.bare_graph import Attributes
from exactgames.formats.sheets import Row, lines_of, read_rows, split_rows, with_blanks
from exactgames.support.errors import InputError

# Excel's #N/A is a value, and %C3%A9 begins a name from a web address.
_COMMENT = re.compile(r"[ \t]*(#(?!N/?A\b)|%(?![0-9A-F]{2}\S)|//(?!\w))")
_DECLARED_DELIMITER = re.compile(r'\s*"?sep=([^\w"\r\n])"?[,;\t]*(?=[\r\n])', re.I)  # Excel's
# What networkx writes: an edge's attributes, a tuple as a name, and the head of an adjacency list.
_EDGE_DATA = re.compile(r"[ \t,;|]\{((?:['\"0-9][^\r\n]*)?)\}[ \t]*(?=[\r\n]|\Z)")
_TEXT = r"""'(?:\\.|[^'\\])*+'|"(?:\\.|[^"\\])*+\""""
_ITEM = re.compile(rf"\s*({_TEXT}|[0-9]+): ((?:{_TEXT}|\([^()]*\)|\[[^][]*\]|[^,])*+),?")
_NUMPY_NUMBER = re.compile(r"np\.\w+\(([^()]*)\)")
_TUPLE = re.compile(r"(?<![^\s,;|])\([^()\"\r\n]*\)(?![^\s,;|])")
_ADJACENCY_STAMP = re.compile(r"#.*\s+# GMT ")
_KONECT_STAMP = re.compile(r"\s*%[ \t]*(sym|asym|bip)[ \t]+[a-z]+[ \t]*[\r\n]")


@dataclass
class GraphText:
    lines: list[str]  # without comments and edge data, but numbered as in the file
    data: dict[int, Attributes]  # networkx's, by line
    comment_marks: tuple[str, ...]  # those that the file uses
    delimiter: str | None
    layout: str | None
    is_directed: bool | None

    @property
    def text(self) -> str:
        return "".join(self.lines)

    def rows(self) -> list[Row]:
        text = self.text
        self.delimiter = self.delimiter or _delimiter(text)
        if self.delimiter != " ":
            rows = read_rows(text, self.delimiter)
            return [Row(line, [cell.strip() for cell in cells]) for line, cells in rows]
        rows = read_rows(with_blanks(text), " ")
        return [Row(line, [*map(str.strip, _before_comment(cells))]) for line, cells in rows]

    def with_empty_ends(self, rows: Sequence[Row]) -> Sequence[Row]:
        """A matrix may leave its zeros empty, so a row that ends in delimiters is not short."""
        width = max((len(row.cells) for row in rows), default=0)
        if self.delimiter in (None, " ") or len(rows) > 2 * width + 2:
            return rows

        def padded(line: int, cells: list[str]) -> Row:
            typed = self.lines[line - 1].count(self.delimiter or "") + 1
            return Row(line, cells + [""] * (min(typed, width) - len(cells)))

        return [padded(*row) for row in rows]

    def require_no_comment_mark(self, names: Sequence[str], line: int) -> None:
        for mark in self.comment_marks:
            if any(name.startswith(mark) and _COMMENT.match(name) for name in names):
                raise InputError(
                    f"line {line}: a name starts with {mark}, so other lines that do may be edges "
                    "or comments: put such names in double quotes, and remove the comments"
                )


def plain_text(text: str) -> GraphText:
    layout = "adjacency" if _ADJACENCY_STAMP.match(text) else None
    is_directed, delimiter = None, None
    if stamp := _KONECT_STAMP.match(text):
        if stamp[1] == "bip":
            raise InputError(
                "line 1: `bip` says that the two columns number different kinds of vertex, so one "
                "number may be two players: give each kind its own names, and remove this line"
            )
        layout, is_directed = "edges", stamp[1] == "asym" or None
    if declared := _DECLARED_DELIMITER.match(text):
        delimiter, text = declared[1], re.sub(r"[^\r\n]", "", declared[0]) + text[declared.end() :]
    lines, data, marks = lines_of(text), {}, set()
    for index, line in enumerate(lines):
        if comment := _COMMENT.match(line):
            marks.add(comment[1])
            lines[index] = "\r\n"
        elif "{" in line and (found := _EDGE_DATA.search(line)):
            data[index + 1] = _attributes(found[1])
            lines[index] = line[: found.start()] + line[found.end() :]
    if "".join(lines).lstrip().startswith("("):
        lines = [_TUPLE.sub(r'"\g<0>"', line) for line in lines]
    return GraphText(lines, data, tuple(sorted(marks)), delimiter, layout, is_directed)


def _attributes(items: str) -> Attributes:
    """From a dict as Python prints it, without evaluating anything.

    >>> _attributes("'weight': np.float64(0.10), 'kind': 'a, b', 'at': (1, 2)")
    {'weight': '0.10', 'kind': 'a, b', 'at': '(1, 2)'}
    """

    def bare(text: str) -> str:
        text = number[1] if (number := _NUMPY_NUMBER.fullmatch(text)) else text
        return text[1:-1] if re.fullmatch(_TEXT, text) else text

    found, position = {}, 0
    while item := _ITEM.match(items, position):
        found[bare(item[1])], position = bare(item[2]), item.end()
    return found | ({"data": items[position:]} if items[position:].strip() else {})


def _before_comment(cells: list[str]) -> list[str]:
    return cells[:1] + [*takewhile("#".__ne__, cells[1:])] if "#" in cells else cells


def _delimiter(text: str) -> str:
    """The one that splits the most rows, unless blanks split more."""
    bare = re.sub(r'"[^"\r\n]*"', "x", text)  # a delimiter inside quotes is part of a name
    splits = {
        each: sum(len(row.cells) > 1 for row in split_rows(bare, each)) if each in bare else 0
        for each in "\t;,|"
    }
    best = max(splits, key=splits.__getitem__)
    unsplit = [row for row in split_rows(bare, best) if len(row.cells) == 1]
    if splits[best] > sum(" " in with_blanks(row.cells[0]).strip() for row in unsplit):
        return best
    for line, cells in split_rows(with_blanks(bare), " "):
        if re.search("[;,|]", "".join(cells[:2])):
            raise InputError(
                f"line {line}: the delimiter is unclear: add the header `source,target`"
            )
    return " "
