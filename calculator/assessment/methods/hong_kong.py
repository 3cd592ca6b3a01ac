"""Hong Kong's GW-TM: whether a Construction Noise Permit may be issued for restricted hours."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from calculator.acoustics import hong_kong
from calculator.acoustics.decibels import POWER_ABOVE_10M_DB, Floats, energy_sum, spreading_db, to_db, whole
from calculator.assessment import formatting
from calculator.assessment.criteria.daily_noise import Exposure, Finding
from calculator.assessment.criteria.margins import margin_db
from calculator.assessment.criteria.periods import Period, with_project_limits
from calculator.assessment.document.model import Document, Item, Options, Receiver
from calculator.assessment.document.problems import Problem
from calculator.assessment.document.size_limits import MAX_ITEM_RECEIVER_PAIRS, MAX_TABLED_MACHINES
from calculator.assessment.formatting import plain
from calculator.assessment.methods import base, hong_kong_steps
from calculator.assessment.noise.cautions import Caution
from calculator.assessment.noise.item_arrays import Paths, Plant, Term
from calculator.assessment.timetable import Group

if TYPE_CHECKING:
    from calculator.assessment.results.outcomes import Outcome

_OR_EXACT = "or choose exact arithmetic under Method."
_SITE = ("boundary_m", "site_depth_m", "site_width_m")


def _notional_m(receiver: Receiver) -> float | None:
    sizes = [getattr(receiver, name) for name in _SITE]
    return None if None in sizes else hong_kong.notional_distance_m(*sizes)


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
    own_fields = frozenset(
        {"options.hk_arithmetic", "options.permit_days", "fixed_position", "in_view", "barrier", "reverberation_db"}
        | {"area_rating", "area_type", "influence", "other_permits_db", *_SITE}
    )

    def paths(self, plant: Plant, typed: Paths) -> Paths:
        notional_m = typed.across(_notional_m)
        notional = ~np.isnan(notional_m) & ~plant.fast & plant.where(lambda item: not item.stays_put)
        return replace(typed, distance_m=np.where(notional, notional_m, typed.distance_m), notional=notional)

    def terms(self, plant: Plant, paths: Paths, options: Options) -> list[Term]:
        credits_db = hong_kong_steps.barrier_corrections_db(plant)
        barrier_db = paths.across(lambda each: credits_db[each.barrier])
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
        return [
            *terms,
            Term("barrier", barrier_db, "barrier", "GW-TM step 10"),
            Term("facade", self.facade_db(paths), "façade reflection", "GW-TM step 11"),
            Term("reverberation", paths.across(lambda each: each.reverberation_db), "reverberation", "GW-TM step 11"),
        ]

    def machines(self, plant: Plant, levels_db: Floats, options: Options) -> Floats | None:
        return plant.quantity * np.ones_like(levels_db) if options.hk_arithmetic == "tables" else None

    def total(self, plant: Plant, levels_db: Floats, options: Options) -> Floats | None:
        if options.hk_arithmetic != "tables":
            return None
        # The corrections are whole decibels, the same for every machine, so they may come before the sums.
        fixed = plant.where(lambda item: item.stays_put)
        notional_db = hong_kong_steps.sum_of(plant, np.where(fixed, np.nan, levels_db))
        fixed_db = hong_kong_steps.each_machine(plant, np.where(fixed, levels_db, np.nan))
        return hong_kong.table_4_sum(np.vstack([notional_db, fixed_db]))

    def together(self, totals_db: Floats, options: Options) -> Floats:
        return hong_kong.table_4_sum(totals_db) if options.hk_arithmetic == "tables" else energy_sum(totals_db)

    def source_level(self, lp_10m_db: float) -> str:
        return f"{plain(lp_10m_db + POWER_ABOVE_10M_DB, 1)} dB sound power"

    def cautions(self, item: Item, distance_m: float, options: Options) -> Iterator[Caution]:
        yield from base.borrowed_movement_cautions(item, "The GW-TM")
        yield from base.drive_by_cautions(item)
        if whole(distance_m) > self.range_m:
            yield Caution("Table 5 ends at 300 m. This uses 20 log d + 8, and the Authority may use another figure.")

    def problems(self, document: Document) -> Iterator[Problem]:
        for r, receiver in enumerate(document.receivers):
            lacking = [name for name in _SITE if getattr(receiver, name) is None]
            for name in lacking if len(lacking) < len(_SITE) else ():
                message = "The notional source needs the distance to the boundary and the site's depth and width."
                yield Problem(("receivers", r, name), message, missing=True)
            if receiver.area_rating and receiver.area_type:
                rating = hong_kong_steps.rating_by_table_1(receiver)
                if rating != receiver.area_rating:
                    message = f"Table 1 gives rating {rating} for this kind of area. Clear one or the other."
                    yield Problem(("receivers", r, "area_rating"), message)
            if document.options.hk_arithmetic == "tables" and receiver.reverberation_db % 1:
                yield Problem(("receivers", r, "reverberation_db"), f"Enter whole decibels, {_OR_EXACT}")

    def row_problems(self, plant: Plant, paths: Paths, options: Options) -> Iterator[Problem]:
        if options.hk_arithmetic != "tables":
            return
        first_m, machines = None, 0.0
        most = min(MAX_TABLED_MACHINES, MAX_ITEM_RECEIVER_PAIRS // len(paths.receivers))
        for row, item in enumerate(plant.items):
            machines += item.quantity * item.included
            if item.movement == "fast":
                message = f"The permit procedure has no passing vehicles. Count it as stationary, {_OR_EXACT}"
                yield Problem((row, "movement"), message)
                continue
            if item.time_pct != 100:
                yield Problem((row, "time_pct"), f"The permit procedure has no on-time. Enter 100, {_OR_EXACT}")
            if item.quantity % 1 or machines > most:
                message = f"The tables add whole machines, {most} at most. Change the quantity, {_OR_EXACT}"
                yield Problem((row, "quantity"), message)
            for r in np.flatnonzero(paths.screening_db[row]).tolist():
                message = f"The permit procedure screens no single machine. Use the neighbour's barrier, {_OR_EXACT}"
                yield Problem((row, "screening_db", r), message)
            if item.included and not item.stays_put:
                own_m = whole(paths.distance_m[row])
                first_m = own_m if first_m is None else np.where(np.isnan(first_m), own_m, first_m)
                for r in np.flatnonzero(np.abs(own_m - first_m) > 0).tolist():
                    message = (
                        f"Machines share one notional position, here {first_m[r]:g} m away. Enter that, tick "
                        f"“Fixed position” in the row's Details, {_OR_EXACT}"
                    )
                    yield Problem((row, "distance_m", r), message)

    def periods(self, document: Document, receiver: Receiver) -> Sequence[Period]:
        return hong_kong_steps.periods(document, receiver)

    def procedure(self, outcome: "Outcome") -> Iterator[Finding]:
        return hong_kong_steps.steps(outcome)

    def findings(self, exposure: Exposure) -> Iterator[Finding]:
        """Step 10 tests the whole site: one activity in view can cost another its barrier."""
        document, receiver = exposure.document, exposure.receiver
        if receiver.barrier == "none":
            return

        def barrier_db(group: Group) -> int:
            plant = Plant([item for a in group for item in document.activities[a].items])
            return hong_kong_steps.barrier_corrections_db(plant)[receiver.barrier]

        week = [with_project_limits(each, document.limits, receiver) for each in self.periods(document, receiver)]
        for group, stretches in exposure.diary.overlaps().items():
            worked = [each.laeq_db for each in week if each.laeq_db and any(map(each.minutes_in, stretches))]
            own_db = np.array([[exposure.level_db((a,), document.options)] for a in group])
            lost_db = np.array([[max(0, barrier_db(group) - barrier_db((a,)))] for a in group])
            apart_db, level_db = (
                float(self.together(each, document.options)[0]) for each in (own_db, own_db + lost_db)
            )
            if level_db > apart_db and (margin := margin_db(level_db, min(worked, default=None))) is not None:
                name = " + ".join(map(document.activity_name, group))
                note = f"{formatting.level(level_db)} against {plain(min(worked))}, with step 10 applied to all the machines"
                yield Finding(name, formatting.margin(margin), note, margin < 0, margin)

    def holidays(self, options: Options, first_year: int, last_year: int) -> Mapping[date, str]:
        # General holidays are the package's optional category. Its default has only the statutory ones.
        return base.public_holidays("HK", None, first_year, last_year, ("public", "optional"))

    def criteria_note(self, document: Document) -> str:
        how = "by the tables" if document.options.hk_arithmetic == "tables" else "with exact arithmetic"
        length = "14 days or fewer (+ 3 dB)" if hong_kong_steps.short_permit(document) else "more than 14 days"
        return f"Acceptable Noise Levels for restricted hours, {how}, for a permit of {length}, renewals included."
