"""The method for forests: a dynamic program over cells. docs/algorithm.md describes it.

Read `method` first, and then `nodes`, which says who owns what. A round has these steps:

    sweep        which players' tables to renew. `steps` renews one, unless `repeats` knows it:
                 from `boxes` to `lines` (with `upper_lines`, `curves` or `hubs`) to `tables`
    tracing      where the bound is reached
    probing      an equilibrium there, by `blocks`
    refinement   where to cut

`entries` has the tables' numbers, and `proofs` writes them down. `survivors` and `assembly` find
the exact optimum. `relaxation` brings the method to games with few cycles.
"""
