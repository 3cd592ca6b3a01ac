"""What typing and buttons do to a draft."""
