"""The claims of Elkind, Goldberg and Goldberg, "Computing Good Nash Equilibria in Graphical Games".

Each file of `claims` states one claim and computes a verdict. `python -m proofs` prints them all.
"""
