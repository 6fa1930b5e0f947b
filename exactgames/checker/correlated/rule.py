"""A bound on all correlated equilibria, or on all profiles: an average is at most its highest term.

Advised to play a, a player loses P[a] - P[1 - a] by disobeying. At a correlated equilibrium that
averages at least 0, counted where a is advised. So does the margin of each limit. Multiples of
these may therefore be added to the weighted payoffs, which makes a new game on the same graph.
"""

from fractions import Fraction
from math import lcm
from typing import Any

from ..core.cases import Task
from ..core.errors import Malformed, Rejected, quote
from ..core.games import Game, Player, name_in
from ..core.payoffs import at_best, combined
from ..core.profiles import total
from ..core.syntax import Rational, items, rational
from ..core.work import dearer_by, take_steps
from ..eliminations.ledgers import Ledger
from ..eliminations.rule import Ledgers, eliminated
from ..tools.multipliers import multiplied


def read_multipliers(game: Game, case: Any) -> dict[str, list[Rational]]:
    """For each player: those of obeying the advice 0 and 1, and of a lower and an upper limit."""
    if "apart" in case or case.get("tables", []) != [] or case.get("searches", []) != []:
        raise Rejected("tables, searches and `apart` prove nothing beyond Nash equilibria")
    if not isinstance(data := case.get("multipliers", {}), dict):
        raise Malformed("multipliers must be an object from names to lists")
    lists = {name_in(game, n, "multipliers"): items(x, "multipliers", 4) for n, x in data.items()}
    return {name: [rational(x, "multipliers") for x in four] for name, four in lists.items()}


def correlated_total(game: Game, case: Any, task: Task) -> Rational | None:
    multipliers, weights = read_multipliers(game, case), task.weights if task.is_for_welfare else {}
    unit = lcm(*[x.denominator for four in multipliers.values() for x in four])
    changed, constants, is_strict = {}, [], False
    with dearer_by(1 + unit.bit_length() // 100_000):
        for name, (neighbors, (zero, one)) in game.items():
            take_steps(10 + len(neighbors) * (unit.bit_length() // 1000))
            of_zero, of_one, *of_limits = (int(x * unit) for x in multipliers.get(name, (0,) * 4))
            if min(of_zero, of_one) < 0:
                raise Rejected(f"a multiplier of {quote(name)} is below 0")
            margins = multiplied(name, "mixed", task.limits[name], [0, *of_limits])
            own = unit * weights.get(name, 0) + margins.of_payoff
            first = combined(own + of_zero, zero, -of_zero, one)
            changed[name] = Player(neighbors, (first, combined(own + of_one, one, -of_one, zero)))
            constants.append(margins.constant)
            is_strict = is_strict or margins.is_strict
        if "order" in case:
            best = eliminated(
                changed, case["order"], Ledgers(lambda n: Ledger(changed[n], 1, None))
            )
        else:
            best = total([at_best(player.payoffs, 1) for player in changed.values()])
    most = Fraction(best + total(constants), unit)
    # Without weights the conditions are all there is, and they cannot average below 0.
    return None if not weights and (most < 0 or (is_strict and most == 0)) else most
