"""Errors, limits, deadlines and wording: what all other parts use, and which knows no game."""
