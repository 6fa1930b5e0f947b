"""The step of a table whose player has many neighbours: docs/certificate/hubs.md."""
