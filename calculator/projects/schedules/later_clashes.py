"""A Schedule that passed when it was submitted is no longer green in a list once other work clashes with it."""

from collections.abc import Iterable
from functools import lru_cache
from uuid import UUID

from calculator.assessment.programme.clashes import SHARED_WITHIN, clashes_of
from calculator.assessment.results.verdict import Status, Verdict
from calculator.projects.models import Project, Schedule
from calculator.projects.schedules.footprints import job_name, project_jobs
from calculator.projects.schedules.standing import CLASHES, ON_ITS_OWN


def mark_later_clashes(schedules: Iterable[Schedule]) -> None:
    """Change these objects' verdicts for display. Do not save them: the stored verdict is the revision's."""
    passing: dict[UUID, list[Schedule]] = {}
    for schedule in schedules:
        if schedule.status.passes:
            passing.setdefault(schedule.project_id, []).append(schedule)
    for of_one_project in passing.values():
        project = of_one_project[0].project
        # Every step of a Schedule, and every night that is recorded, is a line of history.
        state = (project.terms_code, project.events.count())
        clashing = _clashing_ids(project, state, frozenset(schedule.pk for schedule in of_one_project))
        for schedule in of_one_project:
            if schedule.pk in clashing:
                clause = Verdict(schedule.status).clause
                schedule.verdict = f"{Verdict(Status.CHECK).label}: {clause} {ON_ITS_OWN}; {CLASHES}"
                schedule.verdict_status = Status.CHECK


@lru_cache(maxsize=64)
def _clashing_ids(project: Project, state: tuple[str, int], ids: frozenset[UUID]) -> frozenset[UUID]:
    """Kept until `state` changes. Only work that could share their dates is loaded, so the home page stays quick."""
    submitted = list(project.schedules.filter(revision_count__gt=0).defer("details"))
    schedules = [schedule for schedule in submitted if schedule.pk in ids]
    wanted: set[UUID] = set()
    for schedule in schedules:
        for other in submitted:
            if other.pk != schedule.pk and _may_share_dates(schedule, other):
                wanted.update((schedule.pk, other.pk))
    if not wanted:
        return frozenset()

    jobs = project_jobs(project, only=wanted)
    found = []
    for schedule in schedules:
        own = jobs.footprints.get(job_name(schedule))
        others = {name: job for name, job in jobs.footprints.items() if jobs.schedules[name].pk != schedule.pk}
        if own and clashes_of(own, others):
            found.append(schedule.pk)
    return frozenset(found)


def _may_share_dates(one: Schedule, other: Schedule) -> bool:
    # A Schedule's own dates are its latest revision's. While it is open, an earlier revision may count.
    for schedule in (one, other):
        if schedule.is_open and schedule.revision_count > 1:
            return True
    if not (one.first_day and one.last_day and other.first_day and other.last_day):
        return False
    return one.first_day <= other.last_day + SHARED_WITHIN and other.first_day <= one.last_day + SHARED_WITHIN
