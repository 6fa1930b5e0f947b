"""Showing games and results: as text, as HTML in a notebook, and as pictures."""
