"""What a file carries beside the levels. Setbacks and suggestions are those of the worst cases."""

import math
from collections.abc import Iterable

from calculator.assessment import Result, formatting
from calculator.assessment.analysis.setbacks import Setback, governing_outcome, setbacks
from calculator.assessment.analysis.suggestions import Suggestion, suggestions
from calculator.assessment.criteria.daily_noise import Finding
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.timetable import Group

# The activities of all the overlapping sets that get a setback, counted once for each set. Each takes a search.
_MOST_PARTS = 500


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
    """Each activity's, at the receiver that needs the greatest distance."""
    return _setbacks_of(result, [outcome.activities for outcome in worst_outcomes(result)])


def combined_setbacks(result: Result) -> list[tuple[Outcome, Setback]]:
    """The same for each set of activities that overlap, the worst first."""
    return _setbacks_of(result, _worst_groups(result))


def combined_setbacks_note(result: Result) -> str:
    """Empty unless some overlapping sets have no setback."""
    count = len(result.combined) // len(result.document.receivers)
    given = len(_worst_groups(result))
    return "" if given == count else f"Of {count:,} sets of overlapping work, only the worst {given} have a setback."


def _worst_groups(result: Result) -> list[Group]:
    worst_first = sorted(result.combined, key=lambda outcome: outcome.severity)
    groups = []
    parts = 0
    for activities in dict.fromkeys(outcome.activities for outcome in worst_first):
        parts += len(activities)
        if parts > _MOST_PARTS:
            break
        groups.append(activities)
    return groups


def _setbacks_of(result: Result, groups: Iterable[Group]) -> list[tuple[Outcome, Setback]]:
    found = []
    for activities in groups:
        outcome = governing_outcome(result, activities)
        for setback in setbacks(outcome):
            found.append((outcome, setback))
    return found


def distance_words(setback: Setback, distance_m: float | None, unit: str) -> str:
    """One of a setback's distances, with "at least" where it rests on a lower bound."""
    words = formatting.setback(distance_m, unit)
    if setback.at_least and distance_m is not None and math.isfinite(distance_m):
        return f"at least {words}"
    return words


def limit_words(setback: Setback) -> str:
    return f"{formatting.plain(setback.limit_db)} dB {setback.measure}"


def suggestion_details(suggestion: Suggestion) -> list[str]:
    """Each change, where there are several, and what the suggestion assumes."""
    details = []
    if len(suggestion.changes) > 1:
        details += [f"{change.words}." for change in suggestion.changes]
    if suggestion.assumption:
        details.append(suggestion.assumption)
    return details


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


def all_findings(result: Result, receiver_indexes: Iterable[int] | None = None) -> list[tuple[str, str, list[Finding]]]:
    """Each section's title, its receiver's name and its findings."""
    document = result.document
    every_activity = range(len(document.activities))
    sections = []
    for receiver_index in receiver_indexes or range(len(document.receivers)):
        for title, findings in findings_at(result, receiver_index, every_activity):
            sections.append((title, document.receiver_name(receiver_index), findings))
    return sections
