"""The exact optimum. docs/exact.md explains the method."""
