"""What every certificate needs: the game, the question, a profile, the cases and the claim."""
