"""A result as the sections of a report."""

from collections.abc import Iterator, Mapping, Sequence

from calculator import __version__
from calculator.assessment import Result, formatting
from calculator.assessment.analysis.assumptions import Assumption
from calculator.assessment.analysis.setbacks import setbacks
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.week import hours_name
from calculator.exchange.drawings.charts import setback_chart
from calculator.exchange.drawings.tones import tone_of
from calculator.exchange.inputs import noise_specs
from calculator.exchange.report import model, vibration
from calculator.exchange.report.model import Block, Report
from calculator.exchange.report.site_plan import plan_blocks
from calculator.exchange.tables import advice
from calculator.exchange.tables.period_lines import period_lines
from calculator.exchange.tables.result_tables import credits_of

# Past this the working would run to hundreds of pages, so it is shown at the worst neighbour only.
_MOST_WORKINGS = 1_000
_MOST_FINDINGS = 100


def calculation_report(result: Result, images: Mapping[str, bytes] | None = None) -> Report:
    title = result.document.title.strip() or "Construction noise calculation"
    blocks = [model.heading(title, 1), verdict(result), *predictions(result)]
    if plans := list(plan_blocks(result)):
        blocks += [model.heading("Site plan"), *plans]
    blocks += [*working(result), *provenance(result)]
    return Report(title, f"WorksNoise {__version__}", blocks, images or {})


def verdict_words(result: Result) -> str:
    if result.exceeds:
        return result.excess_words
    if result.exceeds is None:
        return "Not judged against the limits, because not all the work has dates and times."
    return "Within the limits at every neighbour."


def verdict(result: Result) -> Block:
    limits = result.document.limits
    own = f" Project limits apply: {limits.reason}" if limits.periods else ""
    return model.callout(verdict_words(result) + own, tone_of(result.exceeds))


def _worst_first(result: Result) -> list[Outcome]:
    return sorted(
        (each for each in (*result.results, *result.combined) if each.has_plant), key=lambda each: each.severity
    )


def _by_activity(result: Result, columns: dict[str, float], rows: Sequence[Sequence[str]]) -> Block:
    """Each row starts with its activity, which is left out when there is only one."""
    if len(result.document.activities) == 1:
        return model.table(columns, (row[1:] for row in rows))
    return model.table({"Activity": 3, **columns}, rows)


def totals(result: Result) -> Iterator[Block]:
    method = result.method
    yield model.paragraph(f"Levels are L{method.level_name} by {method.name}. {method.criteria_note(result.document)}")
    if rows := [
        (
            each.activity,
            each.receiver,
            formatting.level(each.laeq),
            "–" if each.limit is None else f"{formatting.plain(each.limit)} dB",
            each.verdict,
        )
        for each in _worst_first(result)
    ]:
        yield _by_activity(result, {"Neighbour": 3, "Level": 1.2, "Lowest limit": 1.8, "Verdict": 4.2}, rows)
    if result.combined:
        yield model.paragraph("An activity with “+” in its name is the sum of those whose hours overlap.", small=True)


def predictions(result: Result) -> Iterator[Block]:
    if _worst_first(result) or not result.all_vibration:
        yield from _noise(result)
    yield from vibration.predictions(result)


def _noise(result: Result) -> Iterator[Block]:
    outcomes = _worst_first(result)
    yield model.heading("Predicted noise")
    yield from totals(result)
    lines = [
        (
            each.activity,
            each.receiver,
            f"{line.name} ({line.basis})" if line.basis else line.name,
            line.limit,
            line.margin,
        )
        for each in outcomes
        for line in period_lines(each)
    ]
    if lines:
        yield model.heading("Each period worked", 3)
        columns = {"Neighbour": 3, "Period": 4.4, "Limit, dB": 1.5, "Margin, dB": 1.8}
        yield _by_activity(result, columns, lines[:_MOST_WORKINGS])
    if lines[_MOST_WORKINGS:]:
        yield model.paragraph("Only the worst are listed. The workbook holds them all.", small=True)
    sections = advice.all_findings(result)
    for title, receiver, found in sections[:_MOST_FINDINGS]:
        yield model.heading(f"{title}, at {receiver}", 3)
        yield model.table({"Step or test": 4, "Finding": 3, "Note": 5}, (each[:3] for each in found))
    if sections[_MOST_FINDINGS:]:
        yield model.paragraph(f"Only the first {_MOST_FINDINGS} are set out. The workbook holds them all.", small=True)


def assumed(found: Sequence[Assumption]) -> Iterator[Block]:
    yield model.heading("Assumptions that lower the result")
    if not found:
        yield model.paragraph("There are none.")
        return
    yield model.paragraph(
        "The effect is the most that any total would rise, or any limit fall, without that one assumption.", small=True
    )
    yield model.table({"Assumption": 9, "Effect": 2.6}, ((each.text, each.effect) for each in found))


def working(result: Result) -> Iterator[Block]:
    document, count = result.document, len(result.document.receivers)
    everywhere = sum(len(activity.items) for activity in document.activities) * count <= _MOST_WORKINGS
    for worst in advice.worst_outcomes(result):
        [a] = worst.activities
        activity = document.activities[a]
        yield model.heading(f"Working: {worst.activity}")
        apart = [document.activity_name(other) for other in activity.never_with]
        yield model.facts(
            [
                ("When", hours_name(activity.hours) if activity.hours else ""),
                ("Never at the same time as", formatting.listed(apart, 20)),
            ]
        )
        outcomes = [result.outcome(a, r) for r in range(count)] if everywhere else [worst]
        for outcome in outcomes:
            yield from _outcome(outcome)
        if not everywhere:
            yield model.paragraph(
                "This is the worst-affected neighbour. The workbook has the working for all.", small=True
            )
        notes = [
            f"{each.name}: {each.item.entry.note}" for each in worst.items if each.item.entry and each.item.entry.note
        ]
        if warnings := list(dict.fromkeys([*(text for outcome in outcomes for text in outcome.warnings), *notes])):
            yield model.heading("Warnings and notes", 3)
            yield model.bullets(warnings)
        yield from _setbacks(worst)
    yield from vibration.working(result)


def _outcome(outcome: Outcome) -> Iterator[Block]:
    use = noise_specs.uses(outcome.method)[outcome.document.receivers[outcome.receiver_index].use].lower()
    yield model.heading(f"At {outcome.receiver} ({use})", 3)
    rows = [
        (each.name, _steps(each), f"{formatting.fixed(each.laeq)} {each.counting}".strip())
        for each in outcome.items
        if each.item.included and each.laeq is not None
    ]
    total = ("Total", "", formatting.fixed(outcome.laeq or 0))
    yield model.table({"Equipment": 3, "Working, in dB": 9, "Level, dB": 1.6}, [*rows, total])


def _steps(each: ItemResult) -> str:
    first, *rest = each.steps
    # A no-break space keeps each sign with its figure.
    terms = (f"{formatting.signed(step.db).replace(' ', chr(160))} for {step.label}" for step in rest)
    barrier = [step.source for step in rest if step.key == "screening" and each.by_barrier]
    return ". ".join(["; ".join([f"{formatting.fixed(first.db)} at 10 m ({first.source})", *terms]), *barrier])


def _setbacks(outcome: Outcome) -> Iterator[Block]:
    found, method = setbacks(outcome), outcome.method
    met = [
        f"{formatting.plain(each.limit_db)} dB {each.measure} from {formatting.setback(each.activity_m, method.length_unit)}"
        for each in found
        if each.activity_m
    ]
    if met:
        caption = (
            f"{outcome.activity}, with every row at one distance and screened as for {outcome.receiver}. It meets "
            f"{formatting.listed(met, 12)}."
        )
        if any((each.activity_m or 0) > method.range_m for each in found):
            caption += f" Beyond {formatting.setback(method.range_m, method.length_unit)} the method is rough."
        yield model.drawing(setback_chart(outcome, found), caption)


def provenance(result: Result) -> Iterator[Block]:
    sources = dict.fromkeys(term.source for levels in result.levels for term in levels.terms)
    yield model.heading("Method and data")
    yield model.paragraph(
        f"Calculated by WorksNoise {__version__}, following {result.method.name}: {result.method.citation} "
        f"The corrections come from: {'; '.join(sources)}. "
        "A level is over a limit when, rounded to a whole decibel, it is greater than the limit. "
        "These are predictions, not measurements. WorksNoise is independent of the publishers named here.",
        small=True,
    )
    if credits := credits_of(result):
        yield model.paragraph(
            "Equipment data, transcribed from scanned text and used under its owners' terms: "
            f"{' '.join(credits.values())}",
            small=True,
        )
