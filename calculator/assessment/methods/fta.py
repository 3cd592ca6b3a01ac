"""The US Federal Transit Administration's general and detailed assessments (1995, chapter 12)."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

import numpy as np

from calculator.acoustics import fta
from calculator.acoustics.decibels import Floats, energy_sum, spreading_db, to_db
from calculator.assessment.criteria.daily_noise import DailyNoise, Diary, Finding
from calculator.assessment.criteria.periods import Period
from calculator.assessment.document.model import Document, Item, Options, Receiver
from calculator.assessment.methods import base, fta_criteria
from calculator.assessment.noise.cautions import Caution
from calculator.assessment.noise.item_arrays import Paths, Plant, Term

_EQUATION = "FTA section 12.1.2"


def _rows_by_vehicle(plant: Plant) -> list[list[int]]:
    """The fast rows that share a level, where there are several."""
    by_level: dict[float | None, list[int]] = {}
    for row, item in enumerate(plant.items):
        if item.movement == "fast":
            by_level.setdefault(item.level_10m_db, []).append(row)
    return [rows for rows in by_level.values() if len(rows) > 1]


class Fta(base.Method):
    key = "fta"
    name = "FTA (United States)"
    citation = "Federal Transit Administration, Transit Noise and Vibration Impact Assessment (1995), chapter 12."
    level_name = "eq"
    night = ("22:00", "07:00")
    range_m = 304.8
    length_unit = "ft"
    facade_by_default = False
    own_sources = ("fta",)
    search_hint = "dozer"
    time_label = "Usage"
    time_hint = "The usage factor: the share of the working hours that it runs at full power."
    homes = "Residential"
    when_over = "The community may react: plan mitigation."
    findings_title = "All the activities together"
    findings_decide = True
    fta_damage_limits = True

    def terms(self, plant: Plant, paths: Paths, options: Options) -> list[Term]:
        point = ~plant.fast
        terms = [
            Term("distance", spreading_db(paths.distance_m), "distance {distance}", _EQUATION, point),
            *base.haul_road_terms(plant, paths, "BS 5228-1 equation F.6"),
        ]
        if options.fta_assessment == "detailed":
            terms += [
                Term("quantity", to_db(plant.quantity), "{quantity} machines", _EQUATION, point),
                Term("time", to_db(plant.time_pct / 100), "usage factor {time}", _EQUATION),
            ]
            ground_factor = paths.across(lambda receiver: receiver.ground_factor)
            if ground_factor.any():
                ground_db = fta.ground_db(paths.distance_m, ground_factor)
                terms.append(Term("ground", ground_db, "ground", _EQUATION, point))
            terms.append(base.screening_term(paths, _EQUATION))
        return [*terms, Term("facade", self.facade_db(paths), "façade reflection", "an addition to the FTA method")]

    def machines(self, plant: Plant, levels_db: Floats, options: Options) -> Floats | None:
        if options.fta_assessment == "detailed":
            return None
        # Passes of one vehicle are one source, however many rows they are spread over.
        ranked_db = levels_db.copy()
        streams = _rows_by_vehicle(plant)
        for rows in streams:
            ranked_db[rows] = np.nan
            ranked_db[rows[0]] = energy_sum(levels_db[rows])
        counted = fta.two_loudest(ranked_db, np.where(plant.fast, 1, np.ceil(plant.quantity)))
        for rows in streams:
            counted[rows] = counted[rows[0]]
        return counted

    def source_level(self, lp_10m_db: float) -> base.SourceLevel:
        return base.SourceLevel(lp_10m_db + float(spreading_db(fta.REFERENCE_M)), "at 50 ft")

    def cautions(self, item: Item, distance_m: float, options: Options) -> Iterator[Caution]:
        yield from base.borrowed_movement_cautions(item, "The FTA method")
        yield from base.drive_by_cautions(item)
        if distance_m > self.range_m:
            yield Caution("Beyond 1,000 ft the weather matters, so this level is rough.")
        if distance_m < 10:
            yield Caution("Closer than 33 ft a machine is no longer a point, so this level is rough.")
        if options.fta_assessment == "general" and item.time_pct < 100:
            yield Caution(
                "A general assessment takes full power all the time. The detailed one uses this usage factor."
            )
        if options.fta_assessment == "general" and np.max(item.screening_db):
            yield Caution("A general assessment takes no screening. The detailed one uses it.")

    def periods(self, document: Document, receiver: Receiver) -> Sequence[Period]:
        general = document.options.fta_assessment == "general"
        return fta_criteria.periods(general, receiver.use, receiver.ambient_ldn_db)

    def averaging_db(self, period: Period, diary: Diary) -> float:
        return float(to_db(fta_criteria.averaged_energy(period, diary, np.ones(1))))

    def findings(self, noise: DailyNoise) -> Iterator[Finding]:
        document = noise.document
        with_hours = [activity for activity in document.activities if activity.hours]
        if document.options.fta_assessment == "detailed" and len(with_hours) > 1:
            yield from fta_criteria.findings(noise, self.week(document, noise.receiver))

    def holidays(self, options: Options, first_year: int, last_year: int) -> Mapping[date, str]:
        return base.public_holidays("US", None, first_year, last_year)

    def criteria_note(self, document: Document) -> str:
        if document.options.fta_assessment == "general":
            return (
                "General assessment: the two loudest machines, at full power over hard ground, against one-hour "
                "limits. Usage, ground and screening are not used."
            )
        return (
            "Detailed assessment: the level is that while working, and the limits are for its average over 8 hours "
            "and over the loudest 30 days."
        )
