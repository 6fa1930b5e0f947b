"""Counting a check's steps beforehand, since a short certificate can ask for years of them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from math import prod

from .arithmetic.algebraic import length
from .errors import Unchecked
from .rules.model import Case, Game, Profile, Table

MAX_WORK = 5 * 10**7  # corners to visit, beyond an allowance for each entry that the proof lists
_WORK_PER_ENTRY = 1000


def limit_work(
    game: Game, profile: Profile | None, proof: Sequence[Case], max_work: int | None
) -> None:
    if max_work is None:
        return
    tables = (table for case in proof for table in case.tables.values())
    for what, steps in (
        ("the profile", _profile_work(game, profile or {})),
        ("the proof", len(proof) * len(game) + sum(_table_work(game, table) for table in tables)),
    ):
        if steps > max_work:
            raise Unchecked(
                f"{what} asks for {steps:,} steps, past the limit (max work {max_work:,})"
            )


def _profile_work(game: Game, profile: Profile) -> int:
    return sum(
        40 * (length(*(profile.get(name, 0) for name in player.neighbors)) // 2000) ** 2
        << len(player.neighbors)
        for player in game.values()
        if len(player.neighbors) > 3  # smaller ones cost little more than reading the numbers
    )


def _table_work(game: Game, table: Table) -> int:
    listed = [name for name in game[table.name].neighbors if name != table.parent]
    children = [table.children[name] for name in listed if name in table.children]
    corners: int = 4 ** (len(listed) - len(children)) * sum(
        prod(sum(1 + cell % 2 for cell in child.rows.get(own, ())) for child in children)
        for own in range(len(table.cells))
    )
    pairing = 1 << max(len(listed) - 7, 0)  # corners are mixed in pairs where a limit cuts a box
    family = table, *table.children.values()
    degree, bits = sum(map(_degree, family)), sum(map(_bits, family))
    each_corner = 6 * pairing + degree**2 + (bits // 1000) ** 2
    cuts, parent_cuts = len(table.cells) // 2 + 1, len(table.parent_cells) // 2 + 1
    allowance = _WORK_PER_ENTRY * sum(map(len, table.rows.values()))
    return (corners + cuts) * parent_cuts * each_corner - allowance


def _degree(table: Table) -> int:
    return max((len(part) for curve in table.curves.values() for part in curve), default=0)


def _bits(table: Table) -> int:
    """The length of its longest number."""
    entries = (entry for row in table.rows.values() for entry in row.values())
    largest = (max(unit, max(tops), -min(tops)) for tops, unit in chain(table.cells, entries))
    return max(largest).bit_length()
