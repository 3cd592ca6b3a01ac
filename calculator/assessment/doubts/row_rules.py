"""The doubts about one row of equipment. The lengths and heights here are ours, not a source's."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calculator.acoustics import decibels, geometry
from calculator.acoustics.decibels import Floats
from calculator.assessment.document.model import Item
from calculator.assessment.document.problems import Path
from calculator.assessment.document.screen_presets import is_enclosure
from calculator.assessment.document.values import USUAL_HEIGHT_M, for_each_receiver
from calculator.assessment.formatting import length, plain
from calculator.assessment.methods import Method
from calculator.assessment.results.doubt import Question
from calculator.assessment.results.levels import Levels
from calculator.assessment.results.result import Result
from equipment_library.catalogue.kinds import kind_named, kind_of

_CREEPS_M = 50
_USUAL_TRAVERSE_M = 100
_GRADER_M = 200
_SITE_SPEED_KMH = 50
_LOWEST_MACHINE_M = 0.5
_SHORTEST_ROAD_M = 50
# Printed levels and sound powers differ by up to this much from rounding alone.
_ROUNDING_DB = 2


@dataclass(frozen=True)
class Row:
    """A row that is counted in a total."""

    item: Item
    activity_index: int
    index: int
    levels: Levels
    method: Method
    traits: frozenset[str] | None
    """Of its kind of machine. None if that is not known."""

    @property
    def place(self) -> Path:
        return ("activities", self.activity_index, "items", self.index)

    @property
    def distance_m(self) -> Floats:
        return np.asarray(self.levels.paths.distance_m[self.index])

    @property
    def typed_distances_m(self) -> tuple[float | None, ...]:
        """Its distances, as they would be typed."""
        return tuple(None if math.isnan(metres) else metres for metres in self.distance_m.round(2).tolist())

    @property
    def behind_barrier(self) -> bool:
        drawn = self.levels.paths.by_barrier
        return drawn is not None and bool(drawn[self.index].any())

    def has_trait(self, trait: str) -> bool:
        return self.traits is not None and trait in self.traits

    def facts(self, *values: object) -> str:
        """Which machine it is, and what is said of it."""
        return repr((self.item.ref or self.item.label, *values))


def traits_of(item: Item) -> frozenset[str] | None:
    """The library's word counts before the row's name, which anyone can change."""
    kind = kind_of(item.entry) if item.entry else kind_named(item.name)
    if kind is None or kind.key == "other":
        return None
    return kind.traits


def counted_rows(result: Result, activity_index: int) -> list[Row]:
    levels = result.levels[activity_index]
    has_level = np.isfinite(levels.item_db).sum(axis=1).tolist()
    rows = []
    for index, item in enumerate(levels.plant.items):
        if item.included and has_level[index]:
            rows.append(Row(item, activity_index, index, levels, result.method, traits_of(item)))
    return rows


def _long_site(row: Row) -> Question | None:
    item = row.item
    if item.movement != "slow" or item.traverse_m is None or row.has_trait("lorry"):
        return None
    likely_m = _USUAL_TRAVERSE_M
    if row.has_trait("grader"):
        likely_m = _GRADER_M
    elif row.has_trait("creeps"):
        likely_m = _CREEPS_M
    if item.traverse_m <= likely_m or not row.method.reads("site_length_m"):
        return None
    whole = length(item.traverse_m)
    return Question(
        key=row.facts(round(item.traverse_m)),
        rule="site_length",
        place=row.place,
        subject=item.label,
        question=f"Does {item.label} cover all {whole} {row.method.within_period}?",
        entered=f"back and forth over {whole}",
        confirm_answer=f"Yes, it covers {whole}",
        cautious=f"working within {likely_m} m",
        cautious_answer=f"No, use {likely_m} m",
        cautious_values={"covers_m" if item.route else "site_length_m": float(likely_m)},
    )


def _not_a_vehicle(row: Row) -> Question | None:
    item = row.item
    if item.movement != "fast" or row.traits is None or row.has_trait("passes"):
        return None
    return Question(
        key=row.facts(item.quantity, item.speed_kmh),
        rule="not_a_vehicle",
        place=row.place,
        subject=item.label,
        question=f"Does {item.label} only drive past, without stopping to work?",
        entered=f"{plain(item.quantity)} passes an hour",
        confirm_answer="Yes, it only passes",
        cautious="one machine, stationary",
        cautious_answer="No, it works here",
        cautious_values={"movement": "stationary", "quantity": 1.0},
    )


def _road_speed(row: Row) -> Question | None:
    item = row.item
    if item.movement != "fast" or (item.speed_kmh or 0) <= _SITE_SPEED_KMH:
        return None
    speed = f"{plain(item.speed_kmh or 0)} km/h"
    return Question(
        key=row.facts(item.speed_kmh, item.level_10m_db),
        rule="speed",
        place=row.place,
        subject=item.label,
        question=f"Was the level of {item.label} measured at {speed}? A vehicle is louder at speed.",
        entered=speed,
        confirm_answer=f"Yes, at {speed}",
        cautious=f"{_SITE_SPEED_KMH} km/h",
        cautious_answer=f"No, use {_SITE_SPEED_KMH} km/h",
        cautious_values={"speed_kmh": float(_SITE_SPEED_KMH)},
    )


def _time_on_top_of_rate(row: Row) -> Question | None:
    item = row.item
    if item.movement != "fast" or item.time_pct == 100 or row.method.key != "nzs6803":
        return None
    share = f"{plain(item.time_pct)} %"
    return Question(
        key=row.facts(item.quantity, item.time_pct),
        rule="passing_time",
        place=row.place,
        subject=item.label,
        question=f"Does {item.label} make only {share} of those passes, even in the busiest 15 minutes?",
        entered=f"{share} of the time",
        confirm_answer=f"Yes, only {share}",
        cautious="100 % of the time",
        cautious_answer="No, use 100 %",
        cautious_values={"time_pct": 100.0},
    )


def _averaged_entry(row: Row) -> Question | None:
    item = row.item
    entry = item.entry
    if item.movement != "fast" or entry is None or entry.lwa is None or entry.drive_by:
        return None
    if item.typed_10m_db is not None or decibels.lp_10m_from_power(entry.lwa) - entry.level_10m_db <= _ROUNDING_DB:
        return None
    return Question(
        key=row.facts(entry.level_10m_db),
        rule="averaged_entry",
        place=row.place,
        subject=item.label,
        question=f"Is {item.label} only {plain(entry.level_10m_db)} dB as it passes? {entry.ref} is an average.",
        entered=f"{plain(entry.level_10m_db)} dB at 10 m",
        confirm_answer="Yes, it is that quiet",
        cautious=f"its sound power, {plain(entry.lwa)} dB",
        cautious_answer="No, use its sound power",
        cautious_values={"lwa": entry.lwa},
    )


def _short_road(row: Row) -> Question | None:
    item = row.item
    if item.movement != "fast" or not item.route or geometry.length_m(item.route) >= _SHORTEST_ROAD_M:
        return None
    drawn = length(geometry.length_m(item.route), row.method.length_unit)
    return Question(
        key=row.facts(item.route),
        rule="short_road",
        place=row.place,
        subject=item.label,
        question=f"Is {item.label} heard only along the {drawn} that is drawn?",
        entered=f"a road {drawn} long",
        confirm_answer="Yes, only there",
        cautious="a long straight road",
        cautious_answer="No, use a long road",
        cautious_values={"route": None, "distance_m": row.typed_distances_m},
    )


def _low_maximum(row: Row) -> Question | None:
    item = row.item
    entry = item.entry
    if item.lmax_10m is None or entry is None or not entry.drive_by or item.lmax_10m >= entry.level_10m_db:
        return None
    typed = f"{plain(item.lmax_10m)} dB"
    listed = f"{plain(entry.level_10m_db)} dB"
    return Question(
        key=row.facts(item.lmax_10m),
        rule="maximum",
        place=row.place,
        subject=item.label,
        question=f"Was the maximum of {item.label} measured as {typed} at 10 m? The library gives {listed}.",
        entered=f"a maximum of {typed} at 10 m",
        confirm_answer="Yes, it was measured",
        cautious=f"a maximum of {listed} at 10 m",
        cautious_answer=f"No, use {listed}",
        cautious_values={"lmax_10m": entry.level_10m_db},
    )


def _low_machine(row: Row) -> Question | None:
    item = row.item
    if item.height_m >= _LOWEST_MACHINE_M or not row.behind_barrier:
        return None
    height = length(item.height_m, row.method.length_unit)
    usual = length(USUAL_HEIGHT_M, row.method.length_unit)
    return Question(
        key=row.facts(item.height_m),
        rule="low_machine",
        place=row.place,
        subject=item.label,
        question=f"Does all the noise of {item.label} come from a height of {height}?",
        entered=f"{height} high",
        confirm_answer=f"Yes, from {height}",
        cautious=f"{usual} high",
        cautious_answer=f"No, use {usual}",
        cautious_values={"height_m": USUAL_HEIGHT_M},
    )


def _tall_machine(row: Row) -> Question | None:
    item = row.item
    if not row.has_trait("tall") or item.height_m != USUAL_HEIGHT_M:
        return None
    values = _unscreened(row)
    if not values:
        return None
    return Question(
        key=row.facts(item.screening_db),
        rule="tall_machine",
        place=row.place,
        subject=item.label,
        question=f"Is the screen higher than the top of {item.label}? Its height was not entered.",
        entered="hidden behind the screen",
        confirm_answer="Yes, all of it is hidden",
        cautious="no screening",
        cautious_answer="No, count no screening",
        cautious_values=values,
    )


def _unscreened(row: Row) -> dict[str, object]:
    """The values that take away a row's screens and barriers. An enclosure goes up with the machine."""
    item = row.item
    receivers = row.levels.paths.receivers
    typed_db = for_each_receiver(item.screening_db, len(receivers))
    kinds = for_each_receiver(item.screening_kind, len(receivers))
    enclosed = [is_enclosure(kind) for kind in kinds]
    kept_db = tuple(reduction_db if kept else 0.0 for reduction_db, kept in zip(typed_db, enclosed, strict=True))
    values: dict[str, object] = {}
    if kept_db != tuple(typed_db):
        values["screening_db"] = kept_db if any(enclosed) else 0.0
        values["screening_kind"] = tuple(kind if is_enclosure(kind) else "" for kind in kinds) if any(enclosed) else ""
    if (item.outline or row.levels.plant.zone) and not item.above_barriers and (values or row.behind_barrier):
        values["above_barriers"] = True
    if row.method.reads("in_view") and not item.in_view and any(receiver.barrier != "none" for receiver in receivers):
        values["in_view"] = True
    return values


_RULES = (
    _long_site,
    _not_a_vehicle,
    _road_speed,
    _time_on_top_of_rate,
    _averaged_entry,
    _short_road,
    _low_maximum,
    _low_machine,
    _tall_machine,
)


def questions(rows: Sequence[Row]) -> Iterator[Question]:
    for row in rows:
        for rule in _RULES:
            question = rule(row)
            if question:
                yield question
