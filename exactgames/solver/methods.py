"""Which method solves a game."""

from __future__ import annotations

from collections.abc import Callable

from exactgames.games.game import Game, forest_players, is_forest
from exactgames.solver.contract import Method
from exactgames.solver.forest.method import ForestMethod
from exactgames.solver.relay import Relay
from exactgames.support.budget import Deadline

_HOPELESS_ROUNDS = 20


def method_for(game: Game, among: str, deadline: Deadline, warn: Callable[[str], None]) -> Method:
    """`warn` hears of a long run, perhaps more than once."""
    if among != "nash":
        return _for_pure_profiles(game, among, deadline)
    if is_forest(game):
        return ForestMethod(forest_players(game), deadline)
    return _with_cycles(game, deadline, warn)


# The two below import what they need, so that a forest does not wait for it.


def _with_cycles(game: Game, deadline: Deadline, warn: Callable[[str], None]) -> Method:
    """The cheapest attempts go first: pure equilibria, then a forest, and then the searches."""
    from exactgames.solver.forest.loosening import Loosening, has_few_cycles
    from exactgames.solver.graph.method import GraphMethod
    from exactgames.solver.graph.planning import HOPELESS, plan_of
    from exactgames.solver.pure import PureMethod
    from exactgames.solver.wide import PureFirst

    bags, width, together, is_quick = plan_of(game)
    most_rounds = _HOPELESS_ROUNDS if together > HOPELESS else None

    def warn_if_wide() -> None:
        if together:
            warn(
                f"this game is wide (width {width}), so {together:,} players must be searched "
                "together, and that may not finish. A time limit or Ctrl-C gives the best so far"
            )

    def by_searches() -> Method:
        warn_if_wide()
        return GraphMethod(game, bags, deadline)

    def by_forest_first() -> Method:
        return Relay(Loosening(game, deadline), by_searches, most_rounds)

    if is_quick:
        return by_forest_first() if has_few_cycles(game) else by_searches()
    pure = PureMethod(game, deadline, is_bound=True)
    pure_first = PureFirst(game, deadline, pure if pure.is_quick else None)
    if has_few_cycles(game):
        return Relay(pure_first, by_forest_first)
    warn_if_wide()  # at once, since the searches are all that is left after the pure attempt
    return Relay(pure_first, by_searches, most_rounds)


def _for_pure_profiles(game: Game, among: str, deadline: Deadline) -> Method:
    from exactgames.solver.pure import PureMethod
    from exactgames.solver.wide import PureFirst

    pure = PureMethod(game, deadline, is_bound=among == "pure")
    if pure.is_quick:
        return pure
    return Relay(PureFirst(game, deadline, climbs=among == "profiles"), lambda: pure)
