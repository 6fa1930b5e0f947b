"""Whether a profile is an exact Nash equilibrium, and what it pays."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from .errors import Malformed, NotEquilibrium, Rejected, quote, show
from .games import Game, name_in
from .parts import part_for
from .payoffs import Number, expected
from .syntax import DECIMAL, FRACTION, Rational, fields, items, rational
from .work import length, take_steps


class Range(NamedTuple):
    """Where a number is known to lie. If it is known exactly, both ends are that number."""

    low: Number
    high: Number


Profile = dict[str, Any]  # each strategy is a Number or a Range
Payoffs = Mapping[str, Range]


def is_plain(data: object) -> bool:
    """Whether it can only be a rational, and not a formula or an object."""
    if isinstance(data, str):
        return bool(FRACTION.fullmatch(data) or DECIMAL.fullmatch(data))
    return not isinstance(data, dict)


def read_real(data: Any, place: str, version: int) -> Any:
    if version > 1 and isinstance(data, dict) and "between" in data:
        ends = items(fields(data, place, ["between"])["between"], f"{place}: between", 2)
        return Range(*(rational(end, place) for end in ends))
    return rational(data, place) if is_plain(data) else part_for("algebraic numbers")(data, place)


def read_profile(game: Game, data: object, version: int) -> Profile:
    """It has a strategy in [0, 1] for each player."""
    if not isinstance(data, dict):
        raise Malformed("a profile must be an object from names to strategies")
    names = [name_in(game, name, "the profile") for name in data]
    profile = {n: read_real(data[n], f"the strategy of {quote(n)}", version) for n in names}
    for name in game:
        if (x := profile.get(name)) is None:
            raise Rejected(f"the profile has no strategy for {quote(name)}")
        if isinstance(x, Range) and not 0 < x.low < x.high < 1:
            raise Rejected(f"the enclosure of {quote(name)} must be an interval inside (0, 1)")
        if not isinstance(x, Range) and not 0 <= x <= 1:
            raise Rejected(f"the strategy of {quote(name)} is {show(x)}, which is outside [0, 1]")
    return profile


def equilibrium_payoffs(game: Game, profile: Profile) -> Payoffs:
    """Each player's expected payoff. Raises unless every strategy is a best response."""
    enclosed = {name for name, strategy in profile.items() if isinstance(strategy, Range)}
    payoffs, deviations = {}, []
    for name, (neighbors, both) in game.items():
        if name in enclosed or not enclosed.isdisjoint(neighbors):
            continue  # its payoff is found at the end
        others = [profile[neighbor] for neighbor in neighbors]
        if len(others) > 3:  # fewer cost little more than reading
            size = len(both[0] if isinstance(both[0], list) else both[0].by_count)
            take_steps(40 * size * (length(*others) // 2000) ** 2)
        zero, one = (expected(payoff, others) for payoff in both)
        better, earned = (1, one) if one > zero else (0, zero)
        payoffs[name] = Range(earned, earned)
        if profile[name] != better and one != zero:
            deviations.append(((better - profile[name]) * (one - zero), quote(name), better))
    if deviations:
        worst = sorted(deviations, key=lambda each: each[0], reverse=True)[:3]
        said = [f"{who} gains {show(gain)} by deviating to action {to}" for gain, who, to in worst]
        said += [f"and {len(deviations) - 3:,} more would deviate"] * (len(deviations) > 3)
        raise NotEquilibrium(f"the profile is not an equilibrium: {'; '.join(said)}")
    rest = [name for name in game if name not in payoffs]
    return payoffs | part_for("enclosures")(game, profile, rest) if rest else payoffs


def at_both_ends(rising: Callable[[list[Number]], Number], ranges: Sequence[Range]) -> Range:
    """The range of a function that rises with each of its arguments."""
    low = rising([each.low for each in ranges])
    is_exact = all(each.low is each.high for each in ranges)
    return Range(low, low if is_exact else rising([each.high for each in ranges]))


def weighted_sum(payoffs: Payoffs, weights: Mapping[str, Rational]) -> Range:
    terms = []
    for name, (low, high) in payoffs.items():
        if (weight := weights.get(name, 1)) != 1:
            ends = [weight * low] * 2 if low is high else [weight * low, weight * high]
            low, high = ends if weight > 0 else ends[::-1]
        terms.append(Range(low, high))
    return at_both_ends(total, terms)


def total(terms: Sequence[Number]) -> Number:
    """Add pairwise: left to right is quadratic once the denominators pile up."""
    half = len(terms) // 2
    return sum(terms) if half <= 4 else total(terms[:half]) + total(terms[half:])
