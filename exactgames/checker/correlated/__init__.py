"""Correlated equilibria and the social optimum: docs/certificate/correlated.md."""
