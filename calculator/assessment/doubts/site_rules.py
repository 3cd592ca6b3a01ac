"""The doubts about the neighbours, the calendar, and what a Hong Kong permit may rest on."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from calculator.assessment import formatting
from calculator.assessment.document.model import Item
from calculator.assessment.document.regions import ANY_REGION
from calculator.assessment.document.values import USUAL_HEIGHT_M
from calculator.assessment.doubts.row_rules import Row
from calculator.assessment.results.doubt import Question
from calculator.assessment.results.result import Result
from calculator.assessment.timetable import planned_days
from calculator.assessment.vibration.kinds import label

_LOWEST_WINDOW_M = 1.2


def questions(result: Result) -> Iterator[Question]:
    yield from _low_windows(result)
    yield from _anniversary_days(result)
    if result.method.has_permit_steps and result.document.options.hk_arithmetic == "exact":
        yield Question(
            key="",
            rule="exact_arithmetic",
            place=("options",),
            subject="Exact arithmetic",
            question="Is this for a permit? Exact arithmetic decides none: choose the tables under Method.",
            entered="exact arithmetic",
        )


def _low_windows(result: Result) -> Iterator[Question]:
    document = result.document
    if not document.plan.barriers:
        return
    screened = np.zeros(len(document.receivers), dtype=bool)
    for levels in result.levels:
        if levels.paths.by_barrier is not None:
            screened |= (levels.paths.by_barrier & levels.plant.included).any(axis=0)
    usual = formatting.length(USUAL_HEIGHT_M, result.method.length_unit)
    for receiver_index, receiver in enumerate(document.receivers):
        if receiver.height_m >= _LOWEST_WINDOW_M or not screened[receiver_index]:
            continue
        name = document.receiver_name(receiver_index)
        height = formatting.length(receiver.height_m, result.method.length_unit)
        yield Question(
            key=repr((name, receiver.height_m)),
            rule="low_window",
            place=("receivers", receiver_index),
            subject=name,
            question=f"Is the highest window at {name} only {height} above the site?",
            entered=f"a window {height} high",
            confirm_answer=f"Yes, {height}",
            cautious=f"a window {usual} high",
            cautious_answer=f"No, use {usual}",
            cautious_values={"height_m": USUAL_HEIGHT_M},
        )


def _anniversary_days(result: Result) -> Iterator[Question]:
    document = result.document
    span = document.span
    if document.method != "nzs6803" or document.options.holiday_region or span is None or result.timetable is None:
        return
    anywhere = document.with_options(holiday_region=ANY_REGION).options
    holidays = result.method.holidays(anywhere, span[0].year, span[1].year + 1)
    worked: set[date] = set()
    for activity_index, activity in enumerate(document.activities):
        if activity.hours is None or not activity.items:
            continue
        worked.update(holidays.keys() & activity.hours.reserve_days)
        if not activity.hours.skip_holidays:
            for stretch in result.stretches((activity_index,)):
                worked.update(holidays.keys() & stretch.dates)
        elif not planned_days(activity.hours, frozenset(holidays)):
            # With every anniversary day skipped this activity has no shift left, so there is nothing to compare.
            return
    days = sorted(worked - result.holidays.keys())
    if not days:
        return
    named = formatting.listed([formatting.day(day) for day in days], 3)
    yield Question(
        key=repr(days),
        rule="anniversary_day",
        place=("options",),
        subject="Region",
        question=f"Is the site outside every region that has a holiday on {named}? No region is chosen.",
        entered="an ordinary day",
        confirm_answer="Yes, it is no holiday here",
        cautious="a public holiday, with Sunday's limits",
        cautious_answer="Not sure: count it as a holiday",
        cautious_values={"holiday_region": ANY_REGION},
    )


def permit_questions(result: Result, activity_index: int, rows: Sequence[Row]) -> Iterator[Question]:
    """What the GW-TM does not cover (its section 1.4), or does not accept (2.8). None has an alternative."""
    if not result.method.has_permit_steps:
        return
    piling = []
    for row in rows:
        if row.has_trait("impact_piling"):
            piling.append((row.place, row.item.label))
        elif not _from_table_3(row.item):
            power = result.method.source_level(row.item.level_10m_db or 0)
            yield Question(
                key=row.facts(row.item.level_10m_db),
                rule="not_table_3",
                place=row.place,
                subject=row.item.label,
                question=f"Has the Authority accepted {power} for {row.item.label}? A permit takes Table 3's levels.",
                entered=str(power),
                confirm_answer="Yes, it is accepted",
            )
    for index, source in enumerate(result.document.activities[activity_index].vibration):
        if source.model == "percussive_piling":
            piling.append((("activities", activity_index, "vibration", index), label(source)))
    for place, name in piling:
        yield Question(
            key=name,
            rule="percussive_piling",
            place=place,
            subject=name,
            question=f"Is {name} percussive piling? This memorandum does not cover that, so it decides no permit.",
            entered="percussive piling",
        )


def _from_table_3(item: Item) -> bool:
    entry = item.entry
    return entry is not None and entry.source == "hong_kong" and (item.level_10m_db or 0) >= entry.level_10m_db
