"""The games that a search tries. A trial's game depends on its number alone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import count
from random import Random
from typing import Any

from exactgames.games.game import Game
from exactgames.research.families import FAMILIES, GATE_FAMILIES, generate, with_payoffs
from exactgames.research.shapes import SHAPES, Edges
from exactgames.support.errors import InputError, quoted
from exactgames.support.limits import MAX_PLAYERS

Span = tuple[int, int]
Tree = tuple[tuple[int, ...], ...]  # each player's neighbours

DEFAULT_PLAYERS = (2, 6)
DEFAULT_SHAPES = ("path", "tree3")
_EXHAUSTIVE_PLAYERS = (2, 2)
_EXHAUSTIVE_PAYOFFS = (0, 1)
_MOST_EXHAUSTIVE_PLAYERS = 6
_DEGREE_LIMITS = {"tree3": 3, "tree4": 4}


@dataclass(frozen=True)
class RandomGames:
    families: tuple[str, ...]  # with `payoffs`, one more family: independent integers in that span
    shapes: tuple[str, ...]
    players: Span
    payoffs: Span | None
    seed: int

    size = None

    def game(self, trial: int) -> Game:
        rng = Random(f"{self.seed}/{trial}")
        choices: list[str | Span] = [*self.families, *([self.payoffs] if self.payoffs else [])]
        family = rng.choice(choices)
        shape = "path" if family in GATE_FAMILIES else rng.choice(self.shapes)
        players = rng.randint(*self.players)
        if isinstance(family, str):
            return generate(family, shape=shape, players=players, seed=rng.getrandbits(48))
        tree = _tree(players, SHAPES[shape](players, rng))
        return _game(tree, iter(lambda: rng.randint(*family), None))


@dataclass(frozen=True)
class AllGames:
    """Every table of payoffs, on one tree of each isomorphism class, smallest trees first."""

    shapes: tuple[str, ...]
    players: Span
    payoffs: Span

    @property
    def size(self) -> int:
        return sum(self._count(tree) for tree in _trees(self.shapes, self.players))

    def game(self, trial: int) -> Game:
        for tree in _trees(self.shapes, self.players):
            if trial < self._count(tree):
                break
            trial -= self._count(tree)
        low, high = self.payoffs
        base = high - low + 1
        return _game(tree, [low + trial // base**place % base for place in range(_entries(tree))])

    def _count(self, tree: Tree) -> int:
        return int((self.payoffs[1] - self.payoffs[0] + 1) ** _entries(tree))


@dataclass(frozen=True)
class OneGame:
    only: Game

    size = 1

    def game(self, trial: int) -> Game:
        return self.only


Space = RandomGames | AllGames | OneGame


def choose_space(
    families: str | Sequence[str] | None,
    shapes: str | Sequence[str] | None,
    players: int | Span | None,
    payoffs: Span | None,
    exhaustive: bool,
    seed: int,
) -> Space:
    """Check a user's choices, and fill in the rest."""
    named = _names("family", families, FAMILIES)
    trees = _names("shape", shapes, tuple(SHAPES)) or DEFAULT_SHAPES
    sizes, span = _span("players", players), _span("payoffs", payoffs)
    most = _MOST_EXHAUSTIVE_PLAYERS if exhaustive else MAX_PLAYERS
    if sizes and not (sizes[0] >= 1 and sizes[1] <= most):
        where = " in an exhaustive search" * exhaustive
        raise InputError(f"players must be from 1 to {most:,}{where}, but it is {quoted(players)}")
    if exhaustive:
        if named:
            raise InputError("an exhaustive search takes a range of payoffs, not a family")
        return AllGames(trees, sizes or _EXHAUSTIVE_PLAYERS, span or _EXHAUSTIVE_PAYOFFS)
    if type(seed) is not int:
        raise InputError(f"the seed must be an integer, but it is {quoted(seed)}")
    if "path" not in trees and (chains := [name for name in named if name in GATE_FAMILIES]):
        raise InputError(f"a {chains[0]} game is a chain of gates, and needs the shape path")
    if not named and not span:
        named = tuple(name for name in FAMILIES if "path" in trees or name not in GATE_FAMILIES)
    return RandomGames(named, trees, sizes or DEFAULT_PLAYERS, span, seed)


def with_fewer_players(space: Space, players: int) -> Iterator[Game]:
    """More random games. An exhaustive search has tried the smaller ones already."""
    if isinstance(space, RandomGames) and space.players[0] < players:
        yield from map(replace(space, players=(space.players[0], players - 1)).game, count())


def _names(what: str, given: object, known: Sequence[str]) -> tuple[str, ...]:
    names = given if isinstance(given, list | tuple) else [] if given is None else [given]
    for name in names:
        if name not in known:
            raise InputError(f"unknown {what} {quoted(name)} (choose from {', '.join(known)})")
    return tuple(name for name in known if name in names)


def _span(what: str, given: object) -> Span | None:
    if given is None:
        return None
    ends = tuple(given) if isinstance(given, list | tuple) else (given, given)
    if len(ends) != 2 or any(type(end) is not int for end in ends) or ends[0] > ends[1]:
        raise InputError(f"{what} must be two integers, the lower first, but it is {quoted(given)}")
    return ends[0], ends[1]


def _tree(players: int, edges: Edges) -> Tree:
    neighbors: list[list[int]] = [[] for _ in range(players)]
    for a, b in edges:
        neighbors[a].append(b)
        neighbors[b].append(a)
    return tuple(map(tuple, neighbors))


@cache
def _trees(shapes: tuple[str, ...], players: Span) -> list[Tree]:
    import networkx as nx

    found = []
    for size in range(players[0], players[1] + 1):
        graphs: Iterable[Any] = nx.nonisomorphic_trees(size) if size > 1 else [nx.empty_graph(1)]
        for graph in graphs:
            tree = _tree(size, sorted(graph.edges))
            if any(
                nx.is_isomorphic(graph, nx.Graph(SHAPES[shape](size, Random(0))))
                if shape in ("path", "binary") and size > 1
                else max(map(len, tree)) <= _DEGREE_LIMITS.get(shape, size)
                for shape in shapes
            ):
                found.append(tree)
    return found


def _entries(tree: Tree) -> int:
    return sum(2 << len(others) for others in tree)


def _game(tree: Tree, entries: Iterable[int]) -> Game:
    stream = iter(entries)

    def tables(degree: int, rng: Random) -> list[list[int]]:
        return [[next(stream) for _ in range(1 << degree)] for _ in (0, 1)]

    named = {f"p{player}": [f"p{other}" for other in others] for player, others in enumerate(tree)}
    return with_payoffs(named, tables, Random(0))
