"""Vibration readings and condition surveys, through the pages."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from calculator.projects.log_models import ConditionSurvey
from calculator.projects.monitoring.condition_list import buildings_of
from tests.builders import hours
from tests.meter_uploads import add_file, add_survey, add_vibration, upload
from tests.shaking import shaking, source
from tests.tabs import text_of
from tests.teams import pdf_text

INSTANTEL = b"""Date,Time,Tran,Tran,Vert,Vert,Long,Long
,,PPV,Freq,PPV,Freq,PPV,Freq
,,mm/s,Hz,mm/s,Hz,mm/s,Hz
2026-03-16,10:00:00,0.2,20,0.9,30,0.1,12
2026-03-16,23:00:00,0.2,20,0.5,30,0.1,12
"""


def test_a_typed_reading_is_judged_at_its_frequency(team):
    for _ in range(2):
        page = add_vibration(team, vertical_ppv="11", vertical_hz="30", transverse_ppv="2")
    reading = team.project.readings.get()
    assert (reading.ppv_mm_s, reading.verdict_status) == (11, "over")
    # A dwelling, halfway from 5 mm/s at 10 Hz to 15 at 50 Hz.
    assert ["DIN 4150-3: foundation, short-term", 11, 10, True] in reading.details["lines"]
    curve = dict(dict(reading.details["curves"])["DIN 4150-3: foundation, short-term"])
    assert [curve[hz] for hz in (1, 10, 50, 100)] == [5, 5, 15, 20]
    assert "secondary copy" in text_of(page)
    assert "no frequency is not drawn" in text_of(page)
    assert reading.actions.count() == 1


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "at least one component"),
        ({"vertical_hz": "30", "transverse_ppv": "1"}, "Give the velocity"),
        ({"vertical_ppv": "-1"}, "from 0 to 1000"),
        ({"vertical_ppv": "1", "where": ""}, "required"),
    ],
)
def test_an_unfinished_reading_is_refused(team, fields, message):
    assert message in text_of(add_vibration(team, **fields))
    assert not team.project.readings.exists()


def test_a_file_is_judged_by_its_worst_event_which_need_not_be_its_greatest(team):
    # A home's floor may have 1 mm/s by day, and 0.3 at night.
    page = add_file(team, upload(team, INSTANTEL), where="floor", kind="continuous", din_building="dwelling")
    reading = team.project.readings.get()
    assert (reading.kind, reading.ppv_mm_s, reading.verdict_status) == ("vibration", 0.5, "over")
    assert "Over a limit: 1" in text_of(page)


def test_the_monthly_report_gives_the_figure_that_is_over(team):
    # A floor that resonates doubles the foundation's 0.8 mm/s, and a home may have 1 mm/s by day.
    add_vibration(team, vertical_ppv="0.8", vertical_hz="30")
    report = pdf_text(team.council.get(f"{team.url}monthly.pdf?month=2026-03").content)
    assert "1.6 against 1 " in report
    assert "Category B" not in report


def test_condition_surveys_follow_the_predictions(team, monkeypatch):
    homes = [{"name": "1 Test Road"}, {"name": "9 Far Road"}]
    when = hours("08:00", "17:00", "2027-03-01", "2027-03-05")
    # 266 / 20^1.3 is 5.41 mm/s, over Category A's 5.
    team.submitted(data=shaking(source("vibratory_piling", [20, 200]), hours=when, receivers=homes))
    monkeypatch.setattr(timezone, "localdate", lambda: date(2027, 4, 1))

    def to_do():
        return {building.name: building.to_do for building in buildings_of(team.project).values()}

    assert to_do() == {"1 Test Road": "Survey before the work, which was due to start on 1 Mar 2027."}
    assert "in the future" in text_of(add_survey(team, "before", "1/5/2027"))
    add_survey(team, "before", "20/2/2027", report=SimpleUploadedFile("before.pdf", b"%PDF-1.4"))
    assert to_do() == {"1 Test Road": "Survey again after the work."}
    assert team.council.get(ConditionSurvey.objects.get().report.get_absolute_url()).getvalue() == b"%PDF-1.4"
    add_survey(team, "after", "3/3/2027")
    assert to_do() == {"1 Test Road": "Survey again: the work goes on until 5 Mar 2027."}
    add_survey(team, "after", "9/3/2027")
    assert to_do() == {"1 Test Road": ""}

    url = f"{team.url}monitoring/condition-surveys"
    team.manager.post(url, {"withdraw": ConditionSurvey.objects.last().pk, "reason": "Wrong house"})
    assert "Survey again" in to_do()["1 Test Road"]
    assert "already in the list" in text_of(team.manager.post(url, {"add": "", "name": "1 Test Rd", "why": "Asked"}))
    team.manager.post(url, {"add": "", "name": "The old hall", "why": "Historic"})
    assert to_do()["The old hall"] == "Survey before the work."
