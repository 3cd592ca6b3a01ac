"""The working of the noise levels, as the sections of a report."""

from collections.abc import Iterator, Sequence

from calculator.assessment import Result, formatting
from calculator.assessment.analysis.setbacks import governing_outcome, setbacks
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.week import hours_name
from calculator.exchange.drawings.charts import setback_chart
from calculator.exchange.inputs import noise_specs
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.exchange.report.street import is_street
from calculator.exchange.tables import advice

# Past this the working would run to hundreds of pages, so it is shown at the worst neighbour only.
_MOST_WORKINGS = 1_000
_NO_BREAK_SPACE = "\xa0"


def working(result: Result) -> Iterator[Block]:
    """A section of working for each activity that has equipment."""
    document = result.document
    item_count = sum(len(activity.items) for activity in document.activities)
    at_every_receiver = item_count * len(document.receivers) <= _MOST_WORKINGS and not is_street(result)
    for worst in advice.worst_outcomes(result):
        yield from _activity_working(result, worst, at_every_receiver)
    yield from _combined_setbacks(result)


def _activity_working(result: Result, worst: Outcome, at_every_receiver: bool) -> Iterator[Block]:
    document = result.document
    [activity_index] = worst.activities
    activity = document.activities[activity_index]
    when = hours_name(activity.hours) if activity.hours else ""
    never_with = [document.activity_name(other_index) for other_index in activity.never_with]
    yield model.heading(f"Working: {worst.activity}")
    yield model.facts([("When", when), ("Never at the same time as", formatting.listed(never_with, 20))])

    if at_every_receiver:
        outcomes = []
        for receiver_index in range(len(document.receivers)):
            outcomes.append(result.outcome(activity_index, receiver_index))
    else:
        outcomes = [worst]
    for outcome in outcomes:
        yield from _working_at_receiver(outcome)
    if not at_every_receiver:
        yield model.paragraph("This is the worst-affected neighbour. The workbook has the working for all.", small=True)

    notes = _notes(outcomes, worst.items)
    if notes:
        yield model.heading("Notes", 3)
        yield model.bullets(notes)
    yield from _setback_drawing(governing_outcome(result, worst.activities))


def _notes(outcomes: Sequence[Outcome], item_results: Sequence[ItemResult]) -> list[str]:
    """On the outcomes and on the library's entries, each once. A row's own warnings stand by the verdict."""
    texts = []
    for outcome in outcomes:
        texts += outcome.notes
    for item_result in item_results:
        entry = item_result.item.entry
        if entry and entry.note:
            texts.append(f"{item_result.name}: {entry.note}")
    return list(dict.fromkeys(texts))


def _working_at_receiver(outcome: Outcome) -> Iterator[Block]:
    receiver = outcome.document.receivers[outcome.receiver_index]
    use = noise_specs.uses(outcome.method)[receiver.use].lower()
    height = formatting.length(receiver.height_m, outcome.method.length_unit)
    yield model.heading(f"At {outcome.receiver} ({use}), {height} above the ground", 3)
    rows = []
    for item_result in outcome.items:
        if item_result.item.included and item_result.laeq is not None:
            level = f"{formatting.fixed(item_result.laeq)} {item_result.counting}".strip()
            rows.append((item_result.item.full_label, _steps_text(item_result), level))
    rows.append(("Total", "", formatting.fixed(outcome.laeq or 0)))
    yield model.table({"Equipment": 3, "Working, in dB": 9, "Level, dB": 1.6}, rows)


def _steps_text(item_result: ItemResult) -> str:
    """The starting level and each correction, then the working of a barrier on the plan."""
    start, *corrections = item_result.steps
    terms = [f"{formatting.fixed(start.db)} at 10 m ({start.source})"]
    barrier_working = []
    for step in corrections:
        # A no-break space keeps each sign with its figure.
        figure = formatting.signed(step.db).replace(" ", _NO_BREAK_SPACE)
        terms.append(f"{figure} for {step.label}")
        if step.key == "screening" and item_result.by_barrier:
            barrier_working.append(step.source)
    return ". ".join(["; ".join(terms), *barrier_working])


def _setback_drawing(outcome: Outcome) -> Iterator[Block]:
    """The chart of level against distance, if any limit has a setback."""
    method = outcome.method
    found = setbacks(outcome)
    limits_met = []
    furthest_m = 0.0
    for setback in found:
        if setback.activity_m:
            distance = advice.distance_words(setback, setback.activity_m, method.length_unit)
            limits_met.append(f"{advice.limit_words(setback)} from {distance}")
            furthest_m = max(furthest_m, setback.activity_m)
    if not limits_met:
        return
    caption = (
        f"{outcome.activity}, with every row at one distance and screened as for {outcome.receiver}. "
        f"It meets {formatting.listed(limits_met, 12)}."
    )
    if furthest_m > method.range_m:
        caption += f" Beyond {formatting.setback(method.range_m, method.length_unit)} the method is rough."
    if found[0].note:
        caption += f" {found[0].note}"
    yield model.drawing(setback_chart(outcome, found), caption)


def _combined_setbacks(result: Result) -> Iterator[Block]:
    rows = []
    notes = set()
    for outcome, setback in advice.combined_setbacks(result):
        if setback.activity_m is None:
            continue
        distance = advice.distance_words(setback, setback.activity_m, result.method.length_unit)
        rows.append((outcome.activity, outcome.receiver, advice.limit_words(setback), distance))
        if setback.note:
            notes.add(setback.note)
    if not rows:
        return
    yield model.heading("Setback distances for work that overlaps")
    yield model.table({"Activities": 5, "Screened as for": 3, "Limit": 2.2, "Met from": 2.2}, rows)
    sentences = ["Every row is at one distance.", *sorted(notes), advice.combined_setbacks_note(result)]
    yield model.paragraph(" ".join(filter(None, sentences)), small=True)
