"""A keystroke's whole request, and the library search."""

import itertools
from functools import partial
from urllib.parse import urlencode

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from equipment_library.stored import stored_catalogue
from tests.benchmarks.timing import YEAR_OF_NIGHTS, job_of, medians_ms
from tests.builders import document, hours
from tests.tabs import FORM, Tab


def typist(data):
    tab, distances = Tab.holding(Client(), data), itertools.count(30)
    key = next(key for key in tab.stored.draft if "distance_m" in key)
    return lambda: tab.type(key, str(next(distances)))


def formset(data):
    items, client = data["activities"][0]["items"], Client()
    fields = {"form-TOTAL_FORMS": len(items), "form-INITIAL_FORMS": 0}
    for n, item in enumerate(items):
        row = {"name": item["ref"], "lp_10m": 80, "movement": "stationary", "quantity": 1, "time_pct": 100, **item}
        fields |= {f"form-{n}-{name}": value for name, value in row.items()}
    body = urlencode(fields, doseq=True)
    return lambda: client.post("/formset", body, FORM)


def milling_job(doubt_count):
    """20 rows that are within the day's 70 dB as entered. Each planer on a long site is a doubt."""
    items = []
    for number in range(20):
        if number >= 5:
            items.append({"ref": "C.4.76", "distance_m": 60 + number})
        elif number < doubt_count:
            items.append({"ref": "C.5.7", "distance_m": 36, "movement": "slow", "site_length_m": 300})
        else:
            items.append({"ref": "C.5.7", "distance_m": 120, "movement": "slow", "site_length_m": 50})
    return document(*reversed(items), hours=hours(), options={"duration": "long"})


def compare_doubts():
    with_doubts = typist(milling_job(5))
    none_ms, five_ms = medians_ms(typist(milling_job(0)), with_doubts, rounds=200)
    question_count = with_doubts().html.count('class="doubt"')
    print(
        f"20 rows: no doubt {none_ms:.1f} ms; {question_count} questions {five_ms:.1f} ms; "
        f"{five_ms / none_ms:.2f} times as long (aim: at most 1.5)"
    )


def compare_opening():
    for neighbour_count in (1, 10):
        job = job_of(200, neighbour_count, YEAR_OF_NIGHTS)
        tab = Tab.holding(Client(), job)
        keystroke_ms, opening_ms = medians_ms(typist(job), partial(tab.client.get, tab.url), rounds=15)
        print(
            f"200 rows at {neighbour_count} neighbours: opening the page {opening_ms:.0f} ms; a keystroke "
            f"{keystroke_ms:.1f} ms; {opening_ms / keystroke_ms:.1f} times as long (aim: at most 10)"
        )


def compare_flushing():
    """What it costs SQLite to put each keystroke on disk."""
    keystroke = typist(job_of(20))

    def typed(setting):
        with connection.cursor() as cursor:
            cursor.execute(f"PRAGMA synchronous={setting}")
        keystroke()

    normal_ms, full_ms = medians_ms(lambda: typed("NORMAL"), lambda: typed("FULL"), rounds=200)
    print(f"20 rows: put on disk {full_ms:.1f} ms; not waited for {normal_ms:.1f} ms; {full_ms / normal_ms:.2f} times")


def run():
    if connection.vendor == "sqlite":
        compare_flushing()
    for rows in (20, 200):
        live = typist(job_of(rows))
        live_ms, formset_ms = medians_ms(live, formset(job_of(rows)))
        with CaptureQueriesContext(connection) as queries:
            live()
        print(
            f"{rows} rows: live recalculation {live_ms:.1f} ms with {len(queries)} queries; "
            f"formset {formset_ms:.1f} ms; {formset_ms / live_ms:.1f} times faster (aim: 4)"
        )
    one_ms, many_ms = medians_ms(*(typist(job_of(20, count, YEAR_OF_NIGHTS)) for count in (1, 20)))
    print(
        f"20 rows, a year of nights: 1 neighbour {one_ms:.1f} ms; 20 neighbours {many_ms:.1f} ms; "
        f"{many_ms / one_ms:.1f} times as long (aim: at most 5)"
    )
    compare_opening()
    compare_doubts()
    time_search()


def time_search():
    """Every keystroke of each name, as the search box sends them."""
    client = Client()
    stored_catalogue()
    names = ("20t digger with breaker", "genset", "truck and trailer", "drop hammer", "excavater", "c2.14", "xylophone")
    jobs = []
    for name in names:
        for length in range(1, len(name) + 1):
            jobs.append(lambda q=name[:length]: client.get("/sheets/search", {"q": q}))
    times_ms = sorted(medians_ms(*jobs, rounds=5))
    print(
        f"Library search, whole request, {len(jobs)} keystrokes: median {times_ms[len(jobs) // 2]:.1f} ms; "
        f"95th percentile {times_ms[int(0.95 * len(jobs))]:.1f} ms (aim: under 10)"
    )
