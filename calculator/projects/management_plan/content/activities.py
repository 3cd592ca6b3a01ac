"""The typical activities, assessed where they are and again at a home in the open."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from calculator.assessment import Document, InvalidDocumentError, Result, assess
from calculator.assessment.document.input_lists import PER_RECEIVER
from calculator.assessment.document.model import Activity, Item, Receiver
from calculator.assessment.document.plan import Plan
from calculator.assessment.results.outcomes import Outcome
from calculator.progress import tracked
from calculator.projects.management_plan.outline import Gap
from calculator.projects.management_plan.typical import current_reading
from calculator.projects.models import Project
from calculator.projects.plan_models import TypicalActivity
from calculator.worksheet.overrides import TOO_MANY

_REFERENCE_M = 10.0
# Some methods and projects set a home's limits by its surroundings.
_SURROUNDINGS = ("background_db", "ambient_db", "ambient_ldn_db", "near_main_road", "area_rating", "area_type")
_OF_ONE_SITE = (*PER_RECEIVER, "position", "route", "duration_h")


@dataclass
class Work:
    """One activity of a typical activity's sheet."""

    stage: str
    name: str
    url: str
    result: Result
    index: int
    open_result: Result
    """At a home 10 m from every row, with no screening and no hours."""

    @property
    def in_the_open(self) -> Outcome:
        return self.open_result.outcome(0, 0)

    @property
    def activity(self) -> Activity:
        return self.result.document.activities[self.index]

    @cached_property
    def worst(self) -> Outcome:
        return self.result.outcome(self.index, self.result.runs[(self.index,)].worst_receiver_index)


@dataclass
class Works:
    assessed: list[Work] = field(default_factory=list)
    results: list[tuple[str, Result]] = field(default_factory=list)
    """Of each finished sheet, with its name."""
    left_out: list[tuple[str, str]] = field(default_factory=list)
    """The stage and the name of whatever has no figures."""
    gaps: list[Gap] = field(default_factory=list)
    has_blasting: bool = False

    def leave_out(self, typical: TypicalActivity, name: str, why: str) -> None:
        self.left_out.append((typical.stage, name))
        self.gaps.append(Gap(f"“{name}” has no figures. {why}", typical.sheet.get_absolute_url()))


def works_of(project: Project) -> Works:
    works = Works(has_blasting=bool(project.screening.get("blasting")))
    typical_activities = project.typical_activities.select_related("sheet")
    for typical in tracked(typical_activities, len(typical_activities), "Assessing the typical activities"):
        _add(works, typical)
    return works


def _add(works: Works, typical: TypicalActivity) -> None:
    reading = current_reading(typical)
    result = reading.result
    document = result.document
    title = " ".join(document.title.split()) or typical.stage
    url = typical.sheet.get_absolute_url()
    for activity in document.activities:
        if any(source.model == "blasting" for source in activity.vibration):
            works.has_blasting = True
    if reading.unfinished():
        works.leave_out(typical, title, reading.unfinished())
        return

    count_before = len(works.assessed)
    for index, activity in enumerate(document.activities):
        name = title if len(document.activities) == 1 else f"{title}: {document.activity_name(index)}"
        if not activity.vibration and not any(item.included for item in activity.items):
            works.leave_out(typical, name, "It has no equipment yet.")
            continue
        neighbour = document.receivers[result.runs[(index,)].worst_receiver_index]
        try:
            open_result = assess(_in_the_open(document, activity, neighbour), result.catalogue)
        except InvalidDocumentError as error:
            works.leave_out(typical, name, f"It cannot be assessed at a home: {error.problems[0].message}")
            continue
        works.assessed.append(Work(typical.stage, name, url, result, index, open_result))
        if not result.runs[(index,)].stretches:
            works.gaps.append(Gap(f"Enter the expected dates and times of “{name}”.", url))
    if len(works.assessed) == count_before:
        return

    works.results.append((title, result))
    shortfall = reading.draft[TOO_MANY] or typical.sheet.overrides.neighbours.shortfall(result)
    if shortfall:
        works.gaps.append(Gap(f"“{title}” leaves out neighbours. {shortfall}", url))
    if result.open_doubts:
        works.gaps.append(Gap(f"Answer the questions that decide the verdict on “{title}”.", url))


def _in_the_open(document: Document, activity: Activity, neighbour: Receiver) -> Document:
    """Without anything that is true of only one site, so that its distances hold along the whole project."""
    home = Receiver().model_copy(update={name: getattr(neighbour, name) for name in _SURROUNDINGS})
    items = []
    for item in activity.items:
        if item.included:
            items.append(_unscreened(item))
    sources = []
    for source in activity.vibration:
        sources.append(source.model_copy(update={"distance_m": _REFERENCE_M, "position": None}))
    alone = Activity().model_copy(update={"items": tuple(items), "vibration": tuple(sources)})
    parts = {"receivers": (home,), "activities": (alone,), "plan": Plan()}
    return Document.model_validate(
        {"method": document.method, "options": document.options, "limits": document.limits, **parts}
    )


def _unscreened(item: Item) -> Item:
    changes: dict[str, Any] = {name: Item.model_fields[name].default for name in _OF_ONE_SITE}
    changes["distance_m"] = _REFERENCE_M
    # Plant that moves along a site can also stop opposite one house.
    if item.movement == "slow":
        changes |= {"movement": Item.model_fields["movement"].default, "site_length_m": None, "covers_m": None}
    return item.model_copy(update=changes)
