"""Payoffs: `interface` says what the package may ask of one, and each other module is a form."""
