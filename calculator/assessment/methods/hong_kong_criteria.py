"""The GW-TM's Acceptable Noise Levels: its steps 1 to 6."""

from collections.abc import Sequence
from typing import NamedTuple

from calculator.assessment.criteria.periods import DayPart, Period, Window, windows
from calculator.assessment.document.model import Document, Receiver
from calculator.assessment.timetable import ANY_DAY, HOLIDAYS, MON_TO_FRI, SATURDAY, SUNDAY


class _Table2Row(NamedTuple):
    name: str
    times: tuple[Window, ...]
    part: DayPart
    rating_a_db: int | None
    """Ratings B and C are 5 and 10 dB higher."""


# Table 1: the rating when not affected, indirectly affected and directly affected by an influencing factor.
_RATINGS = {"rural": "ABB", "low_density": "ABC", "urban": "BCC", "other": "BBC"}
_INFLUENCES = ("none", "indirect", "direct")
_TABLE_2 = {
    "unrestricted": _Table2Row("Unrestricted hours", windows(MON_TO_FRI | SATURDAY, "07:00", "19:00"), "day", None),
    "holiday": _Table2Row("Sundays and holidays 07:00–19:00", windows(SUNDAY | HOLIDAYS, "07:00", "19:00"), "day", 60),
    "evening": _Table2Row("Evenings 19:00–23:00", windows(ANY_DAY, "19:00", "23:00"), "evening", 60),
    "night": _Table2Row("Nights 23:00–07:00", windows(ANY_DAY, "23:00", "07:00"), "night", 45),
}
NO_RATING_GIVEN = "no area rating is given, so the strictest, A"


def rating_by_table_1(receiver: Receiver) -> str | None:
    if receiver.area_type is None:
        return None
    return _RATINGS[receiver.area_type][_INFLUENCES.index(receiver.influence)]


def given_rating(receiver: Receiver) -> str | None:
    return receiver.area_rating or rating_by_table_1(receiver)


def short_permit_db(document: Document) -> int:
    """Step 4: what a permit of 14 days or fewer adds to the limit."""
    days = max(document.options.permit_days or 0, document.span_days or 0)
    return 3 if 0 < days <= 14 else 0


def basic_level_db(period_key: str, receiver: Receiver) -> int | None:
    """Step 3. None where no limit applies."""
    if receiver.use != "residential" or period_key not in _TABLE_2:
        return None
    rating_a_db = _TABLE_2[period_key].rating_a_db
    if rating_a_db is None:
        return None
    return rating_a_db + 5 * "ABC".index(given_rating(receiver) or "A")


def periods(document: Document, receiver: Receiver) -> Sequence[Period]:
    if receiver.use != "residential":
        return (Period("business", "Not a noise sensitive receiver", windows(ANY_DAY, "00:00", "00:00"), "day", None),)
    correction_db = short_permit_db(document) - receiver.other_permits_db
    rating = given_rating(receiver)
    basis = f"rating {rating}" if rating else NO_RATING_GIVEN
    found = []
    for key, row in _TABLE_2.items():
        basic_db = basic_level_db(key, receiver)
        if basic_db is None:
            found.append(Period(key, row.name, row.times, row.part, None))
        else:
            found.append(Period(key, row.name, row.times, row.part, basic_db + correction_db, basis=basis))
    return found
