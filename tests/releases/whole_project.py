"""One small project with one of everything that a project can store, put there through its pages where it has one."""

from datetime import UTC, date, datetime, time

from django.core.files.uploadedfile import SimpleUploadedFile

from calculator.assessment.document.plan import Image as PlanImage
from calculator.exchange.importing.images import read_image
from calculator.projects.complaints import records
from calculator.projects.complaints.forms import LABELS
from calculator.projects.models import Schedule
from calculator.projects.screening.questions import QUESTIONS
from calculator.worksheet.editing.plan_actions import IMAGE
from calculator.worksheet.models import Picture
from tests import meter_uploads, plan_versions
from tests.builders import document, hours, machine
from tests.teams import Team, confirmed, hidden, png

# Monday to Wednesday nights, with Thursday in reserve.
NIGHTS = hours("21:00", "05:00", "2026-03-16", "2026-03-18", reserve_days=["2026-03-19"])
ORIGIN = {"latitude": -36.5, "longitude": 175.1}
LOG = meter_uploads.table([50] * 15 + [80] + [40] * 14)
CERTIFICATE = b"%PDF-1.4 a made-up certificate"


def whole_project():
    team = Team()
    _terms(team)
    _addresses(team)
    accepted = _schedules(team)
    _neighbours(team, accepted)
    _kit(team)
    _readings(team)
    _plan(team, accepted)
    team.project.invitations.create(role="contractor")
    team.project.refresh_from_db()
    return team


def _terms(team):
    words = {"conditions": "1. Tell neighbours first.", "contacts": "The office, 000 0001", "phone": "000 0002"}
    team.set_terms({**words, "margin_db": "3", "respite.most_in_a_row": "2"})
    seen = hidden(team.council.get(f"{team.url}terms"), "seen")
    team.council.post(f"{team.url}decline", {"term": "margin:margin_db", "reason": "No margin here.", "seen": seen})
    team.manager.post(f"{team.url}screening", {**dict.fromkeys(QUESTIONS, "no"), "nights": "yes"})
    team.manager.post(f"{team.url}complaints/deadline", {"days": "10"})
    project = team.project
    project.refresh_from_db()
    project.origin_data = ORIGIN
    project.save()
    project.measurements.create(
        number=1, equipment="Quiet pump", level_db=68, distance_m=7, measured_by="A tester", measured_on="2026-02-02"
    )


def _addresses(team):
    addresses = team.project.addresses
    outline = [[0, 30], [12, 30], [12, 42], [0, 42]]
    home = addresses.create(name="1 Test Road", source_id="LOT-17", notes="Has a new baby", facts={"outline": outline})
    home.sensitive_times.create(
        what="Exams", first_day="2026-03-23", last_day="2026-03-24", start=time(9), end=time(12)
    )
    yard = {"use": "industrial"}
    addresses.create(name="Tōtara Yard", facts={**yard, "position": [90, 60], "storeys": 1}, agreed_facts=yard)
    addresses.create(name="3 Gone Road", retired=True)
    team.project.addresses_changed()


def _schedules(team):
    crew = ({"name": "Paver", "lp_10m": 75}, {"name": "Roller", "lp_10m": 73, "movement": "slow"})
    street = document(*crew, hours=NIGHTS, receivers=[{}], plan={"origin": ORIGIN})
    street["activities"][0] |= {"name": "Paving", "zone": {"points": [[0, 0], [80, 0]]}}
    accepted = team.draft(data=street)
    team.submit(accepted, picture=png("red"))
    team.move(team.manager, accepted, "return", "Say when the letters go.")
    team.submit(accepted, communication="A letter, five days before.")
    team.move(team.manager, accepted, "send")
    team.move(team.council, accepted, "accept", "Send the first night’s readings.")
    accepted.events.update(at=datetime(2026, 3, 2, tzinfo=UTC))
    team.manager.get(f"{accepted.get_absolute_url()}briefing")
    for fields in (
        {"do": "worked", "day": "16/3/2026", "start": "20:00", "end": "05:00", "note": "An early closure."},
        {"do": "postpone", "day": "17/3/2026", "to": "19/3/2026", "note": "Rain."},
    ):
        team.contractor.post(f"{accepted.get_absolute_url()}nights", {**fields, "activities": "0"})

    # A breaker this quiet raises a doubt, which is confirmed.
    quiet = document(machine(50, name="Rock breaker"), hours=hours(), receivers=[{"name": "1 Test Road"}])
    waiting = team.draft(data=confirmed(quiet, "It is inside a shed."))
    key = Picture.keep(read_image(png("tan").read())).key
    waiting.sheet.draft[IMAGE] = PlanImage(key=key, width_px=40, height_px=30, width_m=120).model_dump_json()
    waiting.sheet.save()
    team.submit(waiting, title="Breaking rock")

    team.save(team.draft(), title="Line marking", picture=png("blue"))
    unfinished = team.draft()
    unfinished.sheet.draft["i3.distance_m@r1"] = "about fifty"
    unfinished.sheet.save()
    team.save(unfinished, title="Half an idea")
    return Schedule.objects.get(pk=accepted.pk)


def _neighbours(team, accepted):
    manager = team.member(team.manager)
    said = {"day": date(2026, 3, 16), "time": time(23), "place": "1 Test Road", "description": "Banging at night."}
    complaint = records.log(manager, {**said, "name": "Fictional Complainant", "phone": "000 000 0004"})
    values = {name: getattr(complaint, name) for name in LABELS}
    values |= {"phone": "000 000 0005", "notes": "Works shifts.", "action": "Rang back.", "closure": "Tailgate padded."}
    records.correct(manager, complaint, values | {"investigation": "It was a tailgate.", "follow_up": "Called in."})
    team.contractor.post(f"{accepted.get_absolute_url()}letter-drop")
    url = f"{team.url}programme/addresses/{complaint.address_id}"
    offer = {"kind": "relocation", "what": "Two nights in a motel", "notes": "Has a dog."}
    team.manager.post(url, {**offer, "offered_on": "10/3/2026", "offered_by": "The liaison officer"})


def _kit(team):
    url = f"{team.url}monitoring/kits"
    parts = {"microphone": "Test microphone", "calibrator": "Test calibrator", "accessories": "A tripod"}
    team.manager.post(url, {"do": "kit", "meter": "Test meter", "serial": "SN-1", **parts})
    certificate = {"kit": team.project.kits.get().pk, "part": "meter", "calibrated_on": "5/1/2026", "reference": "C-99"}
    team.manager.post(url, {"do": "certificate", "file": SimpleUploadedFile("meter.pdf", CERTIFICATE), **certificate})
    team.manager.post(url, {"do": "settings", "calibration_months": "24", "over_prediction_db": "4"})


def _readings(team):
    url = f"{team.url}monitoring"
    survey = {"address": "1 Test Road", "day": "16/3/2026", "time": "23:30", "minutes": 15, "position": "facade"}
    survey |= {"schedule": "1", "kit": team.project.kits.get().pk, "notes": "A still night."}
    team.contractor.post(f"{url}/survey", {**survey, "laeq_db": 85, "photos": png("green")})
    team.contractor.post(f"{url}/readings/1/correct", {**survey, "laeq_db": 58, "reason": "Misread.", "seen": "0"})
    team.manager.post(f"{url}/readings/1", {"do": "close", "outcome": "Moved the roller."})

    log = meter_uploads.add_file(team, meter_uploads.upload(team, LOG))
    meter_uploads.exclude(team, log, "22:15", "22:16")
    meter_uploads.add_vibration(team, vertical_ppv="1.5")
    team.manager.post(f"{url}/readings/3", {"do": "withdraw", "reason": "The sensor was loose."})
    meter_uploads.upload(team, meter_uploads.table([41] * 15), "waiting.csv")
    team.project.surveyed_buildings.create(name="1 Test Road", why="The owner asked.")
    report = SimpleUploadedFile("before.pdf", b"%PDF-1.4 a made-up report")
    meter_uploads.add_survey(team, "before", "2/3/2026", findings="A hairline crack.", report=report)


def _plan(team, accepted):
    team.manager.post(f"{team.url}typical-activities", {"stage": "Surfacing", "schedule": accepted.pk})
    plan_versions.add_logo(team)
    plan_versions.accept_all(team)
    plan_versions.issue(team, **plan_versions.REVIEW)
    plan_versions.decide(team, 1, "certify", "Certified as it is.")
    plan_versions.rewrite(team, "introduction", "Words that are not yet issued.")
