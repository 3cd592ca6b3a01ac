"""Hong Kong's GW-TM: whether a Construction Noise Permit may be issued for restricted hours."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from calculator.acoustics import hong_kong
from calculator.acoustics.decibels import POWER_ABOVE_10M_DB, Floats, energy_sum, spreading_db, to_db, whole
from calculator.assessment import formatting
from calculator.assessment.criteria.daily_noise import DailyNoise, Finding
from calculator.assessment.criteria.margins import margin_db
from calculator.assessment.criteria.periods import Period, any_worked
from calculator.assessment.document.model import Document, Item, Options, Receiver
from calculator.assessment.document.problems import Path, Problem
from calculator.assessment.document.size_limits import MAX_ITEM_RECEIVER_PAIRS, MAX_TABLED_MACHINES
from calculator.assessment.formatting import plain
from calculator.assessment.methods import base, hong_kong_criteria
from calculator.assessment.noise.cautions import Caution
from calculator.assessment.noise.item_arrays import Paths, Plant, Term
from calculator.assessment.timetable import Group

_OR_EXACT = "or choose exact arithmetic under Method."
_SITE = ("boundary_m", "site_depth_m", "site_width_m")


def _notional_m(receiver: Receiver) -> float | None:
    sizes = [getattr(receiver, name) for name in _SITE]
    return None if None in sizes else hong_kong.notional_distance_m(*sizes)


def _row_for_each_machine(plant: Plant, levels_db: Floats) -> Floats:
    """Each row's levels, repeated by its quantity. A row with no level is dropped."""
    counts = np.where(np.isnan(levels_db).all(axis=1), 0, plant.quantity[:, 0])
    return np.repeat(levels_db, counts.astype(int), axis=0)


def sum_by_table_4(plant: Plant, levels_db: Floats) -> Floats:
    return hong_kong.table_4_sum(_row_for_each_machine(plant, levels_db))


def barrier_corrections_db(plant: Plant) -> dict[str, int]:
    """Step 10, for each kind of barrier. A machine is quiet if it is more than 15 dB below the total."""
    levels_db = np.where(plant.included, whole(plant.lp_10m), np.nan)
    in_view_db = levels_db[plant.where(lambda item: item.in_view and item.included)]
    if not in_view_db.size:
        return {"none": 0, "adjacent": -5, "substantial": -10}
    total_db = whole(energy_sum(levels_db, np.where(plant.fast, 1, plant.quantity)))
    if (in_view_db < total_db - 15).all():
        return {"none": 0, "adjacent": 0, "substantial": -5}
    return {"none": 0, "adjacent": 0, "substantial": 0}


def _barrier_db(document: Document, group: Group, receiver: Receiver) -> int:
    """Step 10 for these activities' machines together."""
    items: list[Item] = []
    for activity_index in group:
        items += document.activities[activity_index].items
    return barrier_corrections_db(Plant(items))[receiver.barrier]


def _receiver_problems(receiver: Receiver, at: Path, options: Options) -> Iterator[Problem]:
    lacking = [name for name in _SITE if getattr(receiver, name) is None]
    if len(lacking) < len(_SITE):
        for name in lacking:
            message = "The notional source needs the distance to the boundary and the site's depth and width."
            yield Problem((*at, name), message, missing=True)
    rating = hong_kong_criteria.rating_by_table_1(receiver)
    if rating and receiver.area_rating and rating != receiver.area_rating:
        message = f"Table 1 gives rating {rating} for this kind of area. Clear one or the other."
        yield Problem((*at, "area_rating"), message)
    if options.hk_arithmetic == "tables" and receiver.reverberation_db % 1:
        yield Problem((*at, "reverberation_db"), f"Enter whole decibels, {_OR_EXACT}")


class HongKong(base.Method):
    key = "hk"
    name = "GW-TM (Hong Kong)"
    citation = (
        "Hong Kong Technical Memorandum on Noise from Construction Work other than Percussive Piling, first revision."
    )
    level_name = "Aeq(5 min)"
    range_m = hong_kong.TABLE_5_ENDS_M
    own_sources = ("hong_kong",)
    search_hint = "CNP 081"
    time_label = "On-time"
    time_hint = "The permit procedure takes every machine to run all the time. Only exact arithmetic allows less."
    homes = "Noise sensitive receiver"
    when_over = "A permit shall not be issued, except as a special case."
    when_within = "A permit may be issued."
    rows_interact = True
    findings_title = "Barriers, for activities that run at once"
    findings_decide = True
    has_permit_steps = True

    def paths(self, plant: Plant, typed: Paths) -> Paths:
        notional_m = typed.across(_notional_m)
        notional = ~np.isnan(notional_m) & ~plant.fast & plant.where(lambda item: not item.stays_put)
        return replace(typed, distance_m=np.where(notional, notional_m, typed.distance_m), notional=notional)

    def terms(self, plant: Plant, paths: Paths, options: Options) -> list[Term]:
        credits_db = barrier_corrections_db(plant)
        barrier_db = paths.across(lambda receiver: credits_db[receiver.barrier])
        if options.hk_arithmetic == "tables":
            table_db = POWER_ABOVE_10M_DB - hong_kong.distance_correction_db(paths.distance_m)
            terms = [
                Term("rounding", whole(plant.lp_10m) - plant.lp_10m, "rounding", "GW-TM step 8"),
                Term("distance", table_db, "distance {distance}", "GW-TM Table 5, less its 28 dB for 10 m"),
            ]
        else:
            point = ~plant.fast
            # One screen cannot count twice, so a row takes only what its own adds to the site's.
            own_db = np.minimum(0, -paths.screening_db - barrier_db)
            terms = [
                Term("distance", spreading_db(paths.distance_m), "distance {distance}", "20 log d + 8", point),
                Term("quantity", to_db(plant.quantity), "{quantity} machines", "energy sum", point),
                *base.haul_road_terms(plant, paths, "BS 5228-1 equation F.6"),
                Term("time", to_db(plant.time_pct / 100), "{time} on-time", "energy average"),
                Term("screening", own_db, "screening ({screening})", "GW-TM section 3.1"),
            ]
        reverberation_db = paths.across(lambda receiver: receiver.reverberation_db)
        return [
            *terms,
            Term("barrier", barrier_db, "barrier", "GW-TM step 10"),
            Term("facade", self.facade_db(paths), "façade reflection", "GW-TM step 11"),
            Term("reverberation", reverberation_db, "reverberation", "GW-TM step 11"),
        ]

    def machines(self, plant: Plant, levels_db: Floats, options: Options) -> Floats | None:
        return plant.quantity * np.ones_like(levels_db) if options.hk_arithmetic == "tables" else None

    def total(self, plant: Plant, levels_db: Floats, options: Options) -> Floats | None:
        if options.hk_arithmetic != "tables":
            return None
        # The corrections are whole decibels, the same for every machine, so they may come before the sums.
        fixed = plant.where(lambda item: item.stays_put)
        notional_db = sum_by_table_4(plant, np.where(fixed, np.nan, levels_db))
        fixed_db = _row_for_each_machine(plant, np.where(fixed, levels_db, np.nan))
        return hong_kong.table_4_sum(np.vstack([notional_db, fixed_db]))

    def together(self, totals_db: Floats, options: Options) -> Floats:
        return hong_kong.table_4_sum(totals_db) if options.hk_arithmetic == "tables" else energy_sum(totals_db)

    def source_level(self, lp_10m_db: float) -> base.SourceLevel:
        return base.SourceLevel(lp_10m_db + POWER_ABOVE_10M_DB, "sound power")

    def cautions(self, item: Item, distance_m: float, options: Options) -> Iterator[Caution]:
        yield from base.borrowed_movement_cautions(item, "The GW-TM")
        yield from base.drive_by_cautions(item)
        if whole(distance_m) > self.range_m:
            yield Caution("Table 5 ends at 300 m. This uses 20 log d + 8, and the Authority may use another figure.")

    def problems(self, document: Document) -> Iterator[Problem]:
        for receiver_index, receiver in enumerate(document.receivers):
            yield from _receiver_problems(receiver, ("receivers", receiver_index), document.options)

    def row_problems(self, plant: Plant, paths: Paths, options: Options) -> Iterator[Problem]:
        if options.hk_arithmetic != "tables":
            return
        notional_m = np.full(len(paths.receivers), np.nan)
        machines = 0.0
        most = min(MAX_TABLED_MACHINES, MAX_ITEM_RECEIVER_PAIRS // len(paths.receivers))
        for row, item in enumerate(plant.items):
            if item.included:
                machines += item.quantity
            if item.movement == "fast":
                message = f"The permit procedure has no passing vehicles. Count it as stationary, {_OR_EXACT}"
                yield Problem((row, "movement"), message)
                continue
            if item.time_pct != 100:
                yield Problem((row, "time_pct"), f"The permit procedure has no on-time. Enter 100, {_OR_EXACT}")
            if item.quantity % 1 or machines > most:
                message = f"The tables add whole machines, {most} at most. Change the quantity, {_OR_EXACT}"
                yield Problem((row, "quantity"), message)
            for receiver_index in np.flatnonzero(paths.screening_db[row]).tolist():
                message = f"The permit procedure screens no single machine. Use the neighbour's barrier, {_OR_EXACT}"
                yield Problem((row, "screening_db", receiver_index), message)
            if item.included and not item.stays_put:
                own_m = whole(paths.distance_m[row])
                notional_m = np.where(np.isnan(notional_m), own_m, notional_m)
                for receiver_index in np.flatnonzero(np.abs(own_m - notional_m) > 0).tolist():
                    message = (
                        f"Machines share one notional position, here {notional_m[receiver_index]:g} m away. Enter "
                        f"that, tick “Fixed position” in the row's Details, {_OR_EXACT}"
                    )
                    yield Problem((row, "distance_m", receiver_index), message)

    def periods(self, document: Document, receiver: Receiver) -> Sequence[Period]:
        return hong_kong_criteria.periods(document, receiver)

    def findings(self, noise: DailyNoise) -> Iterator[Finding]:
        """Step 10 tests the whole site: one activity in view can cost another its barrier."""
        if noise.receiver.barrier == "none":
            return
        week = self.week(noise.document, noise.receiver)
        for group, stretches in noise.diary.overlaps().items():
            limits_db = [period.laeq_db for period in week if period.laeq_db and any_worked(period.windows, stretches)]
            apart_db, level_db = self._with_shared_barrier_db(noise, group)
            margin = margin_db(level_db, min(limits_db, default=None))
            if margin is not None and level_db > apart_db:
                name = " + ".join(map(noise.document.activity_name, group))
                against = f"{formatting.level(level_db)} against {plain(min(limits_db))}"
                note = f"{against}, with step 10 applied to all the machines"
                yield Finding(name, formatting.margin(margin), note, margin < 0, margin)

    def _with_shared_barrier_db(self, noise: DailyNoise, group: Group) -> tuple[float, float]:
        """A group's level with step 10 applied to each activity alone, and then to all of them together."""
        document = noise.document
        shared_db = _barrier_db(document, group, noise.receiver)
        own_db = np.zeros((len(group), 1))
        lost_db = np.zeros((len(group), 1))
        for row, activity_index in enumerate(group):
            own_db[row] = noise.level_db(activity_index, document.options)
            lost_db[row] = max(0, shared_db - _barrier_db(document, (activity_index,), noise.receiver))
        apart_db = self.together(own_db, document.options)[0]
        together_db = self.together(own_db + lost_db, document.options)[0]
        return float(apart_db), float(together_db)

    def holidays(self, options: Options, first_year: int, last_year: int) -> Mapping[date, str]:
        # General holidays are the package's optional category. Asked for the statutory ones too, it moves
        # a holiday that falls on a Sunday twice.
        return base.public_holidays("HK", None, first_year, last_year, ("optional",))

    def criteria_note(self, document: Document) -> str:
        how = "by the tables" if document.options.hk_arithmetic == "tables" else "with exact arithmetic"
        length = "14 days or fewer (+ 3 dB)" if hong_kong_criteria.short_permit_db(document) else "more than 14 days"
        return f"Acceptable Noise Levels for restricted hours, {how}, for a permit of {length}, renewals included."
