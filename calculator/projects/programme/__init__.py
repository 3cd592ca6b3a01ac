"""What each address gets from all of a project’s Schedules together."""
