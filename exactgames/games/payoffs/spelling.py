"""Payoffs as callers and files spell them: a table, a number, an expression or a compact object."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib import import_module
from typing import Any

from flint import fmpq

from exactgames.games.payoffs.compact import CompactPayoff
from exactgames.games.payoffs.interface import Payoff
from exactgames.games.payoffs.tables import PayoffTable
from exactgames.numbers.expressions import NotLinear, parse_linear, parse_multilinear
from exactgames.numbers.foreign import refuse_masked
from exactgames.numbers.rational import ZERO, DigitMeter, to_fmpq
from exactgames.support.errors import MORE_ACTIONS, InputError, located, quoted
from exactgames.support.limits import MAX_NESTING, MAX_TABLE_NEIGHBORS
from exactgames.support.specified import FEW_NEIGHBORS

PARTS = ("constant", "linear", "by_count")
USE_COMPACT = 'give the payoff as {"constant": ..., "linear": [...], "by_count": [...]}'


def as_list(value: object, what: str) -> list[Any]:
    if isinstance(value, list):
        return value
    if isinstance(value, str | bytes | Mapping | set) or not isinstance(value, Iterable):
        raise InputError(f"{what} must be a list, but it is {quoted(value)}")
    with located(what):
        refuse_masked(value)
    return list(value)


def read_payoffs(
    payoffs: object, labels: Sequence[str], meter: DigitMeter
) -> tuple[Payoff, Payoff]:
    """`labels` are the neighbours', as an expression names them."""
    rows = _rows(payoffs) or as_list(payoffs, "payoffs")
    if len(rows) != 2:
        raise InputError(
            f"payoffs needs one entry for each of two actions, but has {len(rows)}"
            + MORE_ACTIONS * (len(rows) > 2)
        )
    zero = _read_payoff(rows[0], labels, "payoffs[0]", meter)
    return in_one_form(zero, _read_payoff(rows[1], labels, "payoffs[1]", meter), len(labels))


def in_one_form(zero: Payoff, one: Payoff, degree: int) -> tuple[Payoff, Payoff]:
    """Compact if both can be and the neighbours are many. So the form tells nothing of the
    spelling, and the checker, which follows the same rule, arrives at the same one.
    """
    if degree > FEW_NEIGHBORS and (first := as_compact(zero)) and (second := as_compact(one)):
        return first, second
    return _tabulated(zero), _tabulated(one)


def as_compact(payoff: Payoff) -> CompactPayoff | None:
    return payoff if isinstance(payoff, CompactPayoff) else CompactPayoff.recognised(payoff.table())


def _tabulated(payoff: Payoff) -> Payoff:
    return payoff if isinstance(payoff, PayoffTable) else PayoffTable(tuple(payoff.table()))


def _read_payoff(row: object, labels: Sequence[str], place: str, meter: DigitMeter) -> Payoff:
    degree = len(labels)
    if type(row) is list and len(row) == 1 << degree and {*map(type, row)} == {int}:
        _require_small_table(degree, place)
        return PayoffTable(tuple(map(fmpq, row)))  # the usual case, at twice the speed
    if isinstance(row, Payoff):  # from one of our own readers
        return row
    if isinstance(row, Mapping):
        with located(place):
            return _read_parts(row, degree, meter)
    if isinstance(row, str):
        with located(place):
            return _read_expression(row, labels, meter)
    if not isinstance(row, Iterable) or getattr(row, "shape", None) == ():
        with located(place):
            return _linear(to_fmpq(row), [ZERO] * degree, meter)
    _require_small_table(degree, place)
    entries = as_list(row, place)
    if len(shape := shape_of(entries)) > 1:
        if shape != (2,) * degree:
            raise InputError(
                f"{place} has the shape {shape}, but {degree} neighbor(s) need {(2,) * degree}"
                + MORE_ACTIONS * (len(shape) == degree and max(shape) > 2)
            )
        with located(place):
            entries = flattened(entries, degree)
    if len(entries) != 1 << degree:
        raise InputError(
            f"{place} has the wrong length: {len(entries)} entries, "
            f"but {degree} neighbor(s) need {1 << degree}"
        )
    return PayoffTable(tuple(numbers_of(entries, place, meter)))


def _rows(array: Any) -> Sequence[Any] | None:
    """None for a single number. A numpy matrix and a pandas frame do not iterate as arrays do."""
    if isinstance(array, list | tuple):
        return array
    if not getattr(array, "shape", ()):
        return None
    refuse_masked(array)
    return list(import_module("numpy").asarray(array))


def shape_of(array: object) -> tuple[int, ...]:
    """Of nested lists or a numpy array, going by the first entry at each depth."""
    shape: list[int] = []
    while len(shape) <= MAX_NESTING and (rows := _rows(array)) is not None:
        shape.append(len(rows))
        array = rows[0] if rows else None
    return tuple(shape)


def flattened(array: object, axes: int) -> list[Any]:
    """The entries of an array of the shape (2, 2, ...), with the last axis changing fastest."""
    level = [array]
    for _ in range(axes):
        pairs = [_rows(part) or () for part in level]
        if any(len(pair) != 2 for pair in pairs):
            raise InputError("its rows differ in length")
        level = [part for pair in pairs for part in pair]
    return level


def _require_small_table(degree: int, place: str) -> None:
    if degree > MAX_TABLE_NEIGHBORS:
        raise InputError(
            f"{place}: a table may depend on at most {MAX_TABLE_NEIGHBORS} neighbors, "
            f"but there are {degree:,}: {USE_COMPACT}"
        )


def numbers_of(entries: Iterable[object], place: str, meter: DigitMeter) -> list[fmpq]:
    numbers: list[fmpq] = []
    try:
        for entry in entries:
            numbers.append(meter.count(to_fmpq(entry)))
    except InputError as error:
        raise InputError(f"{place}[{len(numbers)}]: {error}") from None
    return numbers


def _read_expression(text: str, labels: Sequence[str], meter: DigitMeter) -> Payoff:
    if len(labels) > FEW_NEIGHBORS:
        try:
            return _linear(*parse_linear(text, labels), meter)
        except NotLinear as error:
            if len(labels) > MAX_TABLE_NEIGHBORS:
                raise InputError(
                    f"{error}, which needs a table, and a table may depend on at most "
                    f"{MAX_TABLE_NEIGHBORS} neighbors: {USE_COMPACT}"
                ) from None
    return PayoffTable(tuple(map(meter.count, parse_multilinear(text, labels))))


def _linear(constant: fmpq, slopes: Sequence[fmpq], meter: DigitMeter) -> Payoff:
    is_spelled_out = len(slopes) <= MAX_TABLE_NEIGHBORS
    # It may yet be written as a table, in which its longest number stands everywhere.
    meter.count(max([constant, *slopes], key=fmpq.height_bits), is_spelled_out << len(slopes))
    return CompactPayoff.of([meter.count(constant)], [*map(meter.count, slopes)], is_spelled_out)


def _read_parts(parts: Mapping[Any, Any], degree: int, meter: DigitMeter) -> Payoff:
    for key in parts:
        if key not in PARTS:
            raise InputError(f"unknown key {quoted(key)} (use {', '.join(PARTS)})")
    with located("constant"):
        constant = to_fmpq(parts.get("constant", 0))
    linear = numbers_of(as_list(parts.get("linear", [0] * degree), "linear"), "linear", meter)
    by_count = numbers_of(as_list(parts.get("by_count", [0]), "by_count"), "by_count", meter)
    if len(linear) != degree:
        raise InputError(
            f"linear needs a number for each of {degree:,} neighbor(s), but has {len(linear):,}"
        )
    if not by_count:
        raise InputError("by_count is empty, but needs at least the payoff for the count 0")
    meter.count(constant, len(by_count))
    return CompactPayoff.of([constant + count for count in by_count], linear)


def needs_object(payoff: Payoff) -> bool:
    """Whether it was given in a form that version 1 of the game file lacks."""
    return isinstance(payoff, CompactPayoff) and not payoff.was_spelled_out


def spelled(
    payoff: Payoff,
    number: Callable[[fmpq], Any],
    with_objects: bool,
    sequence: Callable[[Iterable[Any]], Sequence[Any]] = tuple,
) -> Any:
    """A table or a dict of parts, made of numbers and sequences of the given types."""
    if not (with_objects and isinstance(payoff, CompactPayoff)):
        return sequence(map(number, payoff.table()))
    counts, linear = (sequence(map(number, part)) for part in (payoff.by_count, payoff.linear))
    parts = {"by_count": counts} if len(counts) > 1 else {"constant": counts[0]}
    return parts | ({"linear": linear} if any(payoff.linear) else {})
