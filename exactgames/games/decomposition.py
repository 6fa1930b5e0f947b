"""A tree decomposition: how a game with cycles falls into *bags* of players that overlap little.

A player's payoff ties the player and its neighbours together. Players are eliminated one at a time.
Each leaves a bag, of itself and all that it is then tied to, who from then on are tied to each
other. Those others are the bag's *scope*: all that its part of the game shares with the rest.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import NamedTuple

from exactgames.games.forests import root_forest
from exactgames.support import tuning


@dataclass
class Bag:
    inner: list[int]  # those who are eliminated here
    scope: list[int]
    players: list[int] = field(default_factory=list)  # whose payoffs and conditions it has
    children: list[Bag] = field(default_factory=list)


class Decomposition(NamedTuple):
    bags: list[Bag]  # children before their parents
    width: int  # the largest scope before any bags were merged, or a lower limit on it


def decompose(neighbors: Sequence[Sequence[int]], widest_scope: int) -> Decomposition:
    """A bag with a wider scope is merged into its parent, and so is one that adds nothing to it.

    >>> ring = [[(player - 1) % 30, (player + 1) % 30] for player in range(30)]
    >>> decompose(ring, 5).width, len(decompose(ring, 3).bags)
    (4, 1)
    """
    if (degree := max(map(len, neighbors))) > tuning.WIDEST_ORDER:  # its ties would be too many
        everyone = list(range(len(neighbors)))
        return Decomposition([Bag(everyone, [], everyone)], degree)
    scopes = min_fill_scopes(_moral_graph(neighbors))
    place = {player: position for position, player in enumerate(scopes)}
    bags = {player: Bag([player], sorted(scope)) for player, scope in scopes.items()}
    for player, others in enumerate(neighbors):
        bags[min([player, *others], key=place.__getitem__)].players.append(player)
    kept = []
    for bag in bags.values():
        parent = bags[min(bag.scope, key=place.__getitem__)] if bag.scope else None
        is_whole_parent = parent and len(bag.scope) == len(parent.scope) + len(parent.inner)
        if parent and (len(bag.scope) > widest_scope or is_whole_parent):
            parent.inner += bag.inner
            parent.players += bag.players
            parent.children += bag.children
        else:
            kept.append(bag)
            if parent:
                parent.children.append(bag)
    return Decomposition(kept, max(map(len, scopes.values())))


def _moral_graph(neighbors: Sequence[Sequence[int]]) -> list[set[int]]:
    ties: list[set[int]] = [set() for _ in neighbors]
    for player, others in enumerate(neighbors):
        for each in (player, *others):
            ties[each].update(other for other in (player, *others) if other != each)
    return ties


def min_fill_scopes(tied: Sequence[set[int]]) -> dict[int, Collection[int]]:
    """Each player's scope, in the min-fill order: next is the one that adds fewest ties.

    `tied` has each player's ties, and is used up.
    """
    ties = dict(enumerate(tied))
    # Equals go outwards from a start, so a ring is eaten from both ends. From one end only, the
    # other end's players would be in every scope, and each cut of theirs would reach every bag.
    outwards = root_forest([sorted(ties[player]) for player in ties]).order
    turn = {player: position for position, player in enumerate(outwards)}

    def cost(player: int) -> tuple[int, int, int]:
        around = ties[player]
        if len(around) > tuning.MIN_FILL_DEGREE:
            return len(around) ** 2, len(around), turn[player]
        return (
            sum(len(around - ties[other]) - 1 for other in around) // 2,
            len(around),
            turn[player],
        )

    costs = {player: cost(player) for player in ties}
    queue, scopes = sorted(costs.values()), dict[int, Collection[int]]()
    while queue:
        _, size, position = entry = heappop(queue)
        player = outwards[position]
        if costs.get(player) != entry:
            continue
        if size > tuning.WIDEST_ORDER:
            # Each of the rest hangs on the next, with a scope so wide that it is merged into it.
            rest = sorted(ties)
            return scopes | {each: rest[at + 1 : at + 1 + size] for at, each in enumerate(rest)}
        del costs[player]
        around = scopes[player] = ties.pop(player)
        for other in around:
            ties[other] |= around
            ties[other] -= {other, player}
        for other in around:
            costs[other] = cost(other)
            heappush(queue, costs[other])
    return scopes
