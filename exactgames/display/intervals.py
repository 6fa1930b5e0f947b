"""Policies as rectangles in the unit square, and what each player plays in some equilibrium."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from exactgames.binary.policies.best_responses import Policy
from exactgames.display.canvas import Picture, label, name_label
from exactgames.enumeration.equilibrium_set import Equilibria
from exactgames.games.game import player_data
from exactgames.numbers.exact import Number, exact_decimal, to_exact
from exactgames.support.colors import BLUE, GREY, INK
from exactgames.support.text import counted

_MOST_PANELS = 12
_MOST_NAMED = 40
_FILL = "#c6dbef"


def draw_policies(policies: Sequence[Policy]) -> Picture:
    """If there are many, those that come first, which are the nearest to the root."""
    shown = policies[:_MOST_PANELS]
    if not shown:
        figure = Picture(5, 1)
        figure.entitle("The game has no edge, and so no policy")
        return figure
    columns = 2 if len(shown) == 4 else min(len(shown), 3)
    rows, side = math.ceil(len(shown) / columns), 5.0 if len(shown) == 1 else 3.8
    figure = Picture(side * columns, side * rows + 0.3)
    for position, policy in enumerate(shown, 1):
        draw_policy(figure.add_subplot(rows, columns, position), policy)
    some = f": the first {len(shown)} of {len(policies):,}" if len(shown) < len(policies) else ""
    figure.entitle(f"Best response {'policy' if len(policies) == 1 else 'policies'}{some}")
    return figure


def draw_policy(axes: Axes, policy: Policy) -> None:
    areas, lines, points = [], [], []
    for (left, right), (low, high) in policy.rectangles:
        a, b, c, d = map(float, (left, right, low, high))
        if left != right and low != high:
            areas.append([(a, c), (b, c), (b, d), (a, d)])
        elif left != right or low != high:
            lines.append([(a, c), (b, d)])
        if b - a + d - c < 0.01:  # a point, or too small to see
            points.append((a, c))
    axes.add_collection(PolyCollection(areas, facecolors=_FILL, edgecolors=BLUE, zorder=2))
    axes.add_collection(LineCollection(lines, colors=BLUE, lw=2.5, capstyle="round", zorder=3))
    axes.scatter([x for x, _ in points], [y for _, y in points], 30, BLUE, zorder=4)
    parent, player = (name_label(name, 12) for name in (policy.parent, policy.player))
    across, up = (_spaced(events, 0.065) for events in policy.event_points)
    axes.set_xticks([float(x) for x in across], [label(x, 16) for x in across])
    axes.set_yticks([float(y) for y in up], [label(y, 16) for y in up])
    if any(float(b) - float(a) < _reach(a) + _reach(b) for a, b in pairwise(across)):
        axes.tick_params("x", labelrotation=90)
    for axis, events in zip((axes.xaxis, axes.yaxis), policy.event_points, strict=True):
        axis.set_ticks([float(x) for x in events[:: 1 + len(events) // 100]], minor=True)
    axes.grid(color=GREY, linestyle=":", linewidth=0.6)
    axes.set(xlim=(-0.04, 1.04), ylim=(-0.04, 1.04), aspect="equal")
    axes.set(xlabel=f"{parent} plays", ylabel=f"{player} can play")
    size = counted(len(policy.rectangles), "rectangle") if policy.rectangles else "empty"
    axes.set_title(f"B({parent}, {player}): {size}")


def _reach(number: Number) -> float:
    """Half the width of its label, on the axis of a small panel."""
    return 0.02 * (len(label(number, 16)) + 0.5)


def _spaced(points: Sequence[Number], room: float) -> list[Number]:
    """The first and the last, and those between whose labels have room."""
    kept = list(points[:1])
    for point in points[1:-1]:
        if float(kept[-1]) + room <= float(point) <= float(points[-1]) - room:
            kept.append(point)
    return kept + list(points[1:][-1:])


def ranges_picture(found: Equilibria) -> Picture:
    count = len(found.ranges)
    figure = Picture(7, 1.2 + 0.45 * count) if count <= _MOST_NAMED else Picture(12, 4)
    draw_ranges(figure.subplots(), found)
    kind = "pure equilibrium" if found._is_pure else "equilibrium"
    figure.entitle(f"What each player plays in some {kind} ({_count(found)} in all)")
    return figure


def draw_ranges(axes: Axes, found: Equilibria) -> None:
    """A row a player, or a narrow column if there are too many to name."""
    ranges, players = list(found.ranges.values()), player_data(found._game)
    named = len(ranges) <= _MOST_NAMED
    order = 1 if named else -1
    bars = [
        [(float(low), index)[::order], (float(high), index)[::order]]
        for index, intervals in enumerate(ranges)
        for low, high in intervals
    ]
    width = 5.0 if named else max(0.6, min(5.0, 600 / len(ranges)))
    dense = len(bars) > 5000
    axes.add_collection(LineCollection(bars, colors=BLUE, lw=width, alpha=0.55, rasterized=dense))
    xs, ys = ([end[axis] for bar in bars for end in bar] for axis in (0, 1))
    axes.scatter(xs, ys, (1.2 * width + 1) ** 2, BLUE, linewidths=0, zorder=3, rasterized=dense)
    strategy_axis, player_axis = (axes.xaxis, axes.yaxis)[::order]
    strategy_axis.set_ticks([0, 0.25, 0.5, 0.75, 1], ["0", "1/4", "1/2", "3/4", "1"])
    strategy_axis.set_label_text("P(action 1)")
    ticks = range(0, len(ranges), 1 if named else math.ceil(len(ranges) / 12))
    player_axis.set_ticks(ticks, [name_label(players[i].label, 20 if named else 10) for i in ticks])
    if named:
        axes.set(xlim=(-0.06, 1.06), ylim=(len(ranges) - 0.5, -0.8))
        axes.grid(axis="y", color=GREY, linestyle=":", linewidth=0.6)
        for index, intervals in enumerate(ranges):
            _label_ends(axes, index, (end for interval in intervals for end in interval))
    else:
        axes.set(xlim=(-1, len(ranges)), ylim=(-0.04, 1.04), xlabel="players, in the game's order")


def _label_ends(axes: Axes, row: int, ends: Iterable[Number]) -> None:
    """A stroke ties each label to its end, since close ones have no room for theirs."""
    free_from, labelled = -1.0, []
    for end in dict.fromkeys(ends):
        text = label(end, 13)
        reach = 0.007 * (len(text) + 1)
        if float(end) - reach >= free_from:
            axes.text(float(end), row - 0.22, text, ha="center", va="bottom", size=8, color=INK)
            free_from = float(end) + reach
            labelled.append(float(end))
    axes.vlines(labelled, row - 0.22, row, colors=INK, linewidths=0.6, zorder=4)


def _count(found: Equilibria) -> str:
    if found.count == math.inf:
        return "infinitely many"
    if found.count < 10**12:
        return f"{found.count:,}"
    return f"about {exact_decimal(to_exact(found.count), 3)}"
