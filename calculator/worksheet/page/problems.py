"""Which card shows which problem. Each function gives problems by the key of their input."""

from calculator.assessment import Problem
from calculator.worksheet.draft.model import DOC, receiver_of
from calculator.worksheet.draft.to_document import Reading

Problems = dict[str, Problem]

# These are options of the whole sheet, but their inputs are on the When card.
_WHEN_OPTIONS = ("doc.options.duration", "doc.options.holiday_region")
_OPTIONS = "doc.options."
_LIMITS = "doc.limits."
_PLAN = "doc.plan."
_BACKGROUND = ".background_db."


def of_every_input(reading: Reading) -> Problems:
    problems = {}
    for part_problems in reading.problems.values():
        problems.update(part_problems)
    return problems


def of_part(reading: Reading, part: str, receiver_id: str) -> Problems:
    """A part's problems, apart from those of its inputs for other receivers, which are not on screen."""
    problems = {}
    for key, problem in reading.problems.get(part, {}).items():
        if receiver_of(key) in ("", receiver_id):
            problems[key] = problem
    return problems


def under_title(reading: Reading) -> Problems:
    """The problems of the whole sheet that belong to no card."""
    problems = {}
    for key, problem in reading.problems.get(DOC, {}).items():
        if not key.startswith((_OPTIONS, _LIMITS, _PLAN)):
            problems[key] = problem
    return problems


def on_when_card(reading: Reading, activity_id: str) -> Problems:
    problems = dict(reading.problems.get(activity_id, {}))
    options = _of_sheet(reading, _OPTIONS)
    for key in _WHEN_OPTIONS:
        if key in options:
            problems[key] = options[key]
    return problems


def on_method_card(reading: Reading) -> Problems:
    problems = _of_sheet(reading, _OPTIONS)
    for key in _WHEN_OPTIONS:
        problems.pop(key, None)
    return problems


def on_neighbour_card(reading: Reading, receiver_id: str) -> Problems:
    problems = {}
    for key, problem in reading.problems.get(receiver_id, {}).items():
        if _BACKGROUND not in key:
            problems[key] = problem
    return problems


def on_limits_card(reading: Reading, receiver_id: str) -> Problems:
    """A neighbour's background levels are entered beside the limits that rest on them."""
    problems = _of_sheet(reading, _LIMITS)
    for key, problem in reading.problems.get(receiver_id, {}).items():
        if _BACKGROUND in key:
            problems[key] = problem
    return problems


def on_plan_card(reading: Reading) -> Problems:
    return _of_sheet(reading, _PLAN)


def _of_sheet(reading: Reading, key_prefix: str) -> Problems:
    problems = {}
    for key, problem in reading.problems.get(DOC, {}).items():
        if key.startswith(key_prefix):
            problems[key] = problem
    return problems
