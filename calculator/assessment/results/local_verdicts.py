"""The verdicts for someone who is looking at one activity and one neighbour.

They pass only if all the rest of the work does too, so that a pass here cannot be taken for a pass everywhere.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from calculator.assessment.document.problems import Problem
from calculator.assessment.results.doubt import Doubt
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.result import Result
from calculator.assessment.results.verdict import Reason, Status, Subject, Verdict


def noise_verdict_at(
    result: Result, activity_index: int, receiver_index: int, place_of: Callable[[Problem], str]
) -> Verdict | None:
    """None if there is no equipment, or no hours to judge it in. `place_of` names where a problem is."""
    own, *overlaps = result.involving(activity_index, receiver_index)
    if not own.has_plant:
        return None
    if result.timetable is None:
        problem = next(problem for problem in result.problems if not problem.concerns_row)
        return Verdict(Status.NOT_JUDGED, reason=Reason.DOCUMENT_FAULT, where=place_of(problem), note=problem.message)
    if not own.whole:
        return Verdict(Status.NOT_JUDGED, reason=Reason.ROW_UNFINISHED)
    if not own.periods:
        return None

    overlap_statuses = {overlap.status for overlap in overlaps}
    if own.status is Status.OVER or Status.OVER in overlap_statuses:
        margin_db = result.margin_with_overlaps_db(activity_index, receiver_index) or 0
        reason = None if margin_db == own.margin_db else Reason.WITH_OVERLAP
        return Verdict(Status.OVER, reason=reason, excess_db=-margin_db, consequence=result.method.when_over)
    if Status.NOT_JUDGED in overlap_statuses:
        return Verdict(Status.NOT_JUDGED, reason=Reason.OVERLAP_UNFINISHED)
    for excess in result.joint_excesses:
        if excess.receiver_index == receiver_index:
            return replace(excess.judgement, consequence=result.method.when_over)
    verdict = _when_not_over_here(result, [own, *overlaps])
    return replace(verdict, beside_vibration=result.worst_vibration is not None)


def _when_not_over_here(result: Result, involved: Sequence[Outcome]) -> Verdict:
    if Status.OVER in result.noise_statuses:
        elsewhere = result.worst.judgement if result.worst.exceeds else result.joint_excesses[0].judgement
        return Verdict(Status.NOT_JUDGED, reason=Reason.OVER_ELSEWHERE, causes=(elsewhere,))
    if Status.NOT_JUDGED in result.noise_statuses:
        return Verdict(Status.NOT_JUDGED, reason=Reason.UNFINISHED_ELSEWHERE)
    # With no source of vibration there is no verdict on it to carry the question, so this one does.
    doubts = [doubt for doubt in result.open_doubts if doubt.measure != "ppv" or result.worst_vibration is None]
    if doubts:
        here = any(outcome.overall is Status.CHECK or outcome.noise_status is Status.CHECK for outcome in involved)
        return _to_check("noise", doubts, here)
    if involved[0].status is Status.NO_LIMIT:
        return Verdict(Status.NO_LIMIT)
    return Verdict(Status.WITHIN, consequence=result.method.when_within)


def _to_check(subject: Subject, doubts: Sequence[Doubt], here: bool) -> Verdict:
    reason = None if here else Reason.DOUBT_ELSEWHERE
    return Verdict(Status.CHECK, subject, reason, questions=tuple(doubt.question for doubt in doubts))


def vibration_verdict_at(result: Result, activity_index: int, receiver_index: int) -> Verdict | None:
    """None if the document has no source of vibration."""
    worst = result.worst_vibration
    if worst is None:
        return None
    over_here = [source for source in result.vibration[activity_index][receiver_index] if source.over]
    if over_here:
        return max(over_here, key=lambda source: source.severity).judgement
    doubts = [doubt for doubt in result.open_doubts if doubt.measure == "ppv"]
    if doubts and worst.exceeds is False:
        return _to_check("vibration", doubts, result.vibration_in_doubt(result.outcome(activity_index, receiver_index)))
    if not worst.over:
        return worst.judgement
    name = worst.name
    if worst.activity_index != activity_index:
        name += f" ({result.document.activity_name(worst.activity_index)})"
    return Verdict(Status.NOT_JUDGED, "vibration", Reason.OVER_ELSEWHERE, where=f"{name} at {worst.receiver_name}")
