"""Algorithms and constructions that the claims are about. None of them is for users."""
