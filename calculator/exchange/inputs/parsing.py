"""Numbers, dates and times as people type them."""

import math
import re
import unicodedata
from datetime import date, datetime
from functools import lru_cache

from calculator.acoustics.decibels import METRES_PER_FOOT
from calculator.storable import storable


class UnreadableError(ValueError):
    """Text or a file that cannot be read. The message says what to do instead."""

    def __init__(self, message: str) -> None:
        # It may quote a file.
        super().__init__(storable(message))


class NotANumberError(UnreadableError):
    def __init__(self, text: str, complaint: str) -> None:
        super().__init__(f"{quoted(text)} {complaint}")
        self.complaint = complaint
        """The message without its subject, for a caller that has already quoted the text."""


def _spellings(factor: float, words: str) -> dict[str, float]:
    return dict.fromkeys(words.split(), factor)


_METRES = {
    **_spellings(1, "m metre metres meter meters mtr mtrs"),
    **_spellings(1000, "km"),
    **_spellings(METRES_PER_FOOT, "ft feet foot '"),
}
_HOURS = _spellings(1, "h hr hrs hour hours")
# For each unit, what else may follow a number, and what that multiplies it by.
UNITS: dict[str, dict[str, float]] = {
    "m": _METRES,
    "ft": {word: factor / METRES_PER_FOOT for word, factor in _METRES.items()},
    "h": _HOURS,
    "hours": _HOURS,
    "degrees": _spellings(1, "° deg degree degrees"),
    "days": _spellings(1, "d day days"),
    "dB": _spellings(1, "db dba db(a) decibels"),
    "%": _spellings(1, "% percent pct"),
    "km/h": {**_spellings(1, "km/h km/hr kmh kph kmph"), **_spellings(1.609344, "mph")},
    "": _spellings(1, "x × no nos nr off ea each unit units /h /hr /hour perhour passes passes/h passes/hour vph"),
}
_LONGEST_NUMBER = 100
_LONGEST_QUOTATION = 40
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>\d[\d., ]*?|[.,]\d+)(?P<exponent>e[+-]?\d{1,4})? ?(?P<words>[^\d., ].*)?",
    re.ASCII,
)
_CLOCK = re.compile(r"(?P<hour>\d{1,2})(?:[:.h]?(?P<minute>[0-5]\d)(?::00)?)?(?P<suffix>am|pm|h|hrs?)?", re.ASCII)
_NAMED_TIMES = {"noon": "12:00", "midday": "12:00", "midnight": "00:00"}
_DAY_FORMATS = (
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%d/%m/%Y",
    "%d/%m/%y",
    "%d.%m.%Y",
    "%d-%m-%Y",
    "%d %b %Y",
    "%d %B %Y",
    "%d %b %y",
    "%d %B %y",
    "%d-%b-%y",
    "%d-%b-%Y",
    "%d.%m.%y",
    "%d-%m-%y",
    "%d %m %Y",
    "%d %m %y",
    "%d%b%Y",
    "%d%b%y",
    "%b %d %Y",
    "%B %d %Y",
)
_WEEKDAY = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.? ")


def tidy(text: str) -> str:
    """The text with one kind of space and of minus sign, and no invisible characters."""
    text = re.sub(r"[\u200b-\u200f\ufeff]", "", text).replace("−", "-").replace("–", "-")
    characters = []
    for character in text:
        # Compatibility forms mend full-width digits, but would also turn 10² into 102 and 1½ into 11⁄2.
        if unicodedata.category(character) == "No":
            characters.append(character)
        else:
            characters.append(unicodedata.normalize("NFKC", character))
    return " ".join("".join(characters).split())


def quoted(text: str) -> str:
    """The text in quotation marks for a message, on one line and shortened if it is long."""
    text = " ".join(text.split())
    if len(text) > _LONGEST_QUOTATION:
        text = text[:_LONGEST_QUOTATION] + "…"
    return f"“{text}”"


def split_number(text: str, decimal_comma: bool = False) -> tuple[float, str] | None:
    """A leading number and the words after it, or None if the text does not start with one."""
    match = _NUMBER.fullmatch(tidy(text[:_LONGEST_NUMBER]).lower())
    if not match:
        return None
    digits = _plain_digits(match["digits"].strip(), decimal_comma)
    if digits is None:
        return None
    number = float(match["sign"] + digits + (match["exponent"] or ""))
    words = (match["words"] or "").replace(" ", "").rstrip(".")
    return number, words


def bare_number(text: str, decimal_comma: bool = False) -> float | None:
    """The number, if the text is one with no unit or words after it."""
    parts = split_number(text, decimal_comma)
    if parts is None:
        return None
    number, words = parts
    return None if words else number


def is_bare_number(text: str) -> bool:
    return bare_number(text) is not None


@lru_cache(maxsize=4096)
def read_number(text: str, unit: str = "", decimal_comma: bool = False) -> float:
    """A number in `unit`, from text such as "50 m", "60%", "12,5" or "1,200"."""
    # A count, which has no unit, may be written "x2".
    number_text = text if unit else text.strip().lstrip("xX×")
    parts = split_number(number_text, decimal_comma)
    if parts is None or len(text) > _LONGEST_NUMBER:
        raise NotANumberError(text, "is not a number. Enter one in digits, such as 12.5.")
    number, words = parts
    factor = _unit_factor(words, unit)
    if factor is None:
        in_unit = f" in {unit}" if unit else ""
        raise NotANumberError(text, f"is not one number{in_unit}. Enter the number alone.")
    if not math.isfinite(number * factor):
        raise NotANumberError(text, "is too large. Enter a smaller number.")
    return number * factor


def _unit_factor(words: str, unit: str) -> float | None:
    """What converts a number followed by `words` to `unit`. None if the words are not such a unit."""
    if not words:
        return 1
    if unit in UNITS:
        return UNITS[unit].get(words)
    return 1 if words == unit.lower().replace(" ", "") else None


def _plain_digits(digits: str, decimal_comma: bool) -> str | None:
    """The digits with a decimal point and no thousands marks, or None if they are not a number."""
    grouped_by_spaces = r"[1-9]\d{0,2}( \d{3})+([.,]\d+)?"
    # "1.200" and "1,200" are thousands only where that mark is not the decimal one.
    if decimal_comma:
        grouped_by_points = r"[1-9]\d{0,2}(\.\d{3})+(,\d+)?"
        grouped_by_commas = r"[1-9]\d{0,2}(,\d{3})+\.\d+"
    else:
        grouped_by_points = r"[1-9]\d{0,2}(\.\d{3})+,\d+"
        grouped_by_commas = r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?"

    if re.fullmatch(grouped_by_spaces, digits):
        return digits.replace(" ", "").replace(",", ".")
    if re.fullmatch(grouped_by_points, digits):
        return digits.replace(".", "").replace(",", ".")
    if re.fullmatch(grouped_by_commas, digits):
        return digits.replace(",", "")
    if re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", digits):
        return digits.replace(",", ".")
    return None


def read_pairs(text: str) -> list[list[float]]:
    """Pairs of numbers: "10, 20; 30, 40", or two columns or two rows pasted from a spreadsheet."""
    lines = [line for line in re.split(r"[;\r\n]+", text) if line.strip()]
    # Only a line with no digit at all is surely a heading.
    if len(lines) > 1 and not re.search(r"\d", lines[0]):
        del lines[0]
    if not lines:
        raise UnreadableError("Enter pairs of numbers, such as 10.5, 20; 30, 40.")

    rows = [_numbers_in(line) for line in lines]
    pasted_as_two_rows = "\t" in text and len(rows) == 2 and len(rows[0]) == len(rows[1]) > 2
    if pasted_as_two_rows:
        return [list(pair) for pair in zip(*rows, strict=True)]
    for line, row in zip(lines, rows, strict=True):
        if len(row) != 2:
            raise UnreadableError(f"{quoted(line)} is not two numbers. Enter pairs such as 10.5, 20; 30, 40.")
    return rows


def _numbers_in(line: str) -> list[float]:
    cells = line.strip().split("\t")
    if len(cells) == 1:
        cells = re.split(r"[,\s]+", line.strip("()[], \t"))
    return [read_number(cell) for cell in cells]


def show_number(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")


def read_clock(text: str) -> str:
    """A time of day such as "21:00", from "9pm", "2100", "21.00" or "21"."""
    words = re.sub(r"\s|(?<=[apm])\.", "", tidy(text).lower())
    match = _CLOCK.fullmatch(_NAMED_TIMES.get(words, words))
    if match:
        minute = match["minute"] or "00"
        hour = _hour_of_day(int(match["hour"]), minute, match["suffix"])
        if hour is not None:
            return f"{hour:02}:{minute}"
    raise UnreadableError(f"{quoted(text)} is not a time. Enter one such as 07:30, 21:00 or 9pm.")


def _hour_of_day(hour: int, minute: str, suffix: str | None) -> int | None:
    """The hour from 0 to 23, or None if there is no such time."""
    if suffix in ("am", "pm"):
        if not 1 <= hour <= 12:
            return None
        return hour % 12 + (12 if suffix == "pm" else 0)
    if hour == 24 and minute == "00":
        return 0
    return hour if hour < 24 else None


@lru_cache(maxsize=512)
def read_day(text: str) -> date:
    """A date. The day comes first, as in New Zealand, unless the year leads."""
    words = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|(?<=\bsep)t\b|,", "", tidy(text).lower()).removesuffix(" 00:00:00")
    words = words.replace(" of ", " ")
    weekday = _WEEKDAY.match(words)
    if weekday:
        words = words[weekday.end() :]
    for layout in _DAY_FORMATS:
        try:
            day = datetime.strptime(words, layout).date()
        except ValueError:
            continue
        if weekday and weekday[1] != f"{day:%a}".lower():
            raise UnreadableError(f"{day.day} {day:%b %Y} is a {day:%A}. Correct the date, or leave out the weekday.")
        return day
    raise UnreadableError(f"{quoted(text)} is not a date. Enter one such as 1 Mar 2027.")


def show_day(day: date) -> str:
    """A date with its weekday, such as "Mon 1 Mar 2027", which no reader can take month first."""
    return f"{day:%a} {day.day} {day:%b} {day.year:04}"
