import pytest
from hypothesis.internal.conjecture import providers

from equipment_library.stored import forget_catalogue, load_library

# Hypothesis also draws the constants in whichever modules are loaded, so a seeded test would vary with what ran first.
providers._get_local_constants = providers.Constants


@pytest.fixture
def library(db):
    """A database with the published equipment in it."""
    load_library()
    yield
    forget_catalogue()
