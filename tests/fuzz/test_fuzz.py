"""The fuzzer's first cases. `make fuzz` runs many more, under caps on time and memory."""

import random
from collections import Counter

import pytest

from equipment_library.stored import forget_catalogue
from tests.fuzz.targets import TARGETS, run
from tests.on_site import add_addresses
from tests.teams import Team


@pytest.fixture
def project(db):
    add_addresses(Team())
    yield
    forget_catalogue()


@pytest.mark.parametrize("name", TARGETS)
def test_each_damaged_file_gives_a_result_or_a_clear_message(project, name):
    target, sound_files = TARGETS[name]
    # Damage to a sample that is itself refused would try very little. A file of places suits only some readers.
    if name != "neighbours":
        for content in sound_files():
            target(content, random.Random(1))
    outcomes = Counter(run(name, seed) for seed in range(25))
    assert outcomes.keys() == {"read", "refused"}
