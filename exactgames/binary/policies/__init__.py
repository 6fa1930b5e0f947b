"""Best response policies on forests, with and without payoff bounds."""
