"""One activity at one receiver, laid out as the 13 steps of Hong Kong's GW-TM."""

from collections.abc import Iterator, Sequence

import numpy as np

from calculator.acoustics import hong_kong
from calculator.acoustics.decibels import POWER_ABOVE_10M_DB, whole
from calculator.assessment import formatting
from calculator.assessment.criteria.daily_noise import Finding
from calculator.assessment.formatting import plain
from calculator.assessment.methods import hong_kong_criteria
from calculator.assessment.methods.hong_kong import sum_by_table_4
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.verdict import Status


def permit_steps(outcome: Outcome, overlaps: Sequence[Outcome], findings: Sequence[Finding]) -> list[Finding]:
    """`overlaps` are those that the activity is part of, and `findings` are those at its receiver."""
    if not outcome.whole or outcome.laeq is None:
        return []
    return [*_limit_steps(outcome), *_level_steps(outcome, outcome.laeq), _permit(outcome, overlaps, findings)]


def _limit_steps(outcome: Outcome) -> Iterator[Finding]:
    receiver = outcome.document.receivers[outcome.receiver_index]
    sensitive = receiver.use == "residential"
    yield Finding("1. Noise sensitive receiver", outcome.receiver if sensitive else "this building is not one")
    rating = hong_kong_criteria.given_rating(receiver)
    yield Finding("2. Area sensitivity rating", rating or "A", "" if rating else hong_kong_criteria.NO_RATING_GIVEN)

    limited = [worked.period for worked in outcome.periods if worked.period.laeq_db]
    if not limited:
        yield Finding("3 to 6. Acceptable Noise Level", "none applies" if outcome.periods else "needs dates and times")
        return
    strictest = min(limited, key=lambda period: period.laeq_db or 0)
    basic_db = hong_kong_criteria.basic_level_db(strictest.key, receiver)
    yield Finding("3. Basic Noise Level", formatting.level(basic_db), strictest.name)
    yield Finding("4. Permit of 14 days or fewer", _correction(hong_kong_criteria.short_permit_db(outcome.document)))
    yield Finding("5. Other permits", _correction(-receiver.other_permits_db))
    origin = "a project limit" if strictest.standard_db else ""
    yield Finding("6. Acceptable Noise Level", f"{plain(strictest.laeq_db or 0)} dB", origin)


def _level_steps(outcome: Outcome, corrected_db: float) -> Iterator[Finding]:
    # Not `outcome.items`: a file gives these steps at every receiver, and would keep an object for every row of each.
    grid = outcome.item_grid(outcome.activities[0])
    counted = [ItemResult(grid, row) for row, item in enumerate(grid.levels.plant.items) if item.included]
    at_notional = [row for row in counted if not row.item.stays_put]
    fixed_count = len(counted) - len(at_notional)
    distances_m = dict.fromkeys(row.distance_m or 0 for row in at_notional)
    distances = list(dict.fromkeys(map(formatting.length, distances_m)))
    fixed = f"{formatting.counted(fixed_count, 'row')} fixed in position" if fixed_count else ""
    yield Finding("7. Notional source position", formatting.listed(distances) or "not used", fixed)

    if outcome.document.options.hk_arithmetic == "tables" and at_notional:
        power = formatting.level(_notional_power_db(outcome))
        yield Finding("8. Sound power at that position", power, "summed by Table 4")
        how = _distance_working(at_notional[0].distance_m or 0)
        if fixed_count:
            how += ", plus the fixed machines"
    else:
        yield Finding("8. Sound powers", "in each row")
        how = "each row at its own distance"

    corrections_db = {step.key: step.db for step in counted[0].steps}
    barrier_db = corrections_db.get("barrier", 0)
    reflections_db = corrections_db.get("facade", 0) + corrections_db.get("reverberation", 0)
    yield Finding("9. Predicted Noise Level", f"{plain(corrected_db - barrier_db - reflections_db)} dB", how)
    yield Finding("10. Barriers", _correction(barrier_db), _in_view_note(outcome, counted, barrier_db))
    yield Finding("11. Reflections", _correction(reflections_db))
    yield Finding("12. Corrected Noise Level", f"{plain(corrected_db)} dB")


def _notional_power_db(outcome: Outcome) -> float:
    plant = outcome.run.parts[0].plant
    at_notional = plant.where(lambda item: item.included and not item.stays_put)
    powers_db = np.where(at_notional, whole(plant.lp_10m) + POWER_ABOVE_10M_DB, np.nan)
    return float(sum_by_table_4(plant, powers_db)[0])


def _distance_working(distance_m: float) -> str:
    correction_db = float(hong_kong.distance_correction_db(distance_m))
    source = "Table 5" if whole(distance_m) <= hong_kong.TABLE_5_ENDS_M else "20 log d + 8"
    return f"less {correction_db:g} dB by {source}"


def _in_view_note(outcome: Outcome, counted: Sequence[ItemResult], barrier_db: float) -> str:
    in_view = formatting.listed([row.name for row in counted if row.item.in_view])
    if not in_view or outcome.document.receivers[outcome.receiver_index].barrier == "none":
        return ""
    if barrier_db:
        return f"quiet, and in view: {in_view}"
    return f"no credit, as this is in view: {in_view}"


def _permit(outcome: Outcome, overlaps: Sequence[Outcome], findings: Sequence[Finding]) -> Finding:
    """Step 13. A permit covers whatever else runs at the same time."""
    name = "13. Permit"
    worst = min([outcome, *overlaps], key=lambda involved: involved.severity)
    if worst.status is Status.NOT_JUDGED:
        return Finding(name, worst.judgement.clause)
    if worst.limit is None:
        return Finding(name, worst.judgement.clause, exceeds=False)
    if not worst.exceeds:
        overlap_names = {overlap.activity for overlap in overlaps}
        for finding in findings:
            if finding.exceeds and finding.name in overlap_names:
                return finding._replace(name=name, value="shall not be issued", note=f"{finding.name}: {finding.note}")
    note = f"{formatting.level(worst.laeq)} against {plain(worst.limit)}"
    if worst is not outcome:
        note = f"{worst.activity}: {note}"
    if not worst.exceeds and any(involved.noise_status is Status.CHECK for involved in (outcome, *overlaps)):
        return Finding(name, "not decided", f"{note}, but a question is open", margin_db=worst.margin_db)
    decision = "shall not be issued" if worst.exceeds else "may be issued"
    return Finding(name, decision, note, worst.exceeds, worst.margin_db)


def _correction(value_db: float) -> str:
    if not value_db:
        return "none"
    sign = "−" if value_db < 0 else "+"
    return f"{sign} {plain(abs(value_db))} dB"
