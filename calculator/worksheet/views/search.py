"""The search box under the equipment table."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculator.assessment.methods import METHODS, USUAL_METHOD
from calculator.worksheet import storage
from calculator.worksheet.editing import actions
from equipment_library.catalogue import Catalogue
from equipment_library.stored import stored_catalogue

_MOST_SHOWN = 8


def matches(request: HttpRequest, catalogue: Catalogue, method: str) -> dict[str, Any]:
    query = request.GET.get("q", "")[:200]
    found = actions.search(catalogue, query, method)
    describe = METHODS.get(method, USUAL_METHOD).source_level
    return {
        "query": query.strip(),
        "matches": [(each, *describe(each.level_10m_db).partition(" dB ")[::2]) for each in found[:_MOST_SHOWN]],
        "more": len(found[_MOST_SHOWN:]),
    }


@require_safe
def search(request: HttpRequest, sheet_id: UUID | None = None) -> HttpResponse:
    """A hosted sheet names itself, so that its host's own equipment is found too."""
    catalogue = stored_catalogue().extended(storage.find(request, sheet_id).overrides.entries if sheet_id else ())
    context = {**matches(request, catalogue, request.GET.get("method", "")), "target": request.GET.get("target", "")}
    return render(request, "worksheet/matches.html", context)
