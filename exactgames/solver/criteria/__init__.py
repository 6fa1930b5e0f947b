"""Each criterion drives a `Search` until its value and its bound are close."""

from collections.abc import Callable

from exactgames.solver.criteria import bisection, welfare, windows
from exactgames.solver.search import Search

CRITERIA: dict[str, Callable[[Search], object]] = {
    "welfare": welfare.solve,
    "maximin": bisection.maximin,
    "spread": bisection.spread,
    "any": windows.any_equilibrium,
}
