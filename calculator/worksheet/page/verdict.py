"""The answer in words, for one activity at one neighbour, and the picture of the week."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from calculator.assessment import formatting
from calculator.assessment.analysis.suggestions import margin_with_overlaps
from calculator.assessment.criteria.periods import span_name
from calculator.assessment.results import week
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.timetable import DAY_MIN
from calculator.worksheet.draft.to_document import Reading


class Verdict(NamedTuple):
    tone: Literal["over", "within", "open"]
    headline: str
    detail: str = ""


class WeekRow(NamedTuple):
    name: str
    spans: list[tuple[int, int]]
    """Start and length, in minutes."""
    words: str


def verdict(reading: Reading, a: int, r: int) -> Verdict | None:
    result = reading.result
    own, *overlaps = result.involving(a, r)
    if not own.has_plant:
        return None
    if result.timetable is None:
        problem = next(each for each in result.problems if not each.concerns_row)
        return Verdict("open", "No verdict yet.", f"{reading.place(problem)}: {problem.message}")
    if not own.whole:
        return Verdict("open", "No verdict yet.", "Finish each row, or switch it off.")
    if not own.periods:
        return None
    if own.exceeds or any(each.exceeds for each in overlaps):
        margin_db = margin_with_overlaps(result, a, r) or 0
        together = "" if margin_db == own.margin_db else ", with the work that overlaps it"
        return Verdict(
            "over", f"Over the limits by up to {formatting.plain(-margin_db)} dB{together}.", result.method.when_over
        )
    if any(each.exceeds is None for each in overlaps):
        return Verdict("open", "No verdict yet.", "An activity that runs at the same time has an unfinished row.")
    excesses = result.joint_excesses
    if here := [each for each in excesses if each.receiver == r]:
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


def week_rows(outcome: Outcome) -> Iterator[WeekRow]:
    for name, day_kind in (("Weekdays", 0), ("Saturday", 5), ("Sunday", 6), ("Holiday", week.HOLIDAY_KIND)):
        spans = week.spans_within(week.slots(outcome, day_kind))
        words = "any time" if spans == [(0, DAY_MIN)] else ", ".join(span_name(*span) for span in spans) or "never"
        yield WeekRow(name, [(start, end - start) for start, end in spans], words)
