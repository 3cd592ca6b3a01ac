"""Vibration as the sections of a report."""

from collections.abc import Container, Iterator

from calculator.assessment import Result, formatting
from calculator.assessment.vibration.criteria import REQUIRED
from calculator.assessment.vibration.prediction import UNCERTAINTY, Prediction
from calculator.exchange.drawings import vibration_charts
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.diff import in_words
from calculator.exchange.inputs.spec import PLACE
from calculator.exchange.inputs.vibration_specs import BUILDING, for_model
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.exchange.tables.vibration_tables import check_words

# Past this the working is shown only where each source is worst.
_MOST_WORKINGS = 40
_MOST_LISTED = 1000


def predictions(result: Result) -> Iterator[Block]:
    document, found = result.document, result.all_vibration
    if not found:
        return
    yield model.heading("Predicted vibration")
    yield model.paragraph(
        f"Peak particle velocity, judged on the top of each range by the NZTA guide's Tables 3 to 5. {UNCERTAINTY}"
    )
    listed = found[:_MOST_LISTED]
    yield model.table(
        {
            "Source": 2.9,
            "Neighbour": 2.5,
            "Distance": 1.55,
            "Deciding criterion": 3,
            "Predicted": 2.2,
            "Limits, A / B": 2.1,
            "Verdict": 2.8,
        },
        (
            (
                each.name + f" ({document.activity_name(a)})" * (len(document.activities) > 1),
                document.receiver_name(r),
                formatting.length(each.distance_m, result.method.length_unit),
                *_deciding(each),
                each.verdict,
            )
            for a, r, each in listed
        ),
    )
    if any(any(each.cautions) for *_, each in listed):
        yield model.paragraph("* This figure has a warning: see its working, or the workbook.", small=True)
    if found[_MOST_LISTED:]:
        yield model.paragraph("Only the worst are listed. The workbook holds them all.", small=True)
    worst = found[0][2].over
    yield model.facts(
        [
            *((f"Over Category {key}", words) for key, words in REQUIRED.items() if key <= worst),
            ("Condition surveys", formatting.listed(result.surveys, 500) or "None is needed."),
        ]
    )


def _deciding(prediction: Prediction) -> tuple[str, str, str]:
    """The criterion that is furthest over, or else nearest to its limit: its name, figure and limits."""
    check = max(prediction.checks, key=lambda each: (each.over, each.share))
    criterion = check.criterion
    limits = (formatting.significant(each) if each else "–" for each in (criterion.category_a, criterion.category_b))
    return criterion.name, check.figure + " *" * any(prediction.cautions), f"{' / '.join(limits)} {criterion.unit}"


def working(result: Result) -> Iterator[Block]:
    document, unit = result.document, result.method.length_unit
    for a, by_receiver in enumerate(result.vibration):
        for own in zip(*by_receiver, strict=True):
            order = sorted(range(len(own)), key=lambda r: (own[r].over, own[r].ppv_mm_s or 0), reverse=True)
            worst = own[order[0]]
            yield model.heading(
                f"Vibration working: {worst.name}" + f" ({document.activity_name(a)})" * (len(result.vibration) > 1)
            )
            specs = for_model(worst.source.model)
            yield model.facts(
                in_words(
                    (spec for spec in specs.values() if spec is not PLACE), noise_specs.values_of(worst.source, specs)
                ).items()
            )
            shown = order if len(result.all_vibration) <= _MOST_WORKINGS else order[:1]
            shared = [words for words in worst.cautions if all(words in own[r].cautions for r in shown)]
            rough = max(own[r].setback_note for r in shown)
            yield model.bullets(filter(None, [worst.certainty, *shared, rough]))
            for r in shown:
                yield from _at(own[r], document.receiver_name(r), unit, shared)
            caption = (
                f"{worst.name}, for a building like {document.receiver_name(order[0])}. "
                "Each level line is a limit, with its category."
            )
            yield model.drawing(vibration_charts.distance_chart(worst, unit), caption)
            if worst.source.readings:
                yield model.drawing(
                    vibration_charts.fit_chart(worst), "The deflectometer's readings and the fitted line."
                )


def _at(prediction: Prediction, name: str, unit: str, said: Container[str]) -> Iterator[Block]:
    receiver = prediction.receiver
    building = [spec.choices[getattr(receiver, spec.path)].lower() for spec in BUILDING if spec.choices]
    yield model.heading(f"At {name} ({'; '.join(building)}{'' if receiver.occupied else '; empty'})", 3)
    yield model.table({"Figure": 2.4, "Where": 2.6, "Working": 8}, prediction.working)
    yield model.table(
        {"Criterion": 3, "Predicted": 1.6, "Verdict": 1.2, "Category A": 3.9, "Category B": 3.9},
        (check_words(prediction, each, unit) for each in prediction.checks),
    )
    if notes := [words for words in (prediction.feeling, *prediction.cautions) if words and words not in said]:
        yield model.bullets(notes)
