from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from calculator.projects import access
from calculator.projects.equipment.forms import MeasurementForm
from calculator.projects.models import Member


@login_required
@transaction.atomic
def measurements(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.reader_or_manager(request, project_id)
    if "withdraw" in request.POST:
        _withdraw(member, request.POST.get("withdraw", ""))
        return redirect(request.path)
    measured = member.project.measurements
    form = MeasurementForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        measurement = measured.create(number=measured.count() + 1, **form.cleaned_data)
        member.record(f"added the measurement {measurement}", measurement.entry.note)
        return redirect(request.path)
    context = {"member": member, "form": form, "measurements": measured.filter(withdrawn=False)}
    return render(request, "projects/equipment/measurements.html", context)


def _withdraw(member: Member, posted_number: str) -> None:
    # Nine digits fit every database's integer.
    digits = posted_number[:9]
    if not digits.isdecimal():
        raise Http404
    measured = member.project.measurements
    measurement = get_object_or_404(measured.all(), number=int(digits))
    if measured.filter(pk=measurement.pk, withdrawn=False).update(withdrawn=True):
        member.record(f"withdrew the measurement {measurement}")
