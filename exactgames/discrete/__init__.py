"""Methods that only ever look at pure profiles, so that a strategy need not be one number."""
