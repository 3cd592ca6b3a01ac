"""What `assess` returns: levels, their working and their verdicts."""
