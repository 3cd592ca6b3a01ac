"""What a browser is told while it waits. It is kept in the database, since another process may be the one asked."""

import hashlib
from contextlib import suppress

from django.core.cache import cache
from django.db import DatabaseError
from django.http import HttpRequest

from calculator.progress import Step

# static/site/waiting.js gives it a new value at each click.
_COOKIE = "worksnoise_wait"
_KEPT_S = 60


def _key(request: HttpRequest) -> str:
    return "waiting:" + hashlib.sha256(request.COOKIES[_COOKIE].encode()).hexdigest()


def post(request: HttpRequest, step: Step) -> None:
    if _COOKIE in request.COOKIES:
        cache.set(_key(request), step, _KEPT_S)


def withdraw(request: HttpRequest) -> None:
    if _COOKIE in request.COOKIES:
        # The job is done, and its answer must not be lost for the sake of a notice.
        with suppress(DatabaseError):
            cache.delete(_key(request))


def current(request: HttpRequest) -> Step | None:
    step: Step | None = cache.get(_key(request)) if _COOKIE in request.COOKIES else None
    return step
