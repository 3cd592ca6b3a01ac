"""Opening the programme of 2,000 addresses along 10 km of road, with 10 and then 100 Schedules over two years."""

import json
import time
from datetime import date, timedelta
from functools import partial

from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculator.projects.address_models import Address
from calculator.projects.models import Revision, Schedule, State
from calculator.projects.team.new_project import start_project
from calculator.worksheet.models import Sheet
from tests.benchmarks.timing import medians_ms, peak_mb
from tests.builders import hours
from tests.teams import person

_ADDRESSES = 2_000
_NEIGHBOURS_EACH = 400


def _project(client, schedule_count):
    project = start_project(client.user, "Programme").project
    project.terms_data["respite"] = {"most_in_a_row": 3, "most_in_a_week": 4, "most_in_a_month": 9, "relocation_db": 65}
    project.save()
    addresses = []
    for number in range(_ADDRESSES):
        position = [number // 4 * 20, (-60, -25, 25, 60)[number % 4]]
        addresses.append(Address(project=project, name=f"{number + 1} Long Road", facts={"position": position}))
        addresses[-1].derive()
    Address.objects.bulk_create(addresses)
    project.addresses_changed()
    for index in range(schedule_count):
        first_day = date(2027, 1, 4) + timedelta(index * 710 // (schedule_count - 1))
        start = index * 148 % (_ADDRESSES - _NEIGHBOURS_EACH)
        near = addresses[start : start + _NEIGHBOURS_EACH]
        x_m = near[len(near) // 2].facts["position"][0]
        activity = {
            "hours": hours("21:00", "05:00", str(first_day), str(first_day + timedelta(19))),
            "zone": {"points": [[x_m - 100, 0], [x_m + 100, 0]], "advances": True},
            "items": [{"name": "Plant", "lp_10m": 72}],
        }
        receivers = [{"name": address.name, "address_id": str(address.id), **address.facts} for address in near]
        schedule = Schedule.objects.create(
            project=project,
            number=index + 1,
            sheet=Sheet.objects.create(draft={}, revision=1),
            title="Paving",
            state=State.SUBMITTED,
            revision_count=1,
        )
        text = json.dumps({"document": {"receivers": receivers, "activities": [activity]}})
        Revision.objects.create(schedule=schedule, number=1, text=text)
    return f"{project.get_absolute_url()}programme"


def _queries(job):
    with CaptureQueriesContext(connection) as captured:
        job()
    return len(captured)


def run():
    client = person("programme")
    few, many = (partial(client.get, _project(client, count)) for count in (10, 100))
    started = time.perf_counter()
    assert b"With 100 Schedules" in many().content
    first_s = time.perf_counter() - started
    few_ms, many_ms = medians_ms(few, many, rounds=3)
    size_kb = len(many().content) / 1024
    many_mb = peak_mb(many)
    print(
        f"The programme of 100 Schedules: {many_ms:.0f} ms, {many_ms / few_ms:.1f} times 10; {many_mb:.0f} MB traced; "
        f"{size_kb:.0f} kB; {_queries(many)} queries, against {_queries(few)}. Assessing all afresh: {first_s:.1f} s."
    )
