"""Numbers, dates and times as people type them."""

import math
import re
import unicodedata
from datetime import date, datetime
from functools import lru_cache

from calculator.acoustics.decibels import METRES_PER_FOOT


class UnreadableError(ValueError):
    """The message says what to type instead."""


def _spellings(factor: float, words: str) -> dict[str, float]:
    return dict.fromkeys(words.split(), factor)


_METRES = {
    **_spellings(1, "m metre metres meter meters mtr mtrs"),
    **_spellings(1000, "km"),
    **_spellings(METRES_PER_FOOT, "ft feet foot '"),
}
# For each unit, what else may follow a number, and what that multiplies it by.
UNITS: dict[str, dict[str, float]] = {
    "m": _METRES,
    "ft": {word: factor / METRES_PER_FOOT for word, factor in _METRES.items()},
    **dict.fromkeys(("h", "hours"), _spellings(1, "h hr hrs hour hours")),
    "degrees": _spellings(1, "° deg degree degrees"),
    "days": _spellings(1, "d day days"),
    "dB": _spellings(1, "db dba db(a) decibels"),
    "%": _spellings(1, "% percent pct"),
    "km/h": {**_spellings(1, "km/h km/hr kmh kph kmph"), **_spellings(1.609344, "mph")},
    "": _spellings(1, "x × no nos nr off ea each unit units /h /hr /hour perhour passes passes/h passes/hour vph"),
}
_NUMBER = re.compile(r"([+-]?) ?(\d[\d., ]*?|[.,]\d+)(e[+-]?\d{1,4})? ?([^\d., ].*)?", re.ASCII)
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h]?([0-5]\d)(?::00)?)?(am|pm|h|hrs?)?", re.ASCII)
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
)


def tidy(text: str) -> str:
    """One kind of space and of minus sign, and no invisible characters."""
    text = re.sub(r"[\u200b-\u200f\ufeff]", "", text).replace("−", "-").replace("–", "-")
    # Compatibility forms mend full-width digits, but would also turn 10² into 102 and 1½ into 11⁄2.
    return " ".join(
        "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text).split()
    )


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f"“{text[:40]}{'…' if len(text) > 40 else ''}”"


def split_number(text: str, decimal_comma: bool = False) -> tuple[float, str] | None:
    """A leading number and the words after it, or None if the text does not start with one."""
    found = _NUMBER.fullmatch(tidy(text[:100]).lower())
    digits = _plain_digits(found[2].strip(), decimal_comma) if found else None
    if not found or digits is None:
        return None
    return float(found[1] + digits + (found[3] or "")), (found[4] or "").replace(" ", "").rstrip(".")


@lru_cache(maxsize=4096)
def read_number(text: str, unit: str = "", decimal_comma: bool = False) -> float:
    """A number in `unit`, from text such as "50 m", "60%", "12,5" or "1,200"."""
    parts = split_number(text.strip().lstrip("xX×") if not unit else text, decimal_comma)
    if parts is None or len(text) > 100:
        raise UnreadableError(f"{quoted(text)} is not a number. Enter one in digits, such as 12.5.")
    number, words = parts
    factor = UNITS.get(unit, {unit.lower().replace(" ", ""): 1}).get(words) if words else 1
    if factor is None:
        raise UnreadableError(
            f"{quoted(text)} is not one number{f' in {unit}' if unit else ''}. Enter the number alone."
        )
    if not math.isfinite(number * factor):
        raise UnreadableError(f"{quoted(text)} is too large. Enter a smaller number.")
    return number * factor


def _plain_digits(digits: str, decimal_comma: bool) -> str | None:
    if re.fullmatch(r"[1-9]\d{0,2}( \d{3})+([.,]\d+)?", digits):
        return digits.replace(" ", "").replace(",", ".")
    if re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+" + (r"(,\d+)?" if decimal_comma else r",\d+"), digits):
        return digits.replace(".", "").replace(",", ".")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+" + (r"\.\d+" if decimal_comma else r"(\.\d*)?"), digits):
        return digits.replace(",", "")
    return digits.replace(",", ".") if re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", digits) else None


def read_pairs(text: str) -> list[list[float]]:
    """Pairs of numbers: "10, 20; 30, 40", or two columns or two rows pasted from a spreadsheet."""
    lines = [line for line in re.split(r"[;\r\n]+", text) if line.strip()]
    # Only a line with no digit at all is surely a heading.
    if len(lines) > 1 and not re.search(r"\d", lines[0]):
        del lines[0]
    cells = (
        line.strip().split("\t") if "\t" in line.strip() else re.split(r"[,\s]+", line.strip("()[], \t"))
        for line in lines
    )
    rows = [[read_number(cell) for cell in row] for row in cells]
    if len(rows) == 2 and len(rows[0]) == len(rows[1]) > 2 and "\t" in text:
        rows = [list(pair) for pair in zip(*rows, strict=True)]
    for line, row in zip(lines, rows, strict=False):
        if len(row) != 2:
            raise UnreadableError(f"{quoted(line)} is not two numbers. Enter pairs such as 10.5, 20; 30, 40.")
    if not rows:
        raise UnreadableError("Enter pairs of numbers, such as 10.5, 20; 30, 40.")
    return rows


def show_number(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")


def read_clock(text: str) -> str:
    """ "21:00" from "9pm", "2100", "21.00" or "21"."""
    words = re.sub(r"\s|(?<=[apm])\.", "", tidy(text).lower())
    words = {"noon": "12:00", "midday": "12:00", "midnight": "00:00"}.get(words, words)
    if found := _CLOCK.fullmatch(words):
        hour, minute = int(found[1]), found[2] or "00"
        if found[3] in ("am", "pm"):
            hour = hour % 12 + 12 * (found[3] == "pm") if 1 <= hour <= 12 else 99
        if hour < 24 or (hour, minute) == (24, "00"):
            return f"{hour % 24:02}:{minute}"
    raise UnreadableError(f"{quoted(text)} is not a time. Enter one such as 07:30, 21:00 or 9pm.")


@lru_cache(maxsize=512)
def read_day(text: str) -> date:
    """Day first, as in New Zealand, unless the year leads."""
    words = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|(?<=\bsep)t\b|,", "", tidy(text).lower()).removesuffix(" 00:00:00")
    for layout in _DAY_FORMATS:
        try:
            return datetime.strptime(words, layout).date()
        except ValueError:
            continue
    raise UnreadableError(f"{quoted(text)} is not a date. Enter one such as 1 Mar 2027.")
