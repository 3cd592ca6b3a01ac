"""The result format of the API and of `worksnoise calc --format json`."""

import math
from typing import Any

from calculator import __version__
from calculator.assessment import Result
from calculator.assessment.criteria.margins import PeriodVerdict
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.tables import advice
from calculator.exchange.tables.vibration_tables import prediction_data


def result_data(result: Result, *, advice_too: bool = True) -> dict[str, Any]:
    document = result.document
    return {
        "software": f"WorksNoise {__version__}",
        "method": document.method,
        "criteria": result.method.criteria_note(document),
        "limits_reason": document.limits.reason if document.limits.periods else None,
        "exceeds": result.exceeds,
        "results": [_outcome(each) for each in result.results],
        "combined": [_outcome(each) for each in result.combined],
        "condition_surveys": result.surveys,
        "findings": [
            {"receiver": document.receiver_name(r), **each._asdict()}
            for r in range(len(document.receivers))
            for each in result.findings(r)
        ],
        "setbacks": [
            {
                "activity": outcome.activity,
                "receiver": outcome.receiver,
                "measure": setback.measure,
                "limit": setback.limit_db,
                "periods": setback.periods,
                **_setback(setback.activity_m),
                "items": [
                    {"name": each.name, **_setback(metres)}
                    for each, metres in zip(outcome.items, setback.items_m, strict=True)
                ],
            }
            for outcome, setback in (advice.all_setbacks(result) if advice_too else ())
        ],
        "suggestions": [
            {
                "activity": outcome.activity,
                "receiver": outcome.receiver,
                "kind": each.kind,
                "change": each.text,
                "laeq": each.laeq,
                "margin": each.margin_db,
                "exceeds": not each.complies,
            }
            for outcome, each in (advice.worst_suggestions(result) if advice_too else ())
        ],
    }


def _outcome(outcome: Outcome) -> dict[str, Any]:
    return {
        "activity": outcome.activity,
        "receiver": outcome.receiver,
        "laeq": outcome.laeq,
        "lafmax": outcome.lafmax,
        "periods": [_period(each) for each in outcome.periods if not each.period.long_term],
        "long_term": [_period(each) for each in outcome.periods if each.period.long_term],
        "procedure": [each._asdict() for each in outcome.procedure],
        "limit": outcome.limit,
        "exceeds": outcome.exceeds,
        "warnings": outcome.warnings,
        "items": [_item(each) for each in outcome.items],
        "vibration": [prediction_data(each) for each in outcome.vibration],
    }


def _period(verdict: PeriodVerdict) -> dict[str, Any]:
    period = verdict.period
    return {
        "key": period.key,
        "name": period.name,
        "measure": period.measure,
        "laeq": verdict.laeq_db,
        "laeq_limit": period.laeq_db,
        "laeq_margin": verdict.laeq_margin_db,
        "lafmax_limit": period.lafmax_db,
        "lafmax_margin": verdict.lafmax_margin_db,
        "exceeds": None if verdict.margin_db is None else verdict.exceeds,
        "basis": period.basis or None,
    }


def _item(each: ItemResult) -> dict[str, Any]:
    entry = each.item.entry
    return {
        "name": each.name,
        "ref": each.item.ref,
        "note": (entry and entry.note) or None,
        "included": each.item.included,
        "distance_m": each.distance_m,
        "laeq": each.laeq,
        "lafmax": each.lafmax,
        "machines_counted": each.machines,
        "share": each.share,
        "steps": [step._asdict() for step in each.steps],
    }


def _setback(metres: float | None) -> dict[str, Any]:
    too_far = None if metres is None else math.isinf(metres)
    return {"distance_m": None if too_far else metres, "beyond_10_km": too_far}
