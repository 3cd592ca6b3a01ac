"""WorksNoise: construction noise predictions that anyone can check."""

__version__ = "1.1.0"
