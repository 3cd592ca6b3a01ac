"""Machines that the project has measured for itself."""
