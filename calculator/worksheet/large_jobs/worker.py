"""What runs in a worker. A request and its answer pass through files in one folder, so neither is held whole."""

import json
import multiprocessing
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from functools import cache, partial
from http.cookies import SimpleCookie
from pathlib import Path
from typing import NamedTuple

from django.core.handlers.wsgi import WSGIHandler, WSGIRequest
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from django.urls import get_resolver

from calculator import progress

BODY = "body"
ANSWER = "answer"
STEP = "step"
# Not the lowest priority, at which a busy server could starve a worker that holds SQLite's one write lock.
_NICENESS = 10


class Answer(NamedTuple):
    status: int
    headers: dict[str, str]
    cookies: SimpleCookie
    processor_s: float


def start() -> None:
    # Ctrl+C reaches every process of the terminal. This one ends with the server.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_server, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)


def _end_with_server() -> None:
    server = multiprocessing.parent_process()
    if server:
        server.join()
        os._exit(0)


@cache
def _site() -> WSGIHandler:
    site = get_wsgi_application()
    get_resolver().check()
    return site


def warm_up() -> None:
    _site()


def answer(variables: dict[str, str], folder: Path) -> Answer:
    """`variables` are the request's WSGI environment."""
    site = _site()
    start_s = time.process_time()
    close_old_connections()
    with (folder / BODY).open("rb") as body, progress.reported_to(partial(_note_step, folder)):
        response = site.get_response(WSGIRequest({**variables, "wsgi.input": body, "wsgi.errors": sys.stderr}))
        try:
            with (folder / ANSWER).open("wb") as file:
                file.writelines(response)
        finally:
            response.close()
    return Answer(response.status_code, dict(response.items()), response.cookies, time.process_time() - start_s)


def _note_step(folder: Path, step: progress.Step) -> None:
    with suppress(OSError):
        (folder / STEP).write_text(json.dumps(step))


def step_in(folder: Path) -> progress.Step | None:
    """None before the first step is noted, and while one is being written."""
    try:
        return progress.Step(*json.loads((folder / STEP).read_text()))
    except (OSError, ValueError):
        return None
