"""The search for a counterexample to a conjecture about games."""

from exactgames.research.hunt.api import hunt
from exactgames.research.hunt.result import HuntResult

__all__ = ["HuntResult", "hunt"]
