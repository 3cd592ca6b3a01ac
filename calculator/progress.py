"""How far a long job has got. The job tells it, and whoever started the job decides who hears."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

_T = TypeVar("_T")
_BETWEEN_REPORTS_S = 0.5


class Step(NamedTuple):
    doing: str
    done: int
    total: int
    """0 if it is not known."""


WORKING = Step("Working", 0, 0)

_listener: ContextVar[Callable[[Step], None] | None] = ContextVar("listener", default=None)


@contextmanager
def reported_to(listener: Callable[[Step], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def tracked(things: Iterable[_T], total: int, doing: str) -> Iterator[_T]:
    """The same things. A loop over them that takes a while reports how many are done, and then `WORKING`."""
    listener = _listener.get()
    if listener is None:
        yield from things
        return
    has_reported = False
    next_report_s = time.monotonic() + _BETWEEN_REPORTS_S
    for done, thing in enumerate(things):
        if time.monotonic() >= next_report_s:
            listener(Step(doing, done, total))
            has_reported = True
            next_report_s = time.monotonic() + _BETWEEN_REPORTS_S
        yield thing
    if has_reported:
        listener(WORKING)
