"""Who gets a letter, in the order of a walk along each street."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import round_half_up
from calculator.assessment import Result, formatting
from calculator.assessment.everyday import dates_words
from calculator.assessment.programme.clashes import Clash
from calculator.assessment.results.street import BANDS, Street
from calculator.exchange.tables.cells import Row

NOTICE_DAYS = 7
NOTICE = "The NZTA guide asks that neighbours be told at least a week before the work starts."
_NUMBERED = re.compile(r"(?:(?:flat|unit|apartment) )?(?:(\w+)[/,] ?)?(\d{1,6})([a-z]?)(?:-\d+)?,? (.+)", re.IGNORECASE)


class Recipient(NamedTuple):
    receiver_index: int
    is_certain: bool
    """False if it is over only where an open question goes the wrong way, or other work goes ahead too."""
    laeq_db: float | None
    band: str
    days: list[date]
    """On which a shift starts whose noise is over the limits there."""
    clash: Clash | None = None
    """When it is over only together with other work."""


def street_order(name: str) -> tuple[str, int, str, str]:
    """Sorts by street, then by number, so that 9 comes before 10."""
    numbered = _NUMBERED.fullmatch(name.strip())
    if not numbered:
        words, number = re.subn(r" \d{1,6}$", "", name)
        return formatting.address_key(words), int(name.rpartition(" ")[2]) if number else 0, "", ""
    unit, house, letter, street = numbered.groups(default="")
    return formatting.address_key(street), int(house), letter.lower(), unit.lower().zfill(6)


def recipients(result: Result, cautious: Result, clashes: Mapping[int, Clash] | None = None) -> list[Recipient]:
    """Every neighbour that is over a criterion in either result, with the worse of its figures, or that has a clash."""
    clashes = clashes or {}
    entered = Street(result)
    at_worst = entered if cautious is result else Street(cautious)
    certain = set(result.affected)
    possible = set(cautious.affected)
    laeq_db = np.fmax(entered.laeq_db, at_worst.laeq_db).tolist()
    found = []
    for index in certain.union(possible, clashes):
        if index in certain:
            band = BANDS[entered.band_indexes[index]].name
        elif index in possible:
            band = "May be over"
        else:
            band = "Over together with other work"
        days = sorted({*entered.days_over(index), *at_worst.days_over(index)})
        level_db = None if np.isnan(laeq_db[index]) else laeq_db[index]
        found.append(Recipient(index, index in certain, level_db, band, days, clashes.get(index)))
    names = result.document.receiver_name
    return sorted(found, key=lambda one: (street_order(names(one.receiver_index)), one.receiver_index))


def address_rows(result: Result, found: Iterable[Recipient]) -> list[Row]:
    rows: list[Row] = []
    for recipient in found:
        laeq_db = recipient.laeq_db
        days = recipient.days
        if recipient.clash:
            laeq_db = max(laeq_db or 0, recipient.clash.laeq_db)
            days = sorted({*days, *recipient.clash.days})
        rows.append(
            {
                "Address": result.document.receiver_name(recipient.receiver_index),
                "Highest level (dB)": None if laeq_db is None else round_half_up(laeq_db),
                "Against the limits": recipient.band,
                "Shifts over": len(days),
                "Dates on which they start": dates_words(days),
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
