from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calculator.projects import access
from calculator.projects.models import Member, Role
from calculator.projects.terms.answers import agree_terms, decline_term
from calculator.projects.terms.editing import save_terms, tell_of_terms
from calculator.projects.terms.forms import DeclineForm, TermsForm

_MOST_IN_FULL = 30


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
    return _terms_page(request, member, form)


def _terms_page(
    request: HttpRequest, member: Member, form: TermsForm, typed: DeclineForm | None = None
) -> HttpResponse:
    """`typed` is a refusal that could not be recorded, which is shown again at its term."""
    agreement = member.project.agreement
    waiting = []
    for number, term in enumerate(agreement.waiting[:_MOST_IN_FULL], 1):
        if typed and term.key == typed.data.get("term"):
            decline_form, typed = typed, None
        else:
            decline_form = DeclineForm(auto_id=f"term_{number}_%s")
        waiting.append({"term": term, "changes": agreement.changes(term), "form": decline_form})
    more_changes = []
    for term in agreement.waiting[_MOST_IN_FULL:]:
        more_changes += agreement.changes(term)
    declined = [(answer, agreement.changes(answer.term)) for answer in agreement.declined]
    context = {
        "member": member,
        "form": form,
        "waiting": waiting,
        "more_changes": more_changes,
        "declined": declined,
        "unused_reason": typed.data.get("reason", "") if typed else "",
    }
    return render(request, "projects/terms/terms.html", context)


@login_required
@transaction.atomic
def agree(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Agree the term that is named or, if none is, all that wait."""
    member = access.member_of(request, project_id, (Role.COUNCIL,), lock=True)
    if request.method != "POST":
        return redirect("terms", project_id)
    agreement = member.project.agreement
    chosen = agreement.waiting
    if "term" in request.POST:
        relaxed = agreement.waiting + [answer.term for answer in agreement.declined]
        chosen = [term for term in relaxed if term.key == request.POST["term"]]

    if request.POST.get("seen") != member.project.terms_code:
        messages.error(request, "The terms changed after you opened this page, so nothing was agreed. Read them again.")
    elif chosen:
        tell_of_terms(request, Role.MANAGER, agree_terms(member, chosen))
        messages.success(request, "Your agreement is recorded.")
    return redirect("terms", project_id)


@login_required
@transaction.atomic
def decline(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, (Role.COUNCIL,), lock=True)
    if request.method != "POST":
        return redirect("terms", project_id)
    project = member.project
    typed = DeclineForm(request.POST)
    chosen = [term for term in project.agreement.waiting if term.key == request.POST.get("term")]

    if request.POST.get("seen") != project.terms_code or not chosen:
        messages.error(
            request, "The terms changed after you opened this page, so nothing was declined. Read them again."
        )
    elif typed.is_valid():
        tell_of_terms(request, Role.MANAGER, decline_term(member, chosen[0], typed.cleaned_data["reason"]))
        messages.success(request, "You declined it.")
        return redirect("terms", project_id)
    return _terms_page(request, member, TermsForm(request, project, posted=False), typed)
