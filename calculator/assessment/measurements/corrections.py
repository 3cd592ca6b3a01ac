"""From a raw reading to the level that a limit is for: NZTA guide section 5."""

from typing import NamedTuple

from calculator.acoustics.decibels import FACADE_DB, spreading_db, to_db, to_energy
from calculator.assessment.formatting import plain

PERIOD_MINUTES = 15
_CLEAR_OF_RESIDUAL_DB = 3
# Hong Kong's GW-TM, Annex 2, is the only source that gives a tolerance.
_MOST_DRIFT_DB = 1


class Conditions(NamedTuple):
    residual_db: float | None = None
    """The level with the work stopped."""
    event_minutes: float | None = None
    """How long the sound lasts in any 15 minutes, if it was measured only while it lasted."""
    measured_m: float | None = None
    facade_m: float | None = None
    """From the work to the meter, and from the work to the building."""
    free_field: bool = False


class Correction(NamedTuple):
    name: str
    db: float


class Corrected(NamedTuple):
    laeq_db: float
    lafmax_db: float | None
    steps: list[Correction]
    """In order. They take the raw LAeq to the corrected one."""
    is_upper_bound: bool
    """The reading is too near the residual sound for the work's own part to be told."""


def corrected(laeq_db: float, lafmax_db: float | None, conditions: Conditions) -> Corrected:
    of_average = []
    residual_db = conditions.residual_db
    is_upper_bound = residual_db is not None and laeq_db - residual_db <= _CLEAR_OF_RESIDUAL_DB + 1e-9
    if residual_db is not None and not is_upper_bound:
        own_share = 1 - to_energy(residual_db - laeq_db)
        of_average.append(Correction(f"Residual sound of {plain(residual_db, 1)} dB", float(to_db(own_share))))
    if conditions.event_minutes and conditions.event_minutes < PERIOD_MINUTES:
        name = f"{plain(conditions.event_minutes)} minutes in {PERIOD_MINUTES}"
        of_average.append(Correction(name, float(to_db(conditions.event_minutes / PERIOD_MINUTES))))

    of_both = []
    if conditions.measured_m and conditions.facade_m:
        name = f"From {plain(conditions.measured_m, 1)} m to {plain(conditions.facade_m, 1)} m"
        of_both.append(Correction(name, float(spreading_db(conditions.facade_m, conditions.measured_m))))
    if conditions.free_field:
        of_both.append(Correction("Façade reflection", FACADE_DB))

    steps = [*of_average, *of_both]
    if lafmax_db is not None:
        lafmax_db += sum(step.db for step in of_both)
    return Corrected(laeq_db + sum(step.db for step in steps), lafmax_db, steps, is_upper_bound)


def drifted(before_db: float | None, after_db: float | None) -> bool:
    """Whether the calibrator's checks, before and after, put a reading in doubt."""
    if before_db is None or after_db is None:
        return False
    return abs(after_db - before_db) > _MOST_DRIFT_DB + 1e-9
