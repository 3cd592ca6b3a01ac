"""Tells what kind of file some bytes are, by their content alone, and has them read."""

import re

from calculator.assessment import Document, parse_document
from calculator.assessment.document.size_limits import MAX_FILE_BYTES
from calculator.assessment.methods import METHODS
from calculator.exchange.exporting.document_json import document_data, read_json
from calculator.exchange.importing import grids, own_tables
from calculator.exchange.importing.plant_list.headings import heading_score
from calculator.exchange.importing.plant_list.layout import layout_of
from calculator.exchange.importing.plant_list.reader import NO_LIST, read_plant_list
from calculator.exchange.importing.understanding import Choices, Question, Understanding
from calculator.exchange.importing.workbooks import workbook_grids
from calculator.exchange.inputs.parsing import UnreadableError, quoted, read_number
from calculator.exchange.tables.result_tables import MARK
from equipment_library.catalogue import Catalogue

# Enough for the most items with titles and totals between them.
_MOST_ROWS = 5_000
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "This is an old .xls workbook, or one with a password. Save it as .xlsx, with no "
    "password, or as CSV.",
    b"%PDF": "This is a PDF. Copy its table into a spreadsheet first.",
}


def understand(content: bytes, choices: Choices, catalogue: Catalogue) -> Understanding:
    """Raises `UnreadableError` or `InvalidDocumentError` for a file that no choice could mend."""
    if len(content) > MAX_FILE_BYTES:
        raise UnreadableError(f"The file is larger than the limit of {MAX_FILE_BYTES >> 20} MB.")
    for start, refusal in _NOT_READ.items():
        if content.startswith(start):
            raise UnreadableError(refusal)
    found = Understanding()
    if content.startswith(b"PK\x03\x04"):
        sheets = workbook_grids(content, _MOST_ROWS)
    else:
        text, guessed = grids.decoded(content)
        if guessed:
            found.notices.append(f"The file is not valid Unicode, and was read as {guessed}. Check any accented names.")
        if text.lstrip().startswith(("{", "[")) or re.search(r'"activities"\s*:\s*\[', text):
            found.document = _with_choices(read_json(text), choices, found)
            return found
        if text.lstrip().startswith("<"):
            raise UnreadableError(
                "This is a web page or XML, not a plant list. Open it in Excel and save it as .xlsx or CSV."
            )
        sheets = [grids.text_grid(text, heading_score, MAX_FILE_BYTES if MARK in text[:40] else _MOST_ROWS)]
    if own_tables.is_ours(sheets):
        found.document = _with_choices(own_tables.read_own(sheets, found.notices), choices, found)
    else:
        _read_one_sheet(sheets, choices, catalogue, found)
    return found


def _read_one_sheet(sheets: list[grids.Grid], choices: Choices, catalogue: Catalogue, found: Understanding) -> None:
    layouts = {sheet.name: (sheet, layout_of(sheet)) for sheet in sheets if sheet.rows}
    if not layouts:
        raise UnreadableError(f"There is nothing in this file. {NO_LIST}")
    lists = [name for name, (_, layout) in layouts.items() if layout.heading_rows and layout.body] or list(layouts)[:1]
    name = choices.get("sheet", "")
    if name and name not in layouts:
        raise UnreadableError(f"There is no sheet {quoted(name)}. There are: {', '.join(layouts)}.")
    if len(lists) > 1:
        question = Question(
            "sheet",
            "More than one sheet looks like a plant list.",
            {each: f"Read “{each}”" for each in layouts if each in (*lists, name)},
        )
        if not found.ask(choices, question):
            return
    name = name or lists[0]
    if others := [quoted(other) for other in layouts if other != name]:
        found.notices.append(f"Only the sheet “{name}” is read, not {', '.join(others)}.")
    read_plant_list(*layouts[name], choices, catalogue, found)


def _with_choices(document: Document, choices: Choices, found: Understanding) -> Document:
    if not (choices.get("method") or choices.get("distance")):
        return document
    data = {**document_data(document), "method": choices.get("method") or document.method}
    times_pct = (item.time_pct for activity in document.activities for item in activity.items)
    if data["method"] != document.method and min(times_pct, default=100) < 100:
        found.notices.append(f"Check each time under 100 %. {METHODS[data['method']].time_hint}")
    for activity in data["activities"] if choices.get("distance") else ():
        for item in activity.get("items", ()):
            own, given_m = item.get("distance_m"), read_number(choices["distance"], "m")
            item["distance_m"] = [each or given_m for each in own] if isinstance(own, list) else own or given_m
    return parse_document(data)
