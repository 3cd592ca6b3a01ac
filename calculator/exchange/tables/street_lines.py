"""A line for each neighbour, with all the work taken together."""

import math
from typing import NamedTuple

from calculator.assessment import formatting
from calculator.assessment.results.street import BANDS, Band, Street

# With more neighbours than this, a page or a report sums them up, and gives only the worst in full.
MOST_IN_FULL = 12


class StreetLine(NamedTuple):
    receiver_index: int
    name: str
    level: str
    margin: str
    shifts_over: int
    band: Band
    vibration_over: bool

    @property
    def words(self) -> str:
        """Its verdict, for a table's cell."""
        if self.band.key in ("vibration", "check", "open") or not self.margin:
            return self.band.name
        return f"{self.margin}, and over for vibration" if self.vibration_over else self.margin


def street_line(street: Street, receiver_index: int) -> StreetLine:
    laeq_db = float(street.laeq_db[receiver_index])
    excess_db = float(street.excess_db[receiver_index])
    return StreetLine(
        receiver_index,
        name=street.result.document.receiver_name(receiver_index),
        level="–" if math.isnan(laeq_db) else formatting.level(laeq_db),
        margin="" if math.isnan(excess_db) else formatting.capitalised(formatting.margin(-excess_db)),
        shifts_over=int(street.shifts_over[receiver_index]),
        band=BANDS[street.band_indexes[receiver_index]],
        vibration_over=bool(street.vibration_over[receiver_index]),
    )
