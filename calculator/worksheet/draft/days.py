"""Dates in a draft. One that depends on today is stored as a full date, so that it means the same tomorrow."""

from datetime import date, timedelta

from calculator.exchange.inputs.parsing import UnreadableError, read_day, show_day, tidy

_DAYS_FROM_TODAY = {"today": 0, "tonight": 0, "tomorrow": 1}
# A date with no year is the next one, unless it has only just gone.
_JUST_GONE = timedelta(days=31)


def to_draft(text: str, today: date) -> str:
    """The text to store for what was typed."""
    words = tidy(text).lower()
    if words in _DAYS_FROM_TODAY:
        return str(today + timedelta(days=_DAYS_FROM_TODAY[words]))
    day = day_in(text) or _day_with_no_year(words, today)
    return str(day) if day else text


def from_draft(text: str) -> str:
    """The text to show for what is stored: the date in words, or else what was typed."""
    day = day_in(text) if text else None
    return show_day(day) if day else text


def day_in(text: str) -> date | None:
    try:
        return read_day(text)
    except UnreadableError:
        return None


def _day_with_no_year(words: str, today: date) -> date | None:
    earliest = today - _JUST_GONE
    for year in (earliest.year, earliest.year + 1):
        for separator in " /.-":
            day = day_in(f"{words}{separator}{year}")
            if day and earliest <= day <= earliest + timedelta(days=365):
                return day
    return None
