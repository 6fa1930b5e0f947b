"""Writing down what a search found, as docs/certificate.md specifies."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exactgames.games.game import Game, effective_players, player_data
from exactgames.games.players import both_tables
from exactgames.games.questions import Question, question_document
from exactgames.numbers.enclosed import Pinned, with_short_ends
from exactgames.numbers.exact import to_json
from exactgames.solver.search import Case


def build_certificate(
    game: Game,
    question: Question,
    status: str,
    strategies: Sequence[Pinned] | None,
    value: Pinned | None,
    bound: fmpq | None,
    cases: Sequence[Case],
) -> dict[str, Any]:
    labels = [player.label for player in player_data(game)]
    return {
        "format": f"exactgames-certificate/{version_for(game)}",
        "game": digest(game),
        "question": question_document(game, question),
        "status": status,
        "profile": strategies and dict(zip(labels, map(to_json, strategies), strict=True)),
        "value": None if value is None else to_json(with_short_ends(value)),
        "bound": None if bound is None else str(bound),
        "proof": [_case(case, labels) for case in cases],
    }


def version_for(game: Game) -> int:
    """A game that is a forest as it is written needs nothing new, so older checkers can read it."""
    return 1 if effective_players(game) is player_data(game) else 2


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
