"""A result for reading in a terminal."""

from collections.abc import Iterator, Sequence

from calculator.assessment import Result, formatting
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.tables import advice
from calculator.exchange.tables.period_lines import period_lines
from calculator.exchange.tables.vibration_tables import check_words


def write_text(result: Result) -> str:
    document, method = result.document, result.method
    lines = [document.title or "WorksNoise calculation", f"{method.name}. {method.criteria_note(document)}"]
    if document.limits.periods:
        lines.append(f"Project limits: {document.limits.reason}")
    for outcome in (*result.results, *result.combined):
        lines += ["", *_outcome(outcome, method.level_name, method.length_unit)]
    for title, receiver, found in advice.all_findings(result):
        lines += ["", f"{title}, at {receiver}"]
        lines += [f"  {each.name}: {each.value}" + f" ({each.note})" * bool(each.note) for each in found]
    if result.surveys:
        lines += ["", f"Condition surveys are needed at {formatting.listed(result.surveys, 500)}."]
    if setbacks := advice.all_setbacks(result):
        rows = [
            (
                outcome.activity,
                f"{formatting.plain(each.limit_db)} dB {each.measure}",
                formatting.setback(each.activity_m, method.length_unit),
            )
            for outcome, each in setbacks
        ]
        lines += ["", "Setback distances", *_columns([("Activity", "Limit", "Met from"), *rows])]
    if suggestions := advice.worst_suggestions(result):
        lines += ["", f"What would help {suggestions[0][0].activity} at {suggestions[0][0].receiver}"]
        lines += [f"  {each.text}: {each.effect}" for _, each in suggestions]
    return "\n".join(lines) + "\n"


def _outcome(outcome: Outcome, level_name: str, unit: str) -> Iterator[str]:
    yield f"{outcome.activity} at {outcome.receiver}"
    rows = [
        (
            each.name + ("" if each.item.included else " (switched off)"),
            each.item.movement,
            formatting.length(each.distance_m, unit) if each.distance_m else "",
            f"{formatting.level(each.laeq)} {each.counting}".strip(),
        )
        for each in outcome.items
    ]
    if rows:
        yield from _columns([*rows, (f"Total L{level_name}", "", "", formatting.level(outcome.laeq))])
    yield from _columns([(line.name, f"limit {line.limit}", line.margin, line.basis) for line in period_lines(outcome)])
    if outcome.has_plant or not outcome.vibration:
        yield f"  {outcome.verdict}"
    for each in outcome.vibration:
        yield (
            f"  Vibration from {each.name}: {formatting.significant(each.ppv_mm_s or 0)} mm/s on open ground. "
            f"{each.verdict}"
        )
        table = [("Criterion", "Predicted", "", "Category A", "Category B")]
        yield from (f"  {line}" for line in _columns([*table, *(check_words(each, c, unit) for c in each.checks)]))
        notes = (each.setback_note, each.required, each.feeling, each.certainty)
        yield from (f"    {words}" for words in notes if words)
        yield from (f"    Warning: {caution}" for caution in each.cautions)
    yield from (f"  Warning: {warning}" for warning in outcome.warnings)


def _columns(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *rest in rows:
        yield (
            "  "
            + "  ".join(
                [first.ljust(widths[0]), *(cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True))]
            ).rstrip()
        )
