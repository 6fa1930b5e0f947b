"""Section "Factors": all that matters of some edges, and of some players who are eliminated.

The invariant: take any admissible pure equilibrium. Each factor has a row with that equilibrium's
actions, with states that serve at least as well as its true sums over the factor's edges, and with
at least the weighted payoffs that those edges and players bring.
"""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache, partial
from operator import call, itemgetter
from typing import NamedTuple

from ..core.syntax import Rational
from ..core.work import take_steps
from .ledgers import Ledger, Room, State

States = tuple[State, ...]
StateRows = dict[States, Rational]
SplitRow = tuple[States, States, Rational]  # some players' states, the others', and the value


class Factor(NamedTuple):
    scope: dict[str, Room]  # the players on its edges who are not eliminated, and what those use
    rows: StateRows  # from a state for each of them, to the highest value


def keep(rows: StateRows, states: States, value: Rational) -> None:
    if (known := rows.get(states)) is None or value > known:
        rows[states] = value


def alone(name: str) -> Factor:
    return Factor({name: (0, 0, 0)}, {((0, 0, 0, 0),): 0, ((1, 0, 0, 0),): 0})


def with_first(factor: Factor, name: str) -> Factor:
    """The same, with this player at the front of the scope."""
    if not (at := [*factor.scope].index(name)):
        return factor
    rows = {(row[at], *row[:at], *row[at + 1 :]): value for row, value in factor.rows.items()}
    return Factor({name: factor.scope[name]} | factor.scope, rows)


def both_rooms(first: Room, second: Room) -> Room:
    return first[0] + second[0], first[1] + second[1], first[2] + second[2]


def with_edge(factor: Factor, other: str, ledgers: Mapping[str, Ledger]) -> Factor:
    """With the edge from its first player to another, who joins the scope if it is not there."""
    if other not in factor.scope:
        grown = {(*row, (a, 0, 0, 0)): x for row, x in factor.rows.items() for a in (0, 1)}
        factor = Factor(factor.scope | {other: (0, 0, 0)}, grown)
    take_steps(len(factor.rows) * (2 + len(factor.scope) // 2))
    name, at = next(iter(factor.scope)), [*factor.scope].index(other)
    mine, theirs = ledgers[name], ledgers[other]
    my_room = both_rooms(factor.scope[name], mine.room_of(other))
    their_room = both_rooms(factor.scope[other], theirs.room_of(name))
    # What the edge makes of each pair of states that occurs.
    outcomes = {}
    for first, second in {(row[0], row[at]) for row in factor.rows}:
        to_me, paid = mine.effect(other, first[0], second[0])
        to_them, also_paid = theirs.effect(name, second[0], first[0])
        states = mine.added(my_room, first, to_me), theirs.added(their_room, second, to_them)
        outcomes[first, second] = *states, paid + also_paid
    rows: StateRows = {}
    for row, value in factor.rows.items():
        my_state, their_state, gained = outcomes[row[0], row[at]]
        if my_state and their_state:
            keep(rows, (my_state, *row[1:at], their_state, *row[at + 1 :]), value + gained)
    return Factor(factor.scope | {name: my_room, other: their_room}, rows)


def joined(left: Factor, right: Factor, ledgers: Mapping[str, Ledger]) -> Factor:
    """They have no edge in common. Where their actions agree, sums and values add up."""
    names = [name for name in left.scope if name in right.scope]
    shared = {name: both_rooms(left.scope[name], right.scope[name]) for name in names}
    others = {name: used for name, used in (left.scope | right.scope).items() if name not in shared}
    adders = [cache(partial(ledgers[name].added, used)) for name, used in shared.items()]
    partners, rows = by_actions(right, names), StateRows()
    for actions, group in by_actions(left, names).items():
        take_steps(len(group) * (1 + len(partners[actions])) * (2 + len(shared | others) // 2))
        for mine, only_mine, value in group:
            for theirs, only_theirs, its_value in partners[actions]:
                states = tuple(filter(None, map(call, adders, mine, theirs)))
                if len(states) == len(names):
                    keep(rows, states + only_mine + only_theirs, value + its_value)
    return Factor(shared | others, rows)


def by_actions(factor: Factor, names: list[str]) -> dict[object, list[SplitRow]]:
    """The rows, grouped by these players' actions."""
    order, count = [*names, *(name for name in factor.scope if name not in names)], len(names)
    in_order = itemgetter(*map([*factor.scope].index, order), 0)  # one more, so it makes a tuple
    groups: dict[object, list[SplitRow]] = defaultdict(list)
    for row, value in factor.rows.items():
        states = in_order(row)
        actions = tuple([state[0] for state in states[:count]])
        groups[actions].append((states[:count], states[count:-1], value))
    return groups


def undominated(factor: Factor) -> Factor:
    """A row is needless if another differs only by giving the first player more lead, and by a
    value that is no less.
    """
    highest: dict[object, Rational] = {}
    rows: StateRows = {}
    for row in sorted(factor.rows, key=lambda row: row[0][2], reverse=True):
        (action, index, _, linear), value = row[0], factor.rows[row]
        all_else = action, index, linear, row[1:]
        if all_else not in highest or value > highest[all_else]:
            rows[row] = highest[all_else] = value
    return Factor(factor.scope, rows)


def without_first(factor: Factor, ledger: Ledger) -> Factor:
    """With all its edges in, the first player's state says if it is content and what it earns."""
    take_steps(len(factor.rows) * (1 + len(factor.scope) // 2))
    earned = {state: ledger.closed(state) for state in {row[0] for row in factor.rows}}
    rows: StateRows = {}
    for row, value in factor.rows.items():
        if (gained := earned[row[0]]) is not None:
            keep(rows, row[1:], value + gained)
    return Factor(dict([*factor.scope.items()][1:]), rows)
