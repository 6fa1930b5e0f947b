"""The bridge to the checker, which gets plain data and shares nothing else with the package."""
