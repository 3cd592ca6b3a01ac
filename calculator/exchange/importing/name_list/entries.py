"""Settles which library entry a name means: by a sure match, or else by asking."""

from calculator.assessment import formatting
from calculator.assessment.methods import METHODS, USUAL_METHOD
from calculator.exchange.importing.understanding import ITEM, SKIP, Choices, Question, Understanding
from calculator.exchange.inputs.parsing import quoted
from equipment_library.catalogue import Catalogue, Entry
from equipment_library.catalogue.matching import Match, match

_MOST_ENTRIES_OFFERED = 6


def method_key(choices: Choices) -> str:
    return choices.get("method") or choices.get("list_method") or USUAL_METHOD.key


def match_name(name: str, choices: Choices, catalogue: Catalogue) -> Match:
    return match(name, catalogue, METHODS.get(method_key(choices), USUAL_METHOD).own_sources)


def settle(number: int, label: str, matched: Match, choices: Choices, found: Understanding) -> str:
    """A row's library reference, `ITEM` to keep it with no level, or `SKIP`. Empty if the user must first choose."""
    candidates = [matched.entry] if matched.entry else []
    candidates += matched.alternatives
    options = {}
    for entry in candidates[:_MOST_ENTRIES_OFFERED]:
        options[entry.ref] = _described(entry)
    options[ITEM] = "Keep the row, and give it a level later"
    options[SKIP] = "Leave the row out"

    key = f"row.{number}"
    subject = f"Row {number}, {quoted(label)}"
    if matched.entry and matched.sure:
        options[matched.entry.ref] = f"{_described(matched.entry)}. {matched.why}"
        question = Question(key, subject, options, suggested=matched.entry.ref)
    elif candidates:
        question = Question(key, f"{subject}: which machine is it? {matched.why}".strip(), options)
    else:
        question = Question(key, f"{subject}: the library has no machine of that name.", options)

    # The command line may give any reference, and not only one of those offered.
    answer = choices.get(key) or question.suggested
    if not answer:
        found.questions.append(question)
        return ""
    found.answered.append(question)
    if answer not in (ITEM, SKIP):
        found.matches.append(f"{subject}, is taken as {options.get(answer, answer).removesuffix('.')}.")
    return answer


def _described(entry: Entry) -> str:
    name = f"{entry.ref} {entry.equipment}"
    details = ", ".join(filter(None, (entry.size, entry.activity.lower())))
    if details:
        name += f" ({details})"
    return f"{name}: {formatting.plain(entry.level_10m_db, 1)} dB at 10 m"
