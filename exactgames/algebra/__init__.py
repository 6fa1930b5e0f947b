"""Exact mathematics that knows no game: multilinear functions, intervals and polynomials."""
