"""The result format of the API and of `worksnoise calc --format json`."""

import math
from typing import Any

from calculator import __version__, progress
from calculator.assessment import Result
from calculator.assessment.analysis.setbacks import Setback
from calculator.assessment.analysis.suggestions import Suggestion
from calculator.assessment.criteria.margins import PeriodMargins
from calculator.assessment.results.doubt import Doubt
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.shifts import Shifts
from calculator.exchange.exporting.vibration_json import prediction_data
from calculator.exchange.tables import advice


def result_data(result: Result, *, advice_too: bool = True) -> dict[str, Any]:
    """The result as data for JSON. Without `advice_too` it has no setbacks or suggestions, which take time."""
    document = result.document
    setbacks = []
    combined_setbacks = []
    suggestions = []
    if advice_too:
        for outcome, setback in advice.all_setbacks(result):
            setbacks.append(_setback_data(outcome, setback))
        for outcome, setback in advice.combined_setbacks(result):
            combined_setbacks.append(_setback_data(outcome, setback))
        for outcome, suggestion in advice.worst_suggestions(result):
            suggestions.append(_suggestion_data(outcome, suggestion))
    shifts = Shifts(result)
    outcomes = progress.tracked(result.results, len(result.results), "Writing the result")
    return {
        "software": f"WorksNoise {__version__}",
        "method": document.method,
        "criteria": result.method.criteria_note(document),
        "limits_reason": document.limits.reason if document.limits.given else None,
        "exceeds": result.exceeds,
        "verdict": result.judgement.status.code,
        "doubts": [_doubt_data(doubt) for doubt in result.doubts],
        "results": [_outcome_data(outcome, shifts) for outcome in outcomes],
        "combined": [_outcome_data(outcome, shifts) for outcome in result.combined],
        "condition_surveys": result.surveys,
        "findings": _findings_data(result),
        "setbacks": setbacks,
        "combined_setbacks": combined_setbacks,
        "suggestions": suggestions,
    }


def _doubt_data(doubt: Doubt) -> dict[str, Any]:
    return {
        "key": doubt.key,
        "rule": doubt.rule,
        "field": ".".join(map(str, doubt.place)),
        "subject": doubt.subject,
        "question": doubt.question,
        "entered": doubt.entered,
        "cautious": doubt.cautious,
        "receiver": doubt.receiver,
        "measure": doubt.measure or None,
        "entered_value": doubt.entered_value,
        "cautious_value": doubt.cautious_value,
        "unit": doubt.unit,
        "effect_db": doubt.effect_db,
        "decides": doubt.decides,
        "confirmable": doubt.confirmable,
        "confirmation": doubt.confirmation,
    }


def _outcome_data(outcome: Outcome, shifts: Shifts) -> dict[str, Any]:
    _, over = shifts.over(outcome.run)
    periods = []
    long_term = []
    for judged in outcome.periods:
        if judged.period.long_term:
            long_term.append(_period_data(judged))
        else:
            periods.append(_period_data(judged))
    return {
        "activity": outcome.activity,
        "receiver": outcome.receiver,
        "laeq": outcome.laeq,
        "lafmax": outcome.lafmax,
        "lafmax_at_least": outcome.lafmax_at_least,
        "shifts": outcome.run.shift_count,
        "shifts_over": None if outcome.exceeds is None else int(over[:, outcome.receiver_index].sum()),
        "periods": periods,
        "long_term": long_term,
        "procedure": [finding._asdict() for finding in outcome.procedure],
        "limit": outcome.limit,
        "exceeds": outcome.exceeds,
        "verdict": outcome.overall.code,
        "warnings": outcome.warnings,
        "items": [_item_data(item_result) for item_result in outcome.items],
        "vibration": [prediction_data(prediction) for prediction in outcome.vibration],
    }


def _period_data(judged: PeriodMargins) -> dict[str, Any]:
    period = judged.period
    return {
        "key": period.key,
        "name": period.name,
        "measure": period.measure,
        "laeq": judged.laeq_db,
        "laeq_limit": period.laeq_db,
        "laeq_margin": judged.laeq_margin_db,
        "lafmax_limit": period.lafmax_db,
        "lafmax_margin": judged.lafmax_margin_db,
        "exceeds": None if judged.margin_db is None else judged.exceeds,
        "basis": period.basis or None,
    }


def _item_data(item_result: ItemResult) -> dict[str, Any]:
    item = item_result.item
    note = item.entry.note if item.entry else ""
    return {
        "name": item_result.name,
        "library_name": item.entry.title if item.entry else None,
        "ref": item.ref,
        "note": note or None,
        "included": item.included,
        "distance_m": item_result.distance_m,
        "laeq": item_result.laeq,
        "lafmax": item_result.lafmax,
        "machines_counted": item_result.machines,
        "share": item_result.share,
        "steps": [step._asdict() for step in item_result.steps],
    }


def _findings_data(result: Result) -> list[dict[str, Any]]:
    findings = []
    for receiver_index in range(len(result.document.receivers)):
        for finding in result.findings(receiver_index):
            findings.append({"receiver": result.document.receiver_name(receiver_index), **finding._asdict()})
    return findings


def _setback_data(outcome: Outcome, setback: Setback) -> dict[str, Any]:
    items = []
    for item_result, distance_m in zip(outcome.items, setback.items_m, strict=True):
        items.append({"name": item_result.name, **_distance_data(distance_m)})
    return {
        "activity": outcome.activity,
        "receiver": outcome.receiver,
        "measure": setback.measure,
        "limit": setback.limit_db,
        "periods": setback.periods,
        **_distance_data(setback.activity_m),
        "at_least": setback.at_least,
        "note": setback.note or None,
        "items": items,
    }


def _distance_data(distance_m: float | None) -> dict[str, Any]:
    """A setback distance. JSON has no infinity, so a flag stands for it."""
    if distance_m is None:
        return {"distance_m": None, "beyond_10_km": None}
    if math.isinf(distance_m):
        return {"distance_m": None, "beyond_10_km": True}
    return {"distance_m": distance_m, "beyond_10_km": False}


def _suggestion_data(outcome: Outcome, suggestion: Suggestion) -> dict[str, Any]:
    return {
        "activity": outcome.activity,
        "receiver": outcome.receiver,
        "kind": suggestion.kind,
        "change": suggestion.text,
        "laeq": suggestion.laeq,
        "margin": suggestion.margin_db,
        "exceeds": not suggestion.complies,
        "verdict": suggestion.judgement.status.code,
        "changes": [change.words for change in suggestion.changes],
        "assumption": suggestion.assumption or None,
    }
