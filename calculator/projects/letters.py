"""A letter for each neighbour who will be over the criteria."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from calculator.acoustics.decibels import round_half_up
from calculator.assessment import Result, formatting
from calculator.assessment.results.week import hours_name
from calculator.assessment.vibration.prediction import Prediction
from calculator.exchange.report import model
from calculator.exchange.report.model import Block

# The top of each band, in dB, and a familiar sound of about that level.
_EVERYDAY = (
    (44, "a fridge humming"),
    (54, "steady rain"),
    (64, "people talking beside you"),
    (74, "a vacuum cleaner in the same room"),
    (84, "standing beside a busy road"),
    (94, "pushing a petrol lawnmower"),
)
_SOUNDS = {
    "blasting": "Each blast also sends a thump through the air, which can rattle windows.",
    "tunnelling": "You may also hear the tunnelling indoors, as a low rumble.",
}


def everyday(level_db: float) -> str:
    return next(
        (words for top_db, words in _EVERYDAY if round_half_up(level_db) <= top_db), "standing beside a chainsaw"
    )


def letters(project: str, details: Mapping[str, Any], result: Result, affected: Sequence[int]) -> list[Block]:
    blocks = [block for r in affected for block in (model.page_break(), *_letter(project, details, result, r))]
    return blocks[1:]


def _letter(project: str, details: Mapping[str, Any], result: Result, r: int) -> Iterator[Block]:
    document, count = result.document, len(result.document.receivers)
    here = [each for each in (*result.results[r::count], *result.combined[r::count]) if each.laeq is not None]
    yield model.heading("Noisy work near you" if here else "Work near you that you may feel", 1)
    name = document.receivers[r].name.strip()
    yield model.paragraph(f"To the people at {name}" if name else f"To our neighbour (no. {r + 1} in our assessment)")
    yield model.paragraph(
        f"Kia ora. We are writing from {project}, because some of our work near you is expected to be over the usual "
        "limits. We are sorry for the disturbance."
    )
    yield model.heading("What we are doing")
    yield model.paragraph(details.get("activity", ""))
    yield model.paragraph(f"Where: {details.get('location', '')}")
    yield model.heading("When")
    working = [
        (a, each.hours)
        for a, each in enumerate(document.activities)
        if result.outcome(a, r).has_plant or each.vibration
    ]
    for a, hours in working:
        if hours:
            yield model.paragraph(f"{document.activity_name(a)}: " * (len(working) > 1) + f"{hours_name(hours)}.")
    if details.get("why_night"):
        yield model.heading("Why at these hours")
        yield model.paragraph(details["why_night"])
    if loudest_db := max((each.laeq or 0 for each in here), default=0):
        yield model.heading("How loud it will be")
        yield model.paragraph(
            f"At its busiest we predict about {formatting.level(loudest_db)} outside your building, which is about as "
            f"loud as {everyday(loudest_db)}. "
            "Single bangs and passing trucks can be louder. It will be quieter indoors, most of all with the windows "
            "shut and in a room that faces away from the work."
        )
    if shaking := [each for _, at, each in result.all_vibration if at == r and each.formula]:
        yield from _vibration(shaking)
    yield model.heading("Whom to ring")
    yield model.paragraph(details.get("phone", ""))
    yield model.paragraph(
        "Please ring beforehand if these times will be especially hard for you, and at any time if the work "
        "troubles you."
    )
    yield model.paragraph(f"Ngā mihi,\nThe team at {project}")


def _vibration(shaking: Sequence[Prediction]) -> Iterator[Block]:
    floor_mm_s = max(each.floor_mm_s[1] for each in shaking if each.floor_mm_s)
    yield model.heading("What you may feel")
    yield model.paragraph(
        f"We predict vibration of up to {formatting.significant(floor_mm_s, 2)} millimetres a second on your floor. "
        "People at home can just feel 0.3, and are likely to be bothered by 1."
        + " Vibration is felt long before it can harm a building."
        * (not _may_harm(shaking))
    )
    for model_name in dict.fromkeys(each.source.model for each in shaking):
        if model_name in _SOUNDS:
            yield model.paragraph(_SOUNDS[model_name])
    if any(each.needs_survey for each in shaking):
        yield model.paragraph(
            "As a precaution, we would like to record your building's condition before and after the work."
        )


def _may_harm(shaking: Sequence[Prediction]) -> bool:
    """Where it may, the letter must not reassure."""
    return any(
        each.needs_survey
        or each.receiver.structure == "fragile"
        or any(check.over == "B" for check in each.checks if check.criterion.measure == "airblast")
        for each in shaking
    )
