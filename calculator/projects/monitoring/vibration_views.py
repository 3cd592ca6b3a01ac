"""Typing a vibration reading, and its page."""

import hashlib
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from calculator.assessment import formatting
from calculator.assessment.measurements.vibration import Component
from calculator.exchange.drawings.ppv_chart import ppv_chart
from calculator.projects import access
from calculator.projects.monitoring import log_forms, vibration_readings
from calculator.projects.monitoring_models import Reading


@login_required
def new_vibration(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, access.AUTHORS)
    form = log_forms.TypedVibrationForm(member, request.POST if request.method == "POST" else None)
    if form.is_valid():
        # The same figures sent twice make one reading; Back and different figures make another.
        key = hashlib.sha256(request.POST.urlencode().encode()).hexdigest()
        values = {**form.cleaned_data, "key": key}
        reading = vibration_readings.add(member, [values["event"]], values)
        return redirect("vibration_reading", project_id, reading.number)
    return render(request, "projects/monitoring/vibration_form.html", {"member": member, "form": form})


@login_required
def vibration(request: HttpRequest, project_id: UUID, number: int) -> HttpResponse:
    member = access.member_of(request, project_id)
    reading = get_object_or_404(member.project.readings.all(), number=number, kind=Reading.Kind.VIBRATION)
    details = reading.details
    if "curves" not in details:
        # One from an imported register has no components.
        return redirect(reading)
    events = []
    components: list[Component] = []
    for data in details["events"]:
        event = vibration_readings.event_of(data)
        events.append({**data, "moment": event.moment, "components": event.components})
        components += event.components
    lines = []
    for name, value_mm_s, limit_mm_s, is_over in details["lines"]:
        lines.append((name, formatting.significant(value_mm_s), formatting.significant(limit_mm_s), is_over))
    context = {
        "member": member,
        "reading": reading,
        "events": events,
        "lines": lines,
        "place": log_forms.PLACES[details["where"]],
        "kind": log_forms.KINDS[details["kind"]],
        "din_building": log_forms.DIN_BUILDINGS[details["din_building"]],
        "chart": ppv_chart(components, details["curves"]),
        "phone_chart": ppv_chart(components, details["curves"], for_phone=True),
        "some_unplotted": any(not component.frequency_hz for component in components),
    }
    return render(request, "projects/monitoring/vibration.html", context)
