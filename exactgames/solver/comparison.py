"""What `efficiency` returns: four welfares and their ratios, each exact or between proved ends."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, cast

from flint import fmpq

from exactgames.games.game import Game
from exactgames.games.questions import Among
from exactgames.numbers.enclosed import Enclosed, rational_ends
from exactgames.numbers.equations import degree_bound
from exactgames.numbers.exact import Exact, Number, exact_text, to_pinned, to_public
from exactgames.numbers.rational import ONE, outward_text, to_fmpq, to_fraction
from exactgames.solver.findings import OfGame, Status
from exactgames.solver.result import Result
from exactgames.support import tuning
from exactgames.support.frames import frame
from exactgames.support.frozen import FrozenMap, with_private
from exactgames.support.markup import html_block, html_facts
from exactgames.support.text import aligned

WELFARES = ("social_optimum", "correlated", "best", "worst")  # none is above the one before it
RATIOS = {
    "price_of_stability": ("social_optimum", "best"),
    "price_of_anarchy": ("social_optimum", "worst"),
    "mediation_value": ("correlated", "best"),
}
_WORDS = {
    "social_optimum": "social optimum",
    "correlated": "best correlated equilibrium",
    "best": "best {} equilibrium",
    "worst": "worst {} equilibrium",
    "price_of_stability": "price of stability (optimum / best)",
    "price_of_anarchy": "price of anarchy (optimum / worst)",
    "mediation_value": "mediation value (correlated / best)",
}
_UNIT = 10**15  # long ends are rounded outwards, to multiples of its inverse


@dataclass(frozen=True, repr=False)
class Efficiency(OfGame):
    """How good a game's equilibria are. A figure that is unknown, or has no meaning, is None.

    A figure that is only known to within eps is an `Enclosed`. `ranges` has the ends that the
    checker proved, unless it proved the figure itself. `notes` says why one is None. `results` has
    the `Result`, and so the certificate, behind each of the four welfares.
    """

    status: Status
    among: str
    social_optimum: Number | None
    correlated: Number | None
    best: Number | None
    worst: Number | None
    price_of_stability: Number | None
    price_of_anarchy: Number | None
    mediation_value: Number | None
    ranges: Mapping[str, tuple[Fraction | None, Fraction | None]]
    notes: Mapping[str, str]
    results: Mapping[str, Result]

    def to_frame(self) -> Any:
        """A pandas frame with each figure and its proved ends, exactly and as floats."""
        names = (*WELFARES, *RATIOS)
        values = [getattr(self, name) for name in names]
        ends = [self.ranges.get(name, (x, x)) for name, x in zip(names, values, strict=True)]
        lows, highs = zip(*ends, strict=True)
        return frame("figure", names, {"value": values, "low": lows, "high": highs})

    def __repr__(self) -> str:
        return "\n".join(aligned(efficiency_rows(self)))

    def _repr_html_(self) -> str:
        return html_block(html_facts(efficiency_rows(self)))


class _Figure(NamedTuple):
    low: fmpq | None = None  # the ends are what the checker has proved
    high: fmpq | None = None
    is_settled: bool = False
    computed: Exact | None = None  # by the solver, if it knows the figure exactly
    note: str = ""

    @property
    def exact(self) -> Exact | None:
        return self.low if self.low is not None and self.low == self.high else self.computed

    @property
    def ends(self) -> tuple[Fraction | None, Fraction | None]:
        return _short(self.low, -1), _short(self.high, 1)

    @property
    def number(self) -> Number | None:
        if self.exact is not None:
            return to_public(self.exact)
        low, high = self.ends
        return (
            Enclosed(low, high)
            if self.is_settled and low is not None and high is not None
            else None
        )


def compared(game: Game, among: Among, results: Mapping[str, Result]) -> Efficiency:
    """`results` go by the names in WELFARES, and any may be missing."""
    is_none = any(result.status == "infeasible" for result in results.values())
    figures = {name: _welfare(results.get(name), name == "worst") for name in WELFARES}
    _tighten(figures, WELFARES if not among.is_pure or _has_pure(results) else WELFARES[:2])
    if is_none:
        figures["best"] = figures["worst"] = _Figure(note="the game has no pure equilibrium")
    is_stopped = any(figures[name].number is None for name in WELFARES[: 2 if is_none else 4])
    for name, (above, below) in RATIOS.items():
        figures[name] = figures[below] if is_none else _ratio(figures[above], figures[below], below)
    ranges = {name: figure.ends for name, figure in figures.items() if figure.low != figure.high}
    found = Efficiency(
        "stopped" if is_stopped else "infeasible" if is_none else "solved",
        among.value,
        **{name: figure.number for name, figure in figures.items()},
        ranges=FrozenMap(ranges),
        notes=FrozenMap({name: figure.note for name, figure in figures.items() if figure.note}),
        results=FrozenMap({name: results[name] for name in WELFARES if name in results}),
    )
    return with_private(found, _game=game)


def _welfare(result: Result | None, is_least: bool) -> _Figure:
    if result is None:
        return _Figure(note="it was not reached")
    bound = None if result.bound is None else to_fmpq(result.bound)
    value = None if result.value is None else to_pinned(result.value)
    stated = result.certificate["value"]  # the solver may know more than the checker confirmed
    low, high = (None, None) if stated is None else rational_ends(to_pinned(stated))
    is_computed = result.optimality == "symbolic" and not isinstance(value, Enclosed)
    return _Figure(
        *((bound, high) if is_least else (low, bound)),
        is_settled=result.status == "solved",
        computed=cast(Exact, value) if is_computed else None,
        note=result.reason or "",
    )


def _has_pure(results: Mapping[str, Result]) -> bool:
    return any(results[name].value is not None for name in WELFARES[2:] if name in results)


def _tighten(figures: dict[str, _Figure], names: tuple[str, ...]) -> None:
    """Each of these welfares exists, and is at most those before it and at least those after it."""
    for place, name in enumerate(names):
        lows = [x for other in names[place:] if (x := figures[other].low) is not None]
        highs = [x for other in names[: place + 1] if (x := figures[other].high) is not None]
        figure = figures[name]._replace(low=max(lows, default=None), high=min(highs, default=None))
        if lows and highs and max(lows) == min(highs):
            figure = figure._replace(is_settled=True, note="")
        figures[name] = figure


def _ratio(above: _Figure, below: _Figure, name: str) -> _Figure:
    """`above` is never less than `below`, so a ratio that has a meaning is at least 1."""
    if below.high is not None and below.high <= 0:
        sign = "zero" if below.low == 0 else "negative" if below.high < 0 else "zero or negative"
        return _Figure(note=f"the {name} welfare is {sign}, so a ratio to it has no meaning")
    if below.low is None or below.low <= 0:
        return _Figure(note=f"the {name} welfare is not known to be positive")
    low = max(ONE, above.low / below.high) if above.low and below.high else ONE
    high = None if above.high is None else above.high / below.low
    if high is None or (low != high and not (above.is_settled and below.is_settled)):
        return _Figure(low, high, note="its parts are not settled")
    top, bottom = above.exact, below.exact
    if top is None or bottom is None or not _is_quick_to_divide(top, bottom):
        return _Figure(low, high, is_settled=True)
    return _Figure(low, high, is_settled=True, computed=top / bottom)


def _is_quick_to_divide(top: Exact, bottom: Exact) -> bool:
    """An irrational divisor brings all terms into one field, whose degree is their product."""
    return isinstance(bottom, fmpq) or degree_bound(top, bottom) <= tuning.RATIO_DEGREE


def _short(end: fmpq | None, outwards: int) -> Fraction | None:
    if end is not None and end.q > _UNIT:
        end = outwards * fmpq((outwards * end * _UNIT).ceil(), _UNIT)
    return None if end is None else to_fraction(end)


def figure_name(among: str, name: str) -> str:
    return _WORDS[name].format("pure" if Among(among).is_pure else "Nash")


def is_only_computed(found: Efficiency, name: str) -> bool:
    """Whether the figure is exact on the solver's word, while the checker proved a range."""
    return name in found.ranges and not isinstance(getattr(found, name), Enclosed | None)


def efficiency_rows(found: Efficiency) -> Iterator[tuple[str, str]]:
    for name in (*WELFARES, *RATIOS):
        value, note = getattr(found, name), found.notes.get(name)
        if name not in found.ranges:
            text = f"not given: {note}" if value is None else exact_text(value)
        elif not is_only_computed(found, name):
            text = _range_text(*found.ranges[name]) + (f" ({note})" if note else "")
        else:
            proved = _range_text(*found.ranges[name])
            text = f"{exact_text(value)} (the checker confirms only that it is {proved})"
        yield figure_name(found.among, name), text


def _range_text(low: Fraction | None, high: Fraction | None) -> str:
    """The ends are rounded outwards, so the words stay true."""

    def shown(end: Fraction, outwards: int) -> str:
        return outward_text(to_fmpq(end), outwards, 11)

    if low is not None and high is not None:
        return f"between {shown(low, -1)} and {shown(high, 1)}"
    if low is not None:
        return f"at least {shown(low, -1)}"
    return f"at most {shown(high or Fraction(), 1)}"
