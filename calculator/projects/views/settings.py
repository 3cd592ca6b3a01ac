"""What the manager sets for the whole project. Every member can read it, and every change is in the history."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.diff import Change, Described, changes, in_words
from calculator.projects import access, mail, screening
from calculator.projects.forms import MeasurementForm, NeighbourForm, ScreeningForm, TermsForm
from calculator.projects.models import Member, Project, Role
from calculator.projects.terms import Terms


def reader_or_manager(request: HttpRequest, project_id: UUID) -> Member:
    writing = request.method == "POST"
    return access.member_of(request, project_id, (Role.MANAGER,) if writing else tuple(Role), lock=writing)


def _described(project: Project) -> Described:
    words = {
        "Name": project.name,
        "Designation conditions": project.conditions,
        "Whom neighbours can ring": project.phone,
        "Contacts": project.contacts,
    }
    return {"Project": words, **project.terms.described()}


def _unagreed(project: Project) -> list[Change]:
    # Neighbours bear on the limits only through their background levels.
    neighbours = bool(project.terms.limits.by_background)
    old, new = (each.described(neighbours=neighbours) for each in (project.agreed, project.terms))
    return changes(old, new) if project.not_agreed else []


def _store(request: HttpRequest, member: Member, terms: Terms, **words: str) -> HttpResponse:
    project = member.project
    before, was = _described(project), project.terms
    for name, value in {**words, "terms_data": terms.model_dump(mode="json")}.items():
        setattr(project, name, value)
    project.save()
    if changed := changes(before, _described(project)):
        event = member.record("changed the project", "\n".join(map(str, changed)))
        if project.not_agreed and terms.relaxes(was):
            officers = project.members.filter(role=Role.COUNCIL).select_related("user")
            transaction.on_commit(lambda: mail.tell(request, officers, event, reverse("terms", args=[project.id])))
    messages.success(request, "Saved.")
    return redirect(request.path)


@login_required
@transaction.atomic
def terms(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = reader_or_manager(request, project_id)
    project = member.project
    form = TermsForm(request, project)
    if form.is_valid() and (new := form.terms()):
        return _store(request, member, new, **{name: form.cleaned_data[name] for name in form.WORDS})
    return render(request, "projects/terms.html", {"member": member, "form": form, "unagreed": _unagreed(project)})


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
        agreed = _unagreed(project)
        project.agreed_data = project.terms_data
        project.save()
        event = member.record("agreed the project’s terms", "\n".join(map(str, agreed)))
        managers = project.members.filter(role=Role.MANAGER).select_related("user")
        transaction.on_commit(lambda: mail.tell(request, managers, event, reverse("terms", args=[project.id])))
        messages.success(request, "Your agreement is recorded.")
    return redirect("terms", project_id)


@login_required
@transaction.atomic
def neighbours(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = reader_or_manager(request, project_id)
    now = member.project.terms
    if "remove" in request.POST:
        gone = now.receiver(request.POST.get("remove", ""))
        return _store(
            request, member, now.model_copy(update={"receivers": tuple(each for each in now.receivers if each != gone)})
        )
    form = NeighbourForm(request, now, now.receiver(request.GET.get("edit", "")))
    if form.is_valid() and (receivers := form.receivers()):
        return _store(request, member, now.model_copy(update={"receivers": receivers}))
    specs = now.receiver_fields
    rows = [(each.name, in_words(specs, noise_specs.values_of(each, noise_specs.RECEIVER))) for each in now.receivers]
    return render(request, "projects/neighbours.html", {"member": member, "form": form, "rows": rows})


@login_required
@transaction.atomic
def measurements(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = reader_or_manager(request, project_id)
    own = member.project.measurements
    if "withdraw" in request.POST:
        number = request.POST.get("withdraw", "")[:9]
        measurement = get_object_or_404(own.all(), number=int(number) if number.isdecimal() else 0)
        if own.filter(pk=measurement.pk, withdrawn=False).update(withdrawn=True):
            member.record(f"withdrew the measurement {measurement}")
        return redirect(request.path)
    form = MeasurementForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        measurement = own.create(number=own.count() + 1, **form.cleaned_data)
        member.record(f"added the measurement {measurement}", measurement.entry.note)
        return redirect(request.path)
    return render(
        request,
        "projects/measurements.html",
        {"member": member, "form": form, "measurements": own.filter(withdrawn=False)},
    )


@login_required
@transaction.atomic
def tier_2(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = reader_or_manager(request, project_id)
    project = member.project
    form = ScreeningForm(request, project)
    if form.is_valid():
        project.screening = {key: form.cleaned_data[key] == "yes" for key in screening.QUESTIONS}
        project.save()
        yeses = (f"Yes: {question}" for key, question in screening.QUESTIONS.items() if project.screening[key])
        member.record("recorded the Tier 2 screening", "\n".join([screening.outcome(project.screening), *yeses]))
        return redirect(request.path)
    return render(
        request,
        "projects/screening.html",
        {"member": member, "form": form, "outcome": screening.outcome(project.screening)},
    )
