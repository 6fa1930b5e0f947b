"""Writing down what a search found, as docs/certificate.md specifies."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from math import gcd
from typing import Any

from flint import fmpq

from exactgames.game import Game, player_data
from exactgames.numbers.exact import Exact, to_json
from exactgames.question import Question, question_document
from exactgames.solver.cells import NOWHERE, Cell
from exactgames.solver.curves import integer_parts
from exactgames.solver.engine import Proof
from exactgames.solver.entries import Entry, numerators
from exactgames.solver.nodes import Node
from exactgames.solver.search import Case

FORMAT = "exactgames-certificate/1"
_PRINTABLE = 10**600  # Python may refuse to print longer integers


def build_certificate(
    game: Game,
    question: Question,
    status: str,
    strategies: Sequence[Exact] | None,
    value: Exact | None,
    bound: fmpq | None,
    cases: Sequence[Case],
) -> dict[str, Any]:
    labels = [player.label for player in player_data(game)]
    return {
        "format": FORMAT,
        "game": digest(game),
        "question": question_document(game, question),
        "status": status,
        "profile": strategies and dict(zip(labels, map(to_json, strategies), strict=True)),
        "value": None if value is None else to_json(value),
        "bound": None if bound is None else str(bound),
        "proof": [_case(case, labels) for case in cases],
    }


def digest(game: Game) -> str:
    players, lines = player_data(game), hashlib.sha256()
    for player in sorted(players, key=lambda player: player.label):
        names = [player.label, *(players[other].label for other in player.neighbors)]
        payoffs = " ".join(map(str, player.tables[0] + player.tables[1]))
        lines.update(f"{json.dumps(names)} {payoffs}\n".encode())
    return f"sha256:{lines.hexdigest()}"


def _case(case: Case, labels: Sequence[str]) -> dict[str, Any]:
    return {
        "up_to": None if case.up_to is None else str(case.up_to),
        **({"apart": [labels[player] for player in case.apart]} if case.apart else {}),
        "tables": _tables(case.proof),
    }


def _tables(proof: Proof) -> list[dict[str, Any]]:
    numbers: dict[Node | None, dict[Cell, int]] = {}
    tables = []
    for node, table in proof:
        own = numbers[node] = {cell: number for number, cell in enumerate(table.cells)}
        parent = node.parent if node.parent in numbers else None
        above = numbers[parent] if parent else {NOWHERE[0]: 0}
        entries = [
            [above[cell], own[own_cell], *_corner_texts(entry)]
            for cell, row in table.rows.items()
            for own_cell, entry in row.items()
        ]
        curves = [
            [above[cell], own[own_cell], *integer_parts(curve)]
            for (cell, own_cell), curve in table.curves.items()
        ]
        tables.append(
            {
                "player": node.player.label,
                "parent": parent.player.label if parent else None,
                "cuts": [str(cell.ends[0]) for cell in table.cells[2:-1:2]],
                "offset": str(table.offset),
                "entries": sorted(entries),
                **({"curves": sorted(curves)} if curves else {}),
            }
        )
    return tables


def _corner_texts(entry: Entry) -> list[str]:
    texts = []
    for side in entry:
        for top in numerators(side):
            common = gcd(top, side[0]) if len(side) > 2 else 1
            top, bottom = top // common, side[0] // common
            if abs(top) < _PRINTABLE > bottom:
                texts.append(f"{top}/{bottom}" if bottom > 1 else str(top))
            else:
                texts.append(str(fmpq(top, bottom)))
    return texts
