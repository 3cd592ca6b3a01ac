"""Which of a project's addresses a prediction must assess, and which it leaves out."""

from typing import NamedTuple

import numpy as np

from calculator.assessment import Document, formatting
from calculator.assessment.analysis.reach import within_reach
from calculator.assessment.document.model import Item
from calculator.assessment.document.vibration_source import Source
from calculator.projects.addresses.book import AddressBook
from equipment_library.catalogue import Catalogue

_MOST_NAMED = 12


class Coverage(NamedTuple):
    total: int
    absent: list[str]
    """The names of those that are left out."""
    beyond_reach: int = 0
    """How many are not assessed because the work cannot affect them."""

    @property
    def tally(self) -> str:
        wanted = self.total - self.beyond_reach
        return f"{wanted - len(self.absent):,} of {wanted:,} assessed"

    @property
    def in_words(self) -> str:
        """Empty if every address is assessed."""
        sentences = []
        if self.absent or self.beyond_reach:
            sentences.append(f"The project’s neighbours: {self.tally}.")
        if self.absent:
            sentences.append(f"Left out: {formatting.listed(self.absent, _MOST_NAMED)}.")
        if self.beyond_reach:
            verb = "is" if self.beyond_reach == 1 else "are"
            sentences.append(f"Another {self.beyond_reach:,} {verb} beyond reach of the work.")
        return " ".join(sentences)


class Work(NamedTuple):
    """Where a document's plant and sources of vibration are."""

    points: list[tuple[float, float]]
    unplaced_rows: int


def work_of(document: Document) -> Work:
    points: list[tuple[float, float]] = []
    unplaced_rows = 0
    for activity in document.activities:
        rows: list[Item | Source] = [item for item in activity.items if item.included]
        rows += activity.vibration
        for row in rows:
            if activity.zone and activity.follows_zone(row):
                points += activity.zone.points
            elif isinstance(row, Item) and row.route:
                points += row.route
            elif row.position:
                points.append(row.position)
            else:
                unplaced_rows += 1
    return Work(list(dict.fromkeys(points)), unplaced_rows)


def ids_within_reach(book: AddressBook, document: Document, catalogue: Catalogue) -> list[str]:
    """In street order. If the placed work reaches none, the nearest stands for them, so that there is a verdict."""
    candidates = list(book.placed_on(document.plan).values())
    work_points = work_of(document).points
    if not candidates or not work_points:
        return []
    reached = np.flatnonzero(within_reach(document, candidates, catalogue))
    if reached.size:
        return [candidates[index].address_id for index in reached]
    points = np.array([receiver.point for receiver in candidates])
    nearest_m = np.full(len(candidates), np.inf)
    for x_m, y_m in work_points:
        nearest_m = np.minimum(nearest_m, np.hypot(points[:, 0] - x_m, points[:, 1] - y_m))
    return [candidates[int(nearest_m.argmin())].address_id]


def remedy(book: AddressBook, document: Document) -> str:
    """What to do about addresses that are left out."""
    if book.any_placed and not book.placed_on(document.plan):
        advice = "This site plan has its own axes, so the project’s addresses cannot be placed on it. Add them by name"
        if book.origin:
            return f"{advice}, or remove any image and enter the latitude and longitude of the plan’s 0, 0."
        return f"{advice}."
    work = work_of(document)
    if book.any_placed and (work.unplaced_rows or not work.points):
        return "Draw all the work on the site plan, and those within reach will join by themselves."
    return "Add each one by its name, with its distance from the work."


def coverage_of(book: AddressBook, document: Document, catalogue: Catalogue) -> Coverage:
    present = _present_ids(book, document)
    beyond = _may_be_beyond_reach(book, document) - present
    if beyond:
        beyond.difference_update(ids_within_reach(book, document, catalogue))
    return _counted(book, present, beyond)


def settled_coverage(book: AddressBook, document: Document) -> Coverage:
    """The same, quickly, for a document that those within reach have already joined."""
    present = _present_ids(book, document)
    return _counted(book, present, _may_be_beyond_reach(book, document) - present)


def _present_ids(book: AddressBook, document: Document) -> set[str]:
    return {receiver.address_id or book.id_for(receiver.name) for receiver in document.receivers}


def _may_be_beyond_reach(book: AddressBook, document: Document) -> set[str]:
    work = work_of(document)
    # A row that is not on the plan could be beside any address.
    if work.unplaced_rows or not work.points:
        return set()
    return set(book.placed_on(document.plan))


def _counted(book: AddressBook, present: set[str], beyond: set[str]) -> Coverage:
    absent = []
    for address_id, receiver in book.receivers.items():
        if address_id not in present and address_id not in beyond:
            absent.append(receiver.name)
    return Coverage(len(book.receivers), absent, len(beyond))
