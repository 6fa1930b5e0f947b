"""Section "Enclosures": that strategies given as intervals hold exactly one equilibrium."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..core.errors import Rejected, quote
from ..core.games import Game
from ..core.payoffs import given, table_of
from ..core.profiles import Profile, Range
from ..core.work import length, take_steps
from ..tools.corners import Function, without_idle_axes
from .krawczyk import range_on, verify_one_root

MOST_UNKNOWNS = 500  # in one system


def enclosed_payoffs(game: Game, profile: Profile, names: Sequence[str]) -> dict[str, Range]:
    """For the players whose own strategy, or a neighbour's, is an enclosure."""
    box = {name: profile[name] for name in names if isinstance(profile[name], Range)}
    long_numbers = 1 + (length(*(end for ends in box.values() for end in ends)) // 2000) ** 2
    take_steps(len(box) * min(len(box), MOST_UNKNOWNS) ** 2 // 4 * long_numbers)
    equations, payoffs = [], {}
    for name in names:
        (neighbors, both), own = game[name], profile[name]
        axes = [other for other in neighbors if other in box]
        exact = {at: profile[other] for at, other in enumerate(neighbors) if other not in box}
        zero, one = (table_of(given(payoff, exact)) for payoff in both)
        if len(neighbors) > 3:  # fewer cost little more than reading
            take_steps(40 * len(zero) * long_numbers * (long_numbers > 1))
        gain = without_idle_axes(axes, [b - a for a, b in zip(zero, one, strict=True)])
        is_mixed = name in box or 0 < own < 1
        if is_mixed and gain.axes:
            equations.append(gain)
        else:
            low, high = range_on(gain, box)
            if (low < 0 and own != 0) or (high > 0 and own != 1):
                raise Rejected(
                    f"the profile is not shown to be an equilibrium: {quote(name)} may deviate"
                )
        payoffs[name] = range_on(Function(axes, zero if is_mixed or own == 0 else one), box)
    for unknowns, system in systems([*box], equations):
        place = f"the enclosure of {quote(unknowns[0])}"
        if len(system) != len(unknowns) or len(unknowns) > MOST_UNKNOWNS:
            found = f"{len(system)} indifferent player(s) for {len(unknowns)} unknown(s)"
            raise Rejected(f"{place} has {found}, but needs as many, and at most {MOST_UNKNOWNS}")
        if not all(isinstance(x, int | Fraction) for each in system for x in each.corners):
            raise Rejected(f"{place} rests on an equation that is not rational")
        verify_one_root(unknowns, system, box)
    return payoffs


def systems(
    unknowns: Sequence[str], equations: Sequence[Function]
) -> Iterator[tuple[list[str], list[Function]]]:
    """The connected parts, where an equation joins its unknowns."""
    having: dict[str, list[int]] = {name: [] for name in unknowns}
    for number, equation in enumerate(equations):
        for name in equation.axes:
            having[name].append(number)
    for first in unknowns:
        names, numbers, waiting = [], set(), [first]
        while waiting:
            if (name := waiting.pop()) in having:
                names.append(name)
                numbers.update(its := having.pop(name))
                waiting += [axis for number in its for axis in equations[number].axes]
        if names:
            yield names, [equations[number] for number in sorted(numbers)]
