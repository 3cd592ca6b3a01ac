"""What a file carries beside the levels. Setbacks and suggestions are those of the worst cases."""

from collections.abc import Iterable

from calculator.assessment import Result
from calculator.assessment.analysis.setbacks import Setback, setbacks
from calculator.assessment.analysis.suggestions import Suggestion, suggestions
from calculator.assessment.criteria.daily_noise import Finding
from calculator.assessment.results.outcomes import Outcome


def worst_outcomes(result: Result) -> list[Outcome]:
    """Each activity that has equipment, at the receiver where it fares worst."""
    count = len(result.document.receivers)
    rows = (result.results[start : start + count] for start in range(0, len(result.results), count))
    return [min(row, key=lambda outcome: outcome.severity) for row in rows if row[0].has_plant]


def all_setbacks(result: Result) -> list[tuple[Outcome, Setback]]:
    return [(outcome, setback) for outcome in worst_outcomes(result) for setback in setbacks(outcome)]


def worst_suggestions(result: Result) -> list[tuple[Outcome, Suggestion]]:
    """For the loudest activity in the worst case."""
    worst = result.worst
    own = [result.outcome(activity, worst.receiver_index) for activity in worst.activities]
    loudest = max(own, key=lambda outcome: outcome.laeq or 0)
    return [(loudest, each) for each in suggestions(result, loudest.activities[0], worst.receiver_index)]


def findings_at(result: Result, receiver: int, activities: Iterable[int]) -> list[tuple[str, list[Finding]]]:
    """A method's own steps for each of these activities, then its tests of all the work. Each has a title."""
    outcomes = [result.outcome(a, receiver) for a in activities]
    sections = [(f"The steps for {each.activity}", each.procedure) for each in outcomes]
    return [each for each in (*sections, (result.method.findings_title, result.findings(receiver))) if each[1]]


def all_findings(result: Result) -> list[tuple[str, str, list[Finding]]]:
    """Each section's title, its receiver and its findings."""
    document = result.document
    return [
        (title, document.receiver_name(r), found)
        for r in range(len(document.receivers))
        for title, found in findings_at(result, r, range(len(document.activities)))
    ]
