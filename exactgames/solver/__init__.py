"""`solve`. docs/algorithm.md explains it, and `contract` is the place to start reading."""
