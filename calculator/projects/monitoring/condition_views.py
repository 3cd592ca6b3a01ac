"""The page of building condition surveys."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from calculator.assessment import formatting
from calculator.assessment.document.size_limits import MAX_LOG_BYTES
from calculator.projects import access
from calculator.projects.form_fields import PlainForm, Text, prose
from calculator.projects.log_models import ConditionSurvey, SurveyStage
from calculator.projects.models import Member
from calculator.projects.monitoring.condition_list import Building, buildings_of
from calculator.projects.monitoring.log_forms import Day
from calculator.projects.monitoring_models import Attachment


class BuildingForm(PlainForm):
    name = Text(label="Address", max_length=200)
    why = Text(label="Why it needs surveys", max_length=500)


class SurveyForm(PlainForm):
    building = forms.ChoiceField(label="Building")
    stage = forms.ChoiceField(label="When", choices=[("", "Choose…"), *SurveyStage.choices])
    day = Day(label="Date of the survey")
    surveyor = Text(label="Surveyor", max_length=200)
    findings = prose("Condition and any damage", "The council can read this, and the report.")
    report = forms.FileField(label="Report", required=False, help_text="With its sketches and photographs.")
    verified = forms.BooleanField(label="The surveyor and the owner have both verified the report", required=False)

    def __init__(self, request: HttpRequest, buildings: dict[str, Building]) -> None:
        super().__init__(*((request.POST, request.FILES) if "survey" in request.POST else ()))
        choices = [(key, building.name) for key, building in buildings.items()]
        self.fields["building"] = forms.ChoiceField(label="Building", choices=[("", "Choose…"), *choices])

    def clean(self) -> dict[str, Any]:
        day = self.cleaned_data.get("day")
        if day and day > timezone.localdate():
            self.add_error("day", "That is in the future. Record a survey once it is done.")
        report = self.cleaned_data.get("report")
        if report and report.size > MAX_LOG_BYTES:
            self.add_error("report", f"The report is over the limit of {MAX_LOG_BYTES >> 20} MB.")
        elif report and self.errors:
            self.add_error("report", "Choose the file again: a browser forgets it when a form comes back.")
        return self.cleaned_data


class WithdrawalForm(PlainForm):
    withdraw = forms.IntegerField(min_value=0, max_value=2**31 - 1)
    reason = Text(max_length=500)


@login_required
def condition_surveys(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    if request.method == "POST":
        access.require(member, access.AUTHORS)
    buildings = buildings_of(member.project)
    building_form = BuildingForm(request.POST if "add" in request.POST else None)
    form = SurveyForm(request, buildings)
    withdrawal = WithdrawalForm(request.POST if "withdraw" in request.POST else None)
    if building_form.is_valid() and formatting.address_key(building_form.cleaned_data["name"]) in buildings:
        building_form.add_error("name", "That address is already in the list.")
    if building_form.is_valid() or form.is_valid() or withdrawal.is_valid():
        with transaction.atomic():
            member = access.member_of(request, project_id, access.AUTHORS, lock=True)
            if building_form.is_valid():
                added = member.project.surveyed_buildings.create(**building_form.cleaned_data)
                member.record(f"listed {added} for condition surveys", added.why)
            elif form.is_valid():
                _record(member, buildings, dict(form.cleaned_data))
            else:
                _withdraw(member, withdrawal.cleaned_data["withdraw"], withdrawal.cleaned_data["reason"])
        return redirect(request.path)
    context = {
        "member": member,
        "buildings": buildings.values(),
        "form": form,
        "building_form": building_form,
        "withdrawal": withdrawal,
    }
    return render(request, "projects/monitoring/condition_surveys.html", context)


def _record(member: Member, buildings: dict[str, Building], values: dict[str, Any]) -> None:
    building = buildings[values.pop("building")]
    stored = building.stored or member.project.surveyed_buildings.create(name=building.name)
    if values["report"]:
        values["report"] = Attachment.keep(member, values["report"])
    survey = stored.surveys.create(**values)
    member.record(f"recorded a condition survey ({survey})")


def _withdraw(member: Member, survey_id: int, reason: str) -> None:
    survey = get_object_or_404(ConditionSurvey, pk=survey_id, building__project=member.project)
    if not survey.withdrawn_because:
        survey.withdrawn_because = reason
        survey.save()
        member.record(f"withdrew a condition survey ({survey})", reason)
