"""The paper's dynamic programs, as printed. Their output need not be an equilibrium.

They test each edge against its policy. `admits` is one further test on a player, which is absent
from the programs for welfare and is the payoff bound in those of sections 5 and 6. An entry of
minus infinity is left out of a table, and each entry keeps the strategies that achieve it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from proofs.games import DUMMY, Profile, action_payoffs
from proofs.programs.grids import Grid

Admits = Callable[[str, Fraction, Fraction], bool]  # player, its payoff, its best reply's payoff


class Entry(NamedTuple):
    welfare: Fraction
    profile: Profile


Table = dict[tuple[Any, ...], Entry]


def anything(player: str, earned: Fraction, best: Fraction) -> bool:
    return True


def between(low: Fraction, high: Fraction | None = None) -> Admits:
    """The same bounds for every player. An entry that survives is a z of 1 in Theorem 5."""
    return lambda player, earned, best: low <= earned and (high is None or earned <= high)


def path_program(grid: Grid, admits: Admits = anything) -> Entry | None:
    """The proof of Theorem 3. `table[x, y]` is its m for two neighbours who play x and y."""
    path, sets = list(grid.children), grid.strategies
    table: Table = {(None, y): Entry(Fraction(0), {}) for y in sets[path[0]]}
    for before, player, after in zip(["", *path], path, path[1:], strict=False):
        previous, table = table, {}
        for z in sets[after]:
            replies = {y for y in sets[player] if grid.in_policy(player, z, y)}
            paid = {
                x: action_payoffs(grid.game, player, {before: x, after: z})
                for x in sets.get(before, [None])
            }
            for (x, y), (welfare, profile) in previous.items():
                if y in replies:
                    zero, one = paid[x]
                    earned = zero + (one - zero) * y
                    if admits(player, earned, max(zero, one)):
                        _offer(table, (y, z), Entry(welfare + earned, {**profile, player: y}))
    return _best(table)


def tree_program(
    grid: Grid, admits: Admits = anything, work: Counter[str] | None = None
) -> Entry | None:
    """The appendix. `tables[V][tau]` is its m, where tau is what V and its children play."""
    work = Counter() if work is None else work
    tables: dict[str, Table] = {}

    def subtrees(parent: str, w: Fraction, player: str, v: Fraction) -> Iterator[Entry]:
        children = grid.children[player]
        for below in product(*(grid.strategies[child] for child in children)):
            work["steps"] += 1
            if entry := tables[player].get((v, *below)):
                zero, one = action_payoffs(grid.game, player, {**entry.profile, parent: w})
                earned = zero + (one - zero) * v
                if admits(player, earned, max(zero, one)):
                    yield Entry(entry.welfare + earned, {**entry.profile, player: v})

    for player, children in grid.children.items():
        tables[player] = {}
        for v, *below in product(*(grid.strategies[name] for name in (player, *children))):
            work["entries"] += 1
            pairs = list(zip(children, below, strict=True))
            if all(grid.in_policy(child, v, u) for child, u in pairs):
                options = [list(subtrees(player, v, child, u)) for child, u in pairs]
                if all(options):
                    best = [max(found, key=lambda entry: entry.welfare) for found in options]
                    tables[player][v, *below] = Entry(
                        sum((entry.welfare for entry in best), Fraction(0)),
                        {name: x for entry in best for name, x in entry.profile.items()},
                    )
    return _best(tables[DUMMY])


def _offer(table: Table, key: tuple[Any, ...], entry: Entry) -> None:
    if key not in table or entry.welfare > table[key].welfare:
        table[key] = entry


def _best(table: Table) -> Entry | None:
    return max(table.values(), key=lambda entry: entry.welfare, default=None)
