"""A limit on the steps of a check, since a short proof can ask for years. It can only refuse."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction

from .errors import Unchecked

MAX_WORK = 5 * 10**7  # a step is about one corner that is visited
FREE_STEPS = 1000  # for each entry or move that a proof lists, so that a long one gets more


@dataclass
class Meter:
    allowed: int
    taken: int = 0
    price: int = 1  # of a step


METER: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def metered(max_work: int | None) -> Iterator[None]:
    token = METER.set(None if max_work is None else Meter(max_work))
    try:
        yield
    finally:
        METER.reset(token)


def take_steps(count: int) -> None:
    if meter := METER.get():
        meter.taken += count * meter.price
        if meter.taken > meter.allowed:
            raise Unchecked(f"it takes too many steps, past the limit (max work {meter.allowed:,})")


@contextmanager
def dearer_by(factor: int) -> Iterator[None]:
    """For steps on long numbers."""
    meter = METER.get() or Meter(0)
    meter.price *= factor
    yield
    meter.price //= factor


def length(*numbers: object) -> int:
    """The bits in the longest of the rationals."""
    rationals = [x for x in numbers if isinstance(x, int | Fraction)]
    return max([0, *[x.numerator.bit_length() + x.denominator.bit_length() for x in rationals]])
