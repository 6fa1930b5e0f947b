"""The value and the bound, closing in on each other."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal

from flint import fmpq
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from exactgames.numbers.enclosed import lower_end
from exactgames.numbers.exact import Exact, exact_decimal, to_exact, to_pinned
from exactgames.numbers.rational import ONE, decimal_text
from exactgames.solver.findings import measure
from exactgames.solver.result import Result
from exactgames.support.colors import BLUE, INK, ORANGE

_MOST_TICKS = 5


def has_closing(result: Result) -> bool:
    """Whether there is anything to see: the very first bound is often the last."""
    if result.value is None or result.bound is None or len(result._history) < 2:
        return False
    final = _final_value(result)
    return any(x is not None and x != final for pair in result._history for x in pair)


def _final_value(result: Result) -> Exact:
    return lower_end(to_pinned(result.value))


def draw_bounds(levels: Axes, gaps: Axes, result: Result) -> None:
    history = result._history
    known = [x for pair in history for x in pair if x is not None]
    height = _scale(levels, min(known), max(known))
    for side, name, color in ((1, "proved bound", ORANGE), (0, "best equilibrium", BLUE)):
        points = [(i, height(x)) for i, p in enumerate(history, 1) if (x := p[side]) is not None]
        if points:
            xs, ys = zip(*points, strict=True)
            levels.plot(xs, ys, ".-", drawstyle="steps-post", color=color, label=name)
    bottom, top = levels.get_ylim()
    levels.set_ylim(bottom, top + 0.2 * (top - bottom))  # room for the legend
    levels.legend(frameon=False, loc="upper center", ncols=2, fontsize=8, borderaxespad=0)
    levels.set_title(f"The {measure(result)}", loc="left")
    final = _final_value(result)
    _draw_gaps(gaps, {i: abs(b - final) for i, (_, b) in enumerate(history, 1) if b is not None})
    gap = abs(to_exact(result.bound) - final)
    gaps.set_title(f"The gap ends at {'≈' * (gap != 0)}{exact_decimal(gap, 2)}", loc="left")
    for axes in (levels, gaps):
        axes.set_xlabel("step of the search")
        axes.set_xlim(0.5, len(history) + 0.5)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))


def _scale(axes: Axes, low: fmpq, high: fmpq) -> Callable[[fmpq], float]:
    """Numbers that floats would overflow or blur are drawn by their place between the extremes."""
    size, span = max(abs(low), abs(high)), high - low
    if fmpq(1, 1000) < size < 10**9 and (not span or span * 10**4 > size):
        axes.ticklabel_format(axis="y", style="plain", useOffset=False)
        return float
    digits = min(12, 3 + round(_log10(size / span))) if span else 6
    axes.set_yticks(
        [0, 1][: 1 + bool(span)], [decimal_text(x, digits) for x in sorted({low, high})]
    )
    return lambda x: float((x - low) / (span or ONE))


def _log10(x: Exact) -> float:
    return float(Decimal(exact_decimal(x)).log10())


def _draw_gaps(axes: Axes, gaps: dict[int, Exact]) -> None:
    """On a logarithmic scale, with a line of its own for 0."""
    powers = {step: _log10(gap) for step, gap in gaps.items() if gap != 0}
    low, high = math.floor(min(powers.values(), default=0)), max(powers.values(), default=0)
    stride = max(1, math.ceil((high - low) / (_MOST_TICKS - 1)))
    ticks = {power: f"1e{power}" for power in range(low, math.ceil(high) + stride, stride)}
    if len(powers) < len(gaps):
        ticks = {low - stride: "0"} | (ticks if powers else {})
    heights = [powers.get(step, low - stride) for step in gaps]
    axes.plot([*gaps], heights, ".:", color=INK, linewidth=1)
    axes.plot([*gaps], [powers.get(step, math.nan) for step in gaps], "-", color=INK)
    axes.set_yticks([*ticks], [*ticks.values()])
    axes.set_ylim(min(ticks) - 0.2 * stride, max(ticks) + 0.2 * stride)
    axes.set_ylabel("bound to final value")
