"""The method for forests: a dynamic program over cells. docs/algorithm.md describes it.

Read `method` first, and then `nodes`, which says who owns what. A round's steps are `sweep` (with
`steps`, `boxes`, `entries`, `upper_lines` and `curves`), `tracing`, `probing` (with `blocks`) and
`refinement`. `proofs` writes the tables down. `survivors` and `assembly` find the exact optimum.
"""
