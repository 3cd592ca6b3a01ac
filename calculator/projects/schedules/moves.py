"""Who can move a Schedule from one state to another, and whom it waits for in each."""

from typing import NamedTuple

from django.db.models import F, Q, QuerySet

from calculator.projects.access import AUTHORS
from calculator.projects.models import Member, Role, Schedule, State

_UNFINISHED = (State.DRAFT, State.RETURNED, State.CHANGES_ASKED)


class Move(NamedTuple):
    button: str
    history: str
    """What the history says that the person did."""
    roles: tuple[Role, ...]
    sources: tuple[State, ...]
    target: State
    comment_prompt: str = ""
    """What the comment must say, if there must be one."""
    called_in: bool | None = None
    """Whether only the council can decide it from now on. None leaves that as it is."""


MOVES = {
    "approve": Move(
        button="Approve, with any conditions",
        history="approved it",
        roles=(Role.MANAGER,),
        sources=(State.SUBMITTED,),
        target=State.APPROVED,
    ),
    "send": Move(
        button="Send to the council",
        history="sent it to the council",
        roles=(Role.MANAGER,),
        sources=(State.SUBMITTED,),
        target=State.WITH_COUNCIL,
    ),
    "return": Move(
        button="Return it",
        history="returned it",
        roles=(Role.MANAGER,),
        sources=(State.SUBMITTED,),
        target=State.RETURNED,
        comment_prompt="Say what must change.",
    ),
    "accept": Move(
        button="Accept",
        history="accepted it",
        roles=(Role.COUNCIL,),
        sources=(State.WITH_COUNCIL,),
        target=State.ACCEPTED,
        called_in=False,
    ),
    "ask": Move(
        button="Ask for changes",
        history="asked for changes",
        roles=(Role.COUNCIL,),
        sources=(State.WITH_COUNCIL,),
        target=State.CHANGES_ASKED,
        comment_prompt="Say what must change.",
    ),
    "call_in": Move(
        button="Call it in",
        history="called it in for the council to decide",
        roles=(Role.COUNCIL,),
        sources=(State.APPROVED,),
        target=State.WITH_COUNCIL,
        comment_prompt="Say why the council must see it.",
        called_in=True,
    ),
    "reopen": Move(
        button="Reopen it",
        history="reopened it",
        roles=(Role.COUNCIL,),
        sources=(State.ACCEPTED,),
        target=State.WITH_COUNCIL,
        comment_prompt="Say why it must be decided again.",
        called_in=True,
    ),
    "withdraw": Move(
        button="Take it back to change it",
        history="took it back to change it",
        roles=AUTHORS,
        sources=(State.SUBMITTED, State.WITH_COUNCIL),
        target=State.DRAFT,
    ),
    "revise": Move(
        button="Start a new revision",
        history="started a new revision",
        roles=AUTHORS,
        sources=(State.APPROVED, State.ACCEPTED),
        target=State.DRAFT,
        comment_prompt="Say why it must change.",
    ),
    "drop": Move(
        button="Not going ahead",
        history="marked it as not going ahead",
        roles=AUTHORS,
        sources=_UNFINISHED,
        target=State.DROPPED,
    ),
}
WAITS_FOR = {
    State.SUBMITTED: Role.MANAGER,
    State.WITH_COUNCIL: Role.COUNCIL,
    State.RETURNED: Role.CONTRACTOR,
    State.CHANGES_ASKED: Role.CONTRACTOR,
}


def moves_for(schedule: Schedule, member: Member) -> dict[str, Move]:
    """The moves that this member can make from the Schedule's present state."""
    moves = {}
    for name, move in MOVES.items():
        if member.role in move.roles and schedule.state in move.sources:
            moves[name] = move
    return moves


def waiting_for(members: list[Member]) -> QuerySet[Schedule]:
    """What waits for one person, who has these memberships."""
    waiting = Q(pk__in=[])
    for member in members:
        states = [state for state, role in WAITS_FOR.items() if role == member.role]
        for_member = Q(state__in=states)
        if member.role in AUTHORS:
            for_member |= Q(author=member.user, state__in=_UNFINISHED)
        waiting |= Q(project=member.project_id) & for_member
    schedules = Schedule.objects.filter(waiting).select_related("project")
    return schedules.order_by(F("first_day").asc(nulls_last=True), "number")


def members_to_tell(schedule: Schedule) -> QuerySet[Member]:
    """Who is told of a step: its author, the managers, whoever it waits for, and officers who were sent it."""
    roles = {Role.MANAGER}
    state = State(schedule.state)
    if state in WAITS_FOR:
        roles.add(WAITS_FOR[state])
    if schedule.events.filter(revision_number=schedule.revision_count, state=State.WITH_COUNCIL).exists():
        roles.add(Role.COUNCIL)
    members = schedule.project.members.select_related("user")
    return members.filter(Q(role__in=roles) | Q(user__pk=schedule.author_id or 0))
