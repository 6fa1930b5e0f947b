"""Orders of elimination, for pure profiles: docs/certificate/eliminations.md."""
