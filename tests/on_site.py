"""A project with two addresses and approved night work, seen from Thursday 4 March 2027."""

from datetime import UTC, date, datetime, time

from django.utils import timezone

from tests.builders import document, hours, machine

TODAY = date(2027, 3, 4)
# Monday to Wednesday nights, with Thursday and the next Monday in reserve.
NIGHTS = hours("21:00", "05:00", "2027-03-01", "2027-03-03", reserve_days=["2027-03-04", "2027-03-08"])


def stop_the_calendar(monkeypatch):
    real = timezone.localdate
    monkeypatch.setattr(timezone, "localdate", lambda value=None: real(value) if value else TODAY)
    real_time = timezone.localtime
    night = timezone.make_aware(datetime.combine(TODAY, time(23)))
    monkeypatch.setattr(timezone, "localtime", lambda value=None, zone=None: real_time(value or night, zone))


def add_addresses(team):
    for name in ("1 Test Road", "2 Test Road"):
        team.project.addresses.create(name=name, notes="Has a new baby")
    team.project.addresses_changed()


def work(level_db=60, when=NIGHTS, names=("1 Test Road", "2 Test Road"), **fields):
    receivers = [{"name": name} for name in names]
    return document(machine(level_db, name="Paver"), hours=when, receivers=receivers, **fields)


def accept(team, schedule, conditions=""):
    team.move(team.manager, schedule, "send")
    team.move(team.council, schedule, "accept", conditions)
    assert schedule.state == "accepted"
    schedule.events.update(at=datetime(2027, 2, 15, tzinfo=UTC))
    return schedule


def record(team, schedule, action, day="", **fields):
    fields = {"do": action, "day": f"{day}/3/2027" if day else "", **fields}
    response = team.contractor.post(f"{schedule.get_absolute_url()}nights", fields, follow=True)
    schedule.refresh_from_db()
    return response
