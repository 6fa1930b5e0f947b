"""Pajek's .net files.

networkx's reader rounds weights, merges vertices with one label, takes lists of neighbours for
weighted edges, and takes the heading of a second section for an edge. So this one is our own.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from exactgames.formats.bare_graph import (
    WEIGHT,
    Attributes,
    BareGraph,
    Edge,
    is_number,
    is_zero,
    of_entries,
    renamed,
)
from exactgames.formats.sheets import Row, lines_of
from exactgames.formats.tokens import whole_number
from exactgames.support.errors import InputError, located, quoted
from exactgames.support.limits import MAX_PLAYERS

OPENING = re.compile(r"\*(?:network|vertices|arcs|edges|matrix|node)(?:list)?\b", re.I)
_WORD = re.compile(r'"((?:\\"(?!\s|$)|[^"])*)"|(\S+)')
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")


class _Section(NamedTuple):
    keyword: str
    heading: Row
    rows: list[Row]


def parse(text: str, name: str) -> BareGraph:
    sections = [section for section in _sections(text) if section.keyword != "*network"]
    if not sections or sections[0].keyword != "*vertices":
        raise InputError("a Pajek network must begin with *Vertices and their number")
    nodes, first_mode = _vertices(sections[0])
    edges: list[Edge] = []
    arrows: list[Edge] = []
    entries: list[Edge] = []
    for section in sections[1:]:
        if section.keyword in ("*edges", "*edgeslist"):
            edges += _listed(section, len(nodes))
        elif section.keyword in ("*arcs", "*arcslist"):
            arrows += _listed(section, len(nodes))
        elif section.keyword == "*matrix":
            (edges if first_mode else entries).extend(_matrix(section, len(nodes), first_mode))
        else:
            raise InputError(
                f"line {section.heading.line}: expected *Edges, *Arcs, *Edgeslist, *Arcslist or "
                f"*Matrix of one network, but found {quoted(section.heading.cells[0])}"
            )
    if entries and not (edges or arrows):
        graph = of_entries(nodes, entries)
    elif arrows or entries:
        graph = BareGraph(nodes, [*arrows, *entries, *edges, *map(Edge.reversed, edges)], True)
    else:
        graph = BareGraph(nodes, edges, False)
    return renamed(graph, "label", name)


def _sections(text: str) -> list[_Section]:
    sections: list[_Section] = []
    for number, line in enumerate(map(str.strip, lines_of(text)), 1):
        if not line or line.startswith(("%", "#", "//")):
            continue
        words = _WORD.findall(line)
        row = Row(number, [plain or inner.replace('\\"', '"') for inner, plain in words])
        if line.startswith("*"):
            sections.append(_Section(row.cells[0].lower(), row, []))
        elif any(plain.startswith('"') for _, plain in words):
            raise InputError(f'line {number}: a quote (") is not closed')
        elif sections and sections[-1].keyword != "*network":
            sections[-1].rows.append(row)
        else:
            raise InputError(f"line {number}: expected *Vertices, but found {quoted(line)}")
    return sections


def _vertices(section: _Section) -> tuple[dict[str, Attributes], int]:
    """By their numbers. In a two-mode network, the heading also counts those of the first mode."""
    line, (_, *counts) = section.heading
    with located(f"line {line}"):
        size = whole_number(counts[0] if counts else "", "the number of vertices", 0, MAX_PLAYERS)
        first_mode = whole_number(counts[1], "the first mode's size", 0, size) if counts[1:] else 0
    described: dict[str, Attributes] = {}
    for line, (number, *rest) in section.rows:
        with located(f"line {line}"):
            if (vertex := _vertex(number, size)) in described:
                raise InputError(f"vertex {vertex} is given twice")
            described[vertex] = _vertex_attributes(rest)
    numbers = map(str, range(1, size + 1))
    return {vertex: described.get(vertex, {}) for vertex in numbers}, first_mode


def _vertex(text: str, size: int) -> str:
    return str(whole_number(text, "a vertex's number", 1, size))


def _vertex_attributes(words: Sequence[str]) -> Attributes:
    """A label, up to three coordinates and a shape, each optional, and then names with values."""
    place = [*takewhile(is_number, words[1:4])]
    attributes = dict(zip(("label", "x", "y", "z"), [*words[:1], *place], strict=False))
    rest = words[1 + len(place) :]
    if rest and rest[0].lower() in _SHAPES:
        attributes["shape"], rest = rest[0], rest[1:]
    return attributes | _pairs(rest)


def _pairs(words: Sequence[str]) -> dict[str, str]:
    if words and words[-1].startswith("[") and len(words) % 2:
        return _pairs(words[:-1]) | {"time": words[-1]}
    if len(words) % 2:
        raise InputError(
            f"expected attributes, each with a value, but found {quoted(words)} "
            "(a label with a blank needs double quotes)"
        )
    return dict(zip(words[::2], words[1::2], strict=True))


def _listed(section: _Section, size: int) -> Iterator[Edge]:
    for line, (first, *rest) in section.rows:
        with located(f"line {line}"):
            source = _vertex(first, size)
            if section.keyword.endswith("list"):
                yield from (Edge(source, _vertex(other, size), {}) for other in rest)
                continue
            target = _vertex(rest[0] if rest else "", size)
            weight = {WEIGHT: rest[1]} if rest[1:] and is_number(rest[1]) else {}
            yield Edge(source, target, weight | _pairs(rest[1 + len(weight) :]))


def _matrix(section: _Section, size: int, first_mode: int) -> Iterator[Edge]:
    """A two-mode matrix has a row for each vertex of the first mode, and a column for the rest."""
    height, width = first_mode or size, size - first_mode
    cells = [(line, cell) for line, cells in section.rows for cell in cells]
    if len(cells) != height * width:
        raise InputError(
            f"line {section.heading.line}: the matrix needs {height:,} rows of {width:,} numbers, "
            f"but has {len(cells):,} numbers in all"
        )
    for position, (line, cell) in enumerate(cells):
        if not is_number(cell):
            raise InputError(f"line {line}: {quoted(cell)} is not a number")
        if not is_zero(cell):
            row, column = divmod(position, width)
            yield Edge(str(row + 1), str(first_mode + column + 1), {WEIGHT: cell})
