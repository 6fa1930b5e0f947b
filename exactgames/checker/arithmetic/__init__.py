"""Exact arithmetic: polynomials, for curves, and algebraic numbers, for irrational strategies."""
