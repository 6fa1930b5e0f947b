"""Good Nash equilibria of two-action graphical games on trees, exact and certified.

This module is the whole public API. Each name is imported when it is first used, so that the
command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

_HOMES = {
    "Algebraic": "numbers.algebraic",
    "BudgetError": "errors",
    "ExactGamesError": "errors",
    "Game": "game",
    "HuntResult": "research.hunt",
    "InputError": "errors",
    "Interrupted": "solver.result",
    "Result": "solver.result",
    "Verdict": "verification",
    "check": "verification",
    "equilibria": "policy",
    "gap": "solver.gap",
    "generate": "research.families",
    "hunt": "research.hunt",
    "optimum": "solver.solve",
    "plot": "display.plots",
    "policies": "policy",
    "read": "formats",
    "solve": "solver.solve",
    "write": "formats",
}
__all__ = sorted(_HOMES)

if TYPE_CHECKING:
    from exactgames.display.plots import plot as plot
    from exactgames.errors import BudgetError as BudgetError
    from exactgames.errors import ExactGamesError as ExactGamesError
    from exactgames.errors import InputError as InputError
    from exactgames.formats import read as read
    from exactgames.formats import write as write
    from exactgames.game import Game as Game
    from exactgames.numbers.algebraic import Algebraic as Algebraic
    from exactgames.policy import equilibria as equilibria
    from exactgames.policy import policies as policies
    from exactgames.research.families import generate as generate
    from exactgames.research.hunt import HuntResult as HuntResult
    from exactgames.research.hunt import hunt as hunt
    from exactgames.solver.gap import gap as gap
    from exactgames.solver.result import Interrupted as Interrupted
    from exactgames.solver.result import Result as Result
    from exactgames.solver.solve import optimum as optimum
    from exactgames.solver.solve import solve as solve
    from exactgames.verification import Verdict as Verdict
    from exactgames.verification import check as check
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
