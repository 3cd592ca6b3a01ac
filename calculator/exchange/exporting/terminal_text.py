"""A result for reading in a terminal."""

from collections.abc import Iterator, Sequence

from calculator.assessment import Result, formatting
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.vibration_results import VibrationResult
from calculator.exchange.tables import advice
from calculator.exchange.tables.doubt_lines import doubt_line, source_verdict, vibration_caveat
from calculator.exchange.tables.period_lines import band_lines, maximum_words, period_lines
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
        lines += _outcome_lines(result, outcome)
    lines += _finding_lines(result)
    if result.surveys:
        lines += ["", f"Condition surveys are needed at {formatting.listed(result.surveys, 500)}."]
    lines += _setback_lines(result)
    lines += _suggestion_lines(result)
    lines += _doubt_lines(result)
    lines += ["", f"Verdict: {result.judgement.summary}"]
    return "\n".join(lines) + "\n"


def _outcome_lines(result: Result, outcome: Outcome) -> Iterator[str]:
    yield ""
    shifts = outcome.run.shift_count
    how_long = f" ({formatting.counted(shifts, 'shift')})" if shifts else ""
    yield f"{outcome.activity} at {outcome.receiver}{how_long}"
    yield from _item_lines(outcome)
    period_rows = []
    for line in period_lines(outcome):
        period_rows.append((line.name, f"limit {line.limit}", line.margin, line.basis))
    yield from _aligned(period_rows)
    if outcome.has_plant or not outcome.vibration:
        yield f"  {outcome.verdict}"
    for prediction in outcome.vibration:
        yield from _vibration_lines(result, prediction)
    caveat = vibration_caveat(result, outcome)
    if caveat:
        yield f"  {caveat}"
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
    if outcome.lafmax_at_least is not None:
        rows.append(["LAFmax", "", "", maximum_words(outcome)])
    yield from _aligned(rows)


def _vibration_lines(result: Result, prediction: VibrationResult) -> Iterator[str]:
    ppv = formatting.significant(prediction.ppv_mm_s or 0)
    yield f"  Vibration from {prediction.name}: {ppv} mm/s on open ground. {source_verdict(result, prediction)}"
    rows = [["Criterion", "Predicted", "", "Category A", "Category B"]]
    for check in prediction.checks:
        rows.append(check_words(prediction, check, result.method.length_unit))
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


def _doubt_lines(result: Result) -> Iterator[str]:
    for doubt in result.doubts:
        line = doubt_line(result, doubt)
        yield ""
        yield f"Question about {line.subject}"
        yield f"  {line.question}"
        yield f"  As entered, {line.as_entered}"
        if line.cautious:
            yield f"  Cautious answer, {line.cautious}"
        if line.reason:
            yield f"  {line.state}: {line.reason} (effect: {line.effect})"
        elif doubt.confirmable:
            yield f"  {line.state}. Its key, for a confirmation: {doubt.key}"
        else:
            yield f"  {line.state}."


def _setback_lines(result: Result) -> Iterator[str]:
    rows = []
    notes = {advice.combined_setbacks_note(result)}
    for outcome, setback in (*advice.all_setbacks(result), *advice.combined_setbacks(result)):
        distance = advice.distance_words(setback, setback.activity_m, result.method.length_unit)
        rows.append((outcome.activity, outcome.receiver, advice.limit_words(setback), distance))
        notes.add(setback.note)
    if rows:
        yield ""
        yield "Setback distances"
        yield from _aligned([("Activity", "As for", "Limit", "Met from"), *rows])
        for note in sorted(filter(None, notes)):
            yield f"  {note}"


def _suggestion_lines(result: Result) -> Iterator[str]:
    suggestions = advice.worst_suggestions(result)
    if not suggestions:
        return
    outcome, _ = suggestions[0]
    yield ""
    yield f"What would help {outcome.activity} at {outcome.receiver}"
    for _, suggestion in suggestions:
        yield f"  {suggestion.text}: {suggestion.effect}"
        for detail in advice.suggestion_details(suggestion):
            yield f"    {detail}"


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Rows as indented lines, with the first column aligned left and the others right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [row[0].ljust(widths[0])]
        for cell, width in zip(row[1:], widths[1:], strict=True):
            cells.append(cell.rjust(width))
        yield "  " + "  ".join(cells).rstrip()
