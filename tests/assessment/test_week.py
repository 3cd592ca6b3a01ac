"""When plant could work, read from the NZTA guide's Table 1 for works of under 20 weeks."""

import pytest

from calculator.assessment.criteria.periods import span_name
from calculator.assessment.results.week import slots, spans_within
from calculator.assessment.timetable import HOLIDAY_KIND
from tests.builders import machine, outcome

MONDAY, SATURDAY, SUNDAY = 0, 5, 6


@pytest.mark.parametrize(
    ("level_db", "day", "spans"),
    [
        (45, SUNDAY, ["00:00–00:00"]),
        (55, HOLIDAY_KIND, ["07:30–18:00"]),
        (56, HOLIDAY_KIND, []),
        (60, MONDAY, ["06:30–20:00"]),
        (70, MONDAY, ["07:30–20:00"]),
        (70, SATURDAY, ["07:30–18:00"]),
        (76, MONDAY, []),
    ],
)
def test_hours_within_the_limits(level_db, day, spans):
    assert [span_name(*span) for span in spans_within(slots(outcome(machine(level_db)), day))] == spans
