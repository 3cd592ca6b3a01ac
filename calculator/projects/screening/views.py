from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calculator.projects import access
from calculator.projects.screening import questions
from calculator.projects.screening.forms import ScreeningForm


@login_required
@transaction.atomic
def screening(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.reader_or_manager(request, project_id)
    project = member.project
    form = ScreeningForm(request, project)
    if form.is_valid():
        project.screening = form.answers()
        project.save()
        lines = [questions.outcome(project.screening)]
        for key, question in questions.QUESTIONS.items():
            if project.screening[key]:
                lines.append(f"Yes: {question}")
        member.record("recorded the Tier 2 screening", "\n".join(lines))
        return redirect(request.path)
    context = {"member": member, "form": form, "outcome": questions.outcome(project.screening)}
    return render(request, "projects/screening/screening.html", context)
