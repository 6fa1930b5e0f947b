"""Game: a forest of players, each with two actions and rational payoffs."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq

from exactgames.errors import InputError, located, quoted, warn
from exactgames.forest import find_cycle
from exactgames.limits import MAX_NEIGHBORS, MAX_PLAYERS
from exactgames.multilinear import rearranged
from exactgames.networks import dependencies
from exactgames.numbers.expressions import parse_multilinear
from exactgames.numbers.rational import DigitMeter, Rational, to_fmpq, to_fraction

if TYPE_CHECKING:
    import networkx as nx

Table = tuple[fmpq, ...]
PayoffFunction = Callable[[Any, int, dict[Any, int]], Rational]

_PLAYER_KEYS = ("name", "neighbors", "payoffs", "actions")
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+>")


class Player(NamedTuple):
    """A player as the rest of the package sees it. Other players are indices."""

    label: str  # the name in files and certificates
    neighbors: tuple[int, ...]
    tables: tuple[Table, Table]
    actions: tuple[str, str] | None


class Game:
    """A two-action graphical game on a forest. Games are immutable.

    Each player is a mapping with the keys of the game file: `name`, `neighbors`, `payoffs` and,
    optionally, `actions`. `payoffs[a]` is the payoff for own action `a`, as a table or as a
    multilinear expression in the neighbours' strategies.

    >>> game = Game([
    ...     {"name": "A", "neighbors": ["B"], "payoffs": ["1 - B", "B"]},
    ...     {"name": "B", "neighbors": ["A"], "payoffs": [[0, 1], [1, 0]]},
    ... ])
    >>> game.players, list(game.graph.edges)
    (('A', 'B'), [('A', 'B')])
    """

    def __init__(self, players: Iterable[Mapping[str, Any]], title: str = "") -> None:
        if isinstance(players, str | Mapping) or not isinstance(players, Iterable):
            raise InputError(f"players must be a list, but it is {quoted(players)}")
        entries = list(itertools.islice(players, MAX_PLAYERS + 1))
        if not 0 < len(entries) <= MAX_PLAYERS:
            raise InputError(f"a game needs at least one player, and at most {MAX_PLAYERS:,}")
        if not isinstance(title, str):
            raise InputError(f"the title must be text, but it is {quoted(title)}")
        self._title = title
        self._index = _index_names(entries)
        self._names = tuple(self._index)
        labels, meter = _labels(self._names), DigitMeter()
        self._data = tuple(self._read_player(entry, labels, meter) for entry in entries)
        self._adjacent = _adjacency(self._data)
        if cycle := find_cycle(self._adjacent):
            raise InputError(f"the graph must be a forest, but it has a cycle: {self._tour(cycle)}")

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph[Any],
        payoff: PayoffFunction | None = None,
        title: str = "",
        *,
        depends_on: str | None = None,
    ) -> Game:
        """Put payoffs on a networkx forest.

        `payoff(player, action, others)` gets the neighbours' actions as a dict. Without it, each
        node needs a `payoffs` attribute, and may have `neighbors` and `actions`, as in
        `Game.graph`. In a directed graph, `depends_on` says whose actions matter to a player:
        its "predecessors", its "successors", or its "neighbors", which are both.

        >>> import networkx as nx
        >>> Game.from_networkx(nx.path_graph(3), lambda p, a, others: a * sum(others.values()))
        <Game of 3 players>
        """
        if not hasattr(graph, "is_directed"):
            raise InputError(f"expected a networkx graph, but got {quoted(graph)}")
        entries, uses_edges = [], payoff is not None
        for node, others in dependencies(graph, depends_on or "neighbors").items():
            entry, attributes = {"name": node, "neighbors": others}, graph.nodes[node]
            if payoff is None:
                entry |= {key: attributes[key] for key in _PLAYER_KEYS[1:] if key in attributes}
                uses_edges |= "neighbors" not in attributes
            else:
                entry["payoffs"] = _tabulate(payoff, node, others)
            entries.append(entry)
        if graph.is_directed() and depends_on is None and uses_edges:
            warn(
                "the graph is directed, but each edge was taken to work both ways. Say which you "
                'mean with depends_on="predecessors", "successors" or "neighbors"',
                stacklevel=3,
            )
        return cls(entries, title or str(graph.name))

    @property
    def title(self) -> str:
        return self._title

    @property
    def players(self) -> tuple[Any, ...]:
        """The players' names, in order."""
        return self._names

    @cached_property
    def graph(self) -> nx.Graph[Any]:
        """A frozen networkx forest. Nodes have `neighbors`, `payoffs` and maybe `actions`."""
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph(name=self.title)
        for name, player in zip(self._names, self._data, strict=True):
            graph.add_node(
                name,
                neighbors=tuple(self._names[other] for other in player.neighbors),
                payoffs=tuple(tuple(map(to_fraction, table)) for table in player.tables),
                **({"actions": player.actions} if player.actions else {}),
            )
        for name, others in zip(self._names, self._adjacent, strict=True):
            graph.add_edges_from((name, self._names[other]) for other in others)
        nx.freeze(graph)
        return graph

    def __len__(self) -> int:
        return len(self._names)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Game):
            return NotImplemented
        return (self._names, self._data, self._title) == (other._names, other._data, other._title)

    def __hash__(self) -> int:
        return hash(self._names)

    def __repr__(self) -> str:
        title = f" {quoted(self.title)}" if self.title else ""
        return f"<Game{title} of {len(self):,} player{'s' * (len(self) != 1)}>"

    def _repr_html_(self) -> str:
        from exactgames.display.html import game_html

        return game_html(self)

    @cached_property
    def _label_index(self) -> dict[str, int]:
        return {player.label: index for index, player in enumerate(self._data)}

    def _read_player(
        self, entry: Mapping[str, Any], labels: Sequence[str], meter: DigitMeter
    ) -> Player:
        own = self._index[entry["name"]]
        try:
            for key in entry:
                if key not in _PLAYER_KEYS:
                    raise InputError(f"unknown key {quoted(key)} (use {', '.join(_PLAYER_KEYS)})")
            if "payoffs" not in entry:
                raise InputError("payoffs are missing")
            neighbors = self._read_neighbors(entry.get("neighbors", ()), own)
            tables = _read_payoffs(entry["payoffs"], [labels[other] for other in neighbors], meter)
            if isinstance(entry.get("neighbors"), frozenset):  # its order changes from run to run
                listed, neighbors = neighbors, tuple(sorted(neighbors))
                zero, one = (tuple(rearranged(table, listed, neighbors)) for table in tables)
                tables = zero, one
            return Player(labels[own], neighbors, tables, _read_actions(entry.get("actions")))
        except InputError as error:
            raise InputError(f"player {quoted(entry['name'])}: {error}") from None

    def _read_neighbors(self, names: object, own: int) -> tuple[int, ...]:
        neighbors: list[int] = []
        for name in _as_list(names, "neighbors"):
            other = self._index.get(name) if _is_hashable(name) else None
            if other is None:
                raise InputError(f"unknown neighbor {quoted(name)}{_hint(name, self._names)}")
            if other == own:
                raise InputError("a player cannot be its own neighbor")
            if other in neighbors:
                raise InputError(f"repeated neighbor {quoted(name)}")
            neighbors.append(other)
            _limit_neighbors(len(neighbors))
        return tuple(neighbors)

    def _tour(self, cycle: list[int]) -> str:
        names = [quoted(self._names[player]) for player in cycle + cycle[:1]]
        if len(names) > 50:
            names[40:-5] = [f"({len(names) - 45:,} more)"]
        return " - ".join(names)


def player_data(game: Game) -> tuple[Player, ...]:
    """The players in the package's own form, in the order of `game.players`."""
    if not isinstance(game, Game):
        raise InputError(f"expected a Game, but got {quoted(game)} (read a file with `read`)")
    return game._data


def adjacency(game: Game) -> Sequence[Sequence[int]]:
    """For each player, all that it lists or that list it."""
    return game._adjacent


def player_index(game: Game, name: object) -> int:
    """Find a player by its name, or by its label, which is how files and flags spell it."""
    index = game._index.get(name) if _is_hashable(name) else None
    if index is None and isinstance(name, str):
        index = game._label_index.get(name)
    if index is None:
        raise InputError(f"unknown player {quoted(name)}")
    return index


def _hint(typed: object, names: Iterable[Hashable]) -> str:
    """Point to a name that differs only in type, letter case, outer spaces or form of accents."""

    def loosely(name: object) -> str:
        text = name if isinstance(name, str) else quoted(name)
        return unicodedata.normalize("NFKC", text).strip().casefold()

    wanted = loosely(typed)
    for name in names:
        if isinstance(name, str | int) and loosely(name) == wanted:
            # Two forms of an accent look the same unless they are spelled out.
            return f" (did you mean {quoted(name).encode('ascii', 'backslashreplace').decode()}?)"
    return ""


def _is_hashable(name: object) -> bool:
    try:
        hash(name)
    except TypeError:
        return False
    return True


def _index_names(entries: Sequence[Mapping[str, Any]]) -> dict[Hashable, int]:
    index: dict[Hashable, int] = {}
    for position, entry in enumerate(entries):
        name = entry.get("name") if isinstance(entry, Mapping) else None
        if name is None or not _is_hashable(name):
            raise InputError(f"players[{position}] needs a name, neighbors and payoffs")
        if index.setdefault(name, position) != position:
            raise InputError(
                f"players[{position}]: repeated name {quoted(name)}, "
                f"already used by players[{index[name]}]"
            )
    return index


def _labels(names: Sequence[Hashable]) -> list[str]:
    """Text names stay as they are. Others are printed, and numbered if that makes a clash."""
    taken = {name for name in names if isinstance(name, str)}
    labels = []
    for position, name in enumerate(names):
        label = name if isinstance(name, str) else _printed(name, str)
        while label in taken and not isinstance(name, str):
            label += f"#{position}"
        taken.add(label)
        labels.append(label)
    return labels


def _printed(name: object, show: Callable[[object], str]) -> str:
    """Without what changes from run to run: the order of a set, and an address in memory."""
    if isinstance(name, frozenset):
        members = sorted(_printed(member, show) for member in name)
        return str(members) if show is str else f"frozenset({{{', '.join(members)}}})"
    if type(name) is tuple:
        return f"({', '.join(_printed(part, repr) for part in name)}{',' * (len(name) == 1)})"
    return show(name) if isinstance(name, str) else _ADDRESS.sub(">", show(name))


def _adjacency(players: Sequence[Player]) -> list[list[int]]:
    adjacent = [list(player.neighbors) for player in players]
    for index, player in enumerate(players):
        for other in player.neighbors:
            if index not in players[other].neighbors:
                adjacent[other].append(index)
    return adjacent


def _as_list(value: object, what: str) -> list[Any]:
    if isinstance(value, list):
        return value
    if isinstance(value, str | bytes | Mapping | set) or not isinstance(value, Iterable):
        raise InputError(f"{what} must be a list, but it is {quoted(value)}")
    return list(value)


def _limit_neighbors(count: int) -> None:
    if count > MAX_NEIGHBORS:
        raise InputError(f"payoffs may depend on at most {MAX_NEIGHBORS} neighbors")


def _read_payoffs(payoffs: object, labels: Sequence[str], meter: DigitMeter) -> tuple[Table, Table]:
    rows = _as_list(payoffs, "payoffs")
    if len(rows) != 2:
        raise InputError(f"payoffs needs one entry for each of two actions, but has {len(rows)}")
    return (
        _read_table(rows[0], labels, "payoffs[0]", meter),
        _read_table(rows[1], labels, "payoffs[1]", meter),
    )


def _read_table(row: object, labels: Sequence[str], place: str, meter: DigitMeter) -> Table:
    if type(row) is list and len(row) == 1 << len(labels) and {*map(type, row)} == {int}:
        return tuple(map(fmpq, row))  # the usual case, at twice the speed
    if isinstance(row, str) or not isinstance(row, Iterable) or getattr(row, "shape", None) == ():
        with located(place):
            if isinstance(row, str):
                return tuple(map(meter.count, parse_multilinear(row, labels)))
            return tuple(map(meter.count, [to_fmpq(row)] * (1 << len(labels))))
    entries = _as_list(row, place)
    if len(entries) != 1 << len(labels):
        raise InputError(
            f"{place} has the wrong length: {len(entries)} entries, "
            f"but {len(labels)} neighbor(s) need {1 << len(labels)}"
        )
    table: list[fmpq] = []
    try:
        for entry in entries:
            table.append(meter.count(to_fmpq(entry)))
    except InputError as error:
        raise InputError(f"{place}[{len(table)}]: {error}") from None
    return tuple(table)


def _read_actions(actions: object) -> tuple[str, str] | None:
    if actions is None:
        return None
    names = _as_list(actions, "actions")
    if len(names) != 2 or not all(isinstance(name, str) for name in names):
        raise InputError(f"actions must be two names, but it is {quoted(actions)}")
    return names[0], names[1]


def _tabulate(payoff: PayoffFunction, node: Any, others: list[Any]) -> list[list[Rational]]:
    with located(f"player {quoted(node)}"):
        _limit_neighbors(len(others))
    profiles = list(itertools.product((0, 1), repeat=len(others)))
    return [
        [payoff(node, action, dict(zip(others, profile, strict=True))) for profile in profiles]
        for action in (0, 1)
    ]
