"""All distributions over pure profiles, in far fewer numbers than there are profiles.

An elimination that keeps every profile leaves a network. At each *junction* a profile takes one of
several *routes*. A route fixes some actions and some parts of payoffs, and leads on to further
junctions. A distribution is a *flow*: an amount on each route, such that each junction sends on
what reaches it. Expected payoffs are linear in the flow, and each flow comes from a distribution.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from flint import fmpq

from exactgames.discrete.choices import Choices
from exactgames.discrete.elimination import Order, VariableElimination
from exactgames.discrete.sums import Earning, Sums
from exactgames.games.game import Game, effective_players
from exactgames.games.profiles import Distribution
from exactgames.support import tuning
from exactgames.support.errors import TooWide


class Route(NamedTuple):
    junction: int  # where it starts; 0 is the source, which sends 1
    plays: list[tuple[int, int]]
    earnings: list[Earning]
    onward: list[int]


class Network(NamedTuple):
    junctions: int
    routes: list[Route]


def network_of(game: Game, order: Order, step: Callable[[], None]) -> Network:
    def watch(_: int, entries: int) -> None:
        step()
        if entries > tuning.MOST_ROUTES:
            raise TooWide

    def sums_of(player: int) -> Sums:
        return Sums(effective_players(game)[player], is_bound=False)

    source = VariableElimination(sums_of, watch, keeps_all=True).run(game, order) or Choices()
    junctions, numbers, routes = [source], {source: 0}, list[Route]()
    for number, junction in enumerate(junctions):
        for pair in junction.products:
            route, parts = Route(number, [], [], []), [*pair]
            for part in parts:  # a part that offers no choice is part of the route
                if len(part.products) > 1:
                    if part not in numbers:
                        numbers[part] = len(junctions)
                        junctions.append(part)
                    route.onward.append(numbers[part])
                elif part.products:
                    parts += part.products[0]
                else:
                    route.plays.extend([part.play] if part.play else [])
                    route.earnings.extend(part.earnings)
            routes.append(route)
            watch(0, len(routes))
    return Network(len(junctions), routes)


def distribution_of(
    network: Network, flow: Mapping[int, fmpq], step: Callable[[], None]
) -> Distribution:
    """Take away one profile after another, each with all that its emptiest route has left."""
    left, found = dict(flow), Distribution()
    in_use: list[list[int]] = [[] for _ in range(network.junctions)]
    for number in flow:
        in_use[network.routes[number].junction].append(number)
    while in_use[0]:
        step()
        taken = [in_use[0][-1]]
        for number in taken:
            taken += [in_use[junction][-1] for junction in network.routes[number].onward]
        probability = min(left[number] for number in taken)
        plays = sorted(play for number in taken for play in network.routes[number].plays)
        found.append((probability, [action for _, action in plays]))
        for number in taken:
            left[number] -= probability
            if not left[number]:
                in_use[network.routes[number].junction].pop()
    return sorted(found, key=lambda pair: (-pair[0], pair[1]))
