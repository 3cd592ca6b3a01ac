"""Which rows of a list are equipment, and which are group titles, totals or notes."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from calculator.exchange.importing.columns import Column, plain
from calculator.exchange.importing.grids import Grid, pad
from calculator.exchange.importing.plant_list.headings import DISTANCES, IGNORE
from calculator.exchange.importing.plant_list.layout import Layout
from calculator.exchange.importing.understanding import GROUP, ITEM, SKIP, Choices, Line
from calculator.exchange.inputs.parsing import split_number
from equipment_library.catalogue import Catalogue, canonical_ref
from equipment_library.catalogue.search import main_words

_TOTAL = r"((sub|grand|stage|activity) ?)?totals?|sum|combined|overall|cumulative"
_MEASURE = r"( (noise|sound|power|pressure|levels?|swl|spl|lwa?|lp|la?eq\w*|db|dba|a|t|\d+ ?(min|mins|h|hr|m)))*"
_ONLY_TOTAL = re.compile(
    rf"({_TOTAL}|average|mean|highest|loudest|max|maximum|worst case|worst){_MEASURE}"
    rf"( (group|stage|activity))?( (for|of|at) .*)?|.* (sub ?)?total{_MEASURE}"
    r"|all (plant|equipment|sources|items)( (operating|running|working))?( together)?"
    r"|(predicted|resultant|calculated|corrected) (noise|sound|level|laeq|spl|facade).*"
    r"|((day|night)(time)? )?(noise )?(limits?|criteri(a|on)|exceedance|margin)( (db|dba|a|laeq))*"
)
_NOTE = re.compile(
    r"\s*(\*|†|[\[(]\d[\])] |(notes?|nb|n\.b|sources?|remarks?|key|prepared|checked|page)\b)", re.IGNORECASE
)
# Everyday names for machines, which the library may not use.
_SITE_WORDS = {"digger", "genset", "hiab", "truck", "chipper", "jackhammer", "bulldozer"}
# The columns that a title or a note could be typed in without looking like data.
_TEXT_ROLES = {IGNORE, "name", "activity"}


class _Reading(NamedTuple):
    kind: str
    meaning: str = ""


_AN_ITEM = _Reading(ITEM)
_A_GROUP = _Reading(GROUP)
_A_NOTE = _Reading(SKIP, "a note")


def lines_of(
    grid: Grid, layout: Layout, columns: Sequence[Column], choices: Choices, catalogue: Catalogue
) -> list[Line]:
    """Each row below the headings, with its kind."""
    machine_words = _machine_words(catalogue)
    heading_rows = [_plain_cells(grid.rows[number]) for number in layout.heading_rows]
    lines = []
    for number, cells in layout.body.items():
        # A Mac can save "ō" as two characters, which would not match the same name typed elsewhere.
        line = Line(number, [unicodedata.normalize("NFC", cell) for cell in cells], ITEM)
        pad(line.cells, len(columns))
        if choices.get(line.key):
            reading = _as_chosen(choices[line.key])
        elif number in grid.title_rows:
            reading = _A_GROUP
        elif _plain_cells(cells) in heading_rows:
            reading = _Reading(SKIP, "the headings again")
        else:
            reading = _RowRules(line.cells, columns, machine_words).reading()
        line.kind, line.meaning = reading
        lines.append(line)

    # A title with no equipment beneath it is only a note.
    for line in reversed(lines):
        if line.kind == ITEM:
            break
        if line.kind == GROUP:
            line.kind, line.meaning = _A_NOTE
    return lines


def title_of(line: Line) -> str:
    """A line's first filled cell."""
    return next(filter(None, line.cells))


def is_total_label(text: str) -> bool:
    return bool(_ONLY_TOTAL.fullmatch(plain(text)))


def _plain_cells(cells: list[str]) -> list[str]:
    return list(map(plain, cells))


def _machine_words(catalogue: Catalogue) -> set[str]:
    """The words that the name of a machine ends in, such as "excavator"."""
    words = set(_SITE_WORDS)
    for entry in catalogue:
        if entry.source == "bs5228_d":
            continue
        name_words = main_words(entry.equipment)
        # "Piling" is more likely to head a group than to name a machine.
        if name_words and not name_words[-1].endswith("ing"):
            words.add(name_words[-1])
    return words


def _as_chosen(choice: str) -> _Reading:
    if choice == SKIP:
        return _Reading(SKIP, "left out, as chosen")
    if choice == GROUP:
        return _A_GROUP
    # Any other choice is an item, or the library reference of one.
    return _AN_ITEM


class _RowRules:
    """Decides what kind of row some cells are. Each rule gives a reading, or None if it does not apply."""

    def __init__(self, cells: list[str], columns: Sequence[Column], machine_words: set[str]) -> None:
        self._cells = cells
        self._columns = columns
        self._machine_words = machine_words
        self._filled: list[Column] = []
        self._filled_roles: set[str] = set()
        for column in columns:
            if cells[column.index]:
                self._filled.append(column)
                self._filled_roles.add(column.role)
        self._first_text = cells[self._filled[0].index]

    def reading(self) -> _Reading:
        rules = (self._total, self._ruled_line, self._marked_note, self._data, self._machine_name, self._not_a_title)
        for rule in rules:
            reading = rule()
            if reading:
                return reading
        return self._title_or_note()

    def _total(self) -> _Reading | None:
        for column in self._filled:
            if column.role == "ref" and canonical_ref(self._cells[column.index]):
                return None
        has_figures = self._filled_roles & {*DISTANCES, "quantity", "time_pct"}
        for label in self._labels():
            starts_like_total = re.match(rf"({_TOTAL})\b", label)
            if _ONLY_TOTAL.fullmatch(label) or (starts_like_total and not has_figures):
                return _Reading(SKIP, "a total")
        return None

    def _labels(self) -> list[str]:
        """The row's name, or if it has none, each cell that holds a word."""
        has_name = "name" in self._filled_roles
        labels = []
        for column in self._filled:
            cell = self._cells[column.index]
            if column.role == "name" or (not has_name and re.search("[a-z]{3}", cell, re.IGNORECASE)):
                labels.append(plain(cell))
        return labels

    def _ruled_line(self) -> _Reading | None:
        if re.fullmatch(r"[-=_: ]*", "".join(self._cells)):
            return _Reading(SKIP, "a ruled line")
        return None

    def _marked_note(self) -> _Reading | None:
        """A row that starts with "Note", a footnote mark or the like, and has no figure."""
        if not _NOTE.match(self._first_text) or len(self._filled) > 2:
            return None
        if len(self._filled) == 2 and split_number(self._cells[self._filled[1].index]):
            return None
        return _A_NOTE

    def _data(self) -> _Reading | None:
        has_two_inputs = len(self._filled_roles - {IGNORE}) > 1
        has_input_and_more = len(self._filled) > 1 and self._filled_roles - _TEXT_ROLES
        if has_two_inputs or has_input_and_more or canonical_ref(self._first_text):
            return _AN_ITEM
        return None

    def _machine_name(self) -> _Reading | None:
        """A name alone, in a list of nothing but names or ending in the word for a machine."""
        if "name" not in self._filled_roles:
            return None
        if all(column.role in _TEXT_ROLES for column in self._columns):
            return _AN_ITEM
        words = main_words(self._first_text)
        is_stage = re.match(r"(stage|phase|activity)\b", self._first_text, re.IGNORECASE)
        if words and words[-1] in self._machine_words and not is_stage:
            return _AN_ITEM
        return None

    def _not_a_title(self) -> _Reading | None:
        """A sentence, or a cell with no letters."""
        text = self._first_text
        has_many_words = len(text.split()) > 4
        is_sentence = len(text) > 80 or (text.endswith(".") and has_many_words)
        has_letters = re.search(r"[^\W\d]", text)
        if has_letters and not is_sentence:
            return None
        if self._filled_roles <= _TEXT_ROLES or has_many_words:
            return _A_NOTE
        return _AN_ITEM

    def _title_or_note(self) -> _Reading:
        """A title is at the left of the list, or in a column of names."""
        headed = [column.index for column in self._columns if column.heading]
        is_at_left = self._filled[0].index <= min(headed, default=0)
        if is_at_left or self._filled_roles & {"name", "activity"}:
            return _A_GROUP
        return _A_NOTE
