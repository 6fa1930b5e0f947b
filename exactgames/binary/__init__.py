"""Mixed equilibria of games with two actions, where a strategy is one number in [0, 1]."""
