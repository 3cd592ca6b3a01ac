"""Which of a Schedule's revisions was last approved, and whether that still stands. The history says."""

from datetime import date
from typing import NamedTuple
from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone

from calculator.projects.models import Event, Schedule, State

APPROVED_STATES = (State.APPROVED, State.ACCEPTED)


class Approval(NamedTuple):
    event: Event
    withdrawn_on: date | None = None
    """When the council called it in or reopened it, or the work was dropped. A new revision leaves it standing."""

    @property
    def stands(self) -> bool:
        return self.withdrawn_on is None

    @property
    def number(self) -> int:
        return self.event.revision_number


def approvals(events: QuerySet[Event]) -> dict[UUID | None, Approval]:
    """By the Schedule's id, in one query."""
    found: dict[UUID | None, Approval] = {}
    states = (*APPROVED_STATES, State.WITH_COUNCIL, State.DROPPED)
    for event in events.filter(state__in=states).order_by("id"):
        last = found.get(event.schedule_id)
        if event.state in APPROVED_STATES:
            found[event.schedule_id] = Approval(event)
        elif last and last.stands and (event.state == State.DROPPED or event.revision_number == last.number):
            found[event.schedule_id] = Approval(last.event, timezone.localdate(event.at))
    return found


def approval_of(schedule: Schedule) -> Approval | None:
    return approvals(schedule.events.all()).get(schedule.pk)
