"""The set of all equilibria, its count, and the equilibrium near a rounded profile."""
