"""BS 5228-1: predicted by Annex F, and judged by the ABC method of Annex E."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from calculator.acoustics import bs5228
from calculator.acoustics.decibels import spreading_db, to_db
from calculator.assessment.criteria.daily_noise import DailyNoise, Finding
from calculator.assessment.criteria.periods import Period, Window
from calculator.assessment.document.model import Document, Item, Options, Receiver
from calculator.assessment.document.problems import Problem
from calculator.assessment.document.regions import BRITISH_REGIONS
from calculator.assessment.formatting import plain
from calculator.assessment.methods import bs5228_criteria
from calculator.assessment.methods.base import Method, haul_road_terms, public_holidays
from calculator.assessment.noise.cautions import Caution
from calculator.assessment.noise.item_arrays import Paths, Plant, Term
from calculator.assessment.timetable import Stretch


class Bs5228(Method):
    key = "bs5228"
    name = "BS 5228-1 (United Kingdom)"
    citation = "BS 5228-1:2009+A1:2014, Annexes F and E."
    level_name = "Aeq,T"
    range_m = 300
    own_sources = ("bs5228_c", "bs5228_f")
    search_hint = "excavator 120 kW"
    time_label = "On-time"
    time_hint = "The share of the period that it runs at full power. To give hours instead, see the row’s Details."
    homes = "Dwelling"
    when_over = "That is a potential significant effect."
    regions = BRITISH_REGIONS
    findings_title = "Annex E’s other tests"

    def paths(self, plant: Plant, typed: Paths) -> Paths:
        return replace(typed, angle_deg=typed.angle_deg * plant.column(lambda item: item.angle_of_view_deg) / 180)

    def terms(self, plant: Plant, paths: Paths, options: Options) -> list[Term]:
        point = ~plant.fast
        twin_db = bs5228.TWIN_ENGINE_DB * plant.column(lambda item: item.twin_engine)
        terms = [
            Term("distance", spreading_db(paths.distance_m), "distance {distance}", "equation F.1", point),
            Term("quantity", to_db(plant.quantity), "{quantity} machines", "F.2.6", point),
            *haul_road_terms(plant, paths, "equation F.6"),
            Term("engines", twin_db, "twin engines", "F.2.5", plant.fast),
            Term("time", to_db(plant.time_pct / 100), "{time} on-time", "F.2.3"),
        ]
        period_h = options.assessment_period_h
        if period_h:
            share = np.fmin(1, plant.column(lambda item: item.duration_h) / period_h)
            terms.append(Term("duration", to_db(share), f"{{duration}} worked in {plain(period_h)} h", "equation F.9"))
        if plant.slow.any():
            factor = bs5228.slow_moving_factor(plant.site_length_m, paths.distance_m)
            terms.append(Term("slow", to_db(factor), "moving along {site_length}", "Table F.2", plant.slow))
        screening_db = paths.screening_db
        soft_share = paths.across(lambda receiver: receiver.soft_ground_pct / 100)
        if soft_share.any():
            source_height_m = plant.column(lambda item: item.height_m)
            height_m = np.maximum(source_height_m, paths.across(lambda receiver: receiver.height_m))
            soft_db = bs5228.soft_ground_db(paths.distance_m, soft_share, height_m) * point
            ground_wins = soft_db > screening_db
            ground_db = np.where(ground_wins, -soft_db, 0.0)
            terms.append(Term("ground", ground_db, "soft ground, in place of any screening", "equation F.2"))
            screening_db = np.where(ground_wins, 0.0, screening_db)
        return [
            *terms,
            Term("screening", np.negative(screening_db), "screening ({screening})", "F.2.2.2"),
            Term("facade", self.facade_db(paths), "façade reflection", "F.2.2.2"),
        ]

    def options_during(self, options: Options, times: Sequence[Window], stretches: Sequence[Stretch]) -> Options:
        if options.assessment_period_h is None:
            return options
        longest_h = bs5228_criteria.shortest_period_h(times, stretches)
        if longest_h is None or longest_h >= options.assessment_period_h:
            return options
        return options.model_copy(update={"assessment_period_h": longest_h})

    def cautions(self, item: Item, distance_m: float, options: Options) -> Iterator[Caution]:
        if distance_m > self.range_m:
            yield Caution("Beyond 300 m the weather matters, and the standard says to treat predictions with caution.")
        if distance_m < 10:
            yield Caution("Closer than 10 m a machine is no longer a point, so this level is rough.")
        if item.movement != "fast" and (item.twin_engine or item.angle_of_view_deg != 180):
            yield Caution("Twin engines and the angle of view apply only to a fast row, so they are not used here.")

    def problems(self, document: Document) -> Iterator[Problem]:
        if document.options.holiday_region not in (None, *self.regions):
            yield Problem(("options", "holiday_region"), "Choose England, Wales, Scotland, Northern Ireland or none.")

    def row_problems(self, plant: Plant, paths: Paths, options: Options) -> Iterator[Problem]:
        period_h = options.assessment_period_h
        for row, item in enumerate(plant.items):
            if item.duration_h and period_h is None:
                message = "Hours worked need the assessment period that they are part of. Enter it under Method."
                yield Problem((row, "duration_h"), message, missing=True)
            elif item.duration_h and period_h and item.duration_h > period_h:
                yield Problem((row, "duration_h"), f"Enter at most the assessment period, {plain(period_h)} hours.")

    def periods(self, document: Document, receiver: Receiver) -> Sequence[Period]:
        return bs5228_criteria.periods(receiver)

    def findings(self, noise: DailyNoise) -> Iterator[Finding]:
        return bs5228_criteria.findings(noise)

    def holidays(self, options: Options, first_year: int, last_year: int) -> Mapping[date, str]:
        region = options.holiday_region if options.holiday_region in self.regions else "ENG"
        return public_holidays("GB", region, first_year, last_year)

    def criteria_note(self, document: Document) -> str:
        return (
            "Homes are judged by the ABC method (Table E.1), in category A where no ambient level is given. "
            "Other buildings take the fixed daytime limit of E.2."
        )
