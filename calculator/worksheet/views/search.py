"""The search box under the equipment table."""

from typing import Any, NamedTuple
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculator.assessment.formatting import plain
from calculator.assessment.methods import METHODS, USUAL_METHOD
from calculator.worksheet import storage
from calculator.worksheet.editing import actions
from equipment_library.catalogue import Catalogue, Entry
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
    entries = actions.search(catalogue, query, method_key)
    method = METHODS.get(method_key, USUAL_METHOD)
    matches = []
    for entry in entries[:_MOST_SHOWN]:
        level = method.source_level(entry.level_10m_db)
        matches.append(Match(entry, plain(level.level_db, 1), level.kind))
    return {"query": query.strip(), "matches": matches, "more_count": len(entries) - len(matches)}


@require_safe
def search(request: HttpRequest, sheet_id: UUID | None = None) -> HttpResponse:
    """A sheet that a Schedule holds gives its id, so that the project's own equipment is found too."""
    own_entries = storage.find(request, sheet_id).overrides.entries if sheet_id else ()
    catalogue = stored_catalogue().extended(own_entries)
    context = search_context(request, catalogue, request.GET.get("method", ""))
    context["target"] = request.GET.get("target", "")
    return render(request, "worksheet/matches.html", context)
