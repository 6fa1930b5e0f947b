"""Writing down what a search found, as docs/certificate.md specifies."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exactgames.games.game import Game, player_data
from exactgames.games.players import both_tables
from exactgames.games.questions import Question, question_document
from exactgames.numbers.exact import Exact, to_json
from exactgames.solver.search import Case

FORMAT = "exactgames-certificate/1"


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
        payoffs = " ".join(map(str, both_tables(player)))
        lines.update(f"{json.dumps(names)} {payoffs}\n".encode())
    return f"sha256:{lines.hexdigest()}"


def _case(case: Case, labels: Sequence[str]) -> dict[str, Any]:
    return {
        "up_to": None if case.up_to is None else str(case.up_to),
        **({"apart": [labels[player] for player in case.apart]} if case.apart else {}),
        **case.proof.document(labels),
    }
