"""The digest, by which a certificate names its game."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator, Sequence
from itertools import accumulate

from exactgames.games.players import Player, both_tables
from exactgames.numbers.rational import ZERO


def digest(players: Sequence[Player], version: int) -> str:
    lines = hashlib.sha256()
    in_json = [json.dumps(player.label) for player in players]
    for index in sorted(range(len(players)), key=lambda index: players[index].label):
        player = players[index]
        names = ", ".join([in_json[each] for each in (index, *player.neighbors)])
        words = _compact_words(player) if version > 2 and player.is_compact else both_tables(player)
        lines.update(f"[{names}] {' '.join(map(str, words))}\n".encode())
    return f"sha256:{lines.hexdigest()}"


def _compact_words(player: Player) -> Iterator[object]:
    """Each payoff where one neighbour plays 1, and then where the first few do."""
    for tally in (payoff.tally() for payoff in player.payoffs):
        yield "compact"
        yield from (tally.core_at(1) + slope for slope in tally.slopes)
        sums = enumerate(accumulate(tally.slopes, initial=ZERO))
        yield from (tally.core_at(count) + part for count, part in sums)
