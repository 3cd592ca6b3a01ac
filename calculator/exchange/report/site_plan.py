"""The site plan as the blocks of a report."""

from collections.abc import Iterator

from calculator.assessment import Result, formatting
from calculator.assessment.analysis.contours import contours
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.drawings import scene
from calculator.exchange.drawings.site_plan import PlanDrawing, drawn_activities
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.exchange.tables import advice

_MOST_PLANS = 12


def plan_blocks(result: Result) -> Iterator[Block]:
    """A drawing for each activity that has something on the plan, then a note of any that are left out."""
    placed = drawn_activities(result)
    if not placed:
        return
    worst_by_activity = {}
    for outcome in advice.worst_outcomes(result):
        worst_by_activity[outcome.activities[0]] = outcome
    for activity_index in placed[:_MOST_PLANS]:
        yield _plan_block(result, activity_index, worst_by_activity.get(activity_index))
    if len(placed) > _MOST_PLANS:
        yield model.paragraph(f"Only the first {_MOST_PLANS} activities are drawn.", small=True)

    unplaced_names = []
    for activity_index, activity in enumerate(result.document.activities):
        has_work = activity.vibration or any(item.included for item in activity.items)
        if has_work and activity_index not in placed:
            unplaced_names.append(result.document.activity_name(activity_index))
    if unplaced_names:
        names = formatting.listed(unplaced_names, 12)
        yield model.paragraph(f"The plan’s levels and contours leave out {names}: not placed on it.")


def _plan_block(result: Result, activity_index: int, worst: Outcome | None) -> Block:
    """One activity's drawing and caption. `worst` is None if the activity has no equipment."""
    plan = result.document.plan
    drawing = PlanDrawing(plan, result.method.length_unit, scene.printed_things(result, activity_index))

    found = contours(worst) if worst else None
    if found:
        limit_in_view = drawing.shows_any(found.lines.get(found.limit_db or 0, []))
        sentences = [scene.caption(result, found, limit_in_view), scene.shortfall(found)]
    else:
        sentences = [f"{result.document.activity_name(activity_index)}."]
    if scene.is_street(result):
        sentences.append(scene.street_note(result))
    else:
        sentences.append(_vibration_note(result, activity_index))
    if plan.on_map:
        origin = plan.on_map
        sentences.append(f"The point 0, 0 is at latitude {origin.latitude:.6f}, longitude {origin.longitude:.6f}.")

    image_key = plan.image.key if plan.image else ""
    return model.drawing(drawing.svg(found), " ".join(filter(None, sentences)), image_key)


def _vibration_note(result: Result, activity_index: int) -> str:
    """Name the neighbours at which vibration is over.

    A cross beside a level that is within its limit would otherwise look like a mistake.
    """
    names = []
    for receiver_index, receiver in enumerate(result.document.receivers):
        if not receiver.point:
            continue
        predictions = result.outcome(activity_index, receiver_index).vibration
        if any(prediction.over for prediction in predictions):
            names.append(result.document.receiver_name(receiver_index))
    if not names:
        return ""
    return f"The marks count vibration too, which is over at {formatting.listed(names, 12)}."
