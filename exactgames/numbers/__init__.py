"""Exact numbers: parsing, printing and arithmetic."""
