from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calculator.projects import access
from calculator.projects.addresses.forms import NeighbourForm
from calculator.projects.terms.editing import save_terms


@login_required
@transaction.atomic
def neighbours(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.reader_or_manager(request, project_id)
    terms = member.project.terms
    if "remove" in request.POST:
        removed = terms.receiver(request.POST.get("remove", ""))
        kept = tuple(receiver for receiver in terms.receivers if receiver != removed)
        save_terms(request, member, terms.model_copy(update={"receivers": kept}))
        return redirect(request.path)

    form = NeighbourForm(request, terms, terms.receiver(request.GET.get("edit", "")))
    receivers = form.receivers() if form.is_valid() else None
    if receivers:
        save_terms(request, member, terms.model_copy(update={"receivers": receivers}))
        return redirect(request.path)

    rows = []
    for receiver in terms.receivers:
        rows.append((receiver.name, terms.receiver_in_words(receiver)))
    return render(request, "projects/addresses/neighbours.html", {"member": member, "form": form, "rows": rows})
