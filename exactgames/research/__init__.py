"""Game families, the constructions of the paper, and the counterexample search."""
