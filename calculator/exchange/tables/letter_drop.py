"""Who gets a letter, in the order of a walk along each street."""

import re
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import round_half_up
from calculator.assessment import Result, formatting
from calculator.assessment.everyday import dates_words
from calculator.assessment.results.street import BANDS, Street
from calculator.exchange.tables.cells import Row

NOTICE_DAYS = 7
NOTICE = "The NZTA guide asks that neighbours be told at least a week before the work starts."
_NUMBERED = re.compile(r"(?:(?:flat|unit|apartment) )?(?:(\w+)[/,] ?)?(\d{1,6})([a-z]?)(?:-\d+)?,? (.+)", re.IGNORECASE)


class Recipient(NamedTuple):
    receiver_index: int
    is_certain: bool
    """False if it is over only where an open question goes the wrong way."""
    laeq_db: float | None
    band: str
    days: list[date]
    """On which a shift starts whose noise is over the limits there."""


def street_order(name: str) -> tuple[str, int, str, str]:
    """Sorts by street, then by number, so that 9 comes before 10."""
    numbered = _NUMBERED.fullmatch(name.strip())
    if not numbered:
        words, number = re.subn(r" \d{1,6}$", "", name)
        return formatting.address_key(words), int(name.rpartition(" ")[2]) if number else 0, "", ""
    unit, house, letter, street = numbered.groups(default="")
    return formatting.address_key(street), int(house), letter.lower(), unit.lower().zfill(6)


def recipients(result: Result, cautious: Result) -> list[Recipient]:
    """Every neighbour that is over a criterion in either result, with the worse of its figures."""
    entered = Street(result)
    at_worst = entered if cautious is result else Street(cautious)
    certain = set(result.affected)
    laeq_db = np.fmax(entered.laeq_db, at_worst.laeq_db).tolist()
    found = []
    for index in certain.union(cautious.affected):
        band = BANDS[entered.band_indexes[index]].name if index in certain else "May be over"
        days = sorted({*entered.days_over(index), *at_worst.days_over(index)})
        found.append(
            Recipient(index, index in certain, None if np.isnan(laeq_db[index]) else laeq_db[index], band, days)
        )
    names = result.document.receiver_name
    return sorted(found, key=lambda one: (street_order(names(one.receiver_index)), one.receiver_index))


def address_rows(result: Result, found: Iterable[Recipient]) -> list[Row]:
    rows: list[Row] = []
    for recipient in found:
        rows.append(
            {
                "Address": result.document.receiver_name(recipient.receiver_index),
                "Highest level (dB)": None if recipient.laeq_db is None else round_half_up(recipient.laeq_db),
                "Against the limits": recipient.band,
                "Shifts over": len(recipient.days),
                "Dates on which they start": dates_words(recipient.days),
                "Delivered": None,
            }
        )
    return rows


def notice_words(first_day: date | None, today: date) -> str:
    """The guide's week of notice, and how much of it is left."""
    if first_day is None or first_day < today:
        return NOTICE
    days_left = (first_day - today).days
    if days_left < NOTICE_DAYS:
        starts = f"in {formatting.counted(days_left, 'day')}" if days_left else "today"
        return f"{NOTICE} This work starts {starts}, so deliver them now."
    return f"{NOTICE} Deliver them by {formatting.day(date.fromordinal(first_day.toordinal() - NOTICE_DAYS))}."
