"""Strategies that are given as intervals: docs/certificate/irrational.md."""
