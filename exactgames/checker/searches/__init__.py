"""Searches, for any graph: docs/certificate/searches.md."""
