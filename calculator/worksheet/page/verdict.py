"""The answer in words, for one activity at one neighbour."""

from typing import Literal, NamedTuple

from calculator.assessment import Result, formatting
from calculator.assessment.analysis.suggestions import margin_with_overlaps
from calculator.worksheet.draft.to_document import Reading


class Verdict(NamedTuple):
    tone: Literal["over", "within", "open"]
    headline: str
    detail: str = ""


def verdict(reading: Reading, activity_index: int, receiver_index: int) -> Verdict | None:
    result = reading.result
    own, *overlaps = result.involving(activity_index, receiver_index)
    if not own.has_plant:
        return None
    if result.timetable is None:
        problem = next(problem for problem in result.problems if not problem.concerns_row)
        return Verdict("open", "No verdict yet.", f"{reading.place(problem)}: {problem.message}")
    if not own.whole:
        return Verdict("open", "No verdict yet.", "Finish each row, or switch it off.")
    if not own.periods:
        return None
    if own.exceeds or any(overlap.exceeds for overlap in overlaps):
        margin_db = margin_with_overlaps(result, activity_index, receiver_index) or 0
        together = "" if margin_db == own.margin_db else ", with the work that overlaps it"
        return Verdict(
            "over", f"Over the limits by up to {formatting.plain(-margin_db)} dB{together}.", result.method.when_over
        )
    if any(overlap.exceeds is None for overlap in overlaps):
        return Verdict("open", "No verdict yet.", "An activity that runs at the same time has an unfinished row.")
    excesses = result.joint_excesses
    here = [excess for excess in excesses if excess.receiver == receiver_index]
    if here:
        return Verdict("over", "Over the limits.", f"{here[0].words} {result.method.when_over}")
    not_over = "Noise is not over" if result.all_vibration else "Not over"
    if True in result.noise_verdicts:
        worst = result.worst
        where = f"{worst.activity} at {worst.receiver}: o{worst.verdict[1:]}." if worst.exceeds else excesses[0].words
        return Verdict("open", f"{not_over} here, but over elsewhere.", where)
    if None in result.noise_verdicts:
        return Verdict("open", f"{not_over} here so far.", "Another activity or neighbour is not finished.")
    if own.margin_db is None:
        return Verdict("within", "No limit applies in these hours.")
    return Verdict(
        "within",
        "Noise is within the limits." if result.all_vibration else "Within the limits.",
        result.method.when_within,
    )


def vibration_verdict(result: Result, activity_index: int, receiver_index: int) -> Verdict | None:
    """The worst of this activity at this neighbour, unless something is over only elsewhere."""
    everywhere = result.all_vibration
    if not everywhere:
        return None
    here = None
    for its_activity_index, its_receiver_index, prediction in everywhere:
        if (its_activity_index, its_receiver_index) == (activity_index, receiver_index):
            here = prediction
            break
    if here and here.over:
        return Verdict("over", f"{here.excess_words}.", here.required)
    worst_activity_index, worst_receiver_index, worst = everywhere[0]
    if worst.over:
        name = worst.name
        if worst_activity_index != activity_index:
            name = f"{worst.name} ({result.document.activity_name(worst_activity_index)})"
        where = f"{name} at {result.document.receiver_name(worst_receiver_index)}."
        return Verdict("open", "Vibration is over elsewhere.", where)
    if worst.exceeds is None:
        why = "It depends on the hours: enter them." if worst.formula else f"{worst.name} is not finished."
        return Verdict("open", "No verdict on vibration yet.", why)
    return Verdict("within", "Vibration is within Category A.")
