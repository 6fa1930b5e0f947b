"""The method for graphs with cycles: a search in each bag of a tree decomposition.

docs/algorithm.md describes it. Read `method` first. `planning` chooses the bags, and `parts` holds
their searches. A round's steps are `sweep`, `probing` and `refinement`. `proofs` writes the
searches down, `guesses` helps to a first equilibrium, and `survivors` finds the exact optimum.
"""
