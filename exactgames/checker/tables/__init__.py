"""Tables, for forests: docs/certificate/tables.md."""
