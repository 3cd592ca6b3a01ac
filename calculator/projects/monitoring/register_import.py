"""Storing the surveys of a register file, each judged as if it had been typed in."""

from functools import partial

from calculator.assessment import formatting
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.projects.models import Member, Project
from calculator.projects.monitoring.follow_up import cause_for_action, predict
from calculator.projects.monitoring.register_file import read_register
from calculator.projects.monitoring_models import Action, Reading
from calculator.projects.preparing import prepared_then_locked
from calculator.projects.schedules.footprints import project_jobs


def import_surveys(member: Member, content: bytes) -> int:
    """Returns how many were new. Raises `UnreadableError`, with nothing stored, if any row is at fault."""
    with prepared_then_locked(member, partial(_unsaved, member, content), _state_of) as (readings, actions):
        Reading.objects.bulk_create(readings, batch_size=500)
        Action.objects.bulk_create(actions, batch_size=500)
        if readings:
            member.record(f"imported {formatting.counted(len(readings), 'reading')}")
    return len(readings)


def _state_of(project: Project) -> object:
    return project.terms_code, Reading.next_number(project.pk)


def _unsaved(member: Member, content: bytes, project: Project) -> tuple[list[Reading], list[Action]]:
    found = read_register(project, content)
    if found.faults:
        raise UnreadableError(f"Nothing was imported. {found.faults[0]}")
    jobs = project_jobs(project)
    readings = [reading for _, reading in found.readings]
    actions = []
    for number, reading in enumerate(readings, Reading.next_number(project.pk)):
        reading.number = number
        reading.recorded_by = str(member)
        predict(reading, jobs)
        what = cause_for_action(reading)
        if what:
            actions.append(Action(project=project, reading=reading, what=what))
    return readings, actions
