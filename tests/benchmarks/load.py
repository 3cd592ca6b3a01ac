"""Two copies of the container's command on one PostgreSQL: fifty people typing, then as much as they can take."""

import os
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.postgres import programs, running_postgres
from tests.servers import ROOT, container_command
from tests.typists import Typist, type_together

_PEOPLE, _FLAT_OUT = 50, 8


def _summary(waits_s, seconds):
    return (
        f"{len(waits_s) / seconds:.0f} requests a second, 95th percentile "
        f"{1000 * statistics.quantiles(waits_s, n=20)[-1]:.0f} ms"
    )


def _typing(urls, people, seconds, pause_s, adds_rows=True):
    typists, end = [Typist(urls, seed, adds_rows) for seed in range(people)], time.monotonic() + seconds
    type_together(typists, lambda _: time.monotonic() < end, pause_s)
    return typists, [wait_s for each in typists for wait_s in each.waits_s]


def _empty_view(typist, end):
    waits_s = []
    while (start := time.monotonic()) < end:
        typist.visitor.url = next(typist.urls)
        typist.visitor.get("/empty")
        waits_s.append(time.monotonic() - start)
    return waits_s


def run():
    if programs() is None:
        print("No PostgreSQL server programs, so load is not measured.")
        return
    with tempfile.TemporaryDirectory() as folder, running_postgres() as postgres:
        # The product's own settings, with the empty view added when Python starts.
        (Path(folder) / "sitecustomize.py").write_text(
            "from calculator.config import settings\nsettings.ROOT_URLCONF = 'tests.benchmarks.baselines'\n"
        )
        shared = {
            "DATABASE_URL": postgres.url,
            "PYTHONPATH": os.pathsep.join((folder, str(ROOT))),
            "WEB_CONCURRENCY": "1",
        }
        with container_command(folder, **shared) as one, container_command(folder, **shared) as two:
            urls = [one.url, two.url]
            typists, waits_s = _typing(urls, _PEOPLE, 60, pause_s=1)
            lost = sum(each.stored() != (each.typed, each.rows) for each in typists)
            errors = sum(len(each.errors) for each in typists)
            print(
                f"{_PEOPLE} people typing for a minute: {_summary(waits_s, 60)}; {errors} errors; {lost} sheets "
                "lost an edit"
            )
            _flat_out(urls)


def _flat_out(urls):
    """The three take turns, so that a busy moment slows them all alike."""
    typing_s, mixed_s, empty_s = [], [], []
    for _ in range(2):
        typing_s += _typing(urls, _FLAT_OUT, 5, pause_s=0, adds_rows=False)[1]
        typists, waits_s = _typing(urls, _FLAT_OUT, 5, pause_s=0)
        mixed_s += waits_s
        with ThreadPoolExecutor(_FLAT_OUT) as pool:
            for waits_s in pool.map(_empty_view, typists, [time.monotonic() + 5] * _FLAT_OUT):
                empty_s += waits_s
    print(f"{_FLAT_OUT} clients flat out: an empty view {_summary(empty_s, 10)}")
    for name, waits_s in (("typing", typing_s), ("with every tenth edit a new row", mixed_s)):
        print(f"  {name}: {_summary(waits_s, 10)}; 1/{len(empty_s) / len(waits_s):.1f} of the empty rate (aim: 1/5)")
