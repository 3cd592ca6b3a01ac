"""One server process's workers, and whose turn it is."""

import multiprocessing
import threading
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from pathlib import Path

from calculator.worksheet.large_jobs import worker
from calculator.worksheet.rate_limits import TooOftenError

# Each job that runs or waits holds one of the server's threads, so the server needs more threads than this.
MOST_JOBS = 8
_MOST_JOBS_EACH = 4
_RETRY_S = 10


class Workers:
    def __init__(self, count: int) -> None:
        self._count = count
        self._lock = threading.Lock()
        self._turn_ended = threading.Condition()
        self._admitted: Counter[str] = Counter()
        self._running: Counter[str] = Counter()
        self._pool = self._new_pool()

    def _new_pool(self) -> ProcessPoolExecutor:
        """It starts a process only when none is free. Forking would copy the threads' locks and connections."""
        return ProcessPoolExecutor(self._count, multiprocessing.get_context("spawn"), initializer=worker.start)

    def warm_up(self) -> None:
        """Start one worker now, so that the first job does not wait for it."""
        self._pool.submit(worker.warm_up)

    def submit(self, variables: dict[str, str], folder: Path) -> Future[worker.Answer]:
        with self._lock:
            try:
                return self._pool.submit(worker.answer, variables, folder)
            except BrokenProcessPool:
                # A worker has died, perhaps for want of memory, and has taken the pool with it.
                self._pool = self._new_pool()
                return self._pool.submit(worker.answer, variables, folder)

    @contextmanager
    def place_for(self, visitor: str) -> Iterator[None]:
        """A place in the queue, or a refusal if there is none."""
        with self._turn_ended:
            if self._admitted[visitor] >= _MOST_JOBS_EACH:
                raise TooOftenError(
                    f"You have {_MOST_JOBS_EACH} large jobs under way, which is the limit. Try again when one ends.",
                    _RETRY_S,
                )
            if self._admitted.total() >= MOST_JOBS:
                raise TooOftenError("The server is busy with other large jobs. Try again in a moment.", _RETRY_S)
            self._admitted[visitor] += 1
        try:
            yield
        finally:
            with self._turn_ended:
                self._admitted -= Counter([visitor])

    @contextmanager
    def turn_of(self, visitor: str) -> Iterator[None]:
        """Waits until one worker would still be left for other people."""
        most_running = max(1, self._count - 1)
        with self._turn_ended:
            self._turn_ended.wait_for(lambda: self._running[visitor] < most_running)
            self._running[visitor] += 1
        try:
            yield
        finally:
            with self._turn_ended:
                self._running -= Counter([visitor])
                self._turn_ended.notify_all()
