"""Splitting the set of all equilibria into pieces that are simple enough to read.

In a piece each player has one interval, and either keeps to a pure strategy or is indifferent
throughout. The pieces are closed and may touch or overlap. One that lies within another is left
out, unless too many in a row have been: listing must not stall for the sake of tidiness.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from exactgames.algebra.intervals import Interval
from exactgames.enumeration.supports import Supports
from exactgames.games.effort import Effort
from exactgames.numbers.exact import Exact
from exactgames.numbers.rational import ONE, ZERO
from exactgames.support import tuning


class Outline(NamedTuple):
    """A piece: the profiles in `box` at which all are content, and these are indifferent."""

    box: list[Interval]
    indifferent: frozenset[int]

    def lies_within(self, other: Outline) -> bool:
        sides = zip(self.box, other.box, strict=True)
        return other.indifferent <= self.indifferent and all(
            outer[0] <= inner[0] and inner[1] <= outer[1] for inner, outer in sides
        )


class _Branch(NamedTuple):
    player: int
    part: Interval | None  # None for where the player is indifferent
    strict: bool  # worth following only while the player may strictly prefer its action


def outlines(supports: Supports, effort: Effort, *, finite: bool) -> Iterator[Outline]:
    """Each piece in turn. While one is current, `supports` is narrowed to it."""
    earlier: list[Outline] = []
    skipped = 0
    for _ in _leaves(supports, effort):
        box = [played[0] for played in supports.ranges]
        if finite:
            yield Outline(box, frozenset())
            continue
        tied = (p for p in range(len(box)) if not _preferred_actions(supports, p, effort))
        outline = Outline(box, frozenset(tied))
        skipped += 1
        if skipped > tuning.SKIPPED_PIECES or not any(map(outline.lies_within, earlier)):
            earlier.append(outline)
            skipped = 0
            yield outline


def _leaves(supports: Supports, effort: Effort) -> Iterator[None]:
    """Depth first, without recursion. The supports are exact, so no branch is empty."""
    pending: list[tuple[_Branch, int, int]] = []
    strict: dict[int, Exact] = {}
    player, alive, skipped = 0, True, 0
    while True:
        if alive:
            branches = _next_split(supports, player, effort)
            pending += [(branch, len(supports.trail), len(strict)) for branch in branches[::-1]]
            if not branches:
                skipped = 0
                yield None
        if not pending:
            return
        (player, part, is_strict), trail_length, strict_count = pending.pop()
        supports.undo(trail_length)
        while len(strict) > strict_count:
            strict.popitem()
        reached = supports.narrow(player, part and (part,), effort)
        if part and is_strict:
            strict[player] = part[0]
        # Where a player no longer prefers its action, its indifferent branch has everything.
        alive = all(supports.can_prefer(p, strict[p], effort) for p in reached if p in strict)
        skipped += not alive
        alive |= skipped > tuning.SKIPPED_PIECES


def _next_split(supports: Supports, start: int, effort: Effort) -> list[_Branch]:
    for player in chain(range(start, len(supports.ranges)), range(start)):
        played = supports.ranges[player]
        if len(played) > 1:
            return [_Branch(player, part, False) for part in played]
        if played[0][0] != played[0][1] and (pure := _preferred_actions(supports, player, effort)):
            return [*(_Branch(player, (x, x), True) for x in pure), _Branch(player, None, False)]
    return []


def _preferred_actions(supports: Supports, player: int, effort: Effort) -> list[Exact]:
    return [action for action in (ZERO, ONE) if supports.can_prefer(player, action, effort)]
