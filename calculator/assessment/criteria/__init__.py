"""Periods, their limits, and how a level is set against them."""
