"""The site for a WSGI server, with workers for its large jobs."""

import gc
import logging
import os
import threading
from collections.abc import Iterable
from functools import cache
from wsgiref.types import StartResponse, WSGIEnvironment

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "calculator.config.settings")
_site = get_wsgi_application()

# These use models, which exist only once the site is loaded.
from calculator.worksheet.large_jobs.marking import WORKERS  # noqa: E402
from calculator.worksheet.large_jobs.workers import Workers  # noqa: E402

_starting = threading.Lock()

get_resolver().check()
# With every view now loaded. A full collection would otherwise walk all their objects in the middle of a keystroke.
gc.freeze()


@cache
def _workers_of(process_id: int) -> Workers | None:
    """A server may load the site and then fork, and its processes cannot share one set."""
    if not settings.LARGE_JOB_WORKERS:
        return None
    try:
        workers = Workers(settings.LARGE_JOB_WORKERS)
        workers.warm_up()
    except (OSError, NotImplementedError) as error:
        logging.getLogger(__name__).error("No worker can be started, so large jobs will hold others up: %s", error)
        return None
    return workers


def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    with _starting:
        workers = _workers_of(os.getpid())
    if workers:
        environ[WORKERS] = workers
    return _site(environ, start_response)
