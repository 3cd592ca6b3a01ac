"""Vibration as the sections of a report."""

from collections.abc import Container, Iterator, Sequence

from calculator.assessment import Result, formatting
from calculator.assessment.results.vibration_results import VibrationResult
from calculator.assessment.vibration.criteria import REQUIRED
from calculator.assessment.vibration.prediction import UNCERTAINTY, Prediction
from calculator.exchange.drawings import vibration_charts
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.diff import in_words
from calculator.exchange.inputs.spec import PLACE
from calculator.exchange.inputs.vibration_specs import BUILDING, for_model
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.exchange.report.street import is_street
from calculator.exchange.tables.doubt_lines import source_verdict
from calculator.exchange.tables.vibration_tables import check_words

# Past this the working is shown only where each source is worst.
_MOST_WORKINGS = 40
_MOST_LISTED_OF_A_STREET = 20
_MOST_LISTED = 1000
_SUMMARY_COLUMNS = {
    "Source": 2.9,
    "Neighbour": 2.5,
    "Distance": 1.55,
    "Deciding criterion": 3,
    "Predicted": 2.2,
    "Limits, A / B": 2.1,
    "Verdict": 2.8,
}
_WORKING_COLUMNS = {"Figure": 2.4, "Where": 2.6, "Working": 8}
_CHECK_COLUMNS = {"Criterion": 3, "Predicted": 1.6, "Verdict": 1.2, "Category A": 3.9, "Category B": 3.9}


def predictions(result: Result) -> Iterator[Block]:
    """A table of every source at every receiver, the worst first, and what must be done about them."""
    worst_first = result.all_vibration
    if not worst_first:
        return
    yield model.heading("Predicted vibration")
    yield model.paragraph(
        f"Peak particle velocity, judged on the top of each range by the NZTA guide's Tables 3 to 5. {UNCERTAINTY}"
    )
    rows = []
    has_warning = False
    most_listed = _MOST_LISTED_OF_A_STREET if is_street(result) else _MOST_LISTED
    for prediction in worst_first[:most_listed]:
        rows.append(_summary_row(result, prediction))
        if any(prediction.cautions):
            has_warning = True
    yield model.table(_SUMMARY_COLUMNS, rows)
    if has_warning:
        yield model.paragraph("* This figure has a warning: see its working, or the workbook.", small=True)
    if len(worst_first) > most_listed:
        yield model.paragraph("Only the worst are listed. The workbook holds them all.", small=True)

    worst = worst_first[0]
    facts = []
    for category, required in REQUIRED.items():
        if category <= worst.over:
            facts.append((f"Over Category {category}", required))
    facts.append(("Condition surveys", formatting.listed(result.surveys, 500) or "None is needed."))
    yield model.facts(facts)


def _summary_row(result: Result, prediction: VibrationResult) -> list[str]:
    """A prediction with the criterion that is furthest over, or else nearest to its limit."""
    check = max(prediction.checks, key=lambda check: (check.over, check.share))
    criterion = check.criterion
    figure = check.figure
    if any(prediction.cautions):
        figure += " *"
    return [
        _source_name(result, prediction.activity_index, prediction),
        prediction.receiver_name,
        formatting.length(prediction.distance_m, result.method.length_unit),
        criterion.name,
        figure,
        f"{_limit_text(criterion.category_a)} / {_limit_text(criterion.category_b)} {criterion.unit}",
        source_verdict(result, prediction),
    ]


def _limit_text(limit: float | None) -> str:
    return formatting.significant(limit) if limit else "–"


def _source_name(result: Result, activity_index: int, prediction: Prediction) -> str:
    """The source's name, with its activity if there are several."""
    if len(result.document.activities) == 1:
        return prediction.name
    return f"{prediction.name} ({result.document.activity_name(activity_index)})"


def working(result: Result) -> Iterator[Block]:
    """A section of working for each source."""
    for activity_index, by_receiver in enumerate(result.vibration):
        for of_one_source in zip(*by_receiver, strict=True):
            yield from _source_working(result, activity_index, of_one_source)


def _source_working(result: Result, activity_index: int, by_receiver: Sequence[Prediction]) -> Iterator[Block]:
    def severity(receiver_index: int) -> tuple[str, float]:
        prediction = by_receiver[receiver_index]
        return prediction.over, prediction.ppv_mm_s or 0

    document = result.document
    unit = result.method.length_unit
    receiver_indexes = sorted(range(len(by_receiver)), key=severity, reverse=True)
    if len(result.all_vibration) > _MOST_WORKINGS:
        receiver_indexes = receiver_indexes[:1]
    shown = [by_receiver[receiver_index] for receiver_index in receiver_indexes]
    worst = shown[0]

    yield model.heading(f"Vibration working: {_source_name(result, activity_index, worst)}")
    specs = for_model(worst.source.model)
    listed_specs = []
    for spec in specs.values():
        if spec is not PLACE:
            listed_specs.append(spec)
    yield model.facts(in_words(listed_specs, noise_specs.values_of(worst.source, specs)).items())

    shared_cautions = []
    for caution in worst.cautions:
        if all(caution in prediction.cautions for prediction in shown):
            shared_cautions.append(caution)
    setback_note = max(prediction.setback_note for prediction in shown)
    yield model.bullets(filter(None, [worst.certainty, *shared_cautions, setback_note]))

    for receiver_index, prediction in zip(receiver_indexes, shown, strict=True):
        yield from _working_at_receiver(prediction, document.receiver_name(receiver_index), unit, shared_cautions)

    caption = (
        f"{worst.name}, for a building like {document.receiver_name(receiver_indexes[0])}. "
        "Each level line is a limit, with its category."
    )
    yield model.drawing(vibration_charts.distance_chart(worst, unit), caption)
    if worst.source.readings:
        yield model.drawing(vibration_charts.fit_chart(worst), "The deflectometer's readings and the fitted line.")


def _working_at_receiver(
    prediction: Prediction, receiver_name: str, unit: str, already_said: Container[str]
) -> Iterator[Block]:
    building = []
    for spec in BUILDING:
        if spec.choices:
            building.append(spec.choices[getattr(prediction.receiver, spec.path)].lower())
    if not prediction.receiver.occupied:
        building.append("empty")
    yield model.heading(f"At {receiver_name} ({'; '.join(building)})", 3)
    yield model.table(_WORKING_COLUMNS, prediction.working)
    check_rows = []
    for check in prediction.checks:
        check_rows.append(check_words(prediction, check, unit))
    yield model.table(_CHECK_COLUMNS, check_rows)

    notes = []
    for note in (prediction.feeling, *prediction.cautions):
        if note and note not in already_said:
            notes.append(note)
    if notes:
        yield model.bullets(notes)
