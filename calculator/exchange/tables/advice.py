"""What a file carries beside the levels. Setbacks and suggestions are those of the worst cases."""

from collections.abc import Iterable

from calculator.assessment import Result
from calculator.assessment.analysis.setbacks import Setback, setbacks
from calculator.assessment.analysis.suggestions import Suggestion, suggestions
from calculator.assessment.criteria.daily_noise import Finding
from calculator.assessment.results.outcomes import Outcome


def worst_outcomes(result: Result) -> list[Outcome]:
    """Each activity that has equipment, at the receiver where it fares worst."""
    receiver_count = len(result.document.receivers)
    worst = []
    for start in range(0, len(result.results), receiver_count):
        of_one_activity = result.results[start : start + receiver_count]
        if of_one_activity[0].has_plant:
            worst.append(min(of_one_activity, key=lambda outcome: outcome.severity))
    return worst


def all_setbacks(result: Result) -> list[tuple[Outcome, Setback]]:
    """The setbacks of each activity's worst outcome."""
    found = []
    for outcome in worst_outcomes(result):
        for setback in setbacks(outcome):
            found.append((outcome, setback))
    return found


def worst_suggestions(result: Result) -> list[tuple[Outcome, Suggestion]]:
    """The suggestions for the loudest activity in the worst case."""
    receiver_index = result.worst.receiver_index
    outcomes = []
    for activity_index in result.worst.activities:
        outcomes.append(result.outcome(activity_index, receiver_index))
    loudest = max(outcomes, key=lambda outcome: outcome.laeq or 0)
    found = []
    for suggestion in suggestions(result, loudest.activities[0], receiver_index):
        found.append((loudest, suggestion))
    return found


def findings_at(result: Result, receiver: int, activities: Iterable[int]) -> list[tuple[str, list[Finding]]]:
    """A method's own steps for each of these activities, then its tests of all the work. Each has a title."""
    sections = []
    for activity_index in activities:
        outcome = result.outcome(activity_index, receiver)
        if outcome.procedure:
            sections.append((f"The steps for {outcome.activity}", outcome.procedure))
    of_all_work = result.findings(receiver)
    if of_all_work:
        sections.append((result.method.findings_title, of_all_work))
    return sections


def all_findings(result: Result) -> list[tuple[str, str, list[Finding]]]:
    """Each section's title, its receiver's name and its findings."""
    document = result.document
    every_activity = range(len(document.activities))
    sections = []
    for receiver_index in range(len(document.receivers)):
        for title, findings in findings_at(result, receiver_index, every_activity):
            sections.append((title, document.receiver_name(receiver_index), findings))
    return sections
