"""From JSON to the records of `rules.model`. It follows "Syntax" in the specification."""
