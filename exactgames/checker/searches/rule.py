"""A bound on a weighted sum of payoffs on any graph, by searches.

The invariant: every admissible equilibrium lies in the box of one of a search's live leaves, whose
value is at least the weighted payoffs of the search's players and of those of all searches below.
Children come before their parents, so it follows by induction.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..core.cases import Task
from ..core.errors import Rejected, quote
from ..core.games import Game
from ..core.payoffs import Number, at_best
from ..core.profiles import total
from ..core.syntax import Rational, items
from ..core.work import FREE_STEPS, METER, length, take_steps
from .joints import Joint, Neighborhoods, joint_function, refutes
from .reading import BoxSearch, SearchStep, read_search
from .shares import Neighborhood
from .sides import ANYTHING, Side, Sides, beside, meet


class OpenBox(NamedTuple):
    """A box that is still to be closed, and what it must account for."""

    sides: dict[str, Side]
    players: list[str]
    children: list[int]
    opened: Rational  # the offsets of the children that have been opened


class Leaves:
    """A search's live leaves, by their sides on its scope: a level of `tree` for each player.

    Values are kept less the offsets of this search and all below it, so that they stay short.
    """

    def __init__(self, search: BoxSearch, found: Sequence[tuple[Sides, Rational]]) -> None:
        self.search, self.offset = search, max((value for _, value in found), default=0)
        self.tree: dict[Side, Any] = {}
        self.entries: dict[tuple[Side, ...], Rational | None] = {}
        # In rising order, so that the highest on equal sides stays.
        for box, value in sorted(found, key=lambda leaf: leaf[1]):
            (*path, last), level = self.on_scope(box), self.tree
            for side in path:
                level = level.setdefault(side, {})
            level[last] = value - self.offset

    def on_scope(self, box: Sides) -> tuple[Side, ...]:
        return tuple([box.get(name, ANYTHING) for name in self.search.scope]) or (ANYTHING,)

    def entry(self, box: Sides) -> Rational | None:
        """The highest value of a leaf that meets the box, or None if there is no such leaf."""
        if (sides := self.on_scope(box)) not in self.entries:
            level: list[Any] = [self.tree]
            for asked in sides:
                level = [x for each in level for side, x in each.items() if meet(side, asked)]
            self.entries[sides] = max(level, default=None)
        return self.entries[sides]


def searches_total(game: Game, case: Any, task: Task) -> Number | None:
    searches = [read_search(game, x, n) for n, x in enumerate(items(case["searches"], "searches"))]
    counted = [name for search in searches for name in search.players]
    below = [child for search in searches for child in search.children]
    if len({*counted}) < len(counted) or len({*below}) < len(below):
        raise Rejected("a player is in two searches, or a search is the child of two")
    players = {name: Neighborhood(name, game[name], task) for name in game}
    if METER.get():
        take_steps(len(game) + sum(work_of_search(each, searches, players) for each in searches))
    done: list[Leaves] = []
    for search in searches:
        done.append(Leaves(search, list(live_leaves(search, done, players))))
    if any(not leaves.tree for leaves in done):
        return None
    rest = [at_best(game[n].payoffs, task.weights.get(n, 0)) for n in game.keys() - counted]
    return total([leaves.offset for leaves in done] + rest)  # a root's highest leaf is its offset


def live_leaves(
    search: BoxSearch, done: Sequence[Leaves], players: Neighborhoods
) -> Iterator[tuple[Sides, Rational]]:
    """Section "Steps". Each takes the next box, and closes it or puts its parts in its place."""
    waiting = [OpenBox({}, search.players, search.children, 0)]
    for number, step in enumerate(search.steps):
        if not waiting:
            raise Rejected(f"search {len(done)} goes on after its last box is closed")
        box = waiting.pop()
        try:
            if step.action in ("divide", "narrow"):
                waiting += reversed(divided(box, step, players))
            elif step.action == "open":
                waiting.append(opened(box, step.child, done[step.child]))
            elif step.action == "dead":
                verify_dead(players[step.by], box.sides)
            elif step.action == "refute":
                if not refutes(players, step.joints[0], box.sides):
                    raise Rejected("its multipliers do not refute the box")
            elif (value := leaf_value(box, step.joints, done, players)) is not None:
                yield box.sides, value
        except Rejected as fault:
            raise Rejected(f"in search {len(done)}, at step {number}, {fault}") from None
    if waiting:
        raise Rejected(f"search {len(done)} ends before all its boxes are closed")


def divided(box: OpenBox, step: SearchStep, players: Neighborhoods) -> list[OpenBox]:
    """The steps `divide` and `narrow`."""
    before, behind = beside(box.sides.get(step.player, ANYTHING), step.part)
    for side in before + behind if step.action == "narrow" else ():
        verify_dead(players[step.by], box.sides | {step.player: side})
    kept = [step.part] if step.action == "narrow" else [*before, step.part, *behind]
    return [OpenBox(box.sides | {step.player: side}, *box[1:]) for side in kept]


def verify_dead(player: Neighborhood, box: Sides) -> None:
    if player.share(box) is not None:
        raise Rejected(f"{quote(player.name)} is not shown to rule out the box")


def opened(box: OpenBox, number: int, child: Leaves) -> OpenBox:
    """The step `open`. The same payoffs are still counted, each once."""
    if number not in box.children:
        raise Rejected(f"search {number} is not a child there")
    children = [each for each in box.children if each != number] + child.search.children
    players = box.players + child.search.players
    return OpenBox(box.sides, players, children, box.opened + child.offset)


def leaf_value(
    box: OpenBox, joints: Sequence[Joint], done: Sequence[Leaves], players: Neighborhoods
) -> Rational | None:
    """The step `bound`. None if the leaf is dead."""
    jointly = [name for joint in joints for name in joint]
    if jointly and (len({*jointly}) < len(jointly) or not {*jointly} <= {*box.players}):
        raise Rejected("a joint bound has a player twice, or one who is not counted there")
    known = []
    for child in box.children:
        if (entry := done[child].entry(box.sides)) is None:
            return None
        known.append(entry)
    for name in box.players:
        if name not in jointly:
            if (share := players[name].share(box.sides)) is None:
                return None
            known.append(share)
    known += [max(joint_function(players, joint, box.sides, True)[0].corners) for joint in joints]
    return sum(known, -box.opened)


def work_of_search(search: BoxSearch, searches: Sequence[BoxSearch], players: Neighborhoods) -> int:
    """The corners to visit, as if each leaf counted every child that is opened anywhere."""
    numbers = {step.child for step in search.steps if step.action == "open"}
    involved = [search, *(searches[number] for number in numbers)]
    at_leaf = sum(players[name].work for each in involved for name in each.players)
    at_leaf += sum(len(searches[n].steps) for each in involved for n in each.children) // 100
    work = bits = 0
    for step in search.steps:
        work += at_leaf if step.action == "bound" else 2 * players[step.by].work if step.by else 0
        for joint in step.joints:
            work += len(joint) << min(len({x for n in joint for x in players[n].neighbors}), 9)
            bits = max(bits, length(*[x for triple in joint.values() for x in triple]) // 10)
        bits = max(bits, step.part.ends[1].bit_length())
    return work * (1 + (bits // 1000) ** 2) - FREE_STEPS * len(search.steps)
