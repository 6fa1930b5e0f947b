"""`solve`. docs/algorithm.md explains it, and `exactgames/contract.py` is the place to start."""
