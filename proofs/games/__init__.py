"""Stored games, seeded samples, and arithmetic on games, by the definitions."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

import exactgames as eg

Profile = Mapping[str, Any]
DUMMY = "dummy"


@cache
def stored(name: str) -> eg.Game:
    """A game of this folder, or one of the package's examples."""
    file = Path(__file__).with_name(f"{name}.json")
    return eg.read(file if file.exists() else f"example:{name}")


@cache
def samples(shape: str, seeds: int, most_players: int = 7) -> list[eg.Game]:
    """Games with ties, with mixed equilibria and without either. Paths add curves of equilibria."""
    families = ["ties", "pennies", "generic", *["curve"] * (shape == "path")]
    games = []
    for seed, family in product(range(seeds), families):
        players = most_players - seed % 3
        if family == "curve":
            players |= 1  # with an even number, one player would be left unconnected
        games.append(eg.generate(family, shape=shape, players=players, seed=seed))
    return games


def entries(game: eg.Game) -> list[dict[str, Any]]:
    return [{"name": name, **data} for name, data in game.graph.nodes(data=True)]


def with_dummy(game: eg.Game, root: str) -> eg.Game:
    """The paper's new root, which is paid nothing, above `root`."""
    return eg.Game([*entries(game), {"name": DUMMY, "neighbors": [root], "payoffs": [0, 0]}])


def with_payoffs(game: eg.Game, change: Callable[[str, Fraction], Any]) -> eg.Game:
    """Each entry x of each player's tables becomes `change(player, x)`."""
    return eg.Game(
        entry | {"payoffs": [[change(entry["name"], x) for x in t] for t in entry["payoffs"]]}
        for entry in entries(game)
    )


def table_entries(game: eg.Game, *names: str) -> list[Fraction]:
    """Those of the named players, or of all."""
    nodes = game.graph.nodes
    return [x for name in names or nodes for table in nodes[name]["payoffs"] for x in table]


def largest_payoff(game: eg.Game) -> Fraction:
    return max(map(abs, table_entries(game)))


def expectation(table: Sequence[Any], strategies: Sequence[Any]) -> Any:
    for x in strategies:
        half = len(table) // 2
        table = [a + (b - a) * x for a, b in zip(table[:half], table[half:], strict=True)]
    return table[0]


def action_payoffs(game: eg.Game, name: str, profile: Profile) -> tuple[Any, Any]:
    node = game.graph.nodes[name]
    others = [profile[other] for other in node["neighbors"]]
    return expectation(node["payoffs"][0], others), expectation(node["payoffs"][1], others)


def payoff(game: eg.Game, name: str, profile: Profile) -> Any:
    return expectation(action_payoffs(game, name, profile), [profile[name]])


def payoffs(game: eg.Game, profile: Profile) -> list[Any]:
    return [payoff(game, name, profile) for name in game.players]
