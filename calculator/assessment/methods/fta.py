"""The US Federal Transit Administration's general and detailed assessments (1995, chapter 12)."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cache

import numpy as np

from calculator.acoustics import fta
from calculator.acoustics.decibels import Floats, spreading_db, to_db
from calculator.assessment import formatting
from calculator.assessment.criteria.daily_noise import Diary, Exposure, Finding, loudest_average, most_in_a_row
from calculator.assessment.criteria.margins import margin_db
from calculator.assessment.criteria.periods import Period, windows, with_project_limits
from calculator.assessment.document.model import Document, Item, Options, Receiver, Use
from calculator.assessment.methods import base
from calculator.assessment.noise.cautions import Caution
from calculator.assessment.noise.item_arrays import Paths, Plant, Term
from calculator.assessment.timetable import ANY_DAY, DAY_MIN

_EQUATION = "FTA section 12.1.2"
_DAY, _NIGHT = windows(ANY_DAY, "07:00", "22:00"), windows(ANY_DAY, "22:00", "07:00")
_ONE_HOUR_DB = {"residential": (90, 80), "commercial": (100, 100), "industrial": (100, 100)}
_DETAILED_DB = {"residential": (80, 70, 75), "commercial": (85, 85, 80), "industrial": (90, 90, 85)}
_EIGHT_HOURS, _LDN, _ALL_DAY = "8-hour Leq", "30-day Ldn", "30-day Leq"


@cache
def _criteria(general: bool, use: Use, ambient_ldn_db: float | None) -> tuple[Period, ...]:
    # Each kind of building has its own keys, so that a project can set limits for each.
    prefix, where = f"{use}_", f", {use}" * (use != "residential")
    day_db, night_db = (_ONE_HOUR_DB if general else _DETAILED_DB)[use][:2]
    measure = "LAeq" if general else _EIGHT_HOURS
    daily = (
        Period(f"{prefix}day", f"Day 07:00–22:00{where}", _DAY, "day", day_db, measure=measure),
        Period(f"{prefix}night", f"Night 22:00–07:00{where}", _NIGHT, "night", night_db, measure=measure),
    )
    if general:
        return daily
    limit_db: float = _DETAILED_DB[use][2]
    basis = ""
    if use == "residential" and ambient_ldn_db and ambient_ldn_db > 65:
        limit_db, basis = ambient_ldn_db + 10, f"ambient {formatting.plain(ambient_ldn_db)} + 10 dB"
    measure = _LDN if use == "residential" else _ALL_DAY
    name, times = f"Loudest 30 days{where}", (*_DAY, *_NIGHT)
    return *daily, Period(f"{prefix}month", name, times, "day", limit_db, basis=basis, measure=measure, long_term=True)


def _averaged(period: Period, diary: Diary, energies: Floats) -> float:
    """The energy of a period's own measure, at its worst."""
    if period.long_term:
        minutes = diary.minutes(_DAY) + (10 if period.measure == _LDN else 1) * diary.minutes(_NIGHT)
        return most_in_a_row(energies @ minutes, 30) / (30 * DAY_MIN)
    return float(loudest_average(energies, diary.minutes(period.windows, 7 * 60), 8 * 60).max())


class Fta(base.Method):
    key = "fta"
    name = "FTA (United States)"
    citation = "Federal Transit Administration, Transit Noise and Vibration Impact Assessment (1995), chapter 12."
    level_name = "eq"
    range_m = 304.8
    length_unit = "ft"
    facade_by_default = False
    own_sources = ("fta",)
    search_hint = "dozer"
    time_label = "Usage"
    time_hint = "The usage factor: the share of the working hours that it runs at full power."
    homes = "Residential"
    when_over = "The community may react: plan mitigation."
    own_fields = frozenset({"options.fta_assessment", "ground_factor", "ambient_ldn_db"})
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
            if (factor := paths.across(lambda each: each.ground_factor)).any():
                terms.append(Term("ground", fta.ground_db(paths.distance_m, factor), "ground", _EQUATION, point))
        return [
            *terms,
            base.screening_term(paths, _EQUATION),
            Term("facade", self.facade_db(paths), "façade reflection", "an addition to the FTA method"),
        ]

    def machines(self, plant: Plant, levels_db: Floats, options: Options) -> Floats | None:
        if options.fta_assessment == "detailed":
            return None
        return fta.two_loudest(levels_db, np.where(plant.fast, 1, np.ceil(plant.quantity)))

    def source_level(self, lp_10m_db: float) -> str:
        return f"{formatting.plain(lp_10m_db + float(spreading_db(fta.REFERENCE_M)), 1)} dB at 50 ft"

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

    def periods(self, document: Document, receiver: Receiver) -> Sequence[Period]:
        return _criteria(document.options.fta_assessment == "general", receiver.use, receiver.ambient_ldn_db)

    def averaging_db(self, period: Period, diary: Diary) -> float:
        return float(to_db(_averaged(period, diary, np.ones(1))))

    def findings(self, exposure: Exposure) -> Iterator[Finding]:
        """Activities that never overlap still share an eight-hour day and a month."""
        document, energies = exposure.document, exposure.energies()
        if document.options.fta_assessment == "general" or sum(bool(each.hours) for each in document.activities) < 2:
            return
        for standard in self.periods(document, exposure.receiver):
            period = with_project_limits(standard, document.limits, exposure.receiver)
            energy = _averaged(period, exposure.diary, energies)
            level_db = float(to_db(energy)) if energy else None
            if (margin := margin_db(level_db, period.laeq_db)) is not None:
                note = f"{period.measure} {formatting.level(level_db)} against {formatting.plain(period.laeq_db or 0)}"
                yield Finding(period.name, formatting.margin(margin), note, margin < 0, margin)

    def holidays(self, options: Options, first_year: int, last_year: int) -> Mapping[date, str]:
        return base.public_holidays("US", None, first_year, last_year)

    def criteria_note(self, document: Document) -> str:
        if document.options.fta_assessment == "general":
            return (
                "General assessment: the two loudest machines, at full power over hard ground, against one-hour "
                "limits. "
                "Usage and ground factors are not used."
            )
        return (
            "Detailed assessment: the level is that while working, and the limits are for its average over 8 hours "
            "and over the loudest 30 days."
        )
