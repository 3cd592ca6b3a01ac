import statistics
import time
import tracemalloc

from tests.builders import hours

_REFS = ("C.2.14", "C.5.7", "C.4.90", "C.5.20", "C.4.76", "C.2.34")
_MOVES = ({}, {"movement": "slow", "site_length_m": 40}, {"movement": "fast", "speed_kmh": 30, "quantity": 12})
YEAR_OF_NIGHTS = hours("21:00", "05:00", "2027-01-01", "2027-12-31")


def medians_ms(*jobs, rounds=40):
    """The jobs take turns, so that a busy moment slows them all alike."""
    times = [[] for _ in jobs]
    for _ in range(rounds + 2):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append(1000 * (time.perf_counter() - start))
    return [statistics.median(taken[2:]) for taken in times]


def peak_mb(job):
    """The most that Python has allocated at once during the job."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def job_of(rows, neighbours=1, when=None):
    items = [
        {"ref": _REFS[n % 6], "distance_m": [20 + n % 150 + 3 * r for r in range(neighbours)], **_MOVES[n % 3]}
        for n in range(rows)
    ]
    return {"receivers": [{}] * neighbours, "activities": [{"items": items, "hours": when}]}
