"""Results that version 1.0.0 gave, each for a document that one later correction moves."""

import json
from pathlib import Path

import pytest

from calculator.projects.models import Revision
from calculator.projects.schedules.corrections import Correction
from calculator.projects.schedules.recalculation import Recalculation
from tests.builders import assessed
from tests.tabs import text_of

FROZEN = json.loads(Path(__file__).with_name("first_release_results.json").read_text(encoding="utf-8"))


def recalculated(name, **changes):
    return Recalculation({**FROZEN[name]["result"], **changes}, assessed(FROZEN[name]["document"]))


def frozen_by_the_first_release(team, name):
    """A Schedule whose revision holds that release's result, in that release's format."""
    schedule = team.submitted()
    content = {**schedule.revisions.get().content, **FROZEN[name], "format": 1, "software": "WorksNoise 1.0.0"}
    content["verdict"] = {"kind": "callout", "text": "Within the limits at every neighbour.", "tone": "within"}
    del content["beside_verdict"], content["proposed_terms"]
    schedule.revisions.all().delete()
    Revision.objects.create(schedule=schedule, number=1, text=json.dumps(content))
    return schedule


@pytest.mark.parametrize("correction", Correction, ids=lambda correction: correction.name)
def test_each_correction_is_named_alone_and_explains_all_that_moved(correction):
    recalculation = recalculated(correction.name)
    assert recalculation.corrections == [correction]
    assert not recalculation.unexplained


def test_none_is_named_where_nothing_moved():
    recalculation = recalculated("unchanged")
    assert recalculation.compared
    assert not recalculation.differing
    assert not recalculation.corrections


def test_no_correction_excuses_a_figure_that_a_later_release_froze():
    recalculation = recalculated("FTA_SCREENING", software="WorksNoise 1.1.0")
    assert not recalculation.corrections
    assert recalculation.unexplained == recalculation.differing != []


def test_the_page_keeps_the_frozen_verdict_and_gives_the_new_one_with_its_cause(team):
    """76 dB at 10 m is 79 dB at the façade while it runs, against an LAFmax limit of 75."""
    schedule = frozen_by_the_first_release(team, "LAFMAX_BOUND")
    page = text_of(team.council.get(schedule.get_absolute_url()))
    assert "Within the limits at every neighbour. Recalculated by WorksNoise" in page
    assert "Over the limits by up to 4 dB" in page
    assert "Moved by: LAFmax bound" in page
    assert schedule.revisions.get().intact


def test_an_old_revision_with_a_doubt_shows_the_question(library, team):
    page = text_of(team.council.get(frozen_by_the_first_release(team, "DOUBTS").get_absolute_url()))
    assert "Check before relying on it" in page
    assert "Does Planer cover all 300 m" in page
