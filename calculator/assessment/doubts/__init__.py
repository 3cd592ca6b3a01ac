"""Inputs that a method accepts, but that often do not describe the real job."""
