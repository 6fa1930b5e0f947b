"""The value and the bound, closing in on each other."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from flint import fmpq
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from exactgames.display.colors import BLUE, INK, ORANGE
from exactgames.numbers.rational import ONE, decimal_text

History = Sequence[tuple[fmpq | None, fmpq | None]]


def draw_bounds(levels: Axes, gaps: Axes, history: History, measure: str) -> None:
    known = [x for pair in history for x in pair if x is not None]
    height = _scale(levels, min(known), max(known))
    for side, name, color in ((1, "proved bound", ORANGE), (0, "best equilibrium", BLUE)):
        points = [(i, height(x)) for i, p in enumerate(history, 1) if (x := p[side]) is not None]
        if points:
            xs, ys = zip(*points, strict=True)
            levels.plot(xs, ys, ".-", drawstyle="steps-post", color=color, label=name)
    levels.set_title(f"The {measure}", loc="left")
    levels.legend(frameon=False)
    _draw_gaps(gaps, history)
    for axes in (levels, gaps):
        axes.set_xlabel("improvement")
        axes.set_xlim(0.5, len(history) + 0.5)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))


def _scale(axes: Axes, low: fmpq, high: fmpq) -> Callable[[fmpq], float]:
    """Numbers that floats would overflow or blur are drawn by their place between the extremes."""
    size, span = max(abs(low), abs(high)), high - low
    if fmpq(1, 1000) < size < 10**9 and (not span or span * 10**4 > size):
        axes.ticklabel_format(axis="y", style="plain", useOffset=False)
        return float
    digits = min(20, 3 + round(_log10(size / span))) if span else 6
    axes.set_yticks(
        [0, 1][: 1 + bool(span)], [decimal_text(x, digits) for x in sorted({low, high})]
    )
    return lambda x: float((x - low) / (span or ONE))


def _log10(x: fmpq) -> float:
    return math.log10(int(x.p)) - math.log10(int(x.q))


def _draw_gaps(axes: Axes, history: History) -> None:
    """Against the final value, since the first equilibrium can come late."""
    final, last_bound = history[-1]
    if final is None or last_bound is None:
        axes.set_axis_off()
        return
    bounds = {i: bound for i, (_, bound) in enumerate(history, 1) if bound is not None}
    powers = {i: _log10(abs(bound - final)) for i, bound in bounds.items() if bound != final}
    axes.plot([*powers], [*powers.values()], ".-", color=INK)
    low, high = min(powers.values(), default=0), max(powers.values(), default=0)
    axes.set_ylim(math.floor(low - 0.1), math.ceil(high + 0.1))
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda power, _: f"1e{round(power)}"))
    gap = abs(last_bound - final)
    if not gap:
        axes.axvline(len(history), color=INK, linestyle=":")
    ending = f"{'≈' * bool(gap)}{decimal_text(gap, 2)}"
    axes.set_title(f"From bound to final value (ends at {ending})", loc="left")
