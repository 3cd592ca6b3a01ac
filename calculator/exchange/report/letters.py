"""A letter for each neighbour who will or may be over the criteria."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from calculator.acoustics.decibels import round_half_up
from calculator.assessment import Result, formatting
from calculator.assessment.everyday import dates_words, is_night_shift, shifts_words
from calculator.assessment.timetable import planned_days
from calculator.assessment.vibration.prediction import Prediction
from calculator.exchange.drawings.small_map import small_maps
from calculator.exchange.report import model
from calculator.exchange.report.model import Block, Report
from calculator.exchange.tables.letter_drop import Recipient

# The top of each band, in dB, and a familiar sound of about that level.
_EVERYDAY = (
    (44, "a fridge humming"),
    (54, "steady rain"),
    (64, "people talking beside you"),
    (74, "a vacuum cleaner in the same room"),
    (84, "standing beside a busy road"),
    (94, "pushing a petrol lawnmower"),
)
_MAP = "map"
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


class Wording(NamedTuple):
    """What every letter says beyond the prediction."""

    sender: str
    phone: str
    what: str
    where: str
    why: str
    promises: Sequence[str] = ()


def letters(cautious: Result, found: Sequence[Recipient], wording: Wording) -> list[Block]:
    """A letter for each recipient, each on a new page. They must pass through `printed`."""
    blocks: list[Block] = []
    when = list(_when(cautious))
    for recipient in found:
        if blocks:
            blocks.append(model.page_break())
        blocks += _letter(cautious, recipient, wording, when)
    return blocks


def printed(
    blocks: Sequence[Block], result: Result, today: date, conditions: str = "", draft_mark: str = ""
) -> list[Block]:
    """The letters with what is not frozen in them: the date, the maps, and any conditions or mark of a draft."""
    map_of = small_maps(result)
    whole: list[Block] = []
    for block, following in zip(blocks, [*blocks[1:], model.page_break()], strict=False):
        is_sign_off = following["kind"] == "page_break"
        if is_sign_off and conditions:
            whole += [model.heading("Conditions of its approval", 3), model.paragraph(conditions)]
        if block["kind"] != _MAP:
            whole.append(block)
        elif svg := map_of(block["receiver_index"]):
            whole.append(model.drawing(svg, ""))
        if block["kind"] == "heading" and block["level"] == 1:
            whole.append(model.paragraph(f"{today.day} {today:%B %Y}", small=True))
            if draft_mark:
                whole.append(model.callout(draft_mark, "over"))
    return whole


def as_report(blocks: Sequence[Block], title: str, footer: str) -> Report:
    return Report(title, footer, blocks, letters=True)


def _letter(result: Result, recipient: Recipient, wording: Wording, when: Sequence[Block]) -> Iterator[Block]:
    receiver_index = recipient.receiver_index
    yield model.heading("Work near you that you may feel" if recipient.laeq_db is None else "Noisy work near you", 1)
    name = result.document.receivers[receiver_index].name.strip()
    if name:
        yield model.paragraph(f"To the people at {name}")
    else:
        yield model.paragraph(f"To our neighbour (no. {receiver_index + 1} in our assessment)")
    is_over = "is expected to be" if recipient.is_certain else "may be"
    yield model.paragraph(
        f"Kia ora. We are writing from {wording.sender}, because some of our work near you {is_over} over the usual "
        "limits. We are sorry for the disturbance."
    )
    yield model.heading("What we are doing, and when", 3)
    yield model.paragraph(f"{wording.what}\nWhere: {wording.where}" if wording.where else wording.what)
    yield from when
    if wording.why:
        yield model.paragraph(f"Why at these hours: {wording.why}")
    yield {"kind": _MAP, "receiver_index": receiver_index}
    if recipient.laeq_db is not None:
        yield model.heading("How loud it will be", 3)
        yield model.paragraph(
            f"{_own_dates(result, recipient.days)}At its busiest we predict about "
            f"{formatting.level(recipient.laeq_db)} outside your building, which is about as "
            f"loud as {everyday(recipient.laeq_db)}. "
            "Single bangs and passing trucks can be louder. It will be quieter indoors, most of all with the windows "
            "shut and in a room that faces away from the work."
        )
    if recipient.clash:
        yield model.paragraph(
            f"We have other work planned at the same time, on {dates_words(recipient.clash.days)}. Heard together, we "
            f"predict about {formatting.level(recipient.clash.laeq_db)} at your building. That is over the limits."
        )
    yield from _vibration(_vibration_at(result, receiver_index))
    if wording.promises:
        yield model.heading("What we promise", 3)
        yield model.bullets(wording.promises)
    yield model.heading("Whom to ring", 3)
    yield model.paragraph(
        f"{wording.phone}\nPlease ring beforehand if these times will be especially hard for you, and at any time if "
        "the work troubles you."
    )
    yield model.paragraph(f"Ngā mihi,\nThe team at {wording.sender}")


def _own_dates(result: Result, days: Sequence[date]) -> str:
    all_hours = [activity.hours for activity in result.document.activities if activity.hours]
    planned: set[date] = set()
    planned.update(*[planned_days(hours, frozenset(result.holidays)) for hours in all_hours])
    days = sorted(planned.intersection(days))
    if not days:
        return ""
    when = dates_words(days)
    if all(map(is_night_shift, all_hours)):
        when = f"the {'nights' if len(days) > 1 else 'night'} of {when}"
    return f"At your address it will be over the limits on {when}. "


def _when(result: Result) -> Iterator[Block]:
    lines = {}
    for activity_index, activity in enumerate(result.document.activities):
        run = result.runs[(activity_index,)]
        if activity.hours and (run.counted or activity.vibration):
            days = planned_days(activity.hours, frozenset(result.holidays))
            lines[activity_index] = f"{dates_words(days)}. {shifts_words(activity.hours, days)}."
            if activity.hours.reserve_days:
                lines[activity_index] += (
                    f" If we are held up, we may work on {dates_words(activity.hours.reserve_days)}."
                )
    for activity_index, line in lines.items():
        label = result.document.activity_name(activity_index) if len(lines) > 1 else "When"
        yield model.paragraph(f"{label}: {line}")


def _vibration_at(result: Result, receiver_index: int) -> list[Prediction]:
    predictions: list[Prediction] = []
    for vibration in result.vibration:
        predictions += [prediction for prediction in vibration[receiver_index] if prediction.formula]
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
    yield model.heading("What you may feel", 3)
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
