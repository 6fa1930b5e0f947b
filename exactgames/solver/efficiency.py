"""`efficiency`: the four solves that say how good a game's equilibria are."""

from __future__ import annotations

from collections.abc import Callable, Collection

from exactgames.games.game import Game
from exactgames.games.questions import DEFAULT_EPS, ask, valid_among
from exactgames.numbers.rational import Rational, to_seconds
from exactgames.solver.comparison import WELFARES, Efficiency, compared
from exactgames.solver.result import Interrupted, Result
from exactgames.solver.solve import Exactness, answer_question
from exactgames.solver.supervision import Watcher
from exactgames.support.budget import Deadline

# The quicker go first, and hand on the time that they do not need.
_IN_TURN = ("social_optimum", "best", "correlated", "worst")


def efficiency(
    game: Game,
    *,
    among: str = "nash",
    eps: Rational = DEFAULT_EPS,
    time_limit: Rational | None = None,
) -> Efficiency:
    """The social optimum, the best correlated, the best and the worst welfare, and their ratios.

    With `among="pure"`, the best and the worst are those of the pure equilibria. At the time limit
    it returns what it has. Ctrl-C raises `Interrupted`, whose `result` is the same.

    >>> import networkx as nx
    >>> from exactgames.models import best_shot
    >>> print(efficiency(best_shot(nx.star_graph(3)), among="pure").price_of_anarchy)
    11/9
    """
    return measure_efficiency(game, among, eps, Deadline(to_seconds(time_limit)))


def measure_efficiency(
    game: Game,
    among: str,
    eps: Rational,
    deadline: Deadline,
    names: Collection[str] = WELFARES,
    watching: Callable[[str], Watcher] = lambda name: Watcher(),
    exactness: Exactness = Exactness.IF_CHEAP,
) -> Efficiency:
    """Only the welfares in `names` are solved for. `watching` hears each name as its turn comes."""
    kind = valid_among(among)
    questions = {
        "social_optimum": ask(game, eps=eps, among="profiles"),
        "correlated": ask(game, eps=eps, among="correlated"),
        "best": ask(game, eps=eps, among=among),
        "worst": ask(game, eps=eps, among=among, worst=True),
    }
    results: dict[str, Result] = {}
    waiting = [name for name in _IN_TURN if name in names]
    warned: set[str] = set()
    try:
        while waiting and ((left := deadline.remaining()) != 0 or not results):
            watcher = watching(waiting[0])
            watcher.warned = warned
            share = Deadline(None if left is None else left / min(len(waiting), 2))
            results[waiting[0]] = answer_question(
                game, questions[waiting[0]], share, watcher, exactness
            )
            del waiting[0]
    except KeyboardInterrupt as interrupt:
        if isinstance(interrupt, Interrupted):
            results[waiting[0]] = interrupt.result
        raise Interrupted(compared(game, kind, results)) from None
    return compared(game, kind, results)
