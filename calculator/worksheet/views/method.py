"""The pages that explain the methods. Their tables come from the engine, so they cannot drift from it."""

from typing import NamedTuple, get_args

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculator import __version__
from calculator.assessment import assess
from calculator.assessment.conformance import NO_PRINTED_EXAMPLE, SECTIONS
from calculator.assessment.criteria.periods import Period
from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import Activity, DayParts, Document, Options, Receiver, Use
from calculator.assessment.document.noise_inputs import DURATIONS
from calculator.assessment.document.starters import EXAMPLE
from calculator.assessment.methods import METHODS
from equipment_library.catalogue import SOURCES


class LimitsTable(NamedTuple):
    headings: list[str]
    rows: list[tuple[Period, ...]]
    """Each holds one period, as it is under each heading."""


@require_safe
def method(request: HttpRequest) -> HttpResponse:
    example = assess(EXAMPLE)
    criteria = {}
    uses: tuple[Use, ...] = ("residential", "commercial")
    for use in uses:
        columns = []
        for duration in DURATIONS:
            document = EXAMPLE.model_copy(update={"options": Options(duration=duration)})
            columns.append(example.method.periods(document, Receiver(use=use)))
        criteria[use] = list(zip(*columns, strict=True))
    published_sources = [source for key, source in SOURCES.items() if key not in ("local", "project")]
    context = {
        "example": example.results[0],
        "criteria": criteria,
        "durations": DURATIONS.values(),
        "presets": screen_presets.PRESETS.values(),
        "sources": published_sources,
        "version": __version__,
    }
    return render(request, "worksheet/method.html", context)


@require_safe
def others(request: HttpRequest) -> HttpResponse:
    # Ambient levels that put a dwelling in each of BS 5228's categories.
    categories = {
        "Category A": Receiver(ambient_db=DayParts(day=60, evening=50, night=40)),
        "Category B": Receiver(ambient_db=DayParts(day=65, evening=55, night=45)),
        "Category C": Receiver(ambient_db=DayParts(day=70, evening=60, night=50)),
    }
    uses = {use.capitalize(): Receiver(use=use) for use in get_args(Use)}
    ratings = {
        "Rating A": Receiver(area_rating="A"),
        "Rating B": Receiver(area_rating="B"),
        "Rating C": Receiver(area_rating="C"),
    }
    context = {
        "abc": _limits_table("bs5228", categories, Options()),
        "detailed": _limits_table("fta", uses, Options()),
        "general": _limits_table("fta", uses, Options(fta_assessment="general")),
        "basic": _limits_table("hk", ratings, Options()),
    }
    return render(request, "worksheet/other_methods.html", context)


def _limits_table(method_key: str, receivers_by_heading: dict[str, Receiver], options: Options) -> LimitsTable:
    """A row for each period that has a limit, and a column for each kind of neighbour."""
    document = Document(activities=(Activity(),), options=options)
    columns = []
    for receiver in receivers_by_heading.values():
        columns.append(METHODS[method_key].periods(document, receiver))
    rows = []
    for row in zip(*columns, strict=True):
        if row[0].laeq_db:
            rows.append(row)
    return LimitsTable(list(receivers_by_heading), rows)


@require_safe
def conformance(request: HttpRequest) -> HttpResponse:
    return render(request, "worksheet/conformance.html", {"sections": SECTIONS, "unprinted": NO_PRINTED_EXAMPLE})
