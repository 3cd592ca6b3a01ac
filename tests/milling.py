"""A job that is within its limits as entered, and over them if its one doubt goes the wrong way."""

from tests.builders import document, hours

# 82 dB at 10 m is 78.98 at the façade. The guide's equation 7 makes that 67.46 over 300 m, and 74.41 over 50 m.
PLANER = {"ref": "C.5.7", "distance_m": 20, "movement": "slow", "site_length_m": 300}


def milling(*items):
    """By day in long works, when guide Table 1 allows 70 dB."""
    return document(*(items or [PLANER]), hours=hours(), options={"duration": "long"})
