"""How many shifts an outcome stands for."""

from datetime import date, timedelta

from calculator.assessment import timetable
from calculator.assessment.results.runs import Run


def shift_count(run: Run) -> int | None:
    """An activity's shifts; for activities together, the most shifts that any of them shares. None with no hours."""
    counts = []
    for activity_index in run.activities:
        hours = run.calculation.document.activities[activity_index].hours
        if hours is None:
            return None
        start_days: set[date] = set()
        for stretch in run.stretches:
            # The small hours belong to the shift that began the evening before.
            days_back = 1 if stretch.start_min < timetable.minutes(hours.start) else 0
            start_days.update(day - timedelta(days_back) for day in stretch.dates)
        counts.append(len(start_days))
    return max(counts)
