"""The criteria of FTA section 12.1.2."""

from collections.abc import Iterator

from calculator.assessment import Result
from calculator.assessment.conformance.case import THURSDAY, Case, Reader, Section, limit, shift, works

_DAY, _NIGHT = shift(THURSDAY, "07:00", "22:00"), shift(THURSDAY, "22:00", "07:00")
_MACHINE = {"lp_50ft": 85, "distance_m": 30}


def _thirty_day_limit(result: Result) -> float | None:
    return next(worked.period.laeq_db for worked in result.results[0].periods if worked.period.long_term)


# What is limited, and its limits for residential, commercial and industrial land.
_CRITERIA: tuple[tuple[str, str, dict[str, str], Reader, tuple[int, int, int]], ...] = (
    ("general", "one-hour Leq by day", _DAY, limit, (90, 100, 100)),
    ("general", "one-hour Leq by night", _NIGHT, limit, (80, 100, 100)),
    ("detailed", "8-hour Leq by day", _DAY, limit, (80, 85, 90)),
    ("detailed", "8-hour Leq by night", _NIGHT, limit, (70, 85, 90)),
    ("detailed", "30-day average", _DAY, _thirty_day_limit, (75, 80, 85)),
)


def _criteria_cases() -> Iterator[Case]:
    for kind, name, hours, read, limits_db in _CRITERIA:
        for use, limit_db in zip(("residential", "commercial", "industrial"), limits_db, strict=True):
            document = works("fta", _MACHINE, hours=hours, receivers=[{"use": use}], options={"fta_assessment": kind})
            yield Case(f"{kind.capitalize()}, {use}, {name}", str(limit_db), document, read)


SECTIONS = (
    Section(
        "FTA section 12.1.2: criteria",
        "The limit in dB for a shift that fills the day or the night.",
        list(_criteria_cases()),
    ),
)
