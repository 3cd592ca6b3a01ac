"""Time and memory at a usual job and at ten times it."""

from functools import partial

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from calculator.projects.demo import make_demo
from calculator.projects.models import Member, Role
from tests.benchmarks.live import typist
from tests.benchmarks.timing import YEAR_OF_NIGHTS, job_of, medians_ms, peak_mb
from tests.projects.crowding import crowd
from tests.tabs import Tab


def _compare(name, jobs):
    (usual_ms, large_ms), (usual_mb, large_mb) = medians_ms(*jobs, rounds=3), map(peak_mb, jobs)
    print(
        f"  {name}: {usual_ms:.0f} to {large_ms:.0f} ms ({large_ms / usual_ms:.1f} times); "
        f"{usual_mb:.1f} to {large_mb:.1f} MB ({large_mb / usual_mb:.1f} times)"
    )


def run():
    for name, sizes in {
        "20 rows to 200, at 10 neighbours": ((20, 10), (200, 10)),
        "10 neighbours to 100, with 200 rows": ((200, 10), (200, 100)),
    }.items():
        print(f"{name} (aim: about 10 times at most)")
        jobs = [job_of(*size, YEAR_OF_NIGHTS) for size in sizes]
        _compare("a keystroke", [typist(each) for each in jobs])
        _compare("opening the page", [Tab.holding(Client(), each).reload for each in jobs])
    pages, queries = [], []
    for count in (100, 1000):
        make_demo()
        manager, client = Member.objects.filter(role=Role.MANAGER).latest("pk"), Client()
        crowd(manager, count)
        client.force_login(manager.user)
        pages.append(partial(client.get, manager.project.get_absolute_url()))
        with CaptureQueriesContext(connection) as seen:
            pages[-1]()
        queries.append(len(seen))
    print("100 Schedules to 1,000")
    _compare(f"the register, in {queries[0]} and {queries[1]} queries", pages)
