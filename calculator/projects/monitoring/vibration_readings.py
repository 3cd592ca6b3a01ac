"""Vibration as a line of the register: one typed event, or all those in a file, judged by the worst."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from django.db import transaction

from calculator.assessment.measurements.vibration import (
    Component,
    VibrationEvent,
    VibrationJudgement,
    judged_vibration,
)
from calculator.assessment.results.verdict import Status
from calculator.projects.addresses.book import book_of
from calculator.projects.log_models import MeterFile
from calculator.projects.models import Member
from calculator.projects.monitoring.follow_up import settle
from calculator.projects.monitoring.meter_files import claim, new_reading
from calculator.projects.monitoring_models import Reading

MOST_EVENTS_SHOWN = 50
# Every corner of the guide's and DIN's lines, and enough between to draw them on logarithmic axes.
_CURVE_HZ = (1, 4, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 70, 100)
Judge = Callable[[VibrationEvent], VibrationJudgement]


def event_data(event: VibrationEvent) -> dict[str, Any]:
    components = [[part.name, part.ppv_mm_s, part.frequency_hz] for part in event.components]
    return {"moment": event.moment.isoformat(), "components": components}


def event_of(data: dict[str, Any]) -> VibrationEvent:
    components = tuple(Component(*part) for part in data["components"])
    return VibrationEvent(datetime.fromisoformat(data["moment"]), components)


def add(
    member: Member, events: Sequence[VibrationEvent], values: dict[str, Any], file: MeterFile | None = None
) -> Reading:
    address = values["address"]
    judge = partial(
        judged_vibration,
        receiver=book_of(member.project).receivers.get(str(address.id)) or address.receiver,
        where=values["where"],
        kind=values["kind"],
        din_building=values["din_building"],
    )
    judged = [(event, judge(event)) for event in events]
    judged.sort(key=lambda pair: _rank(pair[1]), reverse=True)
    worst_event, worst = judged[0]
    moments = [event.moment for event in events]
    reading = new_reading(member, Reading.Kind.VIBRATION, min(moments), values)
    reading.key = values.get("key", "")
    reading.minutes = (max(moments) - min(moments)) / timedelta(minutes=1)
    reading.ppv_mm_s = worst.greatest.ppv_mm_s
    reading.verdict_status = worst.judgement.status.value
    reading.verdict_words = worst.judgement.label
    shown = []
    for event, outcome in judged[:MOST_EVENTS_SHOWN]:
        shown.append({**event_data(event), "verdict": outcome.judgement.label, "tone": outcome.judgement.tone})
    reading.details.update(
        {name: values[name] for name in ("where", "kind", "din_building")},
        judged_at=worst_event.moment.isoformat(),
        event_count=len(events),
        over_count=sum(outcome.judgement.status is Status.OVER for _, outcome in judged),
        events=shown,
        lines=[[line.name, line.value_mm_s, line.limit_mm_s, bool(line.is_over)] for line in worst.lines],
        note=worst.note,
        curves=_curves(judge, worst_event.moment),
    )
    with transaction.atomic():
        earlier = claim(member, reading, file)
        if earlier:
            return earlier
        settle(reading)
    return reading


def _rank(outcome: VibrationJudgement) -> tuple[int, str, float, float]:
    """By verdict, then by category, then by the greatest share of a limit."""
    share = max((line.value_mm_s / line.limit_mm_s for line in outcome.lines), default=0)
    verdict = outcome.judgement
    return -list(Status).index(verdict.status), verdict.category, share, outcome.greatest.ppv_mm_s


def _curves(judge: Judge, moment: datetime) -> list[tuple[str, list[tuple[float, float]]]]:
    """Each limit against frequency, as the sensor would read it. The judge gives them, so the two cannot differ."""
    curves: dict[str, list[tuple[float, float]]] = {}
    for frequency_hz in _CURVE_HZ:
        for line in judge(VibrationEvent(moment, (Component("", 1.0, frequency_hz),))).lines:
            curves.setdefault(line.name, []).append((frequency_hz, line.limit_mm_s / line.value_mm_s))
    return list(curves.items())
