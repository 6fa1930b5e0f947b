"""Where to draw the players. No two are less than one unit apart."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from exactgames.display.stress import stress_layout
from exactgames.games.forests import Rooting, root_forest

Point = tuple[float, float]
Places = dict[int, Point]

_ASPECT = 1.5
_LEAST_SLOPE = 0.35  # a flatter edge would run through the players beside its ends
_MOST_IN_A_ROW = 16
_SHORTEST_FOLD = 8
_MOST_STRESSED = 600  # players in one part; the cost grows with their square
_HUB = 12  # neighbours, who would fill a whole row


def graph_layout(adjacent: Sequence[Sequence[int]]) -> list[Point]:
    """Thin trees are folded like a snake, bushy ones fan out, and the rest hang from a centre.

    A part with cycles or hubs is spread out by its distances, unless it is large.

    >>> graph_layout([[1], [0, 2], [1]])
    [(0.0, 0.0), (1.0, 0.0), (2.0, 0.0)]
    """
    first = root_forest(adjacent)
    second = root_forest(adjacent, [_levels(first, root)[-1][-1] for root in first.roots])
    ends = [min(root, _levels(second, root)[-1][-1]) for root in second.roots]  # of a longest path
    from_end = root_forest(adjacent, ends)
    lengthwise = [_levels(from_end, end) for end in ends]
    centres = [_middle(from_end, levels) for levels in lengthwise]
    from_centre = root_forest(adjacent, centres)
    parts = []
    for levels, centre in zip(lengthwise, centres, strict=True):
        part = {player: adjacent[player] for level in levels for player in level}
        degrees = [*map(len, part.values())]
        has_hubs = max(degrees) > _HUB and len(levels) > 3  # a star is best drawn as one
        if len(part) <= _MOST_STRESSED and (has_hubs or sum(degrees) // 2 >= len(part)):
            parts.append(stress_layout(dict(sorted(part.items()))))
        else:
            parts.append(_snake(levels) if _is_thin(levels) else _from_centre(from_centre, centre))
    places = _packed(parts)
    return [places[player] for player in range(len(adjacent))]


def _levels(rooting: Rooting, root: int) -> list[list[int]]:
    levels = [[root]]
    while below := [child for player in levels[-1] for child in rooting.children[player]]:
        levels.append(below)
    return levels


def _middle(rooting: Rooting, levels: list[list[int]]) -> int:
    player = levels[-1][-1]
    for _ in range(len(levels) // 2):
        player = rooting.parent[player]
    return player


def _is_thin(levels: list[list[int]]) -> bool:
    width = max(map(len, levels))
    return width == 1 or len(levels) > 8 * width


def _snake(levels: list[list[int]]) -> Places:
    """Levels run along a row, and turn back along the next."""
    width = max(map(len, levels))
    pitch = width + (0.5 if width == 1 else 1)
    columns = max(_SHORTEST_FOLD, math.ceil(math.sqrt(_ASPECT * pitch * len(levels))))
    places = {}
    for depth, level in enumerate(levels):
        row, column = divmod(depth, columns)
        for rank, player in enumerate(level):
            # Every other row is mirrored both ways, so that edges keep their order at the turn.
            x, y = (columns - 1 - column, width - 1 - rank) if row % 2 else (column, rank)
            places[player] = (float(x), -(row * pitch + y))
    return places


def _from_centre(rooting: Rooting, centre: int) -> Places:
    levels = _levels(rooting, centre)
    hanging = _hanging(rooting, levels)
    left, _, right, _ = bounding_box(list(hanging.values()))
    flat = right - left > max(_MOST_IN_A_ROW, 4 * len(levels))
    return _radial(rooting, levels) if flat else hanging


@dataclass
class _Flank:
    """How far a subtree reaches to one side on each level, the deepest first, less `offset`."""

    reach: list[float]
    offset: float = 0.0

    def at(self, depth: int) -> float:
        return self.reach[-1 - depth] + self.offset

    def over(self, behind: _Flank) -> _Flank:
        """This side, continued by the one behind it where that goes deeper."""
        if len(behind.reach) <= len(self.reach):
            return self
        behind.reach[-len(self.reach) :] = [x + self.offset - behind.offset for x in self.reach]
        return behind


def _hanging(rooting: Rooting, levels: list[list[int]]) -> Places:
    """Subtrees are pushed together until they are one unit apart, as Reingold and Tilford do."""
    sides: dict[int, tuple[_Flank, _Flank]] = {}
    shifts: dict[int, float] = {}  # from the parent
    for player in (player for level in reversed(levels) for player in level):
        left, right, shift = _Flank([]), _Flank([]), 0.0
        for position, child in enumerate(rooting.children[player]):
            near, far = sides.pop(child)
            shared = range(min(len(right.reach), len(near.reach)))
            shift = shifts[child] = max((right.at(d) - near.at(d) + 1 for d in shared), default=0)
            near.offset, far.offset = near.offset + shift, far.offset + shift
            left, right = (left.over(near), far.over(right)) if position else (near, far)
        for child in rooting.children[player]:
            shifts[child] -= shift / 2
        for side in (left, right):
            side.offset -= shift / 2
            side.reach.append(-side.offset)
        sides[player] = left, right
    places = {levels[0][0]: (0.0, 0.0)}
    for level in levels[1:]:
        drop = max(1.0, _LEAST_SLOPE * max(abs(shifts[player]) for player in level))
        for player in level:
            x, y = places[rooting.parent[player]]
            places[player] = (x + shifts[player], y - drop)
    return places


def _radial(rooting: Rooting, levels: list[list[int]]) -> Places:
    slots, leaves = _slots(rooting, levels)
    places, radius = {levels[0][0]: (0.0, 0.0)}, 0.0
    step = max(1.0, leaves / math.tau / len(levels))
    for level in levels[1:]:
        angles = [math.tau * slots[player] / leaves for player in level]
        gap = min(b - a for a, b in pairwise([*angles, angles[0] + math.tau]))
        radius = max(radius + step, 0.5 / math.sin(min(gap, math.pi) / 2))
        for player, angle in zip(level, angles, strict=True):
            places[player] = (radius * math.cos(angle), radius * math.sin(angle))
    return places


def _slots(rooting: Rooting, levels: list[list[int]]) -> tuple[dict[int, float], int]:
    """Each leaf has a slot, and each other player is in the middle of its leaves' slots."""
    leaves: dict[int, int] = {}
    for level in reversed(levels):
        for player in level:
            leaves[player] = sum(leaves[child] for child in rooting.children[player]) or 1
    starts = {levels[0][0]: 0}
    for level in levels:
        for player in level:
            start = starts[player]
            for child in rooting.children[player]:
                starts[child] = start
                start += leaves[child]
    return {p: start + (leaves[p] - 1) / 2 for p, start in starts.items()}, leaves[levels[0][0]]


def _packed(parts: list[Places]) -> Places:
    """Put the parts on shelves, the tallest first."""
    boxes = [bounding_box(list(part.values())) for part in parts]
    sizes = [(right - left + 1.5, top - bottom + 1.5) for left, bottom, right, top in boxes]
    shelf = max(math.sqrt(_ASPECT * sum(w * h for w, h in sizes)), *(w for w, _ in sizes))
    places: Places = {}
    x = y = floor = 0.0
    for index in sorted(range(len(parts)), key=lambda index: -sizes[index][1]):
        (left, _, _, top), (width, height) = boxes[index], sizes[index]
        if x + width > shelf:
            x, y = 0.0, floor
        places |= {player: (x + a - left, y + b - top) for player, (a, b) in parts[index].items()}
        x, floor = x + width, min(floor, y - height)
    return places


def bounding_box(points: Sequence[Point]) -> tuple[float, float, float, float]:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)
