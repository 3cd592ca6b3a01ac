"""What an officer needs to check a revision without taking anyone's word."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from calculator.assessment import Document, InvalidDocumentError, Result, assess, formatting, parse_document
from calculator.assessment.analysis.assumptions import assumptions
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.inputs import diff
from calculator.exchange.inputs.diff import Change
from calculator.exchange.report.calculation import assumed
from calculator.exchange.report.model import Block
from calculator.projects import details
from calculator.projects.models import Revision
from calculator.projects.terms import Terms
from equipment_library.stored import stored_catalogue

_SAME = 0.005
_MOST_SHOWN = 12


class Compared(NamedTuple):
    what: str
    frozen: float | None
    fresh: float | None
    unit: str = "dB"

    @property
    def same(self) -> bool:
        return self.frozen == self.fresh or (
            self.frozen is not None and self.fresh is not None and abs(self.frozen - self.fresh) < _SAME
        )


class Check:
    def __init__(self, revision: Revision) -> None:
        self.revision, self.content = revision, revision.content
        own = [each.entry for each in revision.schedule.project.measurements.all()]
        self.document, self.refusal = parse_document(self.content["document"]), ""
        self.result: Result | None = None
        try:
            self.result = assess(self.document, stored_catalogue().extended(own))
        except InvalidDocumentError as error:
            self.refusal = str(error)

    @cached_property
    def compared(self) -> list[Compared]:
        frozen, fresh = (
            _figures(self.content["result"]),
            _figures(result_data(self.result, advice_too=False)) if self.result else {},
        )
        return [Compared(key[1], frozen.get(key), fresh.get(key), key[2]) for key in {**frozen, **fresh}]

    @property
    def differing(self) -> list[Compared]:
        return [each for each in self.compared if not each.same]

    @property
    def shown(self) -> list[Compared]:
        return self.differing or [each for each in self.compared if each.what.endswith(": level")][:_MOST_SHOWN]

    @property
    def cautions(self) -> Iterator[str]:
        """What neither the figures nor the assumptions would show."""
        terms, document = Terms.model_validate(self.content["terms"]), self.document
        if not self.content["terms_agreed"]:
            yield "When this was submitted, the council had not agreed the project’s limits or margin."
        if absent := terms.absent_from(document):
            yield f"Neighbours of the project that this prediction leaves out: {formatting.listed(absent, 12)}."
        if document.limits.by_background and (
            own := [
                document.receiver_name(r) for r, each in enumerate(document.receivers) if not terms.receiver(each.name)
            ]
        ):
            yield (
                f"The background levels for {formatting.listed(own, 12)} were typed for this Schedule, and its limits "
                "follow them."
            )
        entries = {
            item.entry.ref: item.entry for activity in document.activities for item in activity.items if item.entry
        }
        if self.result and (
            altered := [ref for ref, entry in entries.items() if self.result.catalogue.find(ref) != entry]
        ):
            yield f"Its copy of {formatting.listed(altered, 12)} is not what the library holds today."

    @property
    def assumptions(self) -> list[Block]:
        return list(assumed(assumptions(self.result))) if self.result else []

    @cached_property
    def changes(self) -> list[Change] | None:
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


def _figures(result: dict[str, Any]) -> dict[tuple[int, str, str], float]:
    found: dict[tuple[int, str, str], float] = {}
    for n, outcome in enumerate((*result["results"], *result["combined"])):
        figures = {
            ("level", "dB"): outcome["laeq"],
            ("loudest instant", "dB"): outcome["lafmax"],
            **{(f"{row}. {item['name']}", "dB"): item["laeq"] for row, item in enumerate(outcome["items"], 1)},
            **{
                (f"{period['name']}, {name.replace('_', ' ')}", "dB"): period[name]
                for period in (*outcome["periods"], *outcome["long_term"])
                for name in ("laeq_limit", "laeq_margin", "lafmax_limit", "lafmax_margin")
            },
            **{
                (f"vibration {row}. {each['name']}", "mm/s"): each["ppv_mm_s"]
                for row, each in enumerate(outcome["vibration"], 1)
            },
        }
        found |= {
            (n, f"{outcome['activity']} at {outcome['receiver']}: {name}", unit): value
            for (name, unit), value in figures.items()
            if value is not None
        }
    return found


def _described(content: dict[str, Any], document: Document) -> diff.Described:
    levels = {
        f"{each['activity']} at {each['receiver']}": ""
        if each["laeq"] is None
        else f"{formatting.fixed(each['laeq'], 1)} dB"
        for each in (*content["result"]["results"], *content["result"]["combined"])
    }
    for each in content["result"]["results"]:
        for row, source in enumerate(each["vibration"], 1):
            name = f"{each['activity']} at {each['receiver']}, vibration {row} on open ground"
            levels[name] = f"{formatting.significant(source['ppv_mm_s'])} mm/s"
    plan = {"Location plan": (content["picture"] and f"image {content['picture'][:8]}") or ""}
    margin = {"Margin for the council (dB)": formatting.plain(content["terms"]["margin_db"])}
    own = {
        "Result": {"verdict": content["verdict"]["text"], **levels},
        "Schedule": details.in_words(content["details"]) | plan | margin,
    }
    return own | diff.described(document, taken=own)
