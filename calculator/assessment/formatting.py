"""Figures as they are shown. Rounding happens here, for display, and nowhere before."""

import math
from collections.abc import Sequence
from datetime import date

from calculator.acoustics.decibels import METRES_PER_FOOT, round_half_up


def fixed(value: float, places: int = 2) -> str:
    """Rounded half up to a fixed number of decimals."""
    return f"{round_half_up(value * 10**places) / 10**places:.{places}f}"


def plain(value: float, places: int = 2) -> str:
    """Up to `places` decimals, with no trailing zeros, and never 0 for a value that is not."""
    text = fixed(value, places)
    if value and not float(text):
        return f"{value:.2g}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def significant(value: float, figures: int = 3) -> str:
    """Three significant figures, but never finer than a millionth."""
    places = figures - 1 - math.floor(math.log10(abs(value))) if value else 0
    return plain(round(value, 6), max(0, min(6, places)))


def length(metres: float, unit: str = "m") -> str:
    return f"{plain(metres / METRES_PER_FOOT if unit == 'ft' else metres, 1)} {unit}"


def level(level_db: float | None) -> str:
    return "no figure" if level_db is None else f"{round_half_up(level_db)} dB"


def setback(metres: float | None, unit: str = "m") -> str:
    """Rounded up, because the limit is met from that distance outwards."""
    if metres is None:
        return ""
    if math.isinf(metres):
        return "beyond 10 km"
    return f"{math.ceil(metres / METRES_PER_FOOT if unit == 'ft' else metres):,} {unit}"


def signed(value_db: float) -> str:
    return f"{'−' if value_db < -0.005 else '+'} {fixed(abs(value_db))}"


def margin(margin_db: float) -> str:
    """A margin, which is positive under the limit."""
    if margin_db == 0:
        return "at the limit"
    return f"{plain(abs(margin_db))} {'under' if margin_db > 0 else 'over'}"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(words: Sequence[str], most: int = 4) -> str:
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)


def day(value: date) -> str:
    return f"{value.day} {value:%b %Y}"


def folded(name: str) -> str:
    """A name as it is compared: case and spacing do not count."""
    return " ".join(name.casefold().split())
