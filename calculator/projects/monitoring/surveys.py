"""From a valid survey form to a judged reading, and back to words."""

from datetime import datetime, time

from django.utils import timezone

from calculator.assessment import formatting
from calculator.assessment.measurements.corrections import Conditions, corrected, drifted
from calculator.assessment.measurements.judging import Limits, judged
from calculator.assessment.results.verdict import Status, Verdict
from calculator.projects.address_models import Address
from calculator.projects.addresses.book import book_of
from calculator.projects.complaints.privacy import Withholder
from calculator.projects.models import Member, Project
from calculator.projects.monitoring.follow_up import settle
from calculator.projects.monitoring.kits import kit_on, settings_of
from calculator.projects.monitoring.survey_form import POSITIONS, SurveyForm
from calculator.projects.monitoring_models import Reading

_FREE_TEXT = ("activity", "location", "where", "other_sounds", "notes")


def limits_at(project: Project, address: Address) -> Limits:
    """By the terms in force, so a relaxed limit that the council has not agreed passes nothing."""
    terms = project.in_force
    receiver = book_of(project).receivers.get(str(address.id)) or address.receiver
    return Limits(terms.blank.model_copy(update={"limits": terms.limits}), receiver)


def worked_out(form: SurveyForm, reading: Reading | None = None) -> Reading:
    """A new reading, or the given one changed. Nothing is saved."""
    data = form.cleaned_data
    reading = reading or Reading(project=form.project)
    start = datetime.combine(data["day"], time.fromisoformat(data["time"]))
    reading.address = data["address"]
    reading.schedule = data["schedule"]
    reading.started_at = timezone.make_aware(start)
    reading.minutes = data["minutes"]
    reading.kit, kit_flags = kit_on(data["kit"], data["day"])
    reading.flags = kit_flags + _field_flags(form)

    details = {"typed": form.texts(), "raw_laeq_db": data["laeq_db"], "raw_lafmax_db": data["lafmax_db"]}
    if data["machine"] and not data["facade_m"]:
        # A close-up says nothing of the level at the building.
        reading.laeq_db = reading.lafmax_db = reading.limit_db = None
        verdict = Verdict(Status.NOT_JUDGED)
    else:
        conditions = Conditions(
            residual_db=data["residual_db"],
            event_minutes=data["event_minutes"],
            measured_m=data["measured_m"],
            facade_m=data["facade_m"],
            free_field=data["position"] == "free_field",
        )
        levels = corrected(data["laeq_db"], data["lafmax_db"], conditions)
        limit = limits_at(form.project, reading.address).during(start, reading.minutes)
        verdict = judged(levels, limit)
        reading.laeq_db = levels.laeq_db
        reading.lafmax_db = levels.lafmax_db
        reading.limit_db = limit.laeq_db
        details["steps"] = [[step.name, step.db] for step in levels.steps]
        details["is_upper_bound"] = levels.is_upper_bound
        details["limit_name"] = limit.name
        details["lafmax_limit_db"] = limit.lafmax_db
    reading.details = {**reading.details, "steps": [], "is_upper_bound": False, **details}
    reading.verdict_status = verdict.status.value
    reading.verdict_words = verdict.label
    return reading


def _field_flags(form: SurveyForm) -> list[str]:
    data = form.cleaned_data
    flags = []
    before_db, after_db = data["check_before_db"], data["check_after_db"]
    if before_db is not None and after_db is not None and drifted(before_db, after_db):
        flags.append(f"The calibrator checks drifted by {formatting.plain(abs(after_db - before_db))} dB.")
    wind_limit_m_s = settings_of(form.project).wind_limit_m_s
    if wind_limit_m_s and data["wind_m_s"] and data["wind_m_s"] > wind_limit_m_s:
        flags.append(f"The wind was above the project’s limit of {formatting.plain(wind_limit_m_s)} m/s.")
    return flags


def record(member: Member, reading: Reading) -> None:
    """Call this with the project locked."""
    reading.number = Reading.next_number(member.project_id)
    reading.recorded_by = str(member)
    settle(reading)


def correct(member: Member, reading: Reading, form: SurveyForm, reason: str, photo_count: int) -> None:
    # The council reads a reading's history.
    withholder = Withholder(member.project)
    reason = withholder.about(reading, reason)
    before = _compared(reading)
    settle(worked_out(form, reading))
    lines = []
    for label, now in _compared(reading).items():
        if now != before.get(label, ""):
            was = before.get(label, "")
            if label in map(label_of, _FREE_TEXT):
                lines.append(
                    {"what": label, "before": withholder.about(reading, was), "after": withholder.about(reading, now)}
                )
            else:
                lines.append({"what": label, "before": was, "after": now})
    if photo_count:
        lines.append({"what": "Photos added", "before": "", "after": str(photo_count)})
    if lines:
        reading.changes.create(who=str(member), reason=reason, lines=lines)
        member.record(f"corrected reading {reading.number}", reason)


def entered(reading: Reading, withholder: Withholder | None = None) -> dict[str, str]:
    """What was entered, in words, by its label. For the council, give a `withholder`."""
    texts = dict(reading.details.get("typed", {}))
    if not texts:
        return {}
    if withholder:
        for name in _FREE_TEXT:
            texts[name] = withholder.about(reading, texts.get(name, ""))
    texts["day"] = formatting.day(reading.start)
    texts["schedule"] = str(reading.schedule or "")
    texts["kit"] = reading.kit.get("name", "")
    texts["position"] = POSITIONS[texts["position"]]
    return {label_of(name): texts.get(name, "") for name in SurveyForm.base_fields}


def label_of(name: str) -> str:
    return str(SurveyForm.base_fields[name].label or name.capitalize())


def _compared(reading: Reading) -> dict[str, str]:
    predicted = "" if reading.predicted_db is None else f"{formatting.fixed(reading.predicted_db, 1)} dB"
    outcome = {"Verdict": reading.verdict_words, "Prediction": predicted, "Flags": " ".join(reading.flags)}
    return {**entered(reading), **outcome, "Calibration": " ".join(reading.kit.get("lines", []))}
