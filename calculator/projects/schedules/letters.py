"""A letter for each neighbour who will or may be over the criteria."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from calculator.acoustics.decibels import round_half_up
from calculator.assessment import Result, formatting
from calculator.assessment.results.week import hours_name
from calculator.assessment.vibration.prediction import Prediction
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.projects.schedules.standing import Standing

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
    """A familiar sound of about this level."""
    for top_db, sound in _EVERYDAY:
        if round_half_up(level_db) <= top_db:
            return sound
    return "standing beside a chainsaw"


def letters(project: str, details: Mapping[str, Any], standing: Standing) -> list[Block]:
    """A letter for each neighbour who must be told, each on a new page."""
    blocks: list[Block] = []
    for receiver_index in standing.affected:
        if blocks:
            blocks.append(model.page_break())
        blocks += _letter(project, details, standing, receiver_index)
    return blocks


def _letter(project: str, details: Mapping[str, Any], standing: Standing, receiver_index: int) -> Iterator[Block]:
    result = standing.cautious
    levels_db = _levels_db(result, receiver_index) + _levels_db(standing.result, receiver_index)
    is_over = "is expected to be" if receiver_index in standing.result.affected else "may be"
    yield model.heading("Noisy work near you" if levels_db else "Work near you that you may feel", 1)
    name = result.document.receivers[receiver_index].name.strip()
    if name:
        yield model.paragraph(f"To the people at {name}")
    else:
        yield model.paragraph(f"To our neighbour (no. {receiver_index + 1} in our assessment)")
    yield model.paragraph(
        f"Kia ora. We are writing from {project}, because some of our work near you {is_over} over the usual "
        "limits. We are sorry for the disturbance."
    )
    yield model.heading("What we are doing")
    yield model.paragraph(details.get("activity", ""))
    yield model.paragraph(f"Where: {details.get('location', '')}")
    yield from _when(result, receiver_index)
    if details.get("why_night"):
        yield model.heading("Why at these hours")
        yield model.paragraph(details["why_night"])
    loudest_db = max(levels_db, default=0)
    if loudest_db:
        yield model.heading("How loud it will be")
        yield model.paragraph(
            f"At its busiest we predict about {formatting.level(loudest_db)} outside your building, which is about as "
            f"loud as {everyday(loudest_db)}. "
            "Single bangs and passing trucks can be louder. It will be quieter indoors, most of all with the windows "
            "shut and in a room that faces away from the work."
        )
    yield from _vibration(_vibration_at(result, receiver_index))
    yield model.heading("Whom to ring")
    yield model.paragraph(details.get("phone", ""))
    yield model.paragraph(
        "Please ring beforehand if these times will be especially hard for you, and at any time if the work "
        "troubles you."
    )
    yield model.paragraph(f"Ngā mihi,\nThe team at {project}")


def _levels_db(result: Result, receiver_index: int) -> list[float]:
    """The level at one receiver from each activity, and from each set of activities that overlap."""
    # Both lists run through every receiver in turn.
    receiver_count = len(result.document.receivers)
    levels_db = []
    for outcomes in (result.results, result.combined):
        for outcome in outcomes[receiver_index::receiver_count]:
            if outcome.laeq is not None:
                levels_db.append(outcome.laeq)
    return levels_db


def _when(result: Result, receiver_index: int) -> Iterator[Block]:
    document = result.document
    working = []
    for activity_index, activity in enumerate(document.activities):
        if result.outcome(activity_index, receiver_index).has_plant or activity.vibration:
            working.append((document.activity_name(activity_index), activity.hours))

    yield model.heading("When")
    for name, hours in working:
        if not hours:
            continue
        if len(working) > 1:
            yield model.paragraph(f"{name}: {hours_name(hours)}.")
        else:
            yield model.paragraph(f"{hours_name(hours)}.")


def _vibration_at(result: Result, receiver_index: int) -> list[Prediction]:
    predictions: list[Prediction] = []
    for prediction in result.all_vibration:
        if prediction.receiver_index == receiver_index and prediction.formula:
            predictions.append(prediction)
    return predictions


def _vibration(predictions: Sequence[Prediction]) -> Iterator[Block]:
    if not predictions:
        return
    highest_mm_s = []
    sounds = []
    for prediction in predictions:
        if prediction.floor_mm_s:
            highest_mm_s.append(prediction.floor_mm_s[1])
        sound = _SOUNDS.get(prediction.source.model)
        if sound and sound not in sounds:
            sounds.append(sound)

    text = (
        f"We predict vibration of up to {formatting.significant(max(highest_mm_s), 2)} millimetres a second on your "
        "floor. People at home can just feel 0.3, and are likely to be bothered by 1."
    )
    if not _may_harm(predictions):
        text += " Vibration is felt long before it can harm a building."
    yield model.heading("What you may feel")
    yield model.paragraph(text)
    for sound in sounds:
        yield model.paragraph(sound)
    if any(prediction.needs_survey for prediction in predictions):
        yield model.paragraph(
            "As a precaution, we would like to record your building's condition before and after the work."
        )


def _may_harm(predictions: Sequence[Prediction]) -> bool:
    """Whether the building could be damaged, in which case the letter must not reassure."""
    for prediction in predictions:
        if prediction.needs_survey or prediction.receiver.structure == "fragile":
            return True
        for check in prediction.checks:
            if check.criterion.measure == "airblast" and check.over == "B":
                return True
    return False
