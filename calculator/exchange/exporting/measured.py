"""A meter's file, judged, as the command line gives it."""

from collections.abc import Sequence
from typing import Any

from calculator.assessment.measurements.logs import Summary
from calculator.assessment.measurements.vibration import VibrationEvent, VibrationJudgement
from calculator.exchange.tables.cells import Row, Table, figure


def summary_data(summary: Summary, notes: Sequence[str]) -> dict[str, Any]:
    intervals = []
    for interval in summary.intervals:
        intervals.append(
            {
                "start": interval.start.isoformat(timespec="minutes"),
                "minutes": interval.minutes,
                "raw_laeq": interval.raw_laeq_db,
                "laeq": interval.laeq_db,
                "lafmax": interval.lafmax_db,
                "limit": interval.limit.laeq_db,
                "lafmax_limit": interval.limit.lafmax_db,
                "exceeds": interval.judgement.status.exceeds,
                "note": interval.note,
            }
        )
    return {
        "laeq": summary.laeq_db,
        "lafmax": summary.lafmax_db,
        "minutes": summary.minutes,
        "loudest_15_min": summary.loudest_15_min_db,
        "intervals": intervals,
        "gaps": [[start.isoformat(), end.isoformat()] for start, end in summary.gaps],
        "notes": [*notes, *summary.notes],
    }


def intervals_table(summary: Summary) -> Table:
    rows: list[Row] = []
    for interval in summary.intervals:
        rows.append(
            {
                "Start": f"{interval.start:%Y-%m-%d %H:%M}",
                "Minutes": round(interval.minutes, 2),
                "Raw LAeq (dB)": figure(interval.raw_laeq_db),
                "LAeq (dB)": figure(interval.laeq_db),
                "LAFmax (dB)": figure(interval.lafmax_db),
                "Limit (dB)": interval.limit.laeq_db,
                "Verdict": interval.judgement.label,
                "Note": interval.note,
            }
        )
    return Table("Quarter-hours", rows)


def events_table(judged: Sequence[tuple[VibrationEvent, VibrationJudgement]]) -> Table:
    rows: list[Row] = []
    for event, found in judged:
        rows.append(
            {
                "Time": f"{event.moment:%Y-%m-%d %H:%M:%S}",
                "Component": found.greatest.name,
                "ppv (mm/s)": round(found.greatest.ppv_mm_s, 3),
                "Frequency (Hz)": found.greatest.frequency_hz,
                "Verdict": found.judgement.label,
            }
        )
    return Table("Vibration", rows)


def events_data(judged: Sequence[tuple[VibrationEvent, VibrationJudgement]], notes: Sequence[str]) -> dict[str, Any]:
    events = []
    for event, found in judged:
        events.append(
            {
                "time": event.moment.isoformat(),
                "component": found.greatest.name,
                "ppv_mm_s": found.greatest.ppv_mm_s,
                "frequency_hz": found.greatest.frequency_hz,
                "exceeds": found.judgement.status.exceeds,
                "over": [line.name for line in found.lines if line.is_over],
            }
        )
    return {"events": events, "notes": list(notes)}
