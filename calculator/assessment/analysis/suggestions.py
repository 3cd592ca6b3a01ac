"""What would help, in the order of the guide's mitigation hierarchy.

Each suggestion is a changed document, and its effect is that document's result. It cannot be anything else.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from calculator.assessment import formatting
from calculator.assessment.analysis.better_hours import better_hours
from calculator.assessment.analysis.plant_changes import PlantChange, applied, plant_changes, screens
from calculator.assessment.analysis.side_effects import any_worse, excesses
from calculator.assessment.document.model import Document
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.results.result import Result
from calculator.assessment.results.verdict import Status, Verdict

_PLANT_KINDS = {"plant": "quieter plant", "time": "less time", "screening": "screening"}


class Candidate(NamedTuple):
    text: str
    document: Document
    changes: Sequence[PlantChange] = ()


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
    changes: Sequence[PlantChange]
    """Each change to the plant. Empty for a change of hours."""
    activity_index: int

    def with_only(self, document: Document, chosen: Collection[int]) -> Document:
        """The document that it was suggested for, with only the changes at these positions in `changes`."""
        changes = [change for index, change in enumerate(self.changes) if index in chosen]
        return applied(document, self.activity_index, changes)

    @property
    def judgement(self) -> Verdict:
        """On the whole job, with this change."""
        return self.result.judgement

    @property
    def assumption(self) -> str:
        """What the limits for the new hours rest on, where the user has not said."""
        return self.result.method.assumption(self.result.document) if self.kind == "hours" else ""

    @property
    def complies(self) -> bool:
        return (self.margin_db or 0) >= 0

    @property
    def over_elsewhere(self) -> bool:
        return self.complies and bool(self.result.exceeds)

    @property
    def effect(self) -> str:
        level = formatting.level(self.laeq)
        if not self.complies:
            return f"{level}, still {formatting.margin(self.margin_db or 0)}"
        if self.vibration_over:
            return f"{level}, noise complies here, but vibration is still over"
        if self.over_elsewhere:
            return f"{level}, complies here, but not everywhere"
        if self.judgement.status is Status.CHECK:
            return f"{level}, but {self.judgement.clause}"
        return f"{level}, complies"


@dataclass(frozen=True)
class _Excess:
    """One activity that is over its limits at one receiver."""

    result: Result
    activity_index: int
    receiver_index: int
    margin_db: float

    def helped_by(self, kind: str, candidates: Iterable[Candidate]) -> list[Suggestion]:
        """The candidates that lessen it, the best first. All that comply count as equally good."""
        found = []
        for candidate in candidates:
            suggestion = self._tried(kind, candidate)
            if suggestion:
                found.append(suggestion)
        return sorted(found, key=lambda suggestion: max(0, -(suggestion.margin_db or 0)))

    def with_changes(self, text: str, changes: Sequence[PlantChange]) -> Candidate:
        return Candidate(text, applied(self.result.document, self.activity_index, changes), changes)

    @cached_property
    def _everywhere(self) -> dict[tuple[object, ...], float]:
        return excesses(self.result)

    def _tried(self, kind: str, candidate: Candidate) -> Suggestion | None:
        # A value that could not be read is not in the document, so its row must be left out again.
        after = assess_unfinished(candidate.document, self.result.catalogue, self.result.problems)
        outcome, *overlaps = after.involving(self.activity_index, self.receiver_index)
        if outcome.laeq is None or outcome.exceeds is None or any(overlap.left_out for overlap in overlaps):
            return None
        margin_db = after.margin_with_overlaps_db(self.activity_index, self.receiver_index)
        if margin_db is not None and margin_db <= self.margin_db:
            return None
        if any_worse(self._everywhere, after):
            return None
        vibration_over = any(source.over for source in outcome.vibration)
        return Suggestion(
            kind, candidate.text, after, outcome.laeq, margin_db, vibration_over, candidate.changes, self.activity_index
        )


def suggestions(
    result: Result, activity_index: int, receiver_index: int, now: datetime | None = None
) -> list[Suggestion]:
    """Changes to one activity that lessen its excess at one receiver, and make nothing else worse.

    Empty if there is no excess. `now` is the time on site, so that no hours are offered that have already passed.
    """
    outcome = result.outcome(activity_index, receiver_index)
    margin_db = result.margin_with_overlaps_db(activity_index, receiver_index)
    if margin_db is None or margin_db >= 0 or not outcome.whole:
        return []
    excess = _Excess(result, activity_index, receiver_index, margin_db)
    other_hours = [Candidate(*changed) for changed in better_hours(result, activity_index, receiver_index, now)]
    to_hours = excess.helped_by("hours", other_hours)[:1]
    to_hours += excess.helped_by("hours", _kept_apart(result, activity_index, receiver_index))

    changes = list(plant_changes(outcome, result.catalogue))
    every_screen = list(screens(outcome))
    to_plant = []
    for kind in _PLANT_KINDS:
        candidates = [excess.with_changes(change.words, [change]) for change in changes if change.kind == kind]
        if kind == "screening" and len(every_screen) > 1:
            which = "all the equipment" if len(every_screen) == len(outcome.run.counted) else "all that can be hidden"
            candidates.append(excess.with_changes(f"Hide {which} behind a screen", every_screen))
        to_plant += excess.helped_by(kind, candidates)[:2]
    changes = [change for change in changes if change.kind != "screening"] + every_screen
    if len(changes) > 1 and not any(suggestion.complies for suggestion in to_plant):
        to_plant += _all_at_once(excess, changes, to_plant)
    return to_hours + to_plant


def _kept_apart(result: Result, activity_index: int, receiver_index: int) -> Iterator[Candidate]:
    document = result.document
    others: set[int] = set()
    for overlap in result.involving(activity_index, receiver_index)[1:]:
        if overlap.exceeds:
            others.update(overlap.activities)
    others.discard(activity_index)
    if others:
        never_with = tuple(sorted({*document.activities[activity_index].never_with, *others}))
        names = formatting.listed([document.activity_name(other) for other in sorted(others)])
        text = f"Never run this at the same time as {names}"
        yield Candidate(text, document.with_activity(activity_index, never_with=never_with))


def _all_at_once(excess: _Excess, changes: Sequence[PlantChange], singly: Sequence[Suggestion]) -> list[Suggestion]:
    """Every change to the plant together, if that beats the best of them alone."""
    best_db = max((suggestion.margin_db or 0 for suggestion in singly), default=excess.margin_db)
    kinds_used = {change.kind for change in changes}
    words = [words for kind, words in _PLANT_KINDS.items() if kind in kinds_used]
    candidate = excess.with_changes(f"Several changes at once: {formatting.listed(words)}", changes)
    return [found for found in excess.helped_by("together", [candidate]) if (found.margin_db or 0) > best_db]
