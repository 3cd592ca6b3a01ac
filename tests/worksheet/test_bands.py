"""Limits with their own hours, on the page. The standard's figures are the NZTA guide's Table 1."""

import pytest

from calculator.assessment import parse_document
from calculator.assessment.document.model import ProjectLimits
from calculator.assessment.document.size_limits import MAX_BANDS
from calculator.assessment.methods import USUAL_METHOD
from calculator.worksheet.draft.from_document import draft_of, limit_texts, replace_all
from calculator.worksheet.draft.model import BANDS, Draft, band_key
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.overrides import Overrides
from calculator.worksheet.page.limit_week import limit_week
from equipment_library.catalogue import packaged_catalogue
from tests.builders import document, hours, machine
from tests.tabs import Tab

pytestmark = pytest.mark.usefixtures("library")
WORKING_DAYS = ["mon", "tue", "wed", "thu", "fri"]
LATE = {"name": "City", "days": WORKING_DAYS, "start": "06:30", "end": "22:30", "laeq_db": 75, "lafmax_db": 90}
QUIET = {"start": "21:00", "end": "22:00", "uses": ["residential"], "laeq_db": 60}


def evening_job(*bands):
    """70 dB from 21:00 to 22:00 on a Monday, when the standard allows 45."""
    limits = {"reason": "Consent", "bands": list(bands)}
    return document(machine(70), hours=hours("21:00", "22:00"), limits=limits)


def band_ids(tab):
    return Draft(tab.stored.draft).ids(BANDS)


def read(draft):
    return Reading(draft, packaged_catalogue()).document


def test_a_band_typed_on_the_page_sets_the_limit(client):
    tab = Tab.holding(client, evening_job())
    assert "Over the limits by up to 25 dB" in tab.text
    assert "The week at" not in tab.text
    [band_id] = band_ids(tab.act("add_band"))
    assert "No verdict yet" in tab.type(band_key(band_id, "laeq_db"), "75").text
    assert "Enter when these hours start" in tab.text
    tab.fill({band_key(band_id, "start"): "6:30 am", band_key(band_id, "end"): "10:30 pm"})
    assert "Within the limits." in tab.text
    assert "06:30–22:30 75 dB LAeq (project)" in tab.text


@pytest.mark.parametrize(
    ("name", "text"), [("laeq_db", "loud"), ("laeq_db", "750"), ("end", "25:99"), ("days", "none")]
)
def test_a_fault_is_kept_and_shown_by_its_input_and_gives_no_verdict(client, name, text):
    key = band_key("p1", name)
    tab = Tab.holding(client, evening_job(LATE)).type(key, text)
    assert f'data-for="{key}"' in tab.html
    assert "No verdict yet" in tab.text
    assert tab.stored.draft[key] == text


def test_moving_and_removing_are_undone(client):
    tab = Tab.holding(client, evening_job(LATE, QUIET))
    assert "Within the limits." in tab.text
    assert "Over the limits by up to 10 dB" in tab.act("band_up:p2").text
    assert band_ids(tab.act("undo")) == ["p1", "p2"]
    assert band_ids(tab.act("redo")) == ["p2", "p1"]
    assert "already first" in tab.act("band_up:p2").text
    assert "Within the limits." in tab.act("remove_band:p2").text
    assert "have been removed" in tab.act("remove_band:p2").text
    assert "Over the limits by up to 10 dB" in tab.act("undo").text


def test_one_band_too_many_is_refused(client):
    tab = Tab.holding(client, evening_job(*[LATE] * MAX_BANDS)).act("add_band")
    assert f"at most {MAX_BANDS}" in tab.text


def test_an_import_replaces_the_bands():
    draft = draft_of(parse_document(evening_job(QUIET, QUIET, LATE)))
    imported = parse_document(evening_job(LATE, QUIET))
    replace_all(draft, imported)
    assert read(draft).limits == imported.limits


@pytest.mark.parametrize("bands", [[], [QUIET]])
def test_a_projects_bands_replace_the_sheets(bands):
    draft = draft_of(parse_document(evening_job(LATE, LATE)))
    limits = ProjectLimits.model_validate({"reason": "Designation", "bands": bands})
    Overrides(name="Schedule 1", settings=limit_texts(limits)).impose(draft)
    assert read(draft).limits == limits


def test_a_method_with_no_maximum_keeps_a_bands_lafmax_aside(client):
    tab = Tab.holding(client, evening_job(LATE)).type("doc.method", "bs5228")
    assert "Kept, but not used by this method: LAFmax limits." in tab.text
    assert tab.type("doc.method", "nzs6803").value(band_key("p1", "lafmax_db")) == "90"


def test_the_week_groups_like_days():
    job = parse_document(evening_job(LATE))
    days = limit_week(USUAL_METHOD.week(job, job.receivers[0]))
    assert [day.name for day in days] == ["Mon to Fri", "Sat", "Sun, holidays"]
    assert [(span.times, span.limits) for span in days[0].spans] == [
        ("00:00–06:30", "45 dB LAeq, 75 dB LAFmax"),
        ("06:30–22:30", "75 dB LAeq, 90 dB LAFmax"),
        ("22:30–00:00", "45 dB LAeq, 75 dB LAFmax"),
    ]
