"""Schedules: drafting one, submitting it, and its review."""
