"""The solver. docs/algorithm.md explains it, and `engine` is its heart."""
