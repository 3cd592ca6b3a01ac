"""Which rows of a list are equipment, and which are group titles, totals or notes."""

import re
import unicodedata
from collections.abc import Sequence

from calculator.exchange.importing.grids import Grid
from calculator.exchange.importing.plant_list.headings import DISTANCES, IGNORE, Column, plain
from calculator.exchange.importing.plant_list.layout import Layout
from calculator.exchange.importing.understanding import GROUP, ITEM, SKIP, Choices, Line
from calculator.exchange.inputs.parsing import split_number
from equipment_library.catalogue import Catalogue, canonical_ref
from equipment_library.catalogue.search import main_words

_TOTAL = r"((sub|grand|stage|activity) ?)?totals?|sum|combined|overall|cumulative"
_MEASURE = r"( (noise|sound|power|pressure|levels?|swl|spl|lwa?|lp|la?eq\w*|db|dba|a|t|\d+ ?(min|mins|h|hr|m)))*"
_ONLY_TOTAL = re.compile(
    rf"({_TOTAL}|average|mean|highest|loudest){_MEASURE}( (for|of|at) .*)?|.* (sub ?)?total{_MEASURE}"
    r"|all (plant|equipment|sources|items)( (operating|running|working))?( together)?"
    r"|(predicted|resultant|calculated|corrected) (noise|sound|level|laeq|spl|facade).*"
    r"|((day|night)(time)? )?(noise )?(limits?|criteri(a|on)|exceedance|margin)( (db|dba|a|laeq))*"
)
_NOTE = re.compile(
    r"\s*(\*|†|[\[(]\d[\])] |(notes?|nb|n\.b|sources?|remarks?|key|prepared|checked|page)\b)", re.IGNORECASE
)
_SITE_TALK = {"digger", "genset", "hiab", "truck", "chipper", "jackhammer", "bulldozer"}


def lines_of(
    grid: Grid, layout: Layout, columns: Sequence[Column], choices: Choices, catalogue: Catalogue
) -> list[Line]:
    machines = _SITE_TALK | {
        word
        for entry in catalogue
        if entry.source != "bs5228_d"
        for word in main_words(entry.equipment)[-1:]
        if not word.endswith("ing")
    }
    headings = {tuple(map(plain, grid.rows[number])) for number in layout.heading_rows}
    lines = []
    for number, cells in layout.body.items():
        # A Mac can save "ō" as two characters, which would not match the same name typed elsewhere.
        composed = [unicodedata.normalize("NFC", cell) for cell in cells]
        line = Line(number, composed + [""] * (len(columns) - len(cells)), ITEM)
        chosen = choices.get(f"row.{number}", "")
        if chosen:
            line.kind, line.meaning = (
                (chosen, "left out, as chosen" * (chosen == SKIP)) if chosen in (GROUP, SKIP) else (ITEM, "")
            )
        elif tuple(map(plain, cells)) in headings:
            line.kind, line.meaning = SKIP, "the headings again"
        else:
            line.kind, line.meaning = _kind(line.cells, columns, machines)
        lines.append(line)
    for line in reversed(lines):
        if line.kind == ITEM:
            break
        if line.kind == GROUP:
            line.kind, line.meaning = SKIP, "a note"
    return lines


def title_of(line: Line) -> str:
    return next(cell for cell in line.cells if cell)


def _kind(cells: list[str], columns: Sequence[Column], machines: set[str]) -> tuple[str, str]:
    filled = [column for column in columns if cells[column.index]]
    roles = {column.role for column in filled}
    first = cells[filled[0].index]
    labels = [
        plain(cells[c.index])
        for c in filled
        if c.role == "name" or ("name" not in roles and re.search("[a-z]{3}", cells[c.index], re.I))
    ]
    if not any(canonical_ref(cells[column.index]) for column in filled if column.role == "ref"):
        has_figures = roles & {*DISTANCES, "quantity", "time_pct"}
        if any(
            _ONLY_TOTAL.fullmatch(label) or (re.match(rf"({_TOTAL})\b", label) and not has_figures) for label in labels
        ):
            return SKIP, "a total"
    if all(re.fullmatch(r"[-=_: ]*", cell) for cell in cells):
        return SKIP, "a ruled line"
    if _NOTE.match(first) and len(filled) <= 2 and not any(split_number(cells[column.index]) for column in filled[1:]):
        return SKIP, "a note"
    if len(roles - {IGNORE}) > 1 or (len(filled) > 1 and roles - {IGNORE, "name", "activity"}) or canonical_ref(first):
        return ITEM, ""
    names_only = not {column.role for column in columns} - {IGNORE, "name", "activity"}
    if "name" in roles and (
        names_only
        or (set(main_words(first)[-1:]) & machines and not re.match(r"(stage|phase|activity)\b", first, re.I))
    ):
        return ITEM, ""
    if len(first) > 80 or (first.endswith(".") and len(first.split()) > 4) or not re.search(r"[^\W\d]", first):
        return (SKIP, "a note") if roles <= {IGNORE, "name", "activity"} or len(first.split()) > 4 else (ITEM, "")
    leftmost = next((column.index for column in columns if column.heading), 0)
    return (GROUP, "") if filled[0].index <= leftmost or roles & {"name", "activity"} else (SKIP, "a note")
