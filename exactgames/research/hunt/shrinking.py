"""Makes a counterexample smaller: fewer players first, and then smaller integer payoffs.

No step raises a degree or disconnects the graph, so a path stays a path. A cycle may be broken.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from exactgames.algebra.multilinear import rearranged
from exactgames.games.forests import NO_PARENT, root_forest
from exactgames.games.game import Game, player_data

Integers = tuple[int, ...]
_SCALES = (1, 2, 3, 5, 10, 30, 100)


class _Drafted(NamedTuple):
    neighbors: tuple[int, ...]
    tables: tuple[Integers, ...]


Draft = dict[int, _Drafted]


def shrink(game: Game, fails: Callable[[Game], bool]) -> Game:
    """A game that fails, and that no single step makes smaller. Payoffs must be integers.

    >>> from exactgames import generate
    >>> shrink(generate("generic", players=9), lambda game: len(game) > 2)
    <Game of 3 players>
    """
    names, draft = game.players, _draft(game)
    seen = set()

    def first_failure(candidates: Iterator[Draft]) -> Draft | None:
        for candidate in candidates:
            key = tuple(candidate.items())
            if _size(candidate) < _size(draft) and key not in seen:
                seen.add(key)
                if fails(_game(candidate, names)):
                    return candidate
        return None

    while True:
        before = draft
        while smaller := first_failure(_fewer_players(draft)):
            draft = smaller
        for player in list(draft):
            while smaller := first_failure(_smaller_payoffs(draft, player)):
                draft = smaller
        if draft is before:
            return _game(draft, names)


def _draft(game: Game) -> Draft:
    return {
        index: _Drafted(
            player.neighbors,
            tuple(tuple(int(x.p) for x in each.table()) for each in player.payoffs),
        )
        for index, player in enumerate(player_data(game))
    }


def _game(draft: Draft, names: Sequence[Any]) -> Game:
    return Game(
        {"name": names[player], "neighbors": [names[n] for n in neighbors], "payoffs": tables}
        for player, (neighbors, tables) in draft.items()
    )


def _size(draft: Draft) -> tuple[int, int, int]:
    entries = [x for entry in draft.values() for table in entry.tables for x in table]
    return len(draft), sum(map(abs, entries)), sum(x < 0 for x in entries)


def _fewer_players(draft: Draft) -> Iterator[Draft]:
    """By the branches of a spanning forest."""
    players, adjacent = list(draft), {player: set(draft[player].neighbors) for player in draft}
    for player, entry in draft.items():
        for other in entry.neighbors:
            adjacent[other].add(player)
    position = {player: i for i, player in enumerate(players)}
    rooting = root_forest([sorted(position[other] for other in adjacent[p]) for p in players])
    subtrees: dict[int, set[int]] = {}
    for i in reversed(rooting.order):
        subtrees[i] = {players[i]}.union(*(subtrees[child] for child in rooting.children[i]))
    sides = [side for subtree in subtrees.values() for side in (subtree, set(players) - subtree)]
    for kept in sorted(filter(None, sides), key=len):
        for action in (0, 1):
            yield {player: _restricted(draft[player], kept, action) for player in sorted(kept)}
    # Two neighbours at once, since a gate is useless without its follower.
    pairs = [[i, parent] for i, parent in enumerate(rooting.parent) if parent != NO_PARENT]
    for run in [*pairs, *([i] for i in rooting.order)]:
        inner = [players[i] for i in run]
        ends = {other for player in inner for other in adjacent[player]} - set(inner)
        is_run = len(ends) == 2 and all(len(adjacent[player]) == 2 for player in inner)
        if is_run and min(ends) not in adjacent[max(ends)]:
            yield _spliced(draft, inner, ends)


def _restricted(entry: _Drafted, kept: set[int], action: int) -> _Drafted:
    """The payoffs when the neighbours who are not kept play `action`."""
    neighbors = tuple(other for other in entry.neighbors if other in kept)
    step = -1 if action else 1  # a reversed table has every neighbour's actions swapped
    tables = (rearranged(t[::step], entry.neighbors, neighbors)[::step] for t in entry.tables)
    return _Drafted(neighbors, tuple(map(tuple, tables)))


def _spliced(draft: Draft, inner: list[int], ends: set[int]) -> Draft:
    """Take a run of players out of a path, and join the two on either side of it."""
    return {
        player: _Drafted(
            tuple(min(ends - {player}) if n in inner else n for n in neighbors), tables
        )
        for player, (neighbors, tables) in draft.items()
        if player not in inner
    }


def _smaller_payoffs(draft: Draft, player: int) -> Iterator[Draft]:
    neighbors, (zero, one) = draft[player]
    for entries in _smaller_entries([*zero, *one]):
        tables = tuple(entries[: len(zero)]), tuple(entries[len(zero) :])
        yield draft | {player: _Drafted(neighbors, tables)}


def _smaller_entries(entries: list[int]) -> Iterator[list[int]]:
    """Bold steps first. Entries `half` apart are the two actions' payoffs in one situation."""
    count, half, largest = len(entries), len(entries) // 2, max(map(abs, entries))
    yield [0] * count
    yield [x - min(entries[i % half :: half]) for i, x in enumerate(entries)]
    yield [(x > 0) - (x < 0) for x in entries]
    for scale in _SCALES:
        if scale < largest:
            yield [(2 * x * scale + largest) // (2 * largest) for x in entries]
    for shift in sorted(set(entries)):
        yield [x - shift for x in entries]
    for i, x in enumerate(entries):
        for step in _steps(x):
            yield [y - step * (j == i) for j, y in enumerate(entries)]
            yield [y - step * (j % half == i % half) for j, y in enumerate(entries)]
        yield [abs(y) if j == i else y for j, y in enumerate(entries)]


def _steps(x: int) -> Iterator[int]:
    """x, x/2, x/4, ... down to 1 or -1."""
    for bit in range(abs(x).bit_length()):
        yield (abs(x) >> bit) * (1 if x > 0 else -1)
