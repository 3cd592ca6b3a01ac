from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calculator.projects import access
from calculator.projects.models import Role
from calculator.projects.terms.editing import as_lines, save_terms, tell_of_terms, unagreed_changes
from calculator.projects.terms.forms import TermsForm


@login_required
@transaction.atomic
def terms(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.reader_or_manager(request, project_id)
    form = TermsForm(request, member.project)
    new_terms = form.terms() if form.is_valid() else None
    if new_terms:
        words = {name: form.cleaned_data[name] for name in form.WORDS}
        save_terms(request, member, new_terms, **words)
        return redirect(request.path)
    context = {"member": member, "form": form, "unagreed": unagreed_changes(member.project)}
    return render(request, "projects/terms/terms.html", context)


@login_required
@transaction.atomic
def agree(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, (Role.COUNCIL,), lock=True)
    project = member.project
    if request.method != "POST":
        return redirect("terms", project_id)
    if request.POST.get("seen") != project.terms_code:
        messages.error(request, "The terms changed after you opened this page, so nothing was agreed. Read them again.")
    elif project.not_agreed:
        changed = unagreed_changes(project)
        project.agreed_data = project.terms_data
        project.save()
        event = member.record("agreed the project’s terms", as_lines(changed))
        tell_of_terms(request, Role.MANAGER, event)
        messages.success(request, "Your agreement is recorded.")
    return redirect("terms", project_id)
