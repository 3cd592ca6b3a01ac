"""What follows from a reading: the prediction to set beside it, and any action for the manager."""

from collections.abc import Iterable
from datetime import datetime
from uuid import UUID

import numpy as np
from django.utils import timezone

from calculator.acoustics.decibels import energy_sum
from calculator.assessment import formatting
from calculator.assessment.programme.footprint import Footprint
from calculator.assessment.results.verdict import Status
from calculator.assessment.timetable import DAY_MIN
from calculator.projects.monitoring.kits import settings_of
from calculator.projects.monitoring_models import Reading
from calculator.projects.schedules.footprints import Jobs, project_jobs


def predicted_db(footprints: Iterable[Footprint], address_id: UUID, start: datetime, minutes: float) -> float | None:
    """The loudest that all the Schedules together were to be in that time, since a meter hears them all."""
    start_min = start.toordinal() * DAY_MIN + start.hour * 60 + start.minute
    end_min = start_min + max(minutes, 1)
    spells = []
    for footprint in footprints:
        if str(address_id) not in footprint.keys:
            continue
        column = footprint.keys.index(str(address_id))
        pieces = footprint.pieces
        for first_min, last_min, level_row, _ in pieces[(pieces[:, 0] < end_min) & (pieces[:, 1] > start_min)]:
            level_db = footprint.levels_db[level_row, 0, column]
            if np.isfinite(level_db):
                spells.append((max(first_min, start_min), last_min, level_db))
    totals_db = []
    for minute, _, _ in spells:
        levels_db = [level_db for first_min, last_min, level_db in spells if first_min <= minute < last_min]
        totals_db.append(float(energy_sum(np.array(levels_db))))
    return max(totals_db, default=None)


def predict(reading: Reading, jobs: Jobs | None = None) -> None:
    """`jobs` are the project's, if they are at hand."""
    reading.predicted_db = None
    if reading.laeq_db is None:
        return
    footprints = (jobs or project_jobs(reading.project)).footprints.values()
    # A log's level is that of one quarter-hour, so its prediction must be too.
    is_quarter_hour = reading.kind == Reading.Kind.LOG and reading.details.get("judged_at")
    minutes = 15 if is_quarter_hour else reading.minutes
    reading.predicted_db = predicted_db(footprints, reading.address_id, reading.judged_at, minutes)


def settle(reading: Reading, jobs: Jobs | None = None) -> None:
    """Call this whenever a reading is saved or withdrawn."""
    if not reading.withdrawn:
        predict(reading, jobs)
    reading.save()

    what = cause_for_action(reading)
    still_open = reading.actions.filter(closed_at=None)
    if not what:
        change = "withdrawn" if reading.withdrawn else "changed, and no longer calls for it"
        still_open.update(closed_at=timezone.now(), outcome=f"The reading was {change}.")
    elif still_open.exists():
        still_open.update(what=what)
    elif not reading.actions.filter(what=what).exclude(closed_by="").exists():
        reading.actions.create(project_id=reading.project_id, what=what)


def cause_for_action(reading: Reading) -> str:
    if reading.withdrawn:
        return ""
    causes = []
    if reading.status is Status.OVER:
        causes.append(f"{reading.verdict_words.rstrip('.')}.")
    over_db = reading.over_prediction_db
    is_upper_bound = reading.details.get("is_upper_bound")
    if over_db is not None and not is_upper_bound and over_db >= settings_of(reading.project).over_prediction_db:
        causes.append(f"It is {formatting.plain(over_db, 1)} dB above the prediction.")
    if not causes:
        return ""
    return f"{reading} at {reading.address}: {' '.join(causes)}"
