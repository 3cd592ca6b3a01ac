"""A meter's log as a line of the register. Levels are always combined before the project is locked."""

from datetime import datetime, timedelta
from typing import Any

from django.db import transaction

from calculator.assessment import formatting, parse_document
from calculator.assessment.document.model import Receiver
from calculator.assessment.measurements.corrections import Conditions, corrected, drifted
from calculator.assessment.measurements.judging import Limits
from calculator.assessment.measurements.logs import Exclusion, Interval, MeterLog, Summary, summary
from calculator.assessment.results.verdict import Status, Verdict
from calculator.exchange.exporting.document_json import document_data
from calculator.projects.access import locked_project
from calculator.projects.addresses.book import book_of
from calculator.projects.log_models import MeterFile
from calculator.projects.models import Member
from calculator.projects.monitoring.follow_up import settle
from calculator.projects.monitoring.kits import kit_on
from calculator.projects.monitoring.meter_files import claim, new_reading
from calculator.projects.monitoring_models import Reading
from calculator.projects.schedules.footprints import project_jobs

_CORRECTIONS = ("residual_db", "measured_m", "facade_m", "free_field")


def add(member: Member, file: MeterFile, values: dict[str, Any]) -> Reading:
    log = MeterLog.from_bytes(bytes(file.levels))
    reading = new_reading(member, Reading.Kind.LOG, log.first, values)
    reading.minutes = (log.last - log.first) / timedelta(minutes=1)
    # A calibration can lapse part-way through a long log.
    for flag in kit_on(values["kit"], log.last.date())[1]:
        if flag not in reading.flags:
            reading.flags.append(flag)
    receiver = book_of(member.project).receivers.get(str(reading.address_id)) or reading.address.receiver
    terms = member.project.in_force
    document = terms.blank.model_copy(update={"limits": terms.limits})
    before_db = values["check_before_db"]
    after_db = values["check_after_db"]
    if drifted(before_db, after_db):
        reading.flags.append(f"The calibrator checks drifted, from {before_db:g} to {after_db:g} dB.")
    reading.details.update(
        corrections={name: values[name] for name in _CORRECTIONS},
        check_before_db=before_db,
        check_after_db=after_db,
        kit_flags=list(reading.flags),
        # Kept, so that a later change to the terms or the address does not move its limits.
        document=document_data(document),
        receiver=receiver.model_dump(mode="json", exclude_unset=True),
    )
    exclusions = []
    for marked in log.marked:
        exclusions.append(exclusion_data(marked, "The meter’s file"))
    _judge(reading, summary_of(reading, log, exclusions), exclusions)
    jobs = project_jobs(member.project)
    with transaction.atomic():
        earlier = claim(member, reading, file)
        if earlier:
            return earlier
        MeterFile.objects.filter(pk=file.pk).update(exclusions=exclusions)
        settle(reading, jobs)
    return reading


def exclusion_data(exclusion: Exclusion, who: str) -> dict[str, str]:
    return {
        "start": exclusion.start.isoformat(),
        "end": exclusion.end.isoformat(),
        "reason": exclusion.reason,
        "who": who,
        "undone_by": "",
    }


def exclusion_of(data: dict[str, str]) -> Exclusion:
    return Exclusion(datetime.fromisoformat(data["start"]), datetime.fromisoformat(data["end"]), data["reason"])


def in_force(exclusions: list[dict[str, str]]) -> list[Exclusion]:
    return [exclusion_of(data) for data in exclusions if not data["undone_by"]]


def stretch_in_words(start: datetime, end: datetime) -> str:
    clock = "%H:%M:%S" if start.second or end.second else "%H:%M"
    last_day = "" if end.date() == start.date() else f"{formatting.day(end)}, "
    return f"{formatting.day(start)}, {start:{clock}} to {last_day}{end:{clock}}"


def summary_of(reading: Reading, log: MeterLog, exclusions: list[dict[str, str]]) -> Summary:
    details = reading.details
    limits = Limits(parse_document(details["document"]), Receiver.model_validate(details["receiver"]))
    return summary(log, limits, Conditions(**details["corrections"]), in_force(exclusions))


def worst_of(intervals: list[Interval]) -> Interval | None:
    """The furthest over its limit, or else the nearest to it. That need not be the loudest, as limits fall at night."""

    def rank(interval: Interval) -> tuple[int, float, float]:
        over_db = interval.laeq_db - (interval.limit.laeq_db or 0)
        return -list(Status).index(interval.judgement.status), interval.judgement.excess_db or 0, over_db

    return max(intervals, key=rank, default=None)


def _judge(reading: Reading, found: Summary, exclusions: list[dict[str, str]]) -> None:
    worst = worst_of(found.intervals)
    verdict = worst.judgement if worst else Verdict(Status.NOT_JUDGED)
    reading.laeq_db = worst.laeq_db if worst else None
    reading.lafmax_db = worst.lafmax_db if worst else None
    reading.limit_db = worst.limit.laeq_db if worst else None
    reading.details["lafmax_limit_db"] = worst.limit.lafmax_db if worst else None
    reading.details["judged_at"] = worst.start.isoformat() if worst else None
    residual_db = reading.details["corrections"]["residual_db"]
    is_upper_bound = worst and corrected(worst.raw_laeq_db, None, Conditions(residual_db)).is_upper_bound
    reading.details["is_upper_bound"] = bool(is_upper_bound)
    reading.flags = list(reading.details["kit_flags"])
    if any(interval.overloaded for interval in found.intervals):
        reading.flags.append("The meter overloaded, so the true level was higher at times.")
    if found.gaps:
        reading.flags.append(f"The log has {formatting.counted(len(found.gaps), 'gap')}.")
    excluded = in_force(exclusions)
    if excluded:
        reasons = formatting.listed(list(dict.fromkeys(exclusion.reason for exclusion in excluded)))
        reading.flags.append(f"{formatting.counted(len(excluded), 'stretch', 'stretches')} excluded: {reasons}.")
    reading.verdict_status = verdict.status.value
    reading.verdict_words = verdict.label


def change_exclusions(member: Member, file: MeterFile, exclusions: list[dict[str, str]], what: str) -> bool:
    """False, with nothing saved, if someone else changed the log since `file` was fetched."""
    fetched = Reading.objects.get(meter_file=file)
    found = summary_of(fetched, MeterLog.from_bytes(bytes(file.levels)), exclusions)
    jobs = project_jobs(member.project)
    with transaction.atomic():
        locked_project(member)
        unchanged = MeterFile.objects.filter(pk=file.pk, version=file.version)
        if not unchanged.update(exclusions=exclusions, version=file.version + 1):
            return False
        reading = Reading.objects.get(pk=fetched.pk)
        old_words = reading.verdict_words
        _judge(reading, found, exclusions)
        reading.save()
        lines = [{"what": "Verdict", "before": old_words, "after": reading.verdict_words}]
        reading.changes.create(who=str(member), reason=what, lines=lines)
        member.record(f"changed what is excluded from reading {reading.number}", what)
        settle(reading, jobs)
    return True
