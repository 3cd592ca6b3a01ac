"""A project's whole record, as one zip of files that open without WorksNoise."""
