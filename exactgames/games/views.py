"""A game as a networkx graph, whose payoffs are as fixed as the game's own."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Self

from exactgames.games.payoffs.spelling import PARTS, spelled
from exactgames.games.players import PLAYER_KEYS, Player, needs_objects
from exactgames.numbers.rational import to_fraction

if TYPE_CHECKING:
    import networkx as nx


class _Guarded(dict[Any, Any]):
    """A dict in which some keys are fixed. Others, such as a colour, are free, as is any copy."""

    __slots__ = ()
    fixed: Sequence[str] = PLAYER_KEYS[1:]

    def _require_free(self, keys: Iterable[Any]) -> None:
        for key in keys:
            if key in self.fixed:
                raise TypeError(
                    f"a game is immutable, so its {key!r} cannot change: set the nodes' attributes "
                    "in graph = game.graph.copy(), and make a new one by Game.from_networkx(graph)"
                )

    def __setitem__(self, key: Any, value: Any) -> None:
        self._require_free([key])
        super().__setitem__(key, value)

    def __delitem__(self, key: Any) -> None:
        self._require_free([key])
        super().__delitem__(key)

    def update(self, *others: Any, **more: Any) -> None:
        self._require_free(changes := dict(*others, **more))
        super().update(changes)

    def __ior__(self, other: Any) -> Self:  # type: ignore[misc]
        self.update(other)
        return self

    def setdefault(self, key: Any, default: Any = None) -> Any:
        if key not in self:
            self[key] = default
        return self[key]

    def pop(self, key: Any, *default: Any) -> Any:
        self._require_free([key] if key in self else [])
        return super().pop(key, *default)

    def popitem(self) -> tuple[Any, Any]:
        self._require_free([*self][-1:])
        return super().popitem()

    def clear(self) -> None:
        self._require_free(self)
        super().clear()

    def __reduce__(self) -> tuple[type[dict[Any, Any]], tuple[dict[Any, Any]]]:
        return dict, (dict(self),)


class _GuardedParts(_Guarded):
    __slots__ = ()
    fixed = PARTS


def frozen_graph(
    title: str, names: Sequence[Any], players: Sequence[Player], adjacent: Sequence[Sequence[int]]
) -> nx.Graph[Any]:
    import networkx as nx

    graph: nx.Graph[Any] = nx.Graph(name=title)
    graph.add_nodes_from((name, {}) for name in names)
    with_objects = needs_objects(players)
    for name, player, others in zip(names, players, adjacent, strict=True):
        payoffs = (spelled(each, to_fraction, with_objects) for each in player.payoffs)
        # networkx has no public way to give one graph, and not its copies, another kind of dict.
        graph._node[name] = _Guarded(  # type: ignore[attr-defined]
            neighbors=tuple(names[other] for other in player.neighbors),
            payoffs=tuple(_GuardedParts(x) if isinstance(x, dict) else x for x in payoffs),
            **({"actions": player.actions} if player.actions else {}),
        )
        graph.add_edges_from((name, names[other]) for other in others)
    nx.freeze(graph)
    return graph
