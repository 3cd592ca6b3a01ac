"""Dates and times, in the spellings that meters and spreadsheets give them."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from calculator.assessment.measurements.logs import EPOCH
from calculator.exchange.inputs.parsing import UnreadableError, quoted

DAY_S = 86_400
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"(?<![\d:+])(\d{1,3}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?\s?m\.?)?\s*(z|utc|[+-]\d\d:?\d\d)?\s*$",
    re.IGNORECASE,
)
_NUMERIC_DAY = re.compile(r"(\d{1,4})([-/.])\s?(\d{1,2})\2\s?(\d{1,4})\.?")
_WORDED_DAY = re.compile(r"(?:(\d{1,2})(?:st|nd|rd|th)?[ -]([a-z]{3,9})|([a-z]{3,9})\.? (\d{1,2})),?[ -](\d{4}|\d\d)")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
# A spreadsheet's own count of days, from 2000 to 2099.
_SERIAL = re.compile(r"([3-7]\d{4})(?:[.,](\d+))?")
# Searching for a time in a long run of spaces would take minutes.
_LONGEST_STAMP = 100
_SERIAL_OF_EPOCH = 36_526
_SECONDS = {f":{second:02}": second for second in range(60)}


class Stamp(NamedTuple):
    day: str
    """The date as it was written, or empty."""
    seconds: float | None
    is_utc: bool = False


def stamp_of(text: str) -> Stamp | None:
    """A date, a time, or both. None if it is neither."""
    text = text.strip()
    if len(text) > _LONGEST_STAMP:
        return None
    serial = _SERIAL.fullmatch(text)
    if serial:
        return Stamp(serial[1], round(DAY_S * float(f"0.{serial[2]}"), 1) if serial[2] else None)
    clock = _CLOCK.search(text)
    day = (text[: clock.start()] if clock else text).rstrip(" ,T_").lower()
    if day and not readings_of(day):
        return None
    if not clock:
        return Stamp(day, None) if day else None
    hour, minute, second = int(clock[1]), int(clock[2]), float((clock[3] or "0").replace(",", "."))
    if minute > 59 or second >= 61 or (clock[4] and not 1 <= hour <= 12):
        return None
    if clock[4]:
        hour = hour % 12 + (12 if clock[4].lower() == "p" else 0)
    is_utc = (clock[5] or "").lower() in ("z", "utc", "+00:00", "+0000")
    return Stamp(day, 3600 * hour + 60 * minute + second, is_utc)


def stamp_reader() -> Callable[[str], Stamp | None]:
    """Gives what `stamp_of` does, but reads a minute once and not for each of its seconds."""
    start_of_minute = lru_cache(maxsize=8)(stamp_of)

    def read(text: str) -> Stamp | None:
        second = _SECONDS.get(text[-3:])
        # With two colons so close, the last figures are seconds, and not minutes or a time zone's.
        if second is None or text[-6:-5] != ":":
            return stamp_of(text)
        start = start_of_minute(text[:-2] + "00")
        if start is None or start.seconds is None:
            return None
        return Stamp(start.day, start.seconds + second, start.is_utc)

    return read


def _day(year: str, month: str | int, day: str) -> date | None:
    if len(year) not in (2, 4):
        return None
    try:
        found = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
    except ValueError:
        return None
    return found if 2000 <= found.year <= 2099 else None


@lru_cache(maxsize=4096)
def readings_of(text: str) -> dict[str, date]:
    """The date that this is if the day comes first, and if the month does. Empty if it is no date."""
    text = _WEEKDAY.sub("", text)
    numeric = _NUMERIC_DAY.fullmatch(text)
    worded = _WORDED_DAY.fullmatch(text)
    day_first = month_first = None
    if _SERIAL.fullmatch(text) and text.isdigit() and int(text) >= _SERIAL_OF_EPOCH:
        day_first = month_first = date.fromordinal(EPOCH.toordinal() + int(text) - _SERIAL_OF_EPOCH)
    elif numeric and len(numeric[1]) == 4:
        day_first = month_first = _day(numeric[1], numeric[3], numeric[4])
    elif numeric:
        day_first = _day(numeric[4], numeric[3], numeric[1])
        month_first = _day(numeric[4], numeric[1], numeric[3])
    elif worded and (worded[2] or worded[3])[:3] in _MONTHS:
        month = _MONTHS.index((worded[2] or worded[3])[:3]) + 1
        day_first = month_first = _day(worded[5], month, worded[1] or worded[4])
    both = {"day-first": day_first, "month-first": month_first}
    return {order: day for order, day in both.items() if day}


def possible_days(texts: Sequence[str]) -> dict[str, list[date]]:
    """The dates under each order that could be meant. One entry means that there is no doubt."""
    found = {}
    for order in ("day-first", "month-first"):
        if all(order in readings_of(text) for text in texts):
            found[order] = [readings_of(text)[order] for text in texts]
    if not found:
        raise UnreadableError(f"Its dates, from {quoted(texts[0])} on, are day first in some rows and not in others.")
    if len(found) == 2 and found["day-first"] == found["month-first"]:
        del found["month-first"]
    # A log that runs from one day into the next shows which of its numbers counts the days.
    unbroken = {order: days for order, days in found.items() if len(days) > 1 and _follow_on(days)}
    return unbroken if len(unbroken) == 1 else found


def _follow_on(days: Sequence[date]) -> bool:
    return all((later - earlier).days <= 1 for earlier, later in pairwise(sorted(days)))
