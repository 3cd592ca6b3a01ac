"""What would help, in the order of the guide's mitigation hierarchy.

Each suggestion is a changed document, and its effect is that document's result. It cannot be anything else.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from calculator.assessment import formatting
from calculator.assessment.analysis.better_hours import better_hours
from calculator.assessment.analysis.quieter_plant import quieter_entry
from calculator.assessment.criteria.margins import worst_margin_db
from calculator.assessment.document.model import LEVEL_FIELDS, Document, Item
from calculator.assessment.document.screen_presets import PRESETS
from calculator.assessment.document.values import for_each_receiver
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.result import Result

_LOUDEST_TRIED = 3
_SHARE_WORTH_TRYING = 0.15
_HIDDEN = PRESETS["hidden"]


class _Change(NamedTuple):
    kind: str
    text: str
    items: dict[int, dict[str, object]]


@dataclass(frozen=True)
class Suggestion:
    kind: str
    text: str
    result: Result
    laeq: float
    margin_db: float | None
    """The least margin left at this receiver, overlaps included. None where no limit applies any more."""
    vibration_over: bool
    """Whether this activity's vibration is still over at this receiver."""

    @property
    def complies(self) -> bool:
        return (self.margin_db or 0) >= 0

    @property
    def over_elsewhere(self) -> bool:
        return self.complies and bool(self.result.exceeds)

    @property
    def effect(self) -> str:
        if not self.complies:
            return f"{formatting.level(self.laeq)}, still {formatting.margin(self.margin_db or 0)}"
        if self.vibration_over:
            return f"{formatting.level(self.laeq)}, noise complies here, but vibration is still over"
        return f"{formatting.level(self.laeq)}, complies{' here, but not everywhere' if self.over_elsewhere else ''}"


def margin_with_overlaps(result: Result, activity: int, receiver: int) -> float | None:
    return worst_margin_db([period for outcome in result.involving(activity, receiver) for period in outcome.periods])


def suggestions(result: Result, activity: int, receiver: int) -> list[Suggestion]:
    """Changes to one activity that lessen its excess at one receiver. Empty if there is no excess."""
    before_db, outcome = margin_with_overlaps(result, activity, receiver), result.outcome(activity, receiver)
    if before_db is None or before_db >= 0 or not outcome.whole:
        return []

    def tried(kind: str, text: str, document: Document) -> Iterator[Suggestion]:
        # A value that could not be read is not in the document, so its row must be left out again.
        after = assess_unfinished(document, result.catalogue, result.problems)
        if any(each.left_out for each in after.involving(activity, receiver)):
            return
        changed, margin_db = after.outcome(activity, receiver), margin_with_overlaps(after, activity, receiver)
        if changed.laeq is not None and changed.exceeds is not None and (margin_db is None or margin_db > before_db):
            yield Suggestion(kind, text, after, changed.laeq, margin_db, any(each.over for each in changed.vibration))

    def best_first(found: list[Suggestion]) -> list[Suggestion]:
        return sorted(found, key=lambda each: max(0, -(each.margin_db or 0)))

    hours = [
        each for text, document in better_hours(result, activity, receiver) for each in tried("hours", text, document)
    ]
    found = [
        *best_first(hours)[:1],
        *(each for text, apart in _kept_apart(result, activity, receiver) for each in tried("hours", text, apart)),
    ]
    changes = list(_plant_changes(result, outcome))
    for kind in ("plant", "time", "screening"):
        of_kind = [change for change in changes if change.kind == kind]
        found += best_first(
            [each for c in of_kind for each in tried(kind, c.text, _applied(result.document, activity, [c]))]
        )[:2]
    if len(changes) > 1 and not any(each.complies for each in found if each.kind != "hours"):
        best_db = max((each.margin_db or 0 for each in found if each.kind != "hours"), default=before_db)
        kinds = {"plant": "quieter plant", "time": "less time", "screening": "screening"}
        text = (
            "Several changes at once: "
            f"{formatting.listed([words for kind, words in kinds.items() if any(c.kind == kind for c in changes)])}"
        )
        every = tried("together", text, _applied(result.document, activity, changes))
        found += [each for each in every if (each.margin_db or 0) > best_db]
    return found


def _kept_apart(result: Result, activity: int, receiver: int) -> Iterator[tuple[str, Document]]:
    document = result.document
    overlaps = result.involving(activity, receiver)[1:]
    others = sorted({other for each in overlaps if each.exceeds for other in each.activities} - {activity})
    if others:
        never_with = tuple(sorted({*document.activities[activity].never_with, *others}))
        names = formatting.listed([document.activity_name(other) for other in others])
        yield f"Never run this at the same time as {names}", document.with_activity(activity, never_with=never_with)


def _plant_changes(result: Result, outcome: Outcome) -> Iterator[_Change]:
    rows = sorted(enumerate(outcome.items), key=lambda row: -(row[1].share or 0))
    count, receiver = len(result.document.receivers), outcome.receiver_index

    def matters(each: ItemResult) -> bool:
        sets_maximum = each.item.included and each.lafmax is not None and each.lafmax == outcome.lafmax
        return sets_maximum or (each.share or 0) >= _SHARE_WORTH_TRYING

    for row, each in ([row for row in rows if matters(row[1])] or rows[:1])[:_LOUDEST_TRIED]:
        item = each.item
        if entry := quieter_entry(item, result.catalogue):
            job = f", {entry.activity.lower()}" if entry.activity else ""
            text = (
                f"Replace {each.name} with one as quiet as {entry.ref} ({entry.title}{job}: "
                f"{formatting.plain(entry.level_10m_db)} dB at 10 m)"
            )
            # A typed maximum stays unless the stand-in has its own: dropping it would turn an excess into a pass.
            cleared = dict.fromkeys((*LEVEL_FIELDS, "measured_at_m", *(["lmax_10m"] if entry.drive_by else [])))
            yield _Change("plant", text, {row: {**cleared, "name": "", "ref": entry.ref, "entry": entry}})
        if item.movement == "fast" and item.quantity >= 8:
            half = float(-(-item.quantity // 2))
            yield _Change(
                "time", f"Cut {each.name} to {formatting.plain(half)} passes an hour", {row: {"quantity": half}}
            )
        elif item.movement != "fast" and item.time_pct > 50 and not (item.entry and item.entry.whole_cycle):
            yield _Change("time", f"Run {each.name} for only half of any period", {row: {"time_pct": 50.0}})
        if each.screening_db < _HIDDEN.reduction_db:
            yield _Change("screening", f"Hide {each.name} behind a screen", {row: _hidden(item, receiver, count)})
    in_view = {
        row: _hidden(each.item, receiver, count)
        for row, each in rows
        if each.item.included and each.screening_db < _HIDDEN.reduction_db
    }
    if len(in_view) > 1:
        yield _Change("screening", "Hide all the equipment behind a screen", in_view)


def _hidden(item: Item, receiver: int, receivers: int) -> dict[str, object]:
    def changed(values: object, value: object) -> tuple[object, ...]:
        return tuple(value if r == receiver else old for r, old in enumerate(for_each_receiver(values, receivers)))

    return {
        "screening_db": changed(item.screening_db, _HIDDEN.reduction_db),
        "screening_kind": changed(item.screening_kind, "hidden"),
    }


def _applied(document: Document, activity: int, changes: list[_Change]) -> Document:
    items = list(document.activities[activity].items)
    for change in changes:
        for row, values in change.items.items():
            items[row] = items[row].model_copy(update=values)
    return document.with_activity(activity, items=tuple(items))
