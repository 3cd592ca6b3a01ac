"""Neighbours and their positions, from a file."""
