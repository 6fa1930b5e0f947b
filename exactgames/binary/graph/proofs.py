"""The searches as a proof, as docs/certificate/searches.md specifies them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from exactgames.binary.boxes.groups import separate_bound
from exactgames.binary.boxes.relaxation import JointBound
from exactgames.binary.boxes.sides import Side
from exactgames.binary.graph.parts import Division, SearchBox, Tree


class GraphProof(NamedTuple):
    """The trees as they were at a time. A joint bound that came later only makes them better."""

    trees: Sequence[Tree]
    time: int

    def _parts(self, tree: Tree) -> Iterator[tuple[SearchBox, Division | Tree | None]]:
        """Each before its own parts, with the action that it had by then."""
        waiting = [tree.root]
        while waiting:
            part = waiting.pop()
            action = part.action if part.time <= self.time else None
            yield part, action
            if action:
                waiting += reversed(part.parts)

    def effort(self) -> tuple[int, int]:
        steps = corners = 0
        for tree in self.trees:
            players = tree.frame.group.players
            size = sum(player.size for player in players) // (len(players) or 1)
            for part, action in self._parts(tree):
                steps += 1 + len(part.steps)
                corners += size * (1 + len(part.steps)) * (1 + tree.is_large)
                if tree.is_large and not action and part.discontent is None:
                    corners += len(players) * (2 + size // 4)  # a leaf looks at all its players
                corners += sum(
                    len(block.players) << len(block.unknowns) for block, _, _ in part.joints
                )
        return steps, corners

    def document(self, labels: Sequence[str]) -> dict[str, Any]:
        text = cache(Side.__str__)  # the same few sides come up again and again
        searches = [
            {
                "scope": [labels[each] for each in tree.bag.scope],
                "players": [labels[each] for each in tree.bag.players],
                "children": [child.rank for child in tree.frame.children],
                "steps": list(self._steps(tree, labels, text)),
            }
            for tree in self.trees
        ]
        return {"searches": searches}

    def _steps(
        self, tree: Tree, labels: Sequence[str], text: Callable[[Side], str]
    ) -> Iterator[object]:
        for part, action in self._parts(tree):
            for by, player, left in part.steps:
                yield ["narrow", labels[player], text(left), labels[by]]
            if part.discontent is not None:
                yield ["dead", labels[part.discontent]]
            elif isinstance(action, Division):
                yield ["divide", labels[action.player], text(action.part)]
            elif action:
                yield ["open", action.rank]
            else:
                yield _last_step(part, labels)


def _last_step(leaf: SearchBox, labels: Sequence[str]) -> list[object]:
    def named(relaxation: JointBound) -> dict[str, list[str]]:
        return {
            labels[player]: [*map(str, each)] for player, each in relaxation.multipliers.items()
        }

    helpful = []
    for block, relaxation, _ in leaf.joints:
        if relaxation.bound is None:
            return ["refute", named(relaxation)]
        if relaxation.bound < separate_bound(block.players, leaf.box):
            helpful.append(named(relaxation))
    return ["bound", *helpful]
