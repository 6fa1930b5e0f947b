"""Best response policies, with and without payoff bounds, and the set of all equilibria."""

from exactgames.policy.best_responses import policies
from exactgames.policy.equilibrium_set import equilibria

__all__ = ["equilibria", "policies"]
