"""The register and the monthly report. The paver gives 60 dB at both addresses, and the night limit is 45 dB."""

import io
from datetime import date, datetime

import docx
import openpyxl
import pytest
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from calculator.config import backup
from calculator.projects.complaint_models import ComplaintDeadline, Contact, ContactChange
from calculator.projects.complaints.forms import texts_of
from calculator.projects.complaints.privacy import street_of
from tests.on_site import accept, add_addresses, record, stop_the_calendar, work
from tests.tabs import text_of
from tests.teams import Team, hidden, pdf_text

COMPLAINT = {
    "kind": "complaint",
    "day": "2/3/2027",
    "time": "2am",
    "place": "1 test rd",
    "description": "Mrs Quillfeather at 1 test rd cannot sleep. Ring 021-555-0199.",
    "name": "Zelda Quillfeather",
    "phone": "021 555 0199",
    "action": "Rang zelda back.",
}
SECRETS = ("zelda", "quillfeather", "0199")
HEADINGS = "Date received,Location,Complainant,Details,Status,Weather\n"


@pytest.fixture
def site(team, monkeypatch):
    stop_the_calendar(monkeypatch)
    add_addresses(team)
    team.schedule = accept(team, team.submitted(data=work()))
    return team


def log(team, **fields):
    return team.contractor.post(f"{team.url}complaints/new", COMPLAINT | fields, follow=True)


def change(team, number=1, **fields):
    contact = team.project.register.get(number=number)
    return team.manager.post(contact.get_absolute_url(), texts_of(contact) | fields, follow=True)


def reading(team, number, name, hour, **fields):
    started_at = timezone.make_aware(datetime(2027, 3, 2, hour))
    address = team.project.addresses.get(name=name)
    return team.project.readings.create(number=number, address=address, started_at=started_at, **fields)


def cells(response):
    return list(openpyxl.load_workbook(io.BytesIO(response.content)).active.values)


def preview(team, content):
    file = SimpleUploadedFile("register", content.encode() if isinstance(content, str) else content)
    return team.manager.post(f"{team.url}complaints/import", {"file": file})


def confirm(team, page):
    return team.manager.post(f"{team.url}complaints/import", {"rows": hidden(page, "rows")}, follow=True)


def test_a_complaint_shows_the_work_its_level_the_reading_the_letter_and_earlier_complaints(site):
    for _ in range(2):
        site.contractor.post(f"{site.schedule.get_absolute_url()}letter-drop")
    assert site.project.register.get().delivered_to.count() == 2
    assert "No letter to this address" in text_of(log(site, day="1/3/2027", time="23:00", description="First night."))
    change(site, day="22/2/2027")
    reading(site, 1, "2 Test Road", 2, laeq_db=51)
    reading(site, 2, "1 Test Road", 3, laeq_db=63)
    reading(site, 3, "1 Test Road", 2, laeq_db=99, withdrawn=True)
    text = text_of(log(site))
    for words in ("alone: 60 dB", "63.0 dB LAeq at 1 Test Road", "Letters for Schedule 1", "First night."):
        assert words in text
    assert "No approved Schedule has work" in text_of(log(site, time="noon"))
    assert "not one of the project’s addresses" in text_of(log(site, place="9 Other Street"))


def test_an_unapproved_schedule_has_no_letter_drop(team):
    team.contractor.post(f"{team.submitted().get_absolute_url()}letter-drop")
    assert not Contact.objects.exists()


def test_a_form_sent_twice_is_logged_once_and_a_bad_one_keeps_its_typing(site):
    log(site)
    log(site)
    page = log(site, day="9/3/2027", time="25:00")
    assert Contact.objects.count() == 1
    assert "has not come yet" in text_of(page)
    assert "is not a time" in text_of(page)
    assert b"Zelda Quillfeather" in page.content


def test_overdue_follows_the_projects_own_deadline_or_the_follow_up(site):
    def is_listed(client=site.manager):
        return "is overdue" in text_of(client.get("/projects/"))

    log(site)
    assert not is_listed()
    # Two days from 2 March is today.
    site.manager.post(f"{site.url}complaints/deadline", {"days": 2})
    assert not is_listed()
    site.manager.post(f"{site.url}complaints/deadline", {"days": 1})
    assert is_listed()
    assert not is_listed(site.council)
    site.manager.post(f"{site.url}complaints/deadline", {"days": ""})
    assert not is_listed()
    change(site, follow_up_due="3/3/2027")
    assert is_listed()
    change(site, closure="Satisfied.")
    assert not is_listed()
    assert Contact.objects.get().closure_on == date(2027, 3, 4)


def test_nothing_personal_reaches_the_council_a_link_the_history_or_an_email(site):
    log(site)
    change(site, name="Z. Other", notes="Works shifts")
    log(site, name="", phone="", description="Zelda Quillfeather's neighbour at 1 Test Road agrees.", action="")
    over = reading(site, 1, "1 Test Road", 2, laeq_db=63, verdict_status="over")
    action = site.project.actions.create(reading=over, what="Too loud.")
    site.manager.post(over.get_absolute_url(), {"do": "close", "outcome": "Told Zelda."})
    action.refresh_from_db()
    assert action.outcome == "Told [withheld]."
    texts = [str(cells(site.manager.get(f"{site.url}complaints.xlsx"))), *(sent.body for sent in mail.outbox)]
    for part in ("complaints", "complaints/1", "complaints/2", "history"):
        texts.append(site.council.get(site.url + part).content.decode())
    texts.append(pdf_text(site.manager.get(f"{site.url}monthly.pdf").content))
    texts.append(docx.Document(io.BytesIO(site.manager.get(f"{site.url}monthly.docx").content)).element.xml)
    assert "cannot sleep" in texts[-1]
    assert "cannot sleep" in texts[-2]
    assert "1 Test Road" not in " ".join(texts[:-2])
    texts.append(text_of(Client().get(f"/check/{site.schedule.link_token}/")))
    for secret in ("zelda", "quillfeather", "555-0199", "555 0199", "works shifts", "1 test rd"):
        assert secret not in " ".join(texts).lower()
    assert "021 555 0199" in str(cells(site.contractor.get(f"{site.url}complaints.xlsx?personal=1")))


@pytest.mark.parametrize("place", ["12 Test Road", "Flat 2, 12A Test Road", "2/12-14 Test Road", "Test Road 12"])
def test_the_council_gets_the_street_alone(place):
    assert street_of(place) == "Test Road"


def test_erasing_clears_the_history_too_and_keeps_other_corrections(site):
    log(site)
    change(site, name="Zelda Featherquill", description="Quillfeather hears a saw.", time="03:00", notes="Has twins")
    site.manager.post(f"{site.url}complaints/1/erase")
    stored = f"{list(Contact.objects.values('name', 'phone', 'notes', 'description', 'action'))}"
    stored += str(list(ContactChange.objects.values_list("what", "before", "after")))
    for secret in (*SECRETS, "featherquill", "twins"):
        assert secret not in stored.lower()
    text = text_of(site.manager.get(f"{site.url}complaints/1"))
    for words in ("[erased] hears a saw.", "Was: 02:00", "cannot sleep"):
        assert words in text


def test_a_first_name_in_another_record_of_the_house_is_withheld_and_erased(site):
    log(site)
    log(site, kind="visit", description="Called in to see Zelda.", name="", phone="", action="")
    assert "Called in to see [withheld]." in text_of(site.council.get(f"{site.url}complaints/2"))
    site.manager.post(f"{site.url}complaints/1/erase")
    assert site.project.register.get(number=2).description == "Called in to see [erased]."


def test_an_import_is_previewed_and_never_doubled(site):
    content = (
        f"Register\n{HEADINGS}1/3/2027 11:30:00 PM,1 Test Road,Ann Able,=Banging,Closed,Wet\n"
        "2/3/2027,2 Test Road,Bob Baker,Alarm,Open\n2/3/2027,2 Test Road,Cy Cole,Alarm\n"
        "2/3/2027,2 Test Road,Cy Cole,Alarm\n"
    )
    page = preview(site, content)
    assert "Row 6" in text_of(page)
    assert not Contact.objects.exists()
    assert "Imported 3 records" in text_of(confirm(site, page))
    first = Contact.objects.get(number=1)
    assert (first.moment, first.is_open, first.notes) == (datetime(2027, 3, 1, 23, 30), False, "Weather: Wet")
    assert first.address.name == "1 Test Road"
    change(site, description="Corrected.")
    site.manager.post(f"{site.url}complaints/2/erase")
    assert "Imported 0 records" in text_of(confirm(site, page))
    exported = site.manager.get(f"{site.url}complaints.xlsx?personal=1").content
    assert "0 new records" in text_of(preview(site, exported))


def test_an_export_comes_back_whole(site):
    log(site, description="=1+1")
    change(site, investigation="Moved the saw.", follow_up_due="9/3/2027", closure="Done.")
    before = texts_of(Contact.objects.get())
    exported = site.manager.get(f"{site.url}complaints.xlsx?personal=1").content
    Contact.objects.all().delete()
    confirm(site, preview(site, exported))
    after = texts_of(Contact.objects.get())
    assert after | {"notes": ""} == before


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"{HEADINGS}1/3/2027,1 Test Road,A,Saw\n2/25/2027,1 Test Road,A,Saw\n", "Row 3, Date:"),
        (f"{HEADINGS}1/3/2027,,A,Saw\n", "Row 2, Address:"),
        ("Type;Date;Address;Details\nPraise;1/3/2027;1 Test Road;Quiet\n", "Row 2, Kind:"),
        ("Plant,Level\nSaw,80\n", "No register was found"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\x89PNG\x00\x01\x02", "not a register"),
    ],
)
def test_a_bad_file_is_refused_whole_with_its_cause(team, monkeypatch, content, words):
    stop_the_calendar(monkeypatch)
    page = preview(team, content)
    assert words in text_of(page)
    assert b'name="rows"' not in page.content


def test_the_monthly_report(site):
    record(site, site.schedule, "worked", 1)
    log(site)
    log(site, day="20/2/2027", description="Still waiting.")
    log(site, description="Wrong project.")
    change(site, 3, withdrawn="Not ours")
    over = reading(site, 1, "1 Test Road", 2, laeq_db=63, limit_db=45, predicted_db=60, verdict_status="over")
    site.project.actions.create(reading=over, what="Too loud.", outcome="Told Zelda of the screen.")
    reading(site, 2, "2 Test Road", 2, laeq_db=50, verdict_status="over")
    shaken = {"ppv_mm_s": 0.2, "details": {"lines": [["Category A", 0.2, 0.3, False]]}, "verdict_status": "within"}
    reading(site, 4, "2 Test Road", 4, kind="vibration", minutes=0, **shaken)
    reading(site, 3, "2 Test Road", 3, laeq_db=77, verdict_status="over", withdrawn=True, withdrawn_reason="Rain")
    text = pdf_text(site.council.get(f"{site.url}monthly.pdf?month=2027-03").content)
    for words in (
        "3, of which 2 over a limit",
        "Category A: 0.2 against 0.3",
        "1, of which 1 still open. From earlier months: 1, of which 1 still open",
        "63.0 dB LAeq 45 dB LAeq 60 dB",
        "Told [withheld] of the screen.",
        "No action is recorded.",
        "was withdrawn: Rain",
        "Still waiting.",
    ):
        assert words in text
    assert "Wrong project" not in text
    site.manager.post(f"{site.url}complaints/1/erase")
    assert site.project.actions.get().outcome == "Told [erased] of the screen."
    february = pdf_text(site.council.get(f"{site.url}monthly.pdf?month=2027-02").content)
    assert "No reading was recorded." in february
    assert "Work planned for March 2027 Schedule Dates Approval Predicted Schedule 1" in february


def test_a_backup_holds_the_register(transactional_db, tmp_path, monkeypatch):
    stop_the_calendar(monkeypatch)
    team = Team()
    add_addresses(team)
    log(team)
    change(team, time="03:00")
    team.manager.post(f"{team.url}complaints/deadline", {"days": 5})
    Contact.objects.get().delivered_to.set(team.project.addresses.all())
    models = (Contact, ContactChange, ComplaintDeadline, Contact.delivered_to.through)
    before = [list(model.objects.values()) for model in models]
    backup.back_up(tmp_path / "backup")
    Contact.objects.all().delete()
    backup.restore(tmp_path / "backup", overwrite=True)
    assert all(before)
    assert [list(model.objects.values()) for model in models] == before
