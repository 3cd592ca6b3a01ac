import pytest

from calculator.assessment.document.starters import STARTERS
from tests.builders import document, hours, outcome, unfinished


def rows(key):
    return [item.model_dump(exclude_defaults=True) for item in STARTERS[key].items]


def test_common_road_jobs_are_covered():
    assert {starter.name for starter in STARTERS.values()} >= {
        "Mill and pave",
        "Chip seal",
        "Kerb and channel",
        "Trenching",
        "Line marking",
        "Earthworks",
        "Bored piling",
        "Sheet piling",
        "Concrete pour",
        "Saw cutting and breaking",
        "Tree removal",
    }


@pytest.mark.parametrize("key", STARTERS)
def test_starter_lacks_only_its_distances(key):
    result = unfinished(document(*rows(key), hours=hours()))
    assert {problem.path[-1] for problem in result.problems} == {"distance_m"}
    assert result.exceeds is None


@pytest.mark.parametrize("key", STARTERS)
def test_starter_is_made_of_library_entries_that_suit_their_rows(key):
    found = outcome(*({**row, "distance_m": 50} for row in rows(key)))
    assert all(each.item.entry for each in found.items)
    assert found.warnings == []
