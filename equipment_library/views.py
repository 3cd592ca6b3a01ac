from typing import NamedTuple

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from equipment_library.catalogue import OCTAVE_BANDS_HZ, Entry
from equipment_library.forms import Filters
from equipment_library.stored import stored_catalogue

_PAGE_SIZE = 50
# The spectrum chart, in the units of its SVG.
_PIXELS_PER_DB = 1.5
_BASELINE_Y = 210
_FIRST_BAR_X = 35
_BAR_SPACING = 58


class Bar(NamedTuple):
    band: str
    level_db: float
    x: int
    y: float
    height: float


@require_safe
def library(request: HttpRequest) -> HttpResponse:
    filters = Filters(request.GET, stored_catalogue())
    page = Paginator(filters.entries(), _PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "equipment_library/library.html", {"filters": filters, "page": page})


@require_safe
def entry(request: HttpRequest, ref: str) -> HttpResponse:
    found = stored_catalogue().find(ref)
    if found is None:
        raise Http404
    return render(request, "equipment_library/entry.html", {"entry": found, "bars": _spectrum_bars(found)})


def _spectrum_bars(entry: Entry) -> list[Bar]:
    if not entry.spectrum_db:
        return []
    bars = []
    x = _FIRST_BAR_X
    for band_hz, level_db in zip(OCTAVE_BANDS_HZ, entry.spectrum_db, strict=True):
        band = f"{band_hz // 1000}k" if band_hz >= 1000 else str(band_hz)
        height = level_db * _PIXELS_PER_DB
        bars.append(Bar(band, level_db, x, _BASELINE_Y - height, height))
        x += _BAR_SPACING
    return bars
