"""What one person's typing waits for while two other clients send the largest documents without a pause."""

import json
import statistics
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from tests.benchmarks.timing import YEAR_OF_NIGHTS, job_of
from tests.postgres import programs, running_postgres
from tests.servers import Visitor, container_command, serving
from tests.tabs import DISTANCE

_LARGEST = json.dumps(job_of(1000, 100, YEAR_OF_NIGHTS)).encode()
# With the usual allowance the senders would soon be refused, and nothing would be measured.
_UNLIMITED = {"WORKSNOISE_LARGE_JOB_SECONDS": "100000"}


def _typing_95th_ms(visitor, seconds):
    waits_ms = []
    end = time.monotonic() + seconds
    while (start := time.monotonic()) < end:
        visitor.edit(DISTANCE, str(20 + visitor.count % 80))
        waits_ms.append(1000 * (time.monotonic() - start))
        time.sleep(0.05)
    return statistics.quantiles(waits_ms, n=20)[-1]


def _send_until(url, stop):
    count = 0
    while not stop.is_set():
        Visitor(url).fetch("/api/v1/calculate", _LARGEST, timeout_s=300)
        count += 1
    return count


def _compare(name, server):
    visitor = Visitor(server.url)
    visitor.open_sheet()
    _typing_95th_ms(visitor, 5)
    alone_ms = _typing_95th_ms(visitor, 10)
    stop = threading.Event()
    with ThreadPoolExecutor(2) as pool:
        senders = [pool.submit(_send_until, server.url, stop) for _ in range(2)]
        try:
            crowded_ms = _typing_95th_ms(visitor, 20)
        finally:
            stop.set()
    print(
        f"{name}: a keystroke's 95th percentile {alone_ms:.1f} ms alone; {crowded_ms:.1f} ms beside "
        f"{sum(sender.result() for sender in senders)} of the largest documents; {crowded_ms / alone_ms:.1f} times"
    )


def run():
    print("Two clients send 1,000 rows at 100 neighbours (aim: at most 3 times)")
    with tempfile.TemporaryDirectory() as folder:
        with serving(folder, WORKSNOISE_LARGE_JOB_WORKERS="0") as server:
            _compare("  serve, with no workers", server)
        with serving(folder, **_UNLIMITED) as server:
            _compare("  serve", server)
        if programs() is None:
            return
        with (
            running_postgres() as postgres,
            container_command(folder, DATABASE_URL=postgres.url, **_UNLIMITED) as server,
        ):
            _compare("  the container's command", server)
