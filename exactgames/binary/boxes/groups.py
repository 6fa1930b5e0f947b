"""Several players on one box: narrowing it by all their conditions, and where to divide it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from exactgames.binary.boxes.cells import Kind
from exactgames.binary.boxes.responses import Responder
from exactgames.binary.boxes.sides import Side, Sides, divided, mixed_part
from exactgames.games.forests import tied_together
from exactgames.numbers.rational import ZERO, near_middle
from exactgames.support import tuning


class Step(NamedTuple):
    """By the condition of the player `by`, only `part` is left of the side of `player`."""

    by: int
    player: int
    part: Side


class Block(NamedTuple):
    """Strategies that vary, and the players whose conditions or payoffs tie them together."""

    players: list[Responder]
    unknowns: list[int]


class Group:
    def __init__(self, players: Sequence[Responder]) -> None:
        self.players = players
        self.watchers: dict[int, list[Responder]] = defaultdict(list)  # who depends on a side
        for player in players:
            for other in (player.index, *player.neighbors):
                self.watchers[other].append(player)

    def narrow(self, box: Sides, changed: Iterable[int], steps: list[Step]) -> Responder | None:
        """Narrow the box in place, and note the steps. Returns one who cannot be content in it."""
        waiting = dict.fromkeys(
            player for other in changed for player in self.watchers.get(other, ())
        )
        for _ in range(tuning.NARROWING_VISITS * len(self.players)):
            if not waiting:
                return None
            del waiting[player := next(iter(waiting))]
            if player.on(box).highest is None:
                return player
            action = player.forced_action(box)
            for other, part in [(player.index, action)] if action else player.narrowings(box):
                box[other] = part
                steps.append(Step(player.index, other, part))
                waiting.update(dict.fromkeys(self.watchers[other]))
        return next((player for player in waiting if player.on(box).highest is None), None)

    def next_to_decide(self, box: Sides) -> int | None:
        """A player whose kind is still open. Conditions that are nearly complete go first, and
        indifferences before all, since they are the likeliest to fail.
        """
        scores = {player: 0.0 for player, each in box.items() if not each.is_decided}
        for player in self.players if scores else ():
            undecided = [other for other in (player.index, *player.neighbors) if other in scores]
            urgency = 4 if box[player.index].demand == Kind.MIXED else 1
            for other in undecided:
                scores[other] += urgency / (1 << len(undecided))
        return max(scores, key=scores.__getitem__, default=None)


def blocks_in(box: Sides, players: Iterable[Responder]) -> list[Block]:
    """The blocks, in the players' order. A player whom no unknown affects is in none."""
    needs = {player: unknowns for player in players if (unknowns := player.unknowns(box))}
    return [Block(members, unknowns) for members, unknowns in tied_together(needs)]


def separate_bound(players: Iterable[Responder], box: Sides) -> fmpq:
    return sum([player.on(box).highest or ZERO for player in players], ZERO)


def decided_boxes(
    group: Group,
    box: Sides,
    step: Callable[[], None],
    is_worthwhile: Callable[[Sides], bool] = bool,
) -> Iterator[Sides]:
    """Boxes with every kind decided, one for each choice of kinds that narrowing leaves.

    Pure strategies come first. `step` is called for each box that is looked at.
    """
    waiting = [(dict(box), list(box))]
    while waiting:
        step()
        box, changed = waiting.pop()
        if group.narrow(box, changed, []) or not is_worthwhile(box):
            continue
        if (player := group.next_to_decide(box)) is None:
            yield box
        else:
            parts = sorted(
                divided(box[player], mixed_part(box[player])), key=lambda x: not x.is_open
            )
            waiting += [(box | {player: part}, [player]) for part in parts]


def independent_parts(players: Iterable[Responder], box: Sides) -> Iterator[tuple[Group, Sides]]:
    """The groups that share only strategies that are points, each with its part of the box."""
    around = {player: (player.index, *player.neighbors) for player in players}
    needs = {
        player: [each for each in them if box[each].is_open] for player, them in around.items()
    }
    for members, varying in tied_together(needs):
        if varying:
            yield Group(members), {each: box[each] for member in members for each in around[member]}


def middle_of(box: Sides, players: Iterable[int]) -> dict[int, fmpq]:
    return {player: near_middle(*box[player].span) for player in players}
