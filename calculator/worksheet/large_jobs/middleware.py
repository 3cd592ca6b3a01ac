"""Hands a large request to a worker, and passes its answer on."""

import logging
import shutil
import tempfile
from collections.abc import Callable
from concurrent.futures import wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack
from io import BytesIO
from pathlib import Path
from typing import Any

from django.http import FileResponse, HttpRequest
from django.http.response import HttpResponseBase
from django.utils.deprecation import MiddlewareMixin

from calculator.progress import WORKING
from calculator.worksheet import rate_limits
from calculator.worksheet.large_jobs import allowance, notices, worker
from calculator.worksheet.large_jobs.marking import WORKERS, LargeJobError
from calculator.worksheet.large_jobs.workers import Workers

# More than any form that is typed in, so a larger body is a file or a large document.
_LARGE_BODY_BYTES = 100_000
_BETWEEN_NOTICES_S = 1
_STOPPED = (
    "The job stopped before it was done, perhaps for want of memory. What was saved is safe. "
    "Try again, or with a smaller part of it."
)


class _Passed(FileResponse):
    """A worker's answer, from a folder that goes once the answer is sent."""

    def __init__(self, answer: worker.Answer, folder: Path, cleanup: ExitStack) -> None:
        super().__init__((folder / worker.ANSWER).open("rb"), status=answer.status)
        del self["Content-Disposition"]
        for name, value in answer.headers.items():
            self[name] = value
        self.cookies = answer.cookies
        self._cleanup = cleanup

    def close(self) -> None:
        super().close()
        self._cleanup.close()


class LargeJobMiddleware(MiddlewareMixin):
    """It must come before the CSRF check, which reads the whole body. The worker makes that check."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponseBase | None:
        if WORKERS not in request.META:
            return None
        length = str(request.META.get("CONTENT_LENGTH") or "0")
        if not length.isdecimal() or len(length) > 12:
            return None
        if int(length) > _LARGE_BODY_BYTES:
            return _handed_over(request, body=request)
        # Read now, or a form's parser would use it up before a view could hand it over.
        body = BytesIO(request.body)
        return _handed_over(request, body) if getattr(view, "is_large_job", False) else None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponseBase | None:
        if isinstance(error, LargeJobError):
            return _handed_over(request, BytesIO(request.body))
        return None


def _handed_over(request: HttpRequest, body: HttpRequest | BytesIO) -> HttpResponseBase:
    workers: Workers = request.META[WORKERS]
    is_anonymous = not request.user.is_authenticated
    visitor = rate_limits.client_address(request) if is_anonymous else f"account {request.user.pk}"
    with ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="worksnoise-")))
        # Even if it is refused: a client that is still sending would see a broken connection, not the reason.
        with (folder / worker.BODY).open("wb") as file:
            shutil.copyfileobj(body, file)
        try:
            with workers.place_for(visitor), workers.turn_of(visitor):
                if is_anonymous:
                    allowance.check(visitor)
                answer = _waited_for(request, workers, folder)
                if is_anonymous:
                    allowance.spend(visitor, answer.processor_s)
        except rate_limits.TooOftenError as error:
            return rate_limits.too_often(request, error)
        except BrokenProcessPool:
            logging.getLogger(__name__).error("A worker died while it was answering %r.", request.path)
            return rate_limits.refusal(request, _STOPPED, status=503)
        return _Passed(answer, folder, cleanup.pop_all())


def _waited_for(request: HttpRequest, workers: Workers, folder: Path) -> worker.Answer:
    variables = {}
    for name, value in request.environ.items():  # type: ignore[attr-defined]
        if isinstance(value, str):
            variables[name] = value
    job = workers.submit(variables, folder)
    if wait([job], _BETWEEN_NOTICES_S).done:
        return job.result()
    step = WORKING
    while not job.done():
        step = worker.step_in(folder) or step
        notices.post(request, step)
        wait([job], _BETWEEN_NOTICES_S)
    notices.withdraw(request)
    return job.result()
