"""`python -m tests.fuzz` feeds damaged files to every parser, under caps on memory and time. It needs Linux."""

import argparse
import os
import resource
import signal
import sys
import time
import traceback
import warnings
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context

MOST_MEMORY_BYTES = 2 << 30
MOST_CPU_S = 5
MOST_WAIT_S = 60


def prepare():
    """A throwaway database with one project, for the registers."""
    os.environ.pop("DATABASE_URL", None)
    os.environ.update(DJANGO_SETTINGS_MODULE="tests.settings", OPENBLAS_NUM_THREADS="1")
    import django
    from django.core.management import call_command
    from django.db import connection

    django.setup()
    call_command("migrate", verbosity=0)
    from tests.on_site import add_addresses
    from tests.teams import Team

    add_addresses(Team())
    connection.close()


def attempt(name, seed):
    """In the worker. Either timer ends it, even inside a library's own code."""
    from tests.fuzz.targets import run

    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY_BYTES, MOST_MEMORY_BYTES))
    signal.setitimer(signal.ITIMER_PROF, MOST_CPU_S)
    signal.alarm(MOST_WAIT_S)
    warnings.simplefilter("error", RuntimeWarning)
    try:
        return run(name, seed), ""
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        ours = [frame for frame in frames if "site-packages" not in frame.filename][-1]
        return "faults", f"{type(error).__name__} at {ours.filename}:{ours.lineno}: {ascii(str(error))[:160]}"


def fuzz(names, seconds, first_seed):
    """Each parser gets the same share of the time. Returns the counts by parser."""
    counts = defaultdict(Counter)
    spent_s = dict.fromkeys(names, 0.0)
    worker = ProcessPoolExecutor(1, get_context("fork"))
    while sum(spent_s.values()) < seconds:
        name = min(spent_s, key=spent_s.get)
        seed = first_seed + counts[name].total()
        started_s = time.monotonic()
        try:
            outcome, fault = worker.submit(attempt, name, seed).result()
        except BrokenProcessPool:
            outcome, fault = "faults", f"Crashed, or ran out of time, after {time.monotonic() - started_s:.1f} s."
            worker = ProcessPoolExecutor(1, get_context("fork"))
        spent_s[name] += time.monotonic() - started_s
        counts[name][outcome] += 1
        if fault:
            print(f"{name} {seed}: {fault}", flush=True)
    worker.shutdown()
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the parsers to try; all by default")
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--seed", type=int, default=0, help="that of the first case")
    parser.add_argument("--write", action="store_true", help="write the first case's file to standard output")
    arguments = parser.parse_args()
    prepare()
    from tests.fuzz.targets import TARGETS, case

    names = arguments.names or list(TARGETS)
    if arguments.write:
        sys.stdout.buffer.write(case(names[0], arguments.seed)[0])
        return 0
    for name in names:
        # Makes the samples once, and not in each worker.
        case(name, 0)
    counts = fuzz(names, arguments.seconds, arguments.seed)
    counts["all"] = sum(counts.values(), Counter())
    print(f"{'':12}{'inputs':>9}{'read':>9}{'refused':>9}{'faults':>9}")
    for name, count in counts.items():
        print(f"{name:12}{count.total():9,}{count['read']:9,}{count['refused']:9,}{count['faults']:9,}")
    return 1 if counts["all"]["faults"] else 0


if __name__ == "__main__":
    sys.exit(main())
