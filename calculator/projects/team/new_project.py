from typing import Any

from django.db import transaction

from calculator.projects.models import Member, Project, Role
from calculator.projects.project_terms import Terms


@transaction.atomic
def start_project(user: Any, name: str, method: str = "nzs6803", **values: Any) -> Member:
    """Make a project on the standard's terms, and return its first member: the user, as manager."""
    terms = Terms(method=method).model_dump(mode="json")
    project = Project.objects.create(name=name, terms_data=terms, agreed_data=terms, **values)
    member = Member.objects.create(project=project, user=user, role=Role.MANAGER)
    member.record("started the project")
    return member
