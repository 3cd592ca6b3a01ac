"""Dates and times as a neighbour or a crew would say them."""

from collections.abc import Iterable, Sequence
from datetime import date

from calculator.assessment.formatting import listed
from calculator.assessment.timetable import Shifts, minutes, overnight

_DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_EVENING_MIN = 17 * 60


def clock_words(clock: str) -> str:
    hour, minute = divmod(minutes(clock), 60)
    if not minute and hour in (0, 12):
        return "noon" if hour else "midnight"
    time = f"{hour % 12 or 12}:{minute:02}" if minute else str(hour % 12)
    return f"{time} {'am' if hour < 12 else 'pm'}"


def _runs(values: Iterable[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for value in sorted(set(values)):
        if runs and value - runs[-1][-1] == 1:
            runs[-1].append(value)
        else:
            runs.append([value])
    return runs


def runs_of_days(days: Iterable[date]) -> list[list[date]]:
    """The days, in groups with no gap."""
    return [list(map(date.fromordinal, run)) for run in _runs(map(date.toordinal, days))]


def dates_words(days: Sequence[date], most: int = 8) -> str:
    """Such as "3 to 5 May and 10 May 2027". Past `most` runs of days, only the first and last are named."""
    runs = runs_of_days(days)
    if not runs:
        return ""
    first, last = runs[0][0], runs[-1][-1]
    pattern = "%B" if first.year == last.year else "%B %Y"

    def named(day: date) -> str:
        return f"{day.day} {day:{pattern}}"

    phrases = []
    for run in runs:
        start = str(run[0].day) if run[0].month == run[-1].month and len(run) < 32 else named(run[0])
        if len(run) == 1:
            phrases.append(named(run[0]))
        else:
            phrases.append(f"{start} {'and' if len(run) == 2 else 'to'} {named(run[-1])}")
    words = listed(phrases, most)
    if len(runs) > most:
        words = f"{len(set(days))} dates from {named(first)} to {named(last)}"
    return f"{words} {last.year}" if first.year == last.year else words


def is_night_shift(hours: Shifts) -> bool:
    return overnight(hours) and minutes(hours.start) >= _EVENING_MIN


def shifts_words(hours: Shifts, days: Sequence[date]) -> str:
    """Such as "Monday to Wednesday nights, 9 pm to 5 am", for shifts that start on these days."""
    runs = _runs(day.weekday() for day in days)
    if len(runs) > 1 and runs[0][0] == 0 and runs[-1][-1] == len(_DAY_NAMES) - 1:
        runs[0] = runs.pop() + runs[0]
    phrases = []
    for run in runs:
        if len(run) > 2:
            phrases.append(f"{_DAY_NAMES[run[0]]} to {_DAY_NAMES[run[-1]]}")
        else:
            phrases += [_DAY_NAMES[weekday] for weekday in run]
    which = listed(phrases, 7)
    if len(runs[0]) == len(_DAY_NAMES):
        which = "Every night" if is_night_shift(hours) else "Every day"
    elif is_night_shift(hours):
        which += " nights" if len(days) > 1 else " night"
    return f"{which}, {clock_words(hours.start)} to {clock_words(hours.end)}"


def number_words(number: int) -> str:
    """One to nine as a word."""
    words = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    return words[number - 1] if 1 <= number <= len(words) else f"{number:,}"
