"""From a payoff rule in Python to the payoffs of each node of a graph."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from typing import TYPE_CHECKING, Any

from flint import fmpq

from exactgames.games.networks import (
    as_networkx,
    dependencies,
    warn_if_direction_is_lost,
    warn_if_edges_are_merged,
)
from exactgames.games.players import PLAYER_KEYS
from exactgames.numbers.rational import Rational, to_fmpq, total
from exactgames.support.errors import InputError, located, quoted
from exactgames.support.limits import MAX_TABLE_NEIGHBORS

if TYPE_CHECKING:
    import networkx as nx

PayoffFunction = Callable[[Any, int, dict[Any, int]], Rational]
CountFunction = Callable[[Any, int, int], Rational]
EdgeFunction = Callable[[Any, Any, int, int], Rational]
Rule = Callable[[Any, Sequence[Any]], Sequence[Any]]  # from a node and its neighbours to `payoffs`


def game_on(
    graph: nx.Graph[Any], rule: Rule, title: str, depends_on: str | None, stacklevel: int = 4
) -> tuple[list[dict[str, Any]], str]:
    """The arguments of `Game`."""
    graph = as_networkx(graph)
    neighbors = dependencies(graph, depends_on)
    warn_if_direction_is_lost(graph, depends_on, stacklevel)
    warn_if_edges_are_merged(graph, stacklevel)
    entries = [
        {"name": node, "neighbors": others, "payoffs": rule(node, others)}
        | _action_names(graph.nodes[node].get("actions"))
        for node, others in neighbors.items()
    ]
    return entries, title or str(graph.name)


def game_in(
    graph: nx.Graph[Any], title: str, depends_on: str | None
) -> tuple[list[dict[str, Any]], str]:
    """The same for a graph whose nodes have their payoffs as attributes."""
    graph, entries = as_networkx(graph), []
    for node, others in dependencies(graph, depends_on).items():
        attributes = graph.nodes[node]
        given = {key: attributes[key] for key in PLAYER_KEYS[1:] if key in attributes}
        entries.append({"name": node, "neighbors": others, **given})
    if any("neighbors" not in attributes for attributes in graph.nodes.values()):
        warn_if_direction_is_lost(graph, depends_on, stacklevel=4)
        warn_if_edges_are_merged(graph, stacklevel=4)
    return entries, title or str(graph.name)


def _action_names(given: object) -> dict[str, Any]:
    """An attribute of that name that holds anything else is not meant for us."""
    is_pair = isinstance(given, list | tuple) and [isinstance(x, str) for x in given] == [True] * 2
    return {"actions": given} if is_pair else {}


def by_profiles(payoff: PayoffFunction, node: Any, others: Sequence[Any]) -> list[list[Rational]]:
    if len(others) > MAX_TABLE_NEIGHBORS:
        raise InputError(
            f"player {quoted(node)}: a function of all the neighbors' actions needs a table, which "
            f"may depend on at most {MAX_TABLE_NEIGHBORS} neighbors, but there are "
            f"{len(others):,}: use Game.from_counts, Game.from_edges or exactgames.models"
        )
    profiles = list(product((0, 1), repeat=len(others)))
    return [
        [payoff(node, action, dict(zip(others, profile, strict=True))) for profile in profiles]
        for action in (0, 1)
    ]


def by_counts(payoff: CountFunction, node: Any, others: Sequence[Any]) -> list[dict[str, Any]]:
    counts = range(len(others) + 1)
    return [{"by_count": [payoff(node, action, k) for k in counts]} for action in (0, 1)]


def by_edges(payoff: EdgeFunction, node: Any, others: Sequence[Any]) -> list[dict[str, Any]]:
    def paid(other: Any, action: int, others_action: int) -> fmpq:
        amount = payoff(node, other, action, others_action)
        if type(amount) is int:
            return fmpq(amount)
        with located(f"player {quoted(node)}: the edge to {quoted(other)}"):
            return to_fmpq(amount)

    rows = []
    for action in (0, 1):
        at_zero = {other: paid(other, action, 0) for other in others}
        linear = [paid(other, action, 1) - at_zero[other] for other in others]
        rows.append({"constant": total(at_zero.values()), "linear": linear})
    return rows
