"""The search box under the equipment table."""

from typing import Any, NamedTuple
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculator.assessment.formatting import plain
from calculator.assessment.methods import METHODS, USUAL_METHOD
from calculator.worksheet import storage
from equipment_library.catalogue import Catalogue, Entry
from equipment_library.catalogue.search import Found
from equipment_library.stored import stored_catalogue

_MOST_SHOWN = 8


class Match(NamedTuple):
    entry: Entry
    level: str
    """In the method's own terms, without its "dB"."""
    kind_of_level: str


def search_context(request: HttpRequest, catalogue: Catalogue, method_key: str) -> dict[str, Any]:
    """What worksheet/matches.html shows for the request's `q`."""
    query = request.GET.get("q", "")[:200]
    method = METHODS.get(method_key, USUAL_METHOD)
    found = catalogue.look_up(query, method.own_sources) if query.strip() else Found([])
    matches = []
    for entry in found.entries[:_MOST_SHOWN]:
        level = method.source_level(entry.level_10m_db)
        matches.append(Match(entry, plain(level.level_db, 1), level.kind))
    context = {"query": query.strip(), "matches": matches, "more_count": len(found.entries) - len(matches)}
    context["search_note"] = found.note
    if found.spread:
        # In the same terms as the levels listed under it.
        low = method.source_level(found.spread.low_db)
        high = method.source_level(found.spread.high_db)
        context["spread"] = found.spread._replace(low_db=low.level_db, high_db=high.level_db)
    return context


@require_safe
def search(request: HttpRequest, sheet_id: UUID | None = None) -> HttpResponse:
    """A sheet that a Schedule holds gives its id, so that the project's own equipment is found too."""
    own_entries = storage.find(request, sheet_id).overrides.entries if sheet_id else ()
    catalogue = stored_catalogue().extended(own_entries)
    context = search_context(request, catalogue, request.GET.get("method", ""))
    context["target"] = request.GET.get("target", "")
    return render(request, "worksheet/matches.html", context)
