"""The steps that set a project up. Each is ticked from the project's data, so none can be ticked and left undone."""

from typing import NamedTuple

from calculator.projects.models import Member, Role
from calculator.projects.project_terms import Terms


class Step(NamedTuple):
    text: str
    url_name: str
    done: bool


def steps_for(member: Member) -> list[Step]:
    """In order. There are none once all are done, and none for anyone but a manager."""
    if member.role != Role.MANAGER:
        return []
    project = member.project
    terms = project.terms
    has_terms = bool(project.conditions or project.contacts or project.phone) or terms != Terms(method=terms.method)
    steps = [
        Step("Enter the conditions, limits and contacts", "terms", has_terms),
        Step("Answer the Tier 2 screening", "screening", bool(project.screening)),
        Step("Add the neighbours’ addresses", "addresses", project.addresses.filter(retired=False).exists()),
        Step("Invite your contractors and the council", "people", project.members.exclude(role=Role.MANAGER).exists()),
        Step("Describe the typical activities", "typical_activities", project.typical_activities.exists()),
        Step("Write and issue the management plan", "management_plan", project.plan_versions.exists()),
        Step("Start the first Schedule", "", project.schedules.exists()),
    ]
    return [] if all(step.done for step in steps) else steps
