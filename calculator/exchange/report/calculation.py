"""A result as the sections of a report."""

from collections.abc import Iterator, Mapping, Sequence

from calculator import __version__
from calculator.assessment import Result, formatting
from calculator.assessment.analysis.assumptions import Assumption
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.report import model, noise_working, street, vibration
from calculator.exchange.report.doubts import doubt_blocks, other_doubt_blocks
from calculator.exchange.report.model import Block, Report
from calculator.exchange.report.plant import plant_table
from calculator.exchange.report.site_plan import plan_blocks
from calculator.exchange.tables import advice
from calculator.exchange.tables.doubt_lines import vibration_caveat
from calculator.exchange.tables.period_lines import band_lines, maximum_words, period_lines
from calculator.exchange.tables.result_tables import credits_of

_MOST_PERIOD_LINES = 1_000
_MOST_FINDINGS = 100


def calculation_report(result: Result, images: Mapping[str, bytes] | None = None) -> Report:
    title = result.document.title.strip() or "Construction noise calculation"
    blocks = [model.heading(title, 1), verdict(result)]
    blocks += doubt_blocks(result)
    blocks += predictions(result)
    blocks += plant_table(result)
    plans = list(plan_blocks(result))
    if plans:
        blocks += [model.heading("Site plan"), *plans]
    blocks += working(result)
    blocks += provenance(result)
    return Report(title, f"WorksNoise {__version__}", blocks, images or {})


def verdict(result: Result) -> Block:
    text = result.judgement.summary
    limits = result.document.limits
    if limits.given:
        text += f" Project limits apply: {limits.reason}"
    return model.callout(text, result.judgement.tone)


def predictions(result: Result) -> Iterator[Block]:
    """The predicted noise and vibration. Noise is left out only where there is vibration alone."""
    outcomes = _worst_first(result)
    if outcomes or not result.all_vibration:
        yield model.heading("Predicted noise")
        yield from street.street_summary(result)
        yield from totals(result)
        yield from _bands(result)
        yield from _periods(result, outcomes)
        yield from _findings(result)
    yield from vibration.predictions(result)


def totals(result: Result) -> Iterator[Block]:
    """The criteria, and each activity's level and verdict at each receiver."""
    method = result.method
    yield model.paragraph(f"Levels are L{method.level_name} by {method.name}. {method.criteria_note(result.document)}")
    columns = {"Neighbour": 3, "Level": 1.2, "Lowest limit": 1.8}
    outcomes = _worst_first(result)
    has_maximum = any(_has_maximum_limit(outcome) for outcome in outcomes)
    if has_maximum:
        columns["Loudest instant"] = 2.2
    rows = []
    for outcome in outcomes:
        limit = "–" if outcome.limit is None else f"{formatting.plain(outcome.limit)} dB"
        row = [outcome.activity, outcome.receiver, formatting.level(outcome.laeq), limit]
        if has_maximum:
            row.append(maximum_words(outcome))
        caveat = vibration_caveat(result, outcome)
        rows.append([*row, f"{outcome.verdict}. {caveat}" if caveat else outcome.verdict])
    if rows:
        yield _activity_table(result, {**columns, "Verdict": 4.2}, rows)
    if result.combined:
        yield model.paragraph("An activity with “+” in its name is the sum of those whose hours overlap.", small=True)


def assumed(found: Sequence[Assumption]) -> Iterator[Block]:
    """The assumptions that lower the result, each with its effect."""
    yield model.heading("Assumptions that lower the result")
    if not found:
        yield model.paragraph("There are none.")
        return
    yield model.paragraph(
        "The effect is the most that any total would rise, or any limit fall, without that one assumption.", small=True
    )
    rows = []
    for assumption in found:
        rows.append((assumption.text, assumption.effect))
    yield model.table({"Assumption": 9, "Effect": 2.6}, rows)


def working(result: Result) -> Iterator[Block]:
    yield from street.every_neighbour(result)
    yield from noise_working.working(result)
    yield from vibration.working(result)
    yield from other_doubt_blocks(result)


def provenance(result: Result) -> Iterator[Block]:
    """The software, the method, the source of each correction, and the credits for library data."""
    sources = []
    for levels in result.levels:
        for term in levels.terms:
            if term.source not in sources:
                sources.append(term.source)
    yield model.heading("Method and data")
    yield model.paragraph(
        f"Calculated by WorksNoise {__version__}, following {result.method.name}: {result.method.citation} "
        f"The corrections come from: {'; '.join(sources)}. "
        "A level is over a limit when, rounded to a whole decibel, it is greater than the limit. "
        "These are predictions, not measurements. WorksNoise is independent of the publishers named here.",
        small=True,
    )
    credits = credits_of(result)
    if credits:
        yield model.paragraph(
            "Equipment data, transcribed from scanned text and used under its owners' terms: "
            f"{' '.join(credits.values())}",
            small=True,
        )


def _worst_first(result: Result) -> list[Outcome]:
    """The outcomes that have equipment and are set out in full, the worst first."""
    receiver_indexes = street.in_full(result)
    outcomes = []
    for group, run in result.runs.items():
        if run.counted:
            outcomes += [result.outcome_of(group, receiver_index) for receiver_index in receiver_indexes]
    return sorted(outcomes, key=lambda outcome: outcome.severity)


def _has_maximum_limit(outcome: Outcome) -> bool:
    return any(worked.period.lafmax_db is not None for worked in outcome.periods)


def _activity_table(result: Result, columns: dict[str, float], rows: Sequence[Sequence[str]]) -> Block:
    """A table whose rows each start with their activity. That column is left out when there is only one."""
    if len(result.document.activities) == 1:
        return model.table(columns, [row[1:] for row in rows])
    return model.table({"Activity": 3, **columns}, rows)


def _bands(result: Result) -> Iterator[Block]:
    lines = band_lines(result)
    if not lines:
        return
    yield model.heading("The project’s own hours", 3)
    yield model.table({"Hours": 5, "Applies to": 2.6, "Average": 2.4, "Loudest instant": 2.2}, lines)
    yield model.paragraph(
        "Each minute takes the first of these that covers it, and else the standard’s period. "
        "A public holiday counts as a Sunday.",
        small=True,
    )


def _periods(result: Result, outcomes: Sequence[Outcome]) -> Iterator[Block]:
    rows = []
    for outcome in outcomes:
        for line in period_lines(outcome):
            period = f"{line.name} ({line.basis})" if line.basis else line.name
            rows.append((outcome.activity, outcome.receiver, period, line.limit, line.margin))
    if not rows:
        return
    yield model.heading("Each period worked", 3)
    columns = {"Neighbour": 3, "Period": 4.4, "Limit, dB": 1.5, "Margin, dB": 1.8}
    yield _activity_table(result, columns, rows[:_MOST_PERIOD_LINES])
    if len(rows) > _MOST_PERIOD_LINES:
        yield model.paragraph("Only the worst are listed. The workbook holds them all.", small=True)


def _findings(result: Result) -> Iterator[Block]:
    sections = advice.all_findings(result, street.in_full(result))
    for title, receiver_name, findings in sections[:_MOST_FINDINGS]:
        rows = []
        for finding in findings:
            rows.append((finding.name, finding.value, finding.note))
        yield model.heading(f"{title}, at {receiver_name}", 3)
        yield model.table({"Step or test": 4, "Finding": 3, "Note": 5}, rows)
    if len(sections) > _MOST_FINDINGS:
        yield model.paragraph(f"Only the first {_MOST_FINDINGS} are set out. The workbook holds them all.", small=True)
