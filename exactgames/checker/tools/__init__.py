"""Mathematics that several kinds of proof use."""
