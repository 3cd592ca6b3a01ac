"""The buildings that need condition surveys, and what is still to do at each."""

from dataclasses import dataclass, field
from datetime import date

from django.utils import timezone

from calculator.assessment import formatting
from calculator.projects.log_models import ConditionSurvey, SurveyedBuilding, SurveyStage
from calculator.projects.models import Project, Schedule, State
from calculator.projects.schedules.approval import approvals


@dataclass
class Building:
    name: str
    stored: SurveyedBuilding | None = None
    schedules: list[Schedule] = field(default_factory=list)
    surveys: list[ConditionSurvey] = field(default_factory=list)

    def _days_of(self, stage: SurveyStage) -> list[date]:
        return [survey.day for survey in self.surveys if survey.stage == stage and not survey.withdrawn_because]

    @property
    def to_do(self) -> str:
        """Blank once it has been surveyed both before and after all the work that is predicted to shake it."""
        before = self._days_of(SurveyStage.BEFORE)
        after = self._days_of(SurveyStage.AFTER)
        starts = min((schedule.first_day for schedule in self.schedules if schedule.first_day), default=None)
        last_days = [schedule.completed_on or schedule.last_day for schedule in self.schedules]
        ends = max(filter(None, last_days), default=None)
        sentences = []
        if not before and starts is None:
            sentences.append("Survey before the work.")
        elif not before and starts:
            verb = "was due to start" if starts < timezone.localdate() else "starts"
            sentences.append(f"Survey before the work, which {verb} on {formatting.day(starts)}.")
        elif starts and min(before) > starts:
            sentences.append(f"Its first survey is later than the start of the work, {formatting.day(starts)}.")
        if before and not after:
            sentences.append("Survey again after the work.")
        elif after and ends and max(after) < ends:
            sentences.append(f"Survey again: the work goes on until {formatting.day(ends)}.")
        return " ".join(sentences)


def buildings_of(project: Project) -> dict[str, Building]:
    """By address key. Both a Schedule's latest revision and its approved one count, as either may be worked."""
    found: dict[str, Building] = {}
    approved = approvals(project.events.all())
    for schedule in project.schedules.filter(revision_count__gt=0).order_by("number"):
        numbers = []
        if schedule.state != State.DROPPED:
            numbers.append(schedule.revision_count)
        if schedule.pk in approved:
            numbers.append(approved[schedule.pk].number)
        for revision in schedule.revisions.filter(number__in=numbers):
            for name in revision.content["result"].get("condition_surveys", ()):
                building = found.setdefault(formatting.address_key(name), Building(name))
                if schedule not in building.schedules:
                    building.schedules.append(schedule)
    for stored in project.surveyed_buildings.order_by("id").prefetch_related("surveys__report"):
        building = found.setdefault(formatting.address_key(stored.name), Building(stored.name))
        building.stored = stored
        building.surveys += stored.surveys.all()
    return found
