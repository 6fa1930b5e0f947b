"""A *bundle* leaves each child of a hub some of its cells, and stands for all those boxes."""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..core.payoffs import Compact, Payoff, combined, given
from ..core.syntax import Rational
from ..core.work import take_steps
from ..tables.steps import TableStep
from ..tools.multipliers import Multiplied
from ..tools.peaks import hull_of, peak

# A child's cell, as its ends, each with the child's entry there.
Choice = tuple[tuple[Rational, Rational], ...]


class Bundle(NamedTuple):
    # P and D at each end of the parent's cell, as functions of the children that are still open.
    faces: list[Sequence[Payoff]]
    choices: dict[str, Sequence[Choice]]  # of those children, in the functions' order
    debt: Rational  # the entries of all other children, less the offset
    intervals: tuple[tuple[object, ...], ...] = ()  # what the splits have left open, without names

    def on_faces(self, function: Multiplied) -> list[Payoff]:
        """Without its constant."""
        return [combined(function.of_payoff, p, function.of_gain, d) for p, d in self.faces]


def settled(bundle: Bundle, points: dict[str, Choice]) -> Bundle:
    """With these neighbours at cells that are points."""
    places = {at: points[name][0][0] for at, name in enumerate(bundle.choices) if name in points}
    faces: list[Sequence[Payoff]] = [[given(f, places) for f in face] for face in bundle.faces]
    gain = faces[0][1]
    take_steps(len(bundle.choices) + len(gain.by_count if isinstance(gain, Compact) else gain))
    rest = {name: choices for name, choices in bundle.choices.items() if name not in points}
    debt = bundle.debt + sum(entry for ((_, entry),) in points.values())
    return Bundle(faces, rest, debt, bundle.intervals)


def is_covered(bundle: Bundle, function: Multiplied, heights: Sequence[Rational]) -> bool:
    """The move `bound`. Along the parent's cell all is linear, so its ends decide."""
    hulls = [hull_of(end for choice in each for end in choice) for each in bundle.choices.values()]
    pairs = zip(bundle.on_faces(function), heights, strict=True)
    return all(peak(f, hulls) + function.constant + bundle.debt <= height for f, height in pairs)


def is_refuted(bundle: Bundle, function: Multiplied) -> bool:
    """The move `refute`. If the function is at most 0 on a closed box, then it is below 0 on all of
    the open box as soon as it is below 0 at the middle.
    """
    cells = [[[x for x, _ in choice] for choice in each] for each in bundle.choices.values()]
    ends = [hull_of((x, 0) for cell in each for x in cell) for each in cells]
    faces = bundle.on_faces(function)
    highest = max(peak(face, ends) for face in faces) + function.constant
    if highest != 0 or function.is_strict:
        return bool(highest <= 0)
    middles = [hull_of((Fraction(sum(cell), len(cell)), 0) for cell in each) for each in cells]
    halfway = combined(Fraction(1, 2), faces[0], Fraction(1, 2), faces[-1])
    return bool(peak(halfway, middles) + function.constant < 0)


def split(bundle: Bundle, child: str) -> Iterator[Bundle]:
    """The move `split`: a bundle for each of the child's cells."""
    position = [*bundle.choices].index(child)
    slopes = [f.linear[position] for f in bundle.faces[0] if isinstance(f, Compact)]
    for choice in bundle.choices[child]:
        if len(choice) == 1:
            yield settled(bundle, {child: choice})
            continue
        take_steps(len(bundle.choices))
        (low, start), (high, stop) = choice
        rising = (low, 0), (high, stop - start)  # the entry at the low end joins the debt
        intervals = tuple(sorted([*bundle.intervals, (*slopes, *rising)]))
        choices = bundle.choices | {child: [rising]}
        yield Bundle(bundle.faces, choices, bundle.debt + start, intervals)


def without_twins(bundles: list[Bundle], step: TableStep) -> list[Bundle]:
    """Section "Twins": of those that differ only in names and by a constant, the highest stays."""
    highest: dict[Hashable, tuple[Rational, Bundle]] = {}
    for bundle in bundles:
        counts = [[f.by_count for f in face if isinstance(f, Compact)] for face in bundle.faces]
        if not counts[0]:
            return bundles  # in a table, no two neighbours are alike
        level = 0 if step.limits else counts[0][0][0]  # of P, which then matters to the sum alone
        shape = tuple((tuple(x - level for x in payoff), tuple(gain)) for payoff, gain in counts)
        key, constant = (shape, bundle.intervals), bundle.debt + step.weight * level
        if key not in highest or constant > highest[key][0]:
            highest[key] = constant, bundle
    return [bundle for _, bundle in highest.values()]
