"""How a view says that its work is large."""

from collections.abc import Callable
from typing import TypeVar

from django.http import HttpRequest

from calculator.worksheet.draft.model import RECEIVERS, Draft
from calculator.worksheet.models import Sheet

_View = TypeVar("_View", bound=Callable[..., object])
# The key under which a server that has workers gives them to each request. A worker's own requests have none.
WORKERS = "worksnoise.workers"
# From about these sizes, a sheet's page takes a quarter of a second. A pair is a row at a neighbour.
_LARGE_SHEET_ROWS = 250
_LARGE_SHEET_PAIRS = 5000


class LargeJobError(Exception):
    """The request must start again in a worker."""


def large_job(view: _View) -> _View:
    """For a view that can take long whatever it is sent."""
    view.is_large_job = True  # type: ignore[attr-defined]
    return view


def hand_over_if(request: HttpRequest, is_large: bool) -> None:
    """For a view that must look first. Call it before anything is committed or sent."""
    if is_large and WORKERS in request.META:
        raise LargeJobError


def hand_over_large_sheet(request: HttpRequest, sheet: Sheet) -> None:
    draft = Draft(sheet.draft)
    row_count = len(draft.all_items()) + len(draft.all_sources())
    hand_over_if(request, row_count * len(draft.ids(RECEIVERS)) >= _LARGE_SHEET_PAIRS or row_count >= _LARGE_SHEET_ROWS)
