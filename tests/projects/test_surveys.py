"""Surveys at 1 Test Road, where night paving is predicted at 60 dB against a limit of 45 dB (guide Table 1)."""

import io
import tracemalloc
from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from calculator.config import backup
from calculator.projects.monitoring_models import Action, Attachment, Certificate, Kit, Reading, ReadingChange
from tests.meter_uploads import add_survey, add_vibration
from tests.on_site import accept, add_addresses, stop_the_calendar, work
from tests.tabs import text_of
from tests.teams import pdf_text, png

HEIC = Path(__file__).parents[1] / "exchange" / "sideways.heic"
NIGHT = {"address": "1 test rd", "day": "2/3/2027", "time": "2am", "minutes": "15", "position": "facade"}


@pytest.fixture(autouse=True)
def _site(team, monkeypatch):
    stop_the_calendar(monkeypatch)
    add_addresses(team)


def survey(team, laeq_db, **fields):
    return team.contractor.post(f"{team.url}monitoring/survey", {**NIGHT, "laeq_db": laeq_db, **fields}, follow=True)


def manage(team, part, /, **fields):
    return team.manager.post(f"{team.url}monitoring/{part}", fields, follow=True)


@pytest.mark.parametrize(("when", "limit_db", "status"), [("2am", 45, "over"), ("10am", 70, "within")])
def test_a_reading_is_judged_by_its_own_hour(team, when, limit_db, status):
    survey(team, 58, time=when)
    reading = Reading.objects.get()
    assert (reading.limit_db, reading.verdict_status) == (limit_db, status)
    assert reading.actions.count() == (status == "over")


def test_each_correction_is_shown_before_anything_is_saved(team):
    fields = {**NIGHT, "laeq_db": 70, "residual_db": 60, "event_minutes": 1.5, "measured_m": 10, "facade_m": 100}
    page = text_of(team.contractor.post(f"{team.url}monitoring/survey/verdict", {**fields, "position": "free_field"}))
    # 10 log 0.9, 10 log 0.1, 20 log 0.1 and the façade.
    for words in ("70.0 dB", "− 0.46", "− 10.00", "− 20.00", "+ 3.00", "42.5 dB", "is not checked"):
        assert words in page
    assert not Reading.objects.exists()


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"address": "9 Other Road"}, "not among the project’s neighbours"),
        ({"lafmax_db": 40}, "not swapped"),
        ({"facade_m": 30}, "how far the meter was"),
        ({"day": "5/3/2027"}, "not in the future"),
        ({"photos": SimpleUploadedFile("a.jpg", b"<script>")}, "a.jpg: That is not an image"),
    ],
)
def test_a_fault_is_named_and_the_typing_stays(team, fields, words):
    page = text_of(survey(team, 58, notes="A dog barked", **fields))
    assert words in page
    assert "A dog barked" in page
    assert not Reading.objects.exists()


def test_sending_twice_makes_one_reading(team):
    for _ in range(2):
        survey(team, 58, photos=[png("red"), png("blue")])
    assert Reading.objects.get().attachments.count() == 2


def test_a_correction_keeps_its_history_and_closes_an_action_without_a_cause(team):
    survey(team, 54)
    manage(team, "readings/1/correct", **NIGHT, laeq_db=44, reason="Misread", seen=0)
    reading = Reading.objects.get()
    assert {"what": "Average, LAeq (dB)", "before": "54", "after": "44"} in reading.changes.get().lines
    assert reading.actions.get().closed_at
    late = manage(team, "readings/1/correct", **NIGHT, laeq_db=50, reason="Other", seen=0)
    assert "corrected while you were typing" in text_of(late)


def test_an_action_waits_for_the_manager_and_stays_closed(team):
    survey(team, 58)
    assert "Reading 1 at 1 Test Road" in text_of(team.manager.get("/projects/"))
    manage(team, "readings/1", do="close", outcome="Moved the generator.")
    manage(team, "readings/1/correct", **NIGHT, laeq_db=58, notes="Calm", reason="A note", seen=0)
    assert team.project.actions.get().outcome == "Moved the generator."
    assert "Reading 1" not in text_of(team.manager.get("/projects/"))


def test_a_reading_keeps_its_kit_as_it_was_that_day(team):
    manage(team, "kits", do="kit", meter="Test meter", serial="1")
    kit = team.project.kits.get()
    manage(team, "kits", do="settings", calibration_months=24, wind_limit_m_s=5, over_prediction_db=5)
    for day in ("1/3/2025", "3/3/2027"):
        manage(team, "kits", do="certificate", kit=kit.pk, part="meter", calibrated_on=day, file=png())
    survey(team, 40, kit=kit.pk, day="1/3/2027", check_before_db=94, check_after_db=95, wind_m_s=5)
    survey(team, 40, kit=kit.pk, check_before_db=94, check_after_db=92.8, wind_m_s=6)
    manage(team, "kits", retire=kit.pk)
    doubtful, sound = Reading.objects.all()
    assert (sound.flags, sound.tone, doubtful.tone) == ([], "within", "check")
    assert doubtful.flags == [
        "The meter’s calibration lapsed on 1 Mar 2027.",
        "The calibrator checks drifted by 1.2 dB.",
        "The wind was above the project’s limit of 5 m/s.",
    ]


def test_predicted_against_measured(team):
    for _ in range(2):
        accept(team, team.submitted(data=work()))
    survey(team, 69, schedule=1)
    survey(team, 61, schedule=2, time="3am")
    survey(team, 50, schedule=2, time="5am")
    first, second, after_work = Reading.objects.order_by("number")
    # Two jobs of 60 dB.
    assert (first.predicted_db, after_work.predicted_db) == (pytest.approx(63.01, abs=0.01), None)
    assert "6 dB above the prediction" in first.actions.get().what
    assert "prediction" not in second.actions.get().what
    means = team.council.get(f"{team.url}monitoring").context["means"]
    assert [round(mean.difference_db) for mean in means] == [2, -2, 6]


def test_a_close_up_becomes_measured_equipment_once(team):
    survey(team, 80, machine="Saw", measured_m=5, residual_db=70, position="free_field")
    for _ in range(2):
        manage(team, "readings/1", do="equipment")
    # 80 - 0.46 - 6.02
    assert team.project.measurements.get().entry.lp_10m == pytest.approx(73.5, abs=0.1)
    assert not team.project.actions.exists()


def imported(team, content):
    preview = manage(team, "import", file=SimpleUploadedFile("register", content))
    manage(team, "import", confirm=preview.context.get("file_code", ""))
    return text_of(preview)


def test_a_workbook_is_imported_once_and_so_is_its_export(team):
    book = openpyxl.Workbook()
    book.active.append(["Noise register"])
    book.active.append(["Date", "Time", "Street address", "LAeq(t) dB", "Job code"])
    book.active.append([date(2027, 3, 2), time(22, 30), "2 Test Rd", 52.5, "{=A1}"])
    file = io.BytesIO()
    book.save(file)
    for _ in range(2):
        imported(team, file.getvalue())
    exported = team.council.get(f"{team.url}monitoring.xlsx").content
    assert "nothing new" in imported(team, exported)
    before = Reading.objects.get()
    assert (before.start, before.laeq_db) == (datetime(2027, 3, 2, 22, 30), 52.5)
    assert before.details["typed"]["notes"] == "Job code: {=A1}"
    Reading.objects.all().delete()
    imported(team, exported)
    assert Reading.objects.get().details == before.details


def test_one_bad_row_stops_the_import(team):
    rows = "Date;Time;Address;LAeq\n2/3/2027;22:00;1 Test Road;52,5\n2/3/2027;23:00;1 Test Road;loud\n"
    page = imported(team, rows.encode())
    assert "Row 3, Average" in page
    assert "Row 2," not in page
    assert not Reading.objects.exists()


def test_an_attachment_is_never_served_as_a_page(team):
    for name in ("a.html", "a.svg"):
        file = Attachment.keep(team.member(team.manager), SimpleUploadedFile(name, b"<svg/>"))
        response = team.council.get(file.get_absolute_url())
        assert (response["Content-Type"], response.content) == ("application/octet-stream", b"<svg/>")
        assert response["Content-Disposition"].startswith("attachment")


@pytest.mark.django_db(transaction=True)
def test_a_backup_holds_it_all(team, tmp_path):
    manage(team, "kits", do="kit", meter="Test meter", serial="1")
    manage(team, "kits", do="certificate", kit=Kit.objects.get().pk, part="meter", calibrated_on="1/3/2026", file=png())
    survey(team, 58, photos=png("red"))
    manage(team, "readings/1/correct", **NIGHT, laeq_db=57, reason="Misread", seen=0)
    models = (Reading, ReadingChange, Action, Kit, Certificate, Attachment, Reading.attachments.through)
    before = [list(model.objects.values()) for model in models]
    backup.back_up(tmp_path / "backup")
    for model in models:
        model.objects.all().delete()
    backup.restore(tmp_path / "backup", overwrite=True)
    assert all(before)
    assert [list(model.objects.values()) for model in models] == before


def test_a_phones_heic_photo_is_kept_as_a_jpeg(team):
    survey(team, 58, photos=SimpleUploadedFile("IMG_1.HEIC", HEIC.read_bytes()))
    assert team.council.get(Attachment.objects.get().get_absolute_url()).content.startswith(b"\xff\xd8")


def test_the_council_reads_no_complainants_name_in_a_survey(team):
    address = team.project.addresses.get(name="1 Test Road")
    team.project.register.create(number=1, day=date(2027, 3, 2), address=address, name="Test Complainant")
    survey(team, 58, notes="Complainant came out. Ring 021 555 0100.")
    team.manager.post(
        Reading.objects.get().get_absolute_url(), {"do": "withdraw", "reason": "Complainant moved the meter"}
    )
    reading = Reading.objects.get()
    assert reading.withdrawn_reason == "[withheld] moved the meter"
    assert "Complainant came out" in text_of(team.manager.get(reading.get_absolute_url()))
    assert "[withheld] came out. Ring [withheld]." in text_of(team.council.get(reading.get_absolute_url()))
    book = openpyxl.load_workbook(
        io.BytesIO(team.council.get(reverse("monitoring_export", args=[team.project.id])).getvalue())
    )
    assert "[withheld] came out. Ring [withheld]." in list(book.worksheets[0].values)[-1]


def test_a_mistyped_certificate_is_removed_and_the_history_keeps_it(team):
    kit = team.project.kits.create(meter="Test meter", serial="1")
    certificate = kit.certificates.create(calibrated_on=date(2027, 1, 5))
    team.contractor.post(f"{team.url}monitoring/kits", {"remove": certificate.pk})
    assert kit.certificates.exists()
    manage(team, "kits", remove=certificate.pk)
    assert not kit.certificates.exists()
    assert team.project.events.first().comment == "Calibration of the meter on 5 Jan 2027"


def test_a_backup_of_many_files_holds_few_in_memory(transactional_db, team, tmp_path):
    for number in range(30):
        Attachment.objects.create(project=team.project, name=f"{number}.csv", content=bytes(1 << 20))
    tracemalloc.start()
    backup.back_up(tmp_path / "backup")
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 20 << 20


@pytest.mark.parametrize(
    ("typed", "shown", "status"),
    [(70.46, "70.46", "within"), (70.499, "70.49", "within"), (70.5, "70.5", "over"), (69.96, "70.0", "within")],
)
def test_a_level_is_never_shown_rounded_across_its_limit(team, typed, shown, status):
    survey(team, typed, time="10am")
    assert Reading.objects.get().verdict_status == status
    for path in ("monitoring", "monitoring/readings/1"):
        assert f" {shown} dB" in text_of(team.council.get(team.url + path))
    assert f"{shown} dB LAeq No LAFmax" in pdf_text(team.council.get(f"{team.url}monthly.pdf?month=2027-03").content)


def test_last_nights_time_is_not_taken_for_tonights(team, monkeypatch):
    after_midnight = timezone.make_aware(datetime(2027, 3, 4, 0, 5))
    monkeypatch.setattr(timezone, "localtime", lambda value=None, zone=None: value or after_midnight)
    complaint = {"kind": "complaint", "day": "4/3/2027", "time": "23:45", "place": "1 Test Road", "description": "Hum"}
    for page in (
        survey(team, 58, day="4/3/2027", time="23:45"),
        add_vibration(team, day="4/3/2027", clock="23:45", vertical_ppv="1"),
        team.contractor.post(f"{team.url}complaints/new", complaint),
    ):
        assert "23:45 on that day has not come yet" in text_of(page)
    assert not Reading.objects.exists()
    assert not team.project.register.exists()
    survey(team, 58, day="4/3/2027", time="00:10")
    assert Reading.objects.exists()


def test_a_correction_without_a_reason_says_at_the_top_that_it_is_not_saved(team):
    survey(team, 54)
    form = team.manager.get(f"{team.url}monitoring/readings/1/correct")
    assert b'value="02/03/2027"' in form.content
    page = text_of(manage(team, "readings/1/correct", **NIGHT, laeq_db=44, seen=0, photos=png()))
    assert page.index("Nothing is saved yet") < page.index("Choose the photos again") < page.index("Address")


def test_a_refused_form_asks_for_its_file_again(team):
    kit = team.project.kits.create(meter="Test meter", serial="1")
    certificate = {"do": "certificate", "kit": kit.pk, "part": "meter", "calibrated_on": "soon"}
    assert "choose the file again" in text_of(manage(team, "kits", **certificate, file=png()))
    assert "choose the file again" not in text_of(manage(team, "kits", **certificate))
    team.project.surveyed_buildings.create(name="1 Test Road")
    assert "choose the file again" in text_of(add_survey(team, "before", "soon", report=png()))


def test_a_certificate_goes_to_no_kit_of_several_by_default(team):
    for serial, blank in (("1", None), ("2", "Choose…")):
        team.project.kits.create(meter="Test meter", serial=serial)
        form = team.manager.get(f"{team.url}monitoring/kits").context["certificate_form"]
        assert form.fields["kit"].empty_label == blank
