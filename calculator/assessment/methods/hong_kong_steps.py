"""The GW-TM's Acceptable Noise Levels (steps 1 to 6), and a result laid out as its 13 steps."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from calculator.acoustics import hong_kong
from calculator.acoustics.decibels import POWER_ABOVE_10M_DB, Floats, energy_sum, whole
from calculator.assessment import formatting
from calculator.assessment.criteria.daily_noise import Finding
from calculator.assessment.criteria.periods import DayPart, Period, Window, windows
from calculator.assessment.document.model import Document, Receiver
from calculator.assessment.formatting import plain
from calculator.assessment.noise.item_arrays import Plant
from calculator.assessment.timetable import ANY_DAY, HOLIDAYS, MON_TO_FRI, SATURDAY, SUNDAY

if TYPE_CHECKING:
    from calculator.assessment.results.outcomes import Outcome

# Table 1: the rating when not affected, indirectly affected and directly affected by an influencing factor.
_RATINGS = {"rural": "ABB", "low_density": "ABC", "urban": "BCC", "other": "BBC"}
_INFLUENCES = ("none", "indirect", "direct")
# Table 2, for rating A. B and C are 5 and 10 dB higher.
_PERIODS: dict[str, tuple[str, tuple[Window, ...], DayPart, int | None]] = {
    "unrestricted": ("Unrestricted hours", windows(MON_TO_FRI | SATURDAY, "07:00", "19:00"), "day", None),
    "holiday": ("Sundays and holidays 07:00–19:00", windows(SUNDAY | HOLIDAYS, "07:00", "19:00"), "day", 60),
    "evening": ("Evenings 19:00–23:00", windows(ANY_DAY, "19:00", "23:00"), "evening", 60),
    "night": ("Nights 23:00–07:00", windows(ANY_DAY, "23:00", "07:00"), "night", 45),
}
_SHORT_PERMIT_DB = 3


def rating_by_table_1(receiver: Receiver) -> str | None:
    return receiver.area_type and _RATINGS[receiver.area_type][_INFLUENCES.index(receiver.influence)]


def _rating(receiver: Receiver) -> tuple[str, str]:
    if rating := receiver.area_rating or rating_by_table_1(receiver):
        return rating, f"rating {rating}"
    return "A", "no area rating is given, so the strictest, A"


def short_permit(document: Document) -> bool:
    days = max(document.options.permit_days or 0, document.span_days or 0)
    return 0 < days <= 14


def _basic_db(key: str, receiver: Receiver) -> int | None:
    lowest_db = _PERIODS[key][3]
    sensitive = receiver.use == "residential"
    return lowest_db + 5 * "ABC".index(_rating(receiver)[0]) if lowest_db and sensitive else None


def periods(document: Document, receiver: Receiver) -> Sequence[Period]:
    if receiver.use != "residential":
        return (Period("business", "Not a noise sensitive receiver", windows(ANY_DAY, "00:00", "00:00"), "day", None),)
    correction_db = _SHORT_PERMIT_DB * short_permit(document) - receiver.other_permits_db
    return [
        Period(key, name, times, part, basic_db + correction_db, basis=_rating(receiver)[1])
        if (basic_db := _basic_db(key, receiver))
        else Period(key, name, times, part, None)
        for key, (name, times, part, _) in _PERIODS.items()
    ]


def each_machine(plant: Plant, levels_db: Floats) -> Floats:
    """A row for every machine that has a level."""
    counts = np.where(np.isnan(levels_db).all(axis=1), 0, plant.quantity[:, 0])
    return np.repeat(levels_db, counts.astype(int), axis=0)


def sum_of(plant: Plant, levels_db: Floats) -> Floats:
    return hong_kong.table_4_sum(each_machine(plant, levels_db))


def barrier_corrections_db(plant: Plant) -> dict[str, int]:
    """Step 10, for each kind of barrier. A machine is quiet if it is more than 15 dB below the total."""
    levels_db = np.where(plant.included, whole(plant.lp_10m), np.nan)
    in_view_db = levels_db[plant.where(lambda item: item.in_view and item.included)]
    if not in_view_db.size:
        return {"none": 0, "adjacent": -5, "substantial": -10}
    total_db = whole(energy_sum(levels_db, np.where(plant.fast, 1, plant.quantity)))
    return {"none": 0, "adjacent": 0, "substantial": -5 * bool((in_view_db < total_db - 15).all())}


def steps(outcome: "Outcome") -> Iterator[Finding]:
    if not outcome.whole or outcome.laeq is None or len(outcome.activities) > 1:
        return
    document = outcome.run.result.document
    receiver = document.receivers[outcome.receiver_index]
    rating, why = _rating(receiver)
    worked = [each.period for each in outcome.periods] or outcome.run.result.week[outcome.receiver_index]
    strictest = min((each for each in worked if each.laeq_db), key=lambda each: each.laeq_db or 0, default=None)
    sensitive = receiver.use == "residential"
    yield Finding("1. Noise sensitive receiver", outcome.receiver if sensitive else "this building is not one")
    yield Finding("2. Area sensitivity rating", rating, "" if why.startswith("rating") else why)
    if strictest and outcome.periods:
        basic_db = _basic_db(strictest.key, receiver) if sensitive else None
        yield Finding("3. Basic Noise Level", formatting.level(basic_db), strictest.name)
        yield Finding("4. Permit of 14 days or fewer", _correction(_SHORT_PERMIT_DB * short_permit(document)))
        yield Finding("5. Other permits", _correction(-receiver.other_permits_db))
        own = "a project limit" if strictest.standard_db else ""
        yield Finding("6. Acceptable Noise Level", f"{plain(strictest.laeq_db or 0)} dB", own)
    else:
        yield Finding("3 to 6. Acceptable Noise Level", "none applies" if outcome.periods else "needs dates and times")
    yield from _prediction(outcome, outcome.laeq)
    yield _permit(outcome)


def _permit(outcome: "Outcome") -> Finding:
    """Step 13. A permit covers whatever else runs at the same time."""
    name, result, r = "13. Permit", outcome.run.result, outcome.receiver_index
    involved = result.involving(outcome.activities[0], r)
    worst = min(involved, key=lambda each: each.severity)
    if worst.exceeds is None:
        return Finding(name, "not judged")
    if worst.limit is None:
        return Finding(name, "no limit applies", exceeds=False)
    overlaps = {each.activity for each in involved}
    if not worst.exceeds and (over := [each for each in result.findings(r) if each.exceeds and each.name in overlaps]):
        return over[0]._replace(name=name, value="shall not be issued", note=f"{over[0].name}: {over[0].note}")
    note = (
        f"{worst.activity}: " * (worst is not outcome) + f"{formatting.level(worst.laeq)} against {plain(worst.limit)}"
    )
    return Finding(
        name, "shall not be issued" if worst.exceeds else "may be issued", note, worst.exceeds, worst.margin_db
    )


def _prediction(outcome: "Outcome", corrected_db: float) -> Iterator[Finding]:
    counted = [each for each in outcome.items if each.item.included]
    at_notional = [each for each in counted if not each.item.stays_put]
    distances = dict.fromkeys(formatting.length(each.distance_m or 0) for each in at_notional)
    fixed = f"{formatting.counted(len(counted) - len(at_notional), 'row')} fixed in position" * (counted != at_notional)
    yield Finding("7. Notional source position", formatting.listed(list(distances)) or "not used", fixed)
    plant, result = outcome.run.parts[0].plant, outcome.run.result
    if result.document.options.hk_arithmetic == "tables" and at_notional:
        notional = plant.where(lambda item: item.included and not item.stays_put)
        power_db = sum_of(plant, np.where(notional, whole(plant.lp_10m) + POWER_ABOVE_10M_DB, np.nan))[0]
        table_db = float(hong_kong.distance_correction_db(at_notional[0].distance_m or 0))
        yield Finding("8. Sound power at that position", formatting.level(power_db), "summed by Table 4")
        by = "Table 5" if whole(at_notional[0].distance_m or 0) <= hong_kong.TABLE_5_ENDS_M else "20 log d + 8"
        how = f"less {table_db:g} dB by {by}" + ", plus the fixed machines" * bool(fixed)
    else:
        yield Finding("8. Sound powers", "in each row")
        how = "each row at its own distance"
    shared = {step.key: step.db for step in counted[0].steps}
    barrier_db, reflections_db = shared.get("barrier", 0), shared.get("facade", 0) + shared.get("reverberation", 0)
    yield Finding("9. Predicted Noise Level", f"{plain(corrected_db - barrier_db - reflections_db)} dB", how)
    in_view = formatting.listed([each.name for each in counted if each.item.in_view])
    screened = result.document.receivers[outcome.receiver_index].barrier != "none"
    quiet = "quiet, and in view" if barrier_db else "no credit, as this is in view"
    yield Finding("10. Barriers", _correction(barrier_db), f"{quiet}: {in_view}" if in_view and screened else "")
    yield Finding("11. Reflections", _correction(reflections_db))
    yield Finding("12. Corrected Noise Level", f"{plain(corrected_db)} dB")


def _correction(value_db: float) -> str:
    return f"{'−' if value_db < 0 else '+'} {plain(abs(value_db))} dB" if value_db else "none"
