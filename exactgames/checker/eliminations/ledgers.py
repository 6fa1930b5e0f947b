"""Section "A player's sums": what some of its neighbours' actions mean for one player."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from ..core.cases import Limit
from ..core.games import Player, in_one_form
from ..core.payoffs import Compact, Payoff, padded
from ..core.syntax import Rational

# The player's action, and three sums over some of its neighbours who play 1: the *index*, the
# linear part of its *lead* over the other action, and that of its payoff if it has limits.
State = tuple[int, int, int, int]
# The most that some neighbours can add: to the index, and to the lead of action 0 and of action 1.
Room = tuple[int, int, int]


def as_sums(payoff: Payoff) -> tuple[list[Rational], list[int], list[Rational]]:
    """A list c, steps and slopes, such that the payoff is c[sum of steps] + sum of slopes."""
    if isinstance(payoff, Compact):
        return payoff.by_count, [1] * len(payoff.linear), payoff.linear
    degree = len(payoff).bit_length() - 1
    return payoff, [2 ** (degree - 1 - at) for at in range(degree)], [0] * degree


class Ledger:
    """Its payoffs are integers over `unit`. With None for its limits, any action will do."""

    def __init__(self, player: Player, weight: Rational, limits: Sequence[Limit] | None) -> None:
        # Even for three neighbours, a count or a sum has fewer states than a table's index.
        (zero, steps, zero_slopes), (one, _, one_slopes) = map(as_sums, in_one_form(*player, 2)[1])
        self.unit = unit = lcm(*[x.denominator for x in (*zero, *one, *zero_slopes, *one_slopes)])
        self.weight = weight if unit == 1 else Fraction(weight, unit)
        self.limits, self.is_choosy = limits or (), limits is not None
        size = max(len(zero), len(one))
        pairs = [*zip(padded(zero, size), padded(one, size), strict=True)]
        # A *run* is a stretch of indices with the same two entries of c. The last has no end.
        self.starts = [at for at in range(size) if at == 0 or pairs[at] != pairs[at - 1]]
        self.paid = [[int(pairs[at][action] * unit) for at in self.starts] for action in (0, 1)]
        self.leads = [self.lead_of(*self.paid), self.lead_of(*self.paid[::-1])]
        slopes = [[int(x * unit) for x in each] for each in (zero_slopes, one_slopes)]
        leads = self.lead_of(*slopes), self.lead_of(*slopes[::-1])
        self.edges = dict(
            zip(player.neighbors, zip(steps, *leads, *slopes, strict=True), strict=True)
        )
        self.has_linear_lead = any(leads[0])
        self.room = sum(steps), sum(x for x in leads[0] if x > 0), sum(x for x in leads[1] if x > 0)

    def lead_of(self, own: list[int], other: list[int]) -> list[int]:
        return [a - b if self.is_choosy else 0 for a, b in zip(own, other, strict=True)]

    def room_of(self, neighbor: str) -> Room:
        step, *leads, _, _ = self.edges.get(neighbor, (0,) * 5)
        return step, max(leads[0], 0), max(leads[1], 0)

    def effect(self, neighbor: str, action: int, its_action: int) -> tuple[State, Rational]:
        """What one neighbour adds to the state, and to the weighted payoff."""
        if its_action == 0 or neighbor not in self.edges:
            return (action, 0, 0, 0), 0
        edge = self.edges[neighbor]
        step, lead, slope = edge[0], edge[1 + action], edge[3 + action]
        return (action, step, lead, slope if self.limits else 0), self.weight * slope

    def added(self, used: Room, first: State, second: State) -> State | None:
        """The state of two sets of neighbours together, which have `used` of the room.

        None if the player would deviate whatever the other neighbours do.
        """
        action, index, lead = first[0], first[1] + second[1], first[2] + second[2]
        now = bisect_right(self.starts, index) - 1
        furthest = bisect_right(self.starts, index + self.room[0] - used[0]) - 1
        at_most = lead + self.room[1 + action] - used[1 + action]
        leads = self.leads[action]
        if leads[now] + at_most < 0 and max(leads[now : furthest + 1]) + at_most < 0:
            return None
        # If the final index must lie in this run, it may as well start from the run's first.
        return action, self.starts[now] if now == furthest else index, lead, first[3] + second[3]

    def closed(self, state: State) -> Rational | None:
        """With all neighbours in: the weighted c. None if it would deviate, or misses a limit."""
        action, index, lead, linear = state
        run = bisect_right(self.starts, index) - 1
        if self.leads[action][run] + lead < 0:
            return None
        for sign, level, strict in self.limits:
            margin = sign * (self.paid[action][run] + linear - level * self.unit)
            if margin < 0 or (strict and margin == 0):
                return None
        return self.weight * self.paid[action][run]
