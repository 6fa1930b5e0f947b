"""Good Nash equilibria of two-action graphical games on trees, exact and certified."""

from exactgames.errors import BudgetError, ExactGamesError, InputError
from exactgames.formats import read, write
from exactgames.game import Game
from exactgames.research.families import generate

__version__ = "0.1.0"

__all__ = ["BudgetError", "ExactGamesError", "Game", "InputError", "generate", "read", "write"]
