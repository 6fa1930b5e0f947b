"""Section "Payoffs": a multilinear function of the neighbours' strategies, in its two forms."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from .errors import Rejected
from .syntax import Rational
from .work import take_steps

Number = Any  # an int, a Fraction or an algebraic number: all add, multiply and compare exactly
MOST_TABULATED = 16  # neighbours


class Compact(NamedTuple):
    """by_count[how many neighbours play 1] + linear . actions. The last count goes on for ever."""

    by_count: list[Number]
    linear: list[Rational]


Payoff = list[Number] | Compact  # in a table, the first neighbour is the index's highest bit


def compact(by_count: Sequence[Rational], linear: Sequence[Rational]) -> Compact:
    """With the count's last step moved into `linear`, so that a count that is linear vanishes."""
    counts = padded(by_count, len(linear) + 1)
    step = counts[-1] - counts[-2] if linear else 0
    shifted = [x - step * k for k, x in enumerate(counts)] if step else counts
    return Compact(unpadded(shifted), [slope + step for slope in linear])


def padded(counts: Sequence[Number], size: int) -> list[Number]:
    return [*counts[:size], *[counts[-1]] * (size - len(counts))]


def unpadded(counts: list[Number]) -> list[Number]:
    while len(counts) > 1 and counts[-1] == counts[-2]:
        counts.pop()
    return counts


def table_of(payoff: Payoff) -> list[Number]:
    if not isinstance(payoff, Compact):
        return payoff
    if len(payoff.linear) > MOST_TABULATED:
        raise Rejected(f"a rule needs a table over more than {MOST_TABULATED} neighbors")
    take_steps(1 << len(payoff.linear))
    sums: list[Rational] = [0]
    for slope in reversed(payoff.linear):
        sums += [part + slope for part in sums]
    counts = padded(payoff.by_count, len(payoff.linear) + 1)
    return [counts[index.bit_count()] + part for index, part in enumerate(sums)]


def as_compact(payoff: Payoff) -> Compact | None:
    """The profiles where one neighbour plays 1, or the first few do, leave one candidate."""
    if isinstance(payoff, Compact):
        return payoff
    bits = [1 << bit for bit in reversed(range(len(payoff).bit_length() - 1))]
    linear = [payoff[bit] - payoff[0] for bit in bits]
    firsts = zip(accumulate(bits, initial=0), accumulate(linear, initial=0), strict=True)
    candidate = compact([payoff[index] - part for index, part in firsts], linear)
    return candidate if table_of(candidate) == payoff else None


def given(payoff: Payoff, strategies: Mapping[int, Number]) -> Payoff:
    """The function of the other neighbours, with those at these positions fixed."""
    if not isinstance(payoff, Compact):
        for at in reversed(range(len(payoff).bit_length() - 1)):
            # Each in turn is the lowest bit. If it is kept, it becomes the highest.
            lows, highs, x = payoff[::2], payoff[1::2], strategies.get(at)
            if x is None or type(x) is int and 0 <= x <= 1:
                payoff = lows + highs if x is None else highs if x else lows
            else:
                payoff = [a + x * (b - a) for a, b in zip(lows, highs, strict=True)]
        return payoff
    linear = [slope for at, slope in enumerate(payoff.linear) if at not in strategies]
    mixed = [x for x in strategies.values() if x != 0 and x != 1]
    ones = sum(x == 1 for x in strategies.values())
    counts = payoff.by_count[min(ones, len(payoff.by_count) - 1) :][: len(linear) + len(mixed) + 1]
    for done, x in enumerate(mixed if len(counts) > 1 else ()):
        take_steps(len(counts) * (1 + done // 100))  # its numbers grow with each
        counts = tossed(counts, x, len(linear) + len(mixed) - done)
    added = sum(payoff.linear[at] * x for at, x in strategies.items() if payoff.linear[at])
    return Compact(unpadded([count + added for count in counts]), linear)


def tossed(counts: Sequence[Number], x: Number, neighbors: int) -> list[Number]:
    """As a function of the count among the others, when one of these neighbours plays x."""
    higher = [*counts[1:], counts[-1]]
    return [a + x * (b - a) for a, b in zip(counts[:neighbors], higher, strict=False)]


def expected(payoff: Payoff, strategies: Sequence[Number]) -> Number:
    return table_of(given(payoff, dict(enumerate(strategies))))[0]


def matters(payoff: Payoff, position: int) -> bool:
    """Whether this neighbour can change the payoff. A count that `compact` has left does."""
    if isinstance(payoff, Compact):
        return len(payoff.by_count) > 1 or payoff.linear[position] != 0
    bit = len(payoff) >> (position + 1)
    return any(value != payoff[index ^ bit] for index, value in enumerate(payoff))


def combined(factor: Rational, first: Payoff, its_factor: Rational, second: Payoff) -> Payoff:
    """factor * first + its_factor * second."""

    def each(left: Sequence[Rational], right: Sequence[Rational]) -> list[Rational]:
        return [factor * a + its_factor * b for a, b in zip(left, right, strict=True)]

    if not (isinstance(first, Compact) and isinstance(second, Compact)):
        return each(table_of(first), table_of(second))
    size = max(len(first.by_count), len(second.by_count))
    counts = each(padded(first.by_count, size), padded(second.by_count, size))
    return Compact(unpadded(counts), each(first.linear, second.linear))


def at_best(payoffs: Sequence[Payoff], weight: Rational) -> Rational:
    """The greatest weight * payoff at a pure profile: what a player left out of a proof adds."""
    best = []
    for payoff in payoffs if weight else ():
        if isinstance(payoff, Compact):  # for each count, those with the best slopes play 1
            sums = accumulate(sorted((weight * x for x in payoff.linear), reverse=True), initial=0)
            counts = padded(payoff.by_count, len(payoff.linear) + 1)
            best += [weight * count + part for count, part in zip(counts, sums, strict=True)]
        else:
            best += [weight * value for value in payoff]
    return max(best, default=0)
