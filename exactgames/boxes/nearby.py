"""An exact equilibrium in a small box, on any graph."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from operator import attrgetter

from flint import fmpq

from exactgames.algebra.intervals import Span
from exactgames.boxes.groups import Group, blocks_in, decided_boxes, independent_parts, middle_of
from exactgames.boxes.isolation import isolated_solutions
from exactgames.boxes.responses import Responder
from exactgames.boxes.shadows import Shadows
from exactgames.boxes.sides import Sides, side
from exactgames.boxes.solutions import Solution, Support, in_shared_field
from exactgames.games.game import Game, effective_players
from exactgames.numbers.enclosed import Pinned, lower_end, upper_end
from exactgames.numbers.rational import near_middle
from exactgames.support.budget import Deadline


def equilibrium_in(
    game: Game, sides: Sequence[Span], centre: Sequence[fmpq], deadline: Deadline
) -> list[Pinned] | None:
    """An equilibrium in a small box, near its centre, or None if the box holds none."""
    players = [Responder(index, player) for index, player in enumerate(effective_players(game))]
    whole = {index: side(*span) for index, span in enumerate(sides)}
    if Group(players).narrow(whole, list(whole), []):
        return None
    strategies: dict[int, Pinned] = dict(middle_of(whole, whole))
    for group, part in independent_parts(players, whole):
        found = (
            _solution_in(group, box, sides, centre, deadline)
            for box in decided_boxes(group, part, deadline.check)
        )
        if not (solution := next(filter(None, found), None)):
            return None
        strategies |= solution
    return list(strategies.values())


def _solution_in(
    group: Group, box: Sides, sides: Sequence[Span], centre: Sequence[fmpq], deadline: Deadline
) -> dict[int, Pinned] | None:
    start = {
        n: centre[n] if centre[n] in each else near_middle(*each.span) for n, each in box.items()
    }
    strategies: dict[int, Pinned] = dict(start)

    def is_inside(solution: Solution | None) -> bool:
        """In the sides as given. Narrowing can leave less room than an enclosure needs."""
        return solution is not None and all(
            sides[n][0] <= lower_end(x) and upper_end(x) <= sides[n][1]
            for n, x in solution.strategies.items()
        )

    supports = [Support(block, box) for block in blocks_in(box, group.players)]
    for support in sorted(supports, key=attrgetter("freedom")):
        near = support.solution_near({each: start[each] for each in support.unknowns})
        solutions = (
            [near] if near and is_inside(near) else isolated_solutions(support, box, deadline.check)
        )
        if solutions is None:
            bounds = {each: box[each].span for each in support.unknowns}
            point = Shadows(support, deadline).some_solution(bounds)
            found: Mapping[int, Pinned] | None = point and in_shared_field(point)
        else:
            found = next((each.strategies for each in solutions if is_inside(each)), None)
        if not found:
            return None
        strategies |= found
    return strategies
