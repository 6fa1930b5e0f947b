"""One module a subcommand. Each has a click `command` that returns an `Exit`."""
