"""What each neighbour gets from several jobs together, night by night."""
