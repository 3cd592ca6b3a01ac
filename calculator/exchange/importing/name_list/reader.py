"""Tells a list of names from a table, and makes a document of it."""

import re
from typing import Any, NamedTuple

from calculator.assessment import parse_document
from calculator.assessment.document import size_limits
from calculator.assessment.engine import assess_unfinished
from calculator.exchange.importing.grids import Grid
from calculator.exchange.importing.name_list import entries, phrases
from calculator.exchange.importing.understanding import ITEM, SKIP, Choices, Line, Understanding
from calculator.exchange.inputs.parsing import UnreadableError, quoted, read_number
from equipment_library.catalogue import Catalogue, canonical_ref

_LONGEST_NAME = 200
_NAMES_TRIED = 20
_MOST_WORDS_IF_UNSURE = 3
# A figure by itself or a level belongs to a table, whose reader asks what it is.
_TABLE_CELL = re.compile(r"^[\d\s.,%+-]+(m|ft)?$|(?<![a-z])(dba?|lwa?|swl|laeq)\b", re.IGNORECASE)
_HEADING_WORDS = r"equipment|plant|machine(s|ry)?|items?|names?|description|gear|list|of"
_HEADING = re.compile(rf"(({_HEADING_WORDS}) ?)+", re.IGNORECASE)
_OTHER_HEADING = re.compile(r"(qty|quantity|dist|distance|level|ref|reference|activity|stage|notes?)\b", re.IGNORECASE)


class NameList(NamedTuple):
    texts: dict[int, str]
    """By row number. Where a line holds several machines, they are numbered in their order instead."""
    titles: list[str]


def names_in(sheets: list[Grid], choices: Choices, catalogue: Catalogue) -> NameList | None:
    """None unless the file holds only names, of which the library knows at least one."""
    filled = [sheet for sheet in sheets if sheet.rows]
    if len(filled) != 1 or filled[0].cut_short or _is_table(filled[0]):
        return None
    if any(key.startswith("column.") for key in choices):
        return None

    numbers = []
    texts = []
    titles = []
    for number, cells in filled[0].rows.items():
        title, line = _title_and_rest(", ".join(filter(None, cells)), choices, catalogue)
        if title:
            titles.append(title)
        for text in phrases.split(line):
            numbers.append(number)
            texts.append(text)
    if len(set(numbers)) < len(numbers):
        numbers = list(range(1, len(texts) + 1))

    for text in texts[:_NAMES_TRIED]:
        if _is_known(text, choices, catalogue):
            return NameList(dict(zip(numbers, texts, strict=True)), titles)
    return None


def _is_table(sheet: Grid) -> bool:
    if sheet.hidden_rows or sheet.hidden_columns:
        return True
    for cells in sheet.rows.values():
        filled = list(filter(None, cells))
        for cell in filled:
            if len(cell) > 10 * _LONGEST_NAME or _TABLE_CELL.search(cell) or canonical_ref(cell):
                return True
            if len(filled) > 1 and (_HEADING.fullmatch(cell) or _OTHER_HEADING.match(cell)):
                return True
    return False


def _is_known(text: str, choices: Choices, catalogue: Catalogue) -> bool:
    name = phrases.read_phrase(text[:_LONGEST_NAME]).name
    matched = entries.match_name(name, choices, catalogue)
    # Most sentences hold some word that is near a machine's name.
    return matched.sure or (matched.entry is not None and len(name.split()) <= _MOST_WORDS_IF_UNSURE)


def _title_and_rest(line: str, choices: Choices, catalogue: Catalogue) -> tuple[str, str]:
    """The title is empty if the line has none. "Paving: roller" has one, and "Digger: 13t" does not."""
    if _HEADING.fullmatch(line):
        return line, ""
    title, colon, rest = line.partition(":")
    if not colon:
        return "", line
    parts = phrases.split(rest)
    if parts:
        is_size_or_count = not re.search(r"[a-z]{3}", re.sub(r"tonnes?|ton", "", parts[0].lower()))
        # What stands before the colon could be a machine, and then it must not be lost.
        if is_size_or_count or len(phrases.split(title)) > 1:
            return "", line
        if _is_known(title, choices, catalogue) and not _is_known(parts[0], choices, catalogue):
            return "", line
    return title, rest


def read_names(names: NameList, choices: Choices, catalogue: Catalogue, found: Understanding) -> None:
    """Fill in `found` with each name's match, and with the document if nothing is left to settle."""
    refusal = size_limits.size_refusal(len(names.texts), 1, 1)
    if refusal:
        raise UnreadableError(refusal)
    for title in names.titles:
        found.notices.append(f"{quoted(title)} is taken as a title, not a machine.")

    items = {}
    for number, text in names.texts.items():
        line = Line(number, [text], ITEM)
        found.lines.append(line)
        item = _item_data(line, choices, catalogue, found)
        if item:
            items[number] = item
    if found.questions or found.faults:
        return
    if not items:
        found.faults.append("Every row is left out, so there is nothing to import.")
        return

    # Names give no speed, passes or site length. Standing at the nearest distance needs none, and is cautious.
    found.notices.append(
        "All the machines are taken to work at once, standing still. "
        "Make one Slow or Fast on the sheet if it only moves past."
    )
    document = parse_document({"method": entries.method_key(choices), "activities": [{"items": list(items.values())}]})
    result = assess_unfinished(document, catalogue)
    numbers = list(items)
    for problem in result.blocking:
        match problem.path:
            case ("activities", 0, "items", int(index), *path_in_item):
                message = f"Row {numbers[index]}, {quoted(names.texts[numbers[index]])}: {problem.message}"
                found.lacks_distances |= path_in_item[:1] == ["distance_m"]
            case _:
                message = problem.message
        found.gaps.append(message)
    found.document = result.document


def _item_data(line: Line, choices: Choices, catalogue: Catalogue, found: Understanding) -> dict[str, Any] | None:
    """None for a row that is left out or not yet settled."""
    phrase = phrases.read_phrase(line.cells[0][:_LONGEST_NAME])
    label = phrase.name if phrase.quantity is None else f"{phrase.quantity} × {phrase.name}"
    matched = entries.match_name(phrase.name, choices, catalogue)
    answer = entries.settle(line.number, label, matched, choices, found)
    if not answer:
        return None
    if answer == SKIP or phrase.quantity == 0:
        line.kind = SKIP
        found.notices.append(f"Row {line.number}, {quoted(label)}, is left out.")
        return None
    if phrase.quantity is None and re.search(r"[a-z]{2}[^su]s$| \d\d?$", phrase.name, re.IGNORECASE):
        found.notices.append(f"Row {line.number}, {quoted(label)}, is taken as one machine. Check its quantity.")

    item: dict[str, Any] = {"name": phrase.name, "quantity": phrase.quantity or 1, "distance_m": phrase.distance_m}
    if phrase.distance_m is None and choices.get("distance"):
        item["distance_m"] = read_number(choices["distance"], "m")
    if answer != ITEM:
        item["ref"] = answer
    return item
