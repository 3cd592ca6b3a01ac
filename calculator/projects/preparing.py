"""A slow change, worked out before the project is locked. On SQLite that lock holds up everyone's typing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.db import transaction

from calculator.projects.access import locked_project
from calculator.projects.models import Member, Project

_T = TypeVar("_T")


@contextmanager
def prepared_then_locked(
    member: Member, prepare: Callable[[Project], _T], state_of: Callable[[Project], object]
) -> Iterator[_T]:
    """Gives what `prepare` made, to be stored under the lock.

    `state_of` must change with all that `prepare` relies on. If it changes meanwhile, as after a second click,
    the work is done again under the lock.
    """
    state = state_of(member.project)
    prepared = prepare(member.project)
    with transaction.atomic():
        member.project = locked_project(member)
        if state_of(member.project) != state:
            prepared = prepare(member.project)
        yield prepared
