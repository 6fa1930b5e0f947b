"""The method for graphs with cycles: a search in each bag of a tree decomposition.

docs/algorithm.md describes it. Read `method` first. `parts` holds the bags'
searches, and a round's steps are `sweep`, `probing` and `refinement`. `proofs` writes the searches
down, `guesses` helps to a first equilibrium, and `survivors` finds the exact optimum.
"""
