"""Gambit's action-graph games, .agg. The format has no names, so ours go in comments."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq

from exactgames.formats.action_graphs import (
    EXISTS,
    HIGHEST,
    LOWEST,
    SUM,
    WEIGHTED_EXISTS,
    WEIGHTED_SUM,
    ActionGraph,
    Configuration,
    Signature,
)
from exactgames.formats.entries import derived_entry, require_two_actions
from exactgames.formats.json_text import one_line, parse_json
from exactgames.formats.tokens import Tokens
from exactgames.games.game import Game, player_data
from exactgames.numbers.rational import terminating_text
from exactgames.support.errors import InputError, located, warn
from exactgames.support.limits import MAX_PLAYERS

_TOKEN = re.compile(r"#[^\r\n]*|([\[\]]|[^\s\[\]#]+)")
_NOTE = re.compile(r"# exactgames-(title|player) ([^\r\n]*)")

PayoffsAndMovers = tuple[Sequence[fmpq], Sequence[int]]


def loads(text: str) -> Game:
    tokens = Tokens(text, _TOKEN)
    size = tokens.whole("the number of players", 1, MAX_PLAYERS)
    action_nodes = tokens.whole("the number of action nodes", 1)
    nodes = action_nodes + tokens.whole("the number of function nodes")
    counts = [tokens.whole("a number of actions") for _ in range(size)]
    title, labels = _read_notes(text, size)
    names = [name for name, *_ in labels]
    for name, count in zip(names, counts, strict=True):
        require_two_actions(name, count)
    choices = [_read_choices(tokens, action_nodes) for _ in names]
    reads = [_read_list(tokens, nodes) for _ in range(nodes)]
    signatures = [_read_signature(tokens, action_nodes) for _ in range(nodes - action_nodes)]
    graph = ActionGraph(choices, reads, signatures)
    tables: dict[tuple[int, int], PayoffsAndMovers] = {}
    for node in range(action_nodes):
        tables |= _read_block(tokens, graph, node)
    tokens.expect_end("the last action node's payoffs")
    entries = [
        derived_entry(names, own, [tables.pop((own, 0)), tables.pop((own, 1))])
        | {"actions": actions or None}
        for own, (_, *actions) in enumerate(labels)
    ]
    return Game(entries, title)


def _read_notes(text: str, size: int) -> tuple[str, list[list[str]]]:
    """The title, and each player's name and action names. Without notes, players are 1, 2..."""
    notes: dict[str, list[Any]] = {"title": [], "player": []}
    for kind, content in _NOTE.findall(text):
        with located(f"the comment exactgames-{kind}"):
            note = parse_json(content)
            if not (isinstance(note, list) and note and all(type(x) is str for x in note)):
                raise InputError("expected a list of names")
        notes[kind].append(note)
    if len(notes["player"]) not in (0, size):
        raise InputError(f"the comments name {len(notes['player'])} players, but there are {size}")
    title = notes["title"][0][0] if notes["title"] else ""
    return title, notes["player"] or [[str(number + 1)] for number in range(size)]


def _read_choices(tokens: Tokens, action_nodes: int) -> tuple[int, int]:
    first, second = (tokens.whole("an action node", 0, action_nodes - 1) for _ in range(2))
    if first >= second:
        raise tokens.error("a player's action nodes must be in ascending order")
    return first, second


def _read_list(tokens: Tokens, nodes: int) -> list[int]:
    length = tokens.whole("the length of a neighbor list")
    return [tokens.whole("a node", 0, nodes - 1) for _ in range(length)]


def _read_signature(tokens: Tokens, action_nodes: int) -> Signature:
    kind = tokens.whole("the type of a function node")
    if kind in (SUM, EXISTS, HIGHEST, LOWEST):
        return Signature(kind)
    if kind not in (WEIGHTED_SUM, WEIGHTED_EXISTS, 12, 13):
        raise tokens.error(f"the function type {kind} is unknown")
    least = 0 if kind == WEIGHTED_EXISTS else -(10**18)
    default = tokens.whole("a function's default", least)
    if kind > WEIGHTED_EXISTS or (default and kind == WEIGHTED_SUM):
        raise tokens.error(
            f"a function node of type {kind} with default {default} is ambiguous: "
            "Gambit's manual and its program give it different meanings"
        )
    tokens.expect("[")
    weights = tuple(tokens.whole("a weight", least) for _ in range(action_nodes))
    tokens.expect("]")
    if default:
        raise tokens.error(f"a function node of type {kind} is read only with the default 0")
    return Signature(kind, weights)


def _read_block(
    tokens: Tokens, graph: ActionGraph, node: int
) -> dict[tuple[int, int], PayoffsAndMovers]:
    """One action node's payoffs, as a table for each (player, action) that chooses it."""
    whole = graph.view(node)
    choosers = [(player, graph.choices[player].index(node)) for player in graph.owners[node]]
    views = {chooser: whole.chosen_by(*chooser) for chooser in choosers}
    reachable = sorted({seen for view in views.values() for seen in view.table})
    what = f"a payoff of action node {node}"
    if tokens.whole(f"the payoff type of action node {node}", 0, 1):
        payoffs = _read_mapping(tokens, len(graph.reads[node]), what)
    else:
        payoffs = {seen: tokens.number(what) for seen in reachable}
    for seen in reachable:
        if seen not in payoffs:
            raise tokens.error(f"action node {node} has no payoff for {list(seen)}")
    return {
        chooser: ([payoffs[seen] for seen in view.table], view.movers)
        for chooser, view in views.items()
    }


def _read_mapping(tokens: Tokens, width: int, what: str) -> Mapping[Configuration, fmpq]:
    payoffs = {}
    for _ in range(tokens.whole("the number of configurations")):
        tokens.expect("[")
        seen = tuple(tokens.whole("a node's value", -(10**18)) for _ in range(width))
        tokens.expect("]")
        if seen in payoffs:
            raise tokens.error(f"the configuration {list(seen)} is given twice")
        payoffs[seen] = tokens.number(what)
    return payoffs


def dumps(game: Game) -> str:
    """Player i owns the nodes 2i and 2i + 1, and the count on the second one is its action."""
    players = player_data(game)
    lines = ["#AGG", *([f"# exactgames-title {one_line([game.title])}"] if game.title else [])]
    lines += [f"# exactgames-player {one_line([p.label, *(p.actions or ())])}" for p in players]
    lines += [str(len(players)), str(2 * len(players)), "0", " ".join("2" * len(players))]
    lines += [f"{2 * own} {2 * own + 1}" for own in range(len(players))]
    for own, player in enumerate(players):
        for node in (2 * own, 2 * own + 1):
            # A node that reads itself has one configuration, as one that reads nothing should.
            reads = [2 * other + 1 for other in player.neighbors] or [node]
            lines.append(" ".join(map(str, [len(reads), *reads])))
    tables = (payoff.table() for player in players for payoff in player.payoffs)
    blocks = [" ".join(["0", *map(terminating_text, table)]) for table in tables]
    if any("/" in block for block in blocks):
        warn(
            "some payoffs are fractions with no exact decimal, which Gambit 16 refuses or misreads "
            "in a .agg file: for Gambit, write .nfg, or scale the payoffs to integers"
        )
    return "\n".join([*lines, *blocks, ""])
