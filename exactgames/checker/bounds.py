"""An upper bound on a weighted sum of payoffs, over all equilibria within given payoff limits.

The invariant: at such an equilibrium, each table has an entry for the cells that hold its parent
and its player. That entry, read bilinearly between its corners, is at least the weighted payoffs
less the offsets of the player and all below it, and so is its curve if it has one. Each table is
verified against its children's, so the invariant follows by induction from the leaves.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import prod

from .profiles import total
from .reading import Game, Rational
from .steps import Limit, Step
from .tables import Table, highest


def proved_bound(
    game: Game,
    tables: Mapping[str, Table],
    weights: Mapping[str, Rational],
    limits: Mapping[str, Sequence[Limit]],
) -> Rational | None:
    """Verify the tables, and return their bound, or None if they leave no equilibrium."""
    terms: list[Rational] = []
    empty = any(not table.rows for table in tables.values())  # then only liveness matters
    for name, player in game.items():
        weight = weights.get(name, 0)
        if name in tables:
            if not _contradictory(limits[name]):
                Step(player, tables[name], weight, limits[name]).verify(with_bounds=not empty)
            terms.append(tables[name].offset)
        elif weight:
            terms.append(max(weight * payoff for table in player.payoffs for payoff in table))
    if empty:
        return None
    roots = (table for table in tables.values() if table.parent is None)
    bound: Rational = total(terms + [Fraction(*highest(root.rows[0], 0)) for root in roots])
    return bound


def work(game: Game, table: Table) -> int:
    """Roughly how many steps verifying this table can take."""
    listed = [name for name in game[table.name].neighbors if name != table.parent]
    children = [table.children[name] for name in listed if name in table.children]
    corners: int = 4 ** (len(listed) - len(children)) * sum(
        prod(sum(1 + cell % 2 for cell in child.rows.get(own, ())) for child in children)
        for own in range(2 * len(table.cuts) - 1)
    )
    pairing = 1 << max(len(listed) - 7, 0)  # corners are mixed in pairs where a limit cuts a box
    family = table, *table.children.values()
    degree, bits = sum(each.degree for each in family), sum(each.bits for each in family)
    each_corner = 6 * pairing + degree**2 + (bits // 1000) ** 2
    return (corners + len(table.cuts)) * len(table.parent_cuts) * each_corner


def _contradictory(limits: Sequence[Limit]) -> bool:
    return any(
        low.level > high.level or (low.level == high.level and (low.strict or high.strict))
        for low, high in product(limits, repeat=2)
        if low.sign > high.sign
    )
