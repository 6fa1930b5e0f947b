"""Games, their graphs and payoffs, profiles, and the questions that can be asked."""
