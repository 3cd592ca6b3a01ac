"""Logs through the pages. Guide Table 1, for long works on a weekday: 45 dB at night, 70 by day, 65 from 18:00."""

import re
from datetime import datetime, timedelta

import pytest
from django.db import connection

from calculator.projects.log_models import MeterFile
from calculator.projects.monitoring import log_readings, log_uploads
from calculator.projects.schedules.working import hours_worked
from tests.meter_uploads import MONDAY, add_file, address_of, exclude, table, upload
from tests.on_site import accept, work
from tests.tabs import text_of
from tests.teams import pdf_text

SIREN = [40] * 5 + [70] + [40] * 24


def test_a_log_is_corrected_judged_and_kept_as_it_came(team):
    content = table([50] * 30)
    preview = upload(team, content)
    assert "From Monday 16 March 2026, 22:00 to Monday 16 March 2026, 22:30" in text_of(preview)
    assert not team.project.readings.exists()
    for _ in range(2):
        add_file(team, preview, free_field="1", measured_m="10", facade_m="20")
    reading = team.project.readings.get()
    # 50 - 20 log(20 / 10) + 3
    assert (reading.laeq_db, reading.limit_db) == (pytest.approx(46.98, abs=0.01), 45)
    assert reading.verdict_status == "over"
    assert reading.actions.filter(closed_at=None).count() == 1
    assert team.council.get(reading.attachments.get().get_absolute_url()).getvalue() == content
    assert "already in the register" in text_of(upload(team, content))


def test_a_quiet_night_that_is_over_outranks_a_loud_evening_that_is_not(team):
    add_file(team, upload(team, table([64] * 15 + [50] * 15, MONDAY + timedelta(hours=19, minutes=45))))
    reading = team.project.readings.get()
    assert (reading.laeq_db, reading.limit_db, reading.verdict_status) == (pytest.approx(50), 45, "over")
    # The limit at 19:45, when the log starts, is 65 dB. So the level must never stand beside that time.
    complaint = {"kind": "complaint", "day": "16/3/2026", "time": "20:05", "place": "1 Test Road", "description": "Hum"}
    for text in (
        text_of(team.council.get(f"{team.url}monitoring")),
        text_of(team.council.get(reading.get_absolute_url())),
        text_of(team.manager.post(f"{team.url}complaints/new", complaint, follow=True)),
        pdf_text(team.council.get(f"{team.url}monthly.pdf?month=2026-03").content),
    ):
        assert re.search(r"2026,? 20:00", text)
        assert "50.0 dB" in text
        assert not re.search(r"16 Mar\w* 2026,? 19:45", text)


def test_an_exclusion_and_its_undoing_stay_on_view(team):
    page = add_file(team, upload(team, table(SIREN)))
    url = page.request["PATH_INFO"]
    # 10 log((14 x 10^4 + 10^7) / 15)
    assert team.project.readings.get().laeq_db == pytest.approx(58.30, abs=0.01)
    assert "required" in text_of(exclude(team, page, "22:05", "22:06", reason=""))
    assert "must be after" in text_of(exclude(team, page, "22:06", "22:05"))
    assert "holds nothing" in text_of(exclude(team, page, "10:05", "10:06"))
    for _ in range(2):
        exclude(team, page, "22:05", "22:06", "A <b>siren")
    reading = team.project.readings.get()
    assert (reading.laeq_db, reading.verdict_status) == (pytest.approx(40), "within")
    assert reading.flags == ["1 stretch excluded: A <b>siren."]
    assert b"A &lt;b&gt;siren" in team.council.get(url).content

    assert "Put back by Test manager" in text_of(team.manager.post(url, {"undo": "0"}, follow=True))
    reading.refresh_from_db()
    assert (reading.verdict_status, reading.flags, reading.changes.count()) == ("over", [], 2)
    assert reading.actions.filter(closed_at=None).exists()


def test_a_log_that_is_all_excluded_does_not_pass(team):
    exclude(team, add_file(team, upload(team, table(SIREN))), "22:00", "23:00")
    assert team.project.readings.get().verdict_status == "not_judged"


def test_one_exclusion_does_not_overwrite_another(team):
    page = add_file(team, upload(team, table(SIREN)))
    stale = MeterFile.objects.get()
    exclude(team, page, "22:05", "22:06")
    assert not log_readings.change_exclusions(team.member(team.manager), stale, [], "Nothing")
    assert len(MeterFile.objects.get().exclusions) == 1


def test_gaps_and_drift_are_flagged(team):
    preview = upload(team, table([40] * 10 + [None] * 20 + [40] * 10))
    page = add_file(team, preview, check_before_db="94", check_after_db="92.5")
    assert "16 Mar 2026, 22:10 to 22:30" in text_of(page)
    flags = " ".join(team.project.readings.get().flags)
    assert "1 gap" in flags
    assert "calibrator" in flags.lower()


def test_a_long_log_opens_on_its_worst_day(team):
    levels_db = [40] * 3 * 1440
    levels_db[1440 + 60] = 70
    page = add_file(team, upload(team, table(levels_db, MONDAY)))
    assert "Tuesday 17 March 2026" in text_of(page)
    assert "Wednesday 18 March 2026" in text_of(team.council.get(page.request["PATH_INFO"], {"day": "2026-03-18"}))


def test_an_unclear_date_order_is_asked(team):
    preview = upload(team, table(SIREN, datetime(2026, 3, 4, 22), "%d/%m/%Y %H:%M"))
    url = preview.request["PATH_INFO"]
    add_file(team, preview)
    assert not team.project.readings.exists()
    assert "Answer each question" in text_of(team.contractor.post(url, {"answer": ""}))
    (question,) = MeterFile.objects.get().recognised["questions"]
    starts = set()
    for value, _ in question["options"]:
        team.contractor.post(url, {"answer": "", f"answer-{question['key']}": value})
        starts.add(MeterFile.objects.get().recognised["first"][:10])
        team.contractor.post(url, {"ask_again": ""})
    assert starts == {"2026-03-04", "2026-04-03"}


def test_what_is_refused_or_abandoned_is_not_kept(team, monkeypatch):
    assert "Nothing has been added" in text_of(upload(team, b"Dear neighbour,\nwe are sorry."))
    monkeypatch.setattr(log_uploads, "MAX_LOG_BYTES", 1 << 20)
    assert "over the limit of 1 MB" in text_of(upload(team, b"0" * ((1 << 20) + 1)))
    assert not team.project.attachments.exists()
    for name in ("first.csv", "second.csv"):
        upload(team, table(SIREN), name)
    assert team.project.attachments.get().name == "second.csv"


def test_nothing_is_parsed_or_combined_inside_a_transaction(team, monkeypatch):
    depths = []

    def watched(function):
        def call(*arguments):
            depths.append(len(connection.atomic_blocks))
            return function(*arguments)

        return call

    monkeypatch.setattr(log_uploads, "read_log", watched(log_uploads.read_log))
    monkeypatch.setattr(log_readings, "summary", watched(log_readings.summary))
    exclude(team, add_file(team, upload(team, table(SIREN))), "22:05", "22:06")
    assert set(depths) == {len(connection.atomic_blocks)}


def test_hours_worked_include_the_shift_from_the_night_before(team):
    accept(team, team.submitted(data=work()))
    assert hours_worked(team.project, datetime(2027, 3, 2).date()) == [
        (datetime(2027, 3, 1, 21), datetime(2027, 3, 2, 5)),
        (datetime(2027, 3, 2, 21), datetime(2027, 3, 3, 5)),
    ]


def test_an_overload_and_the_repeated_hour_are_drawn(team):
    # New Zealand's clocks went back from 03:00 to 02:00 on 5 April 2026.
    lines = ["Start time,LAeq,Overload"]
    for hour, level_db in ((1, 40), (2, 42), (2, 52), (3, 40)):
        for minute in range(60):
            lines.append(f"2026-04-05 {hour:02}:{minute:02}:00,{level_db},{int((hour, minute) == (3, 20))}")
    page = add_file(team, upload(team, "\n".join(lines).encode()))
    for words in ("Meter overloaded", "Repeated hour", "02:15 again"):
        assert words in text_of(page)
    # The second pass is not averaged with the first.
    assert team.project.readings.get().laeq_db == pytest.approx(52)


def test_an_exclusions_reason_does_not_name_a_complainant(team):
    page = add_file(team, upload(team, table(SIREN)))
    team.project.register.create(number=1, day=MONDAY.date(), address_id=address_of(team), name="Test Complainant")
    exclude(team, page, "22:05", "22:06", "Complainant spoke")
    assert team.project.readings.get().flags == ["1 stretch excluded: [withheld] spoke."]
