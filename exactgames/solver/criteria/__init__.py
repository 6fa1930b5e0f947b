"""One module a criterion. Each drives a `Search` until its value and its bound are close."""

from collections.abc import Callable

from exactgames.solver.criteria import feasible, maximin, spread, welfare
from exactgames.solver.search import Search

CRITERIA: dict[str, Callable[[Search], object]] = {
    "welfare": welfare.solve,
    "maximin": maximin.solve,
    "spread": spread.solve,
    "any": feasible.solve,
}
