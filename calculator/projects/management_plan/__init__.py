"""The Construction Noise and Vibration Management Plan, written from the project."""
