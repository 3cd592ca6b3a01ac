"""Checking a revision: its figures calculated afresh, cautions about its inputs, and what changed since the last."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from calculator.assessment import Document, InvalidDocumentError, Result, assess, formatting, parse_document
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.inputs import diff
from calculator.exchange.inputs.diff import Change
from calculator.exchange.report.model import Block
from calculator.projects.models import Revision
from calculator.projects.project_terms import Terms
from calculator.projects.schedules import details
from calculator.projects.schedules.assumed import assumption_blocks
from calculator.projects.schedules.reports import beside_verdict
from equipment_library.stored import stored_catalogue

_TOLERANCE = 0.005
_MOST_SHOWN = 12


class Figure(NamedTuple):
    """Identifies one number in a result."""

    outcome_index: int
    label: str
    unit: str
    is_total_level: bool


class Comparison(NamedTuple):
    figure: Figure
    frozen: float | None
    fresh: float | None

    @property
    def same(self) -> bool:
        if self.frozen is None or self.fresh is None:
            return self.frozen == self.fresh
        return abs(self.frozen - self.fresh) < _TOLERANCE


class Check:
    """A revision beside a fresh calculation. `refusal` says why, if this release cannot calculate it."""

    def __init__(self, revision: Revision) -> None:
        self.revision = revision
        self.content = revision.content
        self.document = parse_document(self.content["document"])
        self.terms = Terms.model_validate(self.content["terms"])
        self.result: Result | None = None
        self.refusal = ""
        measured = [measurement.entry for measurement in revision.schedule.project.measurements.all()]
        try:
            self.result = assess(self.document, stored_catalogue().extended(measured))
        except InvalidDocumentError as error:
            self.refusal = str(error)

    @cached_property
    def compared(self) -> list[Comparison]:
        frozen = _figures(self.content["result"])
        fresh = _figures(result_data(self.result, advice_too=False)) if self.result else {}
        comparisons = []
        for figure in frozen | fresh:
            comparisons.append(Comparison(figure, frozen.get(figure), fresh.get(figure)))
        return comparisons

    @property
    def differing(self) -> list[Comparison]:
        return [comparison for comparison in self.compared if not comparison.same]

    @property
    def shown(self) -> list[Comparison]:
        """Every figure that differs or, if none does, the first few total levels."""
        if self.differing:
            return self.differing
        levels = [comparison for comparison in self.compared if comparison.figure.is_total_level]
        return levels[:_MOST_SHOWN]

    @property
    def beside_verdict(self) -> list[Block]:
        return beside_verdict(self.content)

    @property
    def cautions(self) -> Iterator[str]:
        """What neither the figures nor the assumptions would show."""
        if not self.content["terms_agreed"]:
            yield "When this was submitted, the council had not yet agreed the project’s relaxed terms."
        typed = self._receivers_with_typed_background()
        if typed:
            yield (
                f"The background levels for {formatting.listed(typed, 12)} were typed for this Schedule, and its "
                "limits follow them."
            )
        altered = self._altered_refs()
        if altered:
            yield f"Its copy of {formatting.listed(altered, 12)} is not what the library holds today."

    def _receivers_with_typed_background(self) -> list[str]:
        """The names of those whose limits follow a background level that the project did not set."""
        if not self.document.limits.by_background:
            return []
        names = []
        for receiver_index, receiver in enumerate(self.document.receivers):
            if not self.terms.receiver(receiver.name):
                names.append(self.document.receiver_name(receiver_index))
        return names

    def _altered_refs(self) -> list[str]:
        """The references whose copy in the document differs from the library's entry."""
        if not self.result:
            return []
        copies = {}
        for activity in self.document.activities:
            for item in activity.items:
                if item.entry:
                    copies[item.entry.ref] = item.entry
        refs = []
        for ref, copy in copies.items():
            if self.result.catalogue.find(ref) != copy:
                refs.append(ref)
        return refs

    @property
    def assumptions(self) -> list[Block]:
        if self.result is None:
            return []
        return assumption_blocks(self.result, self.terms, all_agreed=self.content["format"] > 1)

    @cached_property
    def changes(self) -> list[Change] | None:
        """What changed since the revision before, or None if this is the first."""
        earlier = self.revision.schedule.revisions.filter(number=self.revision.number - 1).first()
        if earlier is None:
            return None
        found = diff.changes(
            _described(earlier.content, parse_document(earlier.content["document"])),
            _described(self.content, self.document),
        )
        if not found and earlier.content["document"] != self.content["document"]:
            return [Change("The order of the rows, or an input that alters no level", "", "changed")]
        return found


def _figures(result: dict[str, Any]) -> dict[Figure, float]:
    """Every number that was calculated, from a result as JSON data."""
    figures = {}
    for outcome_index, outcome in enumerate([*result["results"], *result["combined"]]):
        place = _place(outcome)
        if outcome["laeq"] is not None:
            figures[Figure(outcome_index, f"{place}: level", "dB", is_total_level=True)] = outcome["laeq"]
        for (name, unit), value in _other_figures(outcome).items():
            if value is not None:
                figures[Figure(outcome_index, f"{place}: {name}", unit, is_total_level=False)] = value
    return figures


def _other_figures(outcome: dict[str, Any]) -> dict[tuple[str, str], float | None]:
    """An outcome's numbers other than its total level, by name and unit."""
    figures = {("loudest instant", "dB"): outcome["lafmax"]}
    for row, item in enumerate(outcome["items"], 1):
        figures[f"{row}. {item['name']}", "dB"] = item["laeq"]
    for period in [*outcome["periods"], *outcome["long_term"]]:
        for key in ("laeq_limit", "laeq_margin", "lafmax_limit", "lafmax_margin"):
            figures[f"{period['name']}, {key.replace('_', ' ')}", "dB"] = period[key]
    for row, source in enumerate(outcome["vibration"], 1):
        figures[f"vibration {row}. {source['name']}", "mm/s"] = source["ppv_mm_s"]
    return figures


def _place(outcome: dict[str, Any]) -> str:
    return f"{outcome['activity']} at {outcome['receiver']}"


def _described(content: dict[str, Any], document: Document) -> diff.Described:
    """A revision in words, for showing what changed."""
    schedule = details.in_words(content["details"])
    schedule["Location plan"] = f"image {content['picture'][:8]}" if content["picture"] else ""
    schedule["Margin for the council (dB)"] = formatting.plain(content["terms"]["margin_db"])
    described = {
        "Result": {"verdict": content["verdict"]["text"], **_levels_in_words(content["result"])},
        "Schedule": schedule,
    }
    return described | diff.described(document, taken=described)


def _levels_in_words(result: dict[str, Any]) -> dict[str, str]:
    levels = {}
    for outcome in [*result["results"], *result["combined"]]:
        if outcome["laeq"] is None:
            levels[_place(outcome)] = ""
        else:
            levels[_place(outcome)] = f"{formatting.fixed(outcome['laeq'], 1)} dB"
    for outcome in result["results"]:
        for row, source in enumerate(outcome["vibration"], 1):
            name = f"{_place(outcome)}, vibration {row} on open ground"
            levels[name] = f"{formatting.significant(source['ppv_mm_s'])} mm/s"
    return levels
