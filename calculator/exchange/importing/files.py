"""Tells what kind of file some bytes are, by their content alone, and has them read."""

import re
from typing import Any

from calculator.assessment import Document, parse_document
from calculator.assessment.document.size_limits import MAX_FILE_BYTES
from calculator.assessment.methods import METHODS
from calculator.exchange.exporting.document_json import document_data, read_json
from calculator.exchange.importing import grids, other_workbooks, own_tables
from calculator.exchange.importing.name_list.reader import names_in, read_names
from calculator.exchange.importing.plant_list.headings import DISTANCES, LEVELS, SOME_LEVEL, heading_score, role_of
from calculator.exchange.importing.plant_list.layout import Layout, layout_of
from calculator.exchange.importing.plant_list.reader import NO_LIST, read_plant_list
from calculator.exchange.importing.plant_list.rearranging import rearranged
from calculator.exchange.importing.understanding import Choices, Question, Understanding
from calculator.exchange.importing.workbooks import USE_JSON, workbook_grids
from calculator.exchange.inputs.parsing import UnreadableError, quoted, read_number
from calculator.exchange.tables.headings import MARK
from equipment_library.catalogue import Catalogue

# Enough for the most items with titles and totals between them.
_MOST_ROWS = 5_000
_ZIP_START = b"PK\x03\x04"
_REFUSALS_BY_START = {
    b"%PDF": "This is a PDF. Copy its table into a spreadsheet first.",
}


def understand(content: bytes, choices: Choices, catalogue: Catalogue) -> Understanding:
    """Read a document, one of our own exports or a plant list.

    Raises `UnreadableError` or `InvalidDocumentError` for a file that no choice could mend.
    """
    if len(content) > MAX_FILE_BYTES:
        raise UnreadableError(f"The file is larger than the limit of {MAX_FILE_BYTES >> 20} MB. {USE_JSON}")
    for start, refusal in _REFUSALS_BY_START.items():
        if content.startswith(start):
            raise UnreadableError(refusal)

    found = Understanding()
    if other_workbooks.is_other_workbook(content):
        sheets = other_workbooks.other_workbook_grids(content, _MOST_ROWS)
        found.notices.append(other_workbooks.FORMATS_UNSEEN)
    elif content.startswith(_ZIP_START):
        sheets = workbook_grids(content, _MOST_ROWS)
    else:
        text, guessed = grids.decoded(content)
        if guessed:
            found.notices.append(f"The file is not valid Unicode, and was read as {guessed}. Check any accented names.")
        if _looks_like_json(text):
            found.document = _with_choices(read_json(text), choices, found)
            return found
        sheets = [_text_sheet(text)]

    hidden_names = [quoted(sheet.name) for sheet in sheets if sheet.hidden]
    sheets = [sheet for sheet in sheets if not sheet.hidden]
    if own_tables.is_ours(sheets):
        found.document = _with_choices(own_tables.read_own(sheets, found.notices), choices, found)
        return found
    if hidden_names:
        found.notices.append(f"Hidden in the workbook, and not read: sheet {', '.join(hidden_names)}.")
    names = names_in(sheets, choices, catalogue)
    if names:
        read_names(names, choices, catalogue, found)
    else:
        _read_one_sheet(sheets, choices, catalogue, found)
    return found


def _looks_like_json(text: str) -> bool:
    return text.lstrip().startswith(("{", "[")) or bool(re.search(r'"activities"\s*:\s*\[', text))


def _text_sheet(text: str) -> grids.Grid:
    if text.lstrip().startswith("<"):
        raise UnreadableError(
            "This is a web page or XML, not a plant list. Open it in Excel and save it as .xlsx or CSV."
        )
    # Our own file has a row for every item at every neighbour, so only its size bounds it.
    most_rows = MAX_FILE_BYTES if MARK in text[:40] else _MOST_ROWS
    return grids.text_grid(text, heading_score, most_rows)


def _read_one_sheet(sheets: list[grids.Grid], choices: Choices, catalogue: Catalogue, found: Understanding) -> None:
    sheets_by_name = {}
    layouts = {}
    for sheet in map(rearranged, sheets):
        if sheet.rows:
            sheets_by_name[sheet.name] = sheet
            layouts[sheet.name] = layout_of(sheet)
    if not layouts:
        raise UnreadableError(f"There is nothing in this file. {NO_LIST}")
    name = _sheet_to_read(layouts, choices, found)
    if name is None:
        return
    others = []
    for other in layouts:
        if other != name:
            others.append(quoted(other))
    if others:
        found.notices.append(f"Only the sheet “{name}” is read, not {', '.join(others)}.")
    read_plant_list(sheets_by_name[name], layouts[name], choices, catalogue, found)


def _sheet_to_read(layouts: dict[str, Layout], choices: Choices, found: Understanding) -> str | None:
    """The name of the sheet that holds the list, or None if the user must first choose."""
    chosen = choices.get("sheet", "")
    if chosen and chosen not in layouts:
        raise UnreadableError(f"There is no sheet {quoted(chosen)}. There are: {', '.join(layouts)}.")
    likely = []
    for name, layout in layouts.items():
        if layout.heading_rows and layout.body:
            likely.append(name)
    # A cover or a page of notes can have a heading such as "Plant", but has no column of figures.
    likely = [name for name in likely if _has_figures(layouts[name])] or likely
    if len(likely) > 1:
        options = {}
        for name in layouts:
            if name in likely or name == chosen:
                options[name] = f"Read “{name}”"
        return found.ask(choices, Question("sheet", "More than one sheet looks like a plant list.", options)) or None
    if chosen:
        return chosen
    return likely[0] if likely else next(iter(layouts))


def _has_figures(layout: Layout) -> bool:
    for index, heading in enumerate(layout.headings):
        if role_of(heading) not in (*LEVELS, SOME_LEVEL, *DISTANCES, "lmax_10m", "ref", "quantity"):
            continue
        for row in layout.body.values():
            if index < len(row) and re.search(r"\d", row[index]):
                return True
    return False


def _with_choices(document: Document, choices: Choices, found: Understanding) -> Document:
    """The document with the chosen method, and with the chosen distance wherever it has none."""
    if not (choices.get("method") or choices.get("distance")):
        return document
    data = document_data(document)
    data["method"] = choices.get("method") or document.method
    if data["method"] != document.method and _has_part_time_item(document):
        found.notices.append(f"Check each time under 100 %. {METHODS[data['method']].time_hint}")
    if choices.get("distance"):
        for activity in data["activities"]:
            for item in activity.get("items", ()):
                _fill_distances(item, read_number(choices["distance"], "m"))
    return parse_document(data)


def _has_part_time_item(document: Document) -> bool:
    for activity in document.activities:
        for item in activity.items:
            if item.time_pct < 100:
                return True
    return False


def _fill_distances(item: dict[str, Any], chosen_m: float) -> None:
    given = item.get("distance_m")
    if isinstance(given, list):
        item["distance_m"] = [distance_m or chosen_m for distance_m in given]
    else:
        item["distance_m"] = given or chosen_m
