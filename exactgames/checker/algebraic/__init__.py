"""Strategies that are algebraic numbers: docs/certificate/irrational.md."""
