"""A result for reading in a terminal."""

from collections.abc import Iterator, Sequence

from calculator.assessment import Result, formatting
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.vibration_results import VibrationResult
from calculator.exchange.tables import advice
from calculator.exchange.tables.period_lines import band_lines, period_lines
from calculator.exchange.tables.vibration_tables import check_words


def write_text(result: Result) -> str:
    document = result.document
    lines = [
        document.title or "WorksNoise calculation",
        f"{result.method.name}. {result.method.criteria_note(document)}",
    ]
    if document.limits.given:
        lines.append(f"Project limits: {document.limits.reason}")
        lines += _aligned(band_lines(result))
    for outcome in (*result.results, *result.combined):
        lines += _outcome_lines(outcome)
    lines += _finding_lines(result)
    if result.surveys:
        lines += ["", f"Condition surveys are needed at {formatting.listed(result.surveys, 500)}."]
    lines += _setback_lines(result)
    lines += _suggestion_lines(result)
    return "\n".join(lines) + "\n"


def _outcome_lines(outcome: Outcome) -> Iterator[str]:
    yield ""
    yield f"{outcome.activity} at {outcome.receiver}"
    yield from _item_lines(outcome)
    period_rows = []
    for line in period_lines(outcome):
        period_rows.append((line.name, f"limit {line.limit}", line.margin, line.basis))
    yield from _aligned(period_rows)
    if outcome.has_plant or not outcome.vibration:
        yield f"  {outcome.verdict}"
    for prediction in outcome.vibration:
        yield from _vibration_lines(prediction, outcome.method.length_unit)
    for warning in outcome.warnings:
        yield f"  Warning: {warning}"


def _item_lines(outcome: Outcome) -> Iterator[str]:
    if not outcome.items:
        return
    rows = []
    for item_result in outcome.items:
        name = item_result.item.full_label
        if not item_result.item.included:
            name += " (switched off)"
        distance = ""
        if item_result.distance_m:
            distance = formatting.length(item_result.distance_m, outcome.method.length_unit)
        level = f"{formatting.level(item_result.laeq)} {item_result.counting}".strip()
        rows.append([name, item_result.item.movement, distance, level])
    rows.append([f"Total L{outcome.method.level_name}", "", "", formatting.level(outcome.laeq)])
    yield from _aligned(rows)


def _vibration_lines(prediction: VibrationResult, unit: str) -> Iterator[str]:
    ppv = formatting.significant(prediction.ppv_mm_s or 0)
    yield f"  Vibration from {prediction.name}: {ppv} mm/s on open ground. {prediction.verdict}"
    rows = [["Criterion", "Predicted", "", "Category A", "Category B"]]
    for check in prediction.checks:
        rows.append(check_words(prediction, check, unit))
    for line in _aligned(rows):
        yield f"  {line}"
    for note in (prediction.setback_note, prediction.required, prediction.feeling, prediction.certainty):
        if note:
            yield f"    {note}"
    for caution in prediction.cautions:
        yield f"    Warning: {caution}"


def _finding_lines(result: Result) -> Iterator[str]:
    for title, receiver_name, findings in advice.all_findings(result):
        yield ""
        yield f"{title}, at {receiver_name}"
        for finding in findings:
            note = f" ({finding.note})" if finding.note else ""
            yield f"  {finding.name}: {finding.value}{note}"


def _setback_lines(result: Result) -> Iterator[str]:
    rows = []
    for outcome, setback in advice.all_setbacks(result):
        limit = f"{formatting.plain(setback.limit_db)} dB {setback.measure}"
        rows.append((outcome.activity, limit, formatting.setback(setback.activity_m, result.method.length_unit)))
    if rows:
        yield ""
        yield "Setback distances"
        yield from _aligned([("Activity", "Limit", "Met from"), *rows])


def _suggestion_lines(result: Result) -> Iterator[str]:
    suggestions = advice.worst_suggestions(result)
    if not suggestions:
        return
    outcome, _ = suggestions[0]
    yield ""
    yield f"What would help {outcome.activity} at {outcome.receiver}"
    for _, suggestion in suggestions:
        yield f"  {suggestion.text}: {suggestion.effect}"


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Rows as indented lines, with the first column aligned left and the others right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [row[0].ljust(widths[0])]
        for cell, width in zip(row[1:], widths[1:], strict=True):
            cells.append(cell.rjust(width))
        yield "  " + "  ".join(cells).rstrip()
