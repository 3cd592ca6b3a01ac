"""The doubts as lines to read: each question, with the figure for either answer."""

from typing import NamedTuple

from calculator.assessment import Result, formatting
from calculator.assessment.results.doubt import Doubt
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.verdict import Status, Verdict
from calculator.assessment.results.vibration_results import VibrationResult


class DoubtLine(NamedTuple):
    subject: str
    question: str
    as_entered: str
    cautious: str
    effect: str
    state: str
    reason: str
    """Why it was confirmed. Empty while it is open."""


def doubt_line(result: Result, doubt: Doubt) -> DoubtLine:
    document = result.document
    subject = doubt.subject
    if len(document.activities) > 1 and doubt.activity_index is not None:
        subject = f"{document.activity_name(doubt.activity_index)}: {subject}"
    if len(document.receivers) > 1 and doubt.measure and doubt.place[0] != "receivers":
        subject += f", at {doubt.receiver}"
    return DoubtLine(
        subject,
        doubt.question,
        _answer(doubt.entered, doubt.entered_value, doubt),
        _answer(doubt.cautious, doubt.cautious_value, doubt),
        _effect(doubt),
        _state(doubt),
        doubt.confirmation or "",
    )


def confirmed_doubts(result: Result) -> list[Doubt]:
    return [doubt for doubt in result.doubts if doubt.confirmation is not None]


def other_doubts(result: Result) -> list[Doubt]:
    """Those that are open, but cannot change the verdict."""
    return [doubt for doubt in result.doubts if doubt.confirmation is None and not doubt.decides]


def vibration_caveat(result: Result, outcome: Outcome) -> str:
    """To stand beside a verdict on noise, where the outcome's vibration waits on an answer."""
    if not result.vibration_in_doubt(outcome):
        return ""
    return Verdict(Status.CHECK, "vibration").headline


def source_verdict(result: Result, source: VibrationResult) -> str:
    """A source's verdict at its receiver, with open doubts counted."""
    if source.exceeds is not False or not result.open_doubts:
        return source.verdict
    entered = result.vibration[source.activity_index][source.receiver_index]
    cautious = result.cautious.vibration[source.activity_index][source.receiver_index]
    for as_entered, if_wrong in zip(entered, cautious, strict=False):
        if as_entered is source and if_wrong.exceeds is not False:
            return Verdict(Status.CHECK, "vibration").label
    return source.verdict


def _answer(words: str, value: float | None, doubt: Doubt) -> str:
    if value is None:
        return words
    if doubt.measure == "ppv":
        return f"{words}: {formatting.significant(value)} mm/s"
    if doubt.measure == "limit":
        return f"{words}: a limit of {formatting.plain(value)} dB"
    if doubt.measure == "LAFmax":
        return f"{words}: {formatting.level(value)} LAFmax"
    return f"{words}: {formatting.level(value)}"


def _effect(doubt: Doubt) -> str:
    """How much the entry gains over its cautious alternative."""
    if doubt.effect_db is not None:
        return f"{formatting.plain(doubt.effect_db, 1)} dB"
    if doubt.measure == "ppv" and doubt.cautious_value is not None:
        return f"{formatting.significant(doubt.cautious_value)} mm/s"
    return "–"


def _state(doubt: Doubt) -> str:
    if doubt.confirmation is not None:
        return "Confirmed, and decides the verdict" if doubt.decides else "Confirmed"
    return "Open, and decides the verdict" if doubt.decides else "Open, but does not change the verdict"
