"""A *hub* has too many children for their cells to be tried in every combination.

    bundles      many boxes at once, and the splitting of them
    relaxation   the bound on a bundle, or the proof that it is dead, by a small linear program
    rounding     from that program's mixture to a place in one box
    search       the best box, by splitting the most promising bundle
    lines        a table's entries, from such searches
    conditions   a hub's best response, for the probe

docs/algorithm.md explains the idea under "Hubs".
"""
