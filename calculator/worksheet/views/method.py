"""The pages that explain the methods. Their tables come from the engine, so they cannot drift from it."""

from typing import get_args

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculator import __version__
from calculator.assessment import assess
from calculator.assessment.conformance import NO_PRINTED_EXAMPLE, SECTIONS
from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import Activity, DayParts, Document, Options, Receiver, Use
from calculator.assessment.document.starters import EXAMPLE
from calculator.assessment.methods import METHODS
from calculator.assessment.methods.nzs6803 import DURATIONS
from equipment_library.catalogue import SOURCES


@require_safe
def method(request: HttpRequest) -> HttpResponse:
    example = assess(EXAMPLE)
    documents = [EXAMPLE.model_copy(update={"options": Options(duration=duration)}) for duration in DURATIONS]
    criteria = {
        use: list(zip(*(example.method.periods(document, Receiver(use=use)) for document in documents), strict=True))
        for use in ("residential", "commercial")
    }
    context = {
        "example": example.results[0],
        "criteria": criteria,
        "durations": DURATIONS.values(),
        "presets": screen_presets.PRESETS.values(),
        "sources": [source for key, source in SOURCES.items() if key not in ("local", "project")],
        "version": __version__,
    }
    return render(request, "worksheet/method.html", context)


def _limits(key: str, columns: dict[str, Receiver], options: Options | None = None) -> dict[str, object]:
    """A row for each period that has a limit, and a column for each kind of neighbour."""
    document = Document(activities=(Activity(),), options=options or Options())
    rows = zip(*(METHODS[key].periods(document, each) for each in columns.values()), strict=True)
    return {"headings": list(columns), "rows": [row for row in rows if row[0].laeq_db]}


@require_safe
def others(request: HttpRequest) -> HttpResponse:
    categories = {
        f"Category {name}": Receiver(ambient_db=DayParts(day=60 + more, evening=50 + more, night=40 + more))
        for name, more in zip("ABC", (0, 5, 10), strict=True)
    }
    uses = {use.capitalize(): Receiver(use=use) for use in get_args(Use)}
    context = {
        "abc": _limits("bs5228", categories),
        "detailed": _limits("fta", uses),
        "general": _limits("fta", uses, Options(fta_assessment="general")),
        "basic": _limits("hk", {f"Rating {each}": Receiver(area_rating=each) for each in ("A", "B", "C")}),
    }
    return render(request, "worksheet/other_methods.html", context)


@require_safe
def conformance(request: HttpRequest) -> HttpResponse:
    return render(request, "worksheet/conformance.html", {"sections": SECTIONS, "unprinted": NO_PRINTED_EXAMPLE})
