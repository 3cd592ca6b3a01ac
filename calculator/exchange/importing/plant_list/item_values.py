"""Reads a row's name, time, movement and quantity."""

import re

from calculator.assessment import formatting
from calculator.exchange.importing.columns import plain, with_role
from calculator.exchange.importing.name_list.phrases import read_phrase
from calculator.exchange.importing.plant_list.headings import MOVEMENTS
from calculator.exchange.importing.plant_list.item_row import ItemRow
from calculator.exchange.inputs.parsing import quoted

# "3 x saw", "pump x 2" and "drill (2 no.)", but not "6x4 truck".
_COUNT_IN_WORDS = re.compile(r"(two|three|four|five|six) .*[^s]s$", re.IGNORECASE)
_COUNT_IN_NAME = re.compile(
    r"^(\d{1,2}) ?(?:x|×|no\.?) (?=[a-z])|(?<=[a-z)]) \(?[x×] ?(\d{1,2})\)?$|\((\d{1,2}) ?(?:x|no\.?|off)\)",
    re.IGNORECASE,
)


def read_values(row: ItemRow, times_are_fractions: bool) -> None:
    """Fill in all of the row's values but its level, its distances and its screening."""
    row.values = {
        "name": " ".join(row.text("name").split()),
        # A reference may be split over columns, as a table and a row of it.
        "ref": " ".join(map(row.cell, row.filled("ref"))) or None,
        "lmax_10m": row.number("lmax_10m", "dB"),
        "site_length_m": row.number("site_length_m", "m"),
        "speed_kmh": row.number("speed_kmh", "km/h"),
        "time_pct": _time_pct(row, times_are_fractions),
    }
    for role in ("name", "ref"):
        columns = row.filled(role)
        if columns:
            row.origins[role] = columns[0]

    passes = row.number("passes", "")
    count = _count(row)
    row.values["movement"] = _movement(row, passes)
    row.values["quantity"] = count
    if row.values["movement"] == "fast":
        _use_passes(row, passes, count)
    _switch_off_if_zero(row)


def _time_pct(row: ItemRow, times_are_fractions: bool) -> float | None:
    time = row.number("time_pct", "%")
    if times_are_fractions and time and time <= 1 and "%" not in row.text("time_pct"):
        return round(time * 100, 10)
    return time


def _count(row: ItemRow) -> float | None:
    """How many machines there are, from the quantity column or else from the name."""
    if row.filled("quantity"):
        return row.number("quantity", "")
    for column in with_role(row.columns, "quantity"):
        row.origins["quantity"] = column
        cell = row.cell(column)
        if plain(cell) in ("nil", "none"):
            return 0
        if cell:
            row.notice(f"{column} holds {quoted(cell)}, which is taken as 1. Is the machine used?")

    name = row.values["name"]
    match = _COUNT_IN_NAME.search(name)
    count = int(match[1] or match[2] or match[3]) if match else 0
    if not count and _COUNT_IN_WORDS.match(name):
        count = read_phrase(name).quantity or 0
    if count:
        row.notice(f"its quantity is taken from its name, as {count}.")
        return count
    if re.search(r"\(\d{1,2}\)$", name) or (read_phrase(name).quantity or 1) > 1:
        row.notice(f"{quoted(name)} is taken as one machine. If it is more, give a quantity.")
    return None


def _movement(row: ItemRow, passes: float | None) -> str:
    """The movement that the row states, or else the one that its figures imply."""
    speed_kmh = row.values["speed_kmh"]
    site_length_m = row.values["site_length_m"]
    if passes or speed_kmh:
        implied = "fast"
    elif site_length_m:
        implied = "slow"
    else:
        implied = "stationary"

    stated = plain(row.text("movement"))
    if not stated:
        if speed_kmh and site_length_m and not passes:
            row.fault(None, "It has both a speed and a site length. Add a Type column that says slow or fast.")
        return implied
    if stated not in MOVEMENTS:
        row.fault(row.filled("movement")[0], "Enter stationary, slow or fast.")
        return implied
    # "Mobile" is said of both kinds, so the figures decide.
    if stated.startswith("mobile") and implied == "fast" and not site_length_m:
        return "fast"
    return MOVEMENTS[stated]


def _use_passes(row: ItemRow, passes: float | None, count: float | None) -> None:
    """Make a fast row's quantity its passes per hour."""
    if passes is not None:
        row.values["quantity"] = passes
        row.origins["quantity"] = row.origins["passes"]
        if count not in (None, 1):
            row.notice("its passes are taken as those of all its vehicles, so its quantity is not used.")
    elif count is None:
        row.fault(None, "A fast row needs its passes per hour.")
    elif not plain(row.text("movement")):
        row.notice(f"it has a speed, so it is a fast row and its quantity is {formatting.plain(count)} passes an hour.")


def _switch_off_if_zero(row: ItemRow) -> None:
    for path in ("quantity", "time_pct"):
        if row.values[path] == 0:
            row.values[path] = None
            row.values["included"] = False
            row.notice(f"{row.origins[path]} is 0, so the row is switched off.")
