"""Reads a row's level, or finds the library entry that gives it one."""

import re
from typing import Any

from calculator.assessment import formatting
from calculator.assessment.document.model import Item
from calculator.exchange.importing.columns import Column
from calculator.exchange.importing.name_list import entries, phrases
from calculator.exchange.importing.plant_list.headings import IGNORE, LEVELS, SOME_LEVEL, level_kind, measured_at_m
from calculator.exchange.importing.plant_list.item_row import ItemRow
from calculator.exchange.importing.plant_list.twin_columns import is_high_end, is_low_end
from calculator.exchange.importing.understanding import ITEM, Choices, Question
from calculator.exchange.inputs.parsing import split_number
from equipment_library.catalogue import Catalogue, canonical_ref

_LEVELS_AGREE_DB = 1.0
_MOST_NAMES_ASKED = 50

_Level = dict[str, Any]
"""The fields of an item that give one typed level."""


def read_level(row: ItemRow) -> None:
    """Take the row's first level, and ask about any other that disagrees with it."""
    levels = []
    for column in row.filled(*LEVELS, SOME_LEVEL):
        level = _level_in(row, column)
        if level:
            levels.append((column, level))
    if not levels:
        return

    levels = _without_low_ends(levels)
    used_column, used = levels[0]
    row.values |= used
    for path in used:
        row.origins[path] = used_column
    distance_columns = row.filled("measured_at_m")
    if distance_columns:
        row.origins["measured_at_m"] = distance_columns[0]

    for column, other in levels[1:]:
        gap_db = _gap_at_10m_db(used, other)
        if gap_db > _LEVELS_AGREE_DB and not row.found.is_asking(column.key):
            text = (
                f"In row {row.line.number}, {used_column} and {column} are {formatting.plain(gap_db, 1)} "
                "dB apart at 10 m, so one is something else."
            )
            row.found.questions.append(Question(column.key, text, {IGNORE: f"Leave out {column}"}))


def _without_low_ends(levels: list[tuple[Column, _Level]]) -> list[tuple[Column, _Level]]:
    """Leave out each level that is the lower of a pair, one headed lowest and the other highest."""
    kept = []
    for column, level in levels:
        is_lower = False
        for other_column, other in levels:
            is_pair = is_low_end(column) and is_high_end(other_column) and level.keys() == other.keys()
            if is_pair and all(level[path] <= other[path] for path in level):
                is_lower = True
        if not is_lower:
            kept.append((column, level))
    return kept


def _gap_at_10m_db(first: _Level, second: _Level) -> float:
    first_db = Item.model_construct(**first).typed_10m_db
    second_db = Item.model_construct(**second).typed_10m_db
    if not first_db or not second_db:
        return 0
    return abs(first_db - second_db)


def _level_in(row: ItemRow, column: Column) -> _Level | None:
    cell = row.figure(column)
    words = re.sub(r"^[\d\s.,]*", "", cell)
    figure = cell.removesuffix(words)

    # A cell such as "108 dB LWA" or "75 dB at 7 m" says what it is, whatever its heading says.
    is_range = re.match(r"[-–/~]|to\b", words)
    stated_kind = level_kind(words)
    parts = None
    if stated_kind in LEVELS and not is_range:
        parts = split_number(figure, row.decimal_comma)
    level_db: float | None
    if parts:
        kind = stated_kind
        level_db, _ = parts
    else:
        kind = column.role
        level_db = row.number_in(column, "dB")

    if level_db is None or kind == SOME_LEVEL:
        return None
    if kind != "lp_measured":
        return {kind: level_db}
    distance_m = measured_at_m(words) or measured_at_m(column.heading) or row.number("measured_at_m", "m")
    if distance_m is None or distance_m <= 0:
        row.fault(column, "Give the distance at which this was measured.")
        return None
    return {kind: level_db, "measured_at_m": distance_m}


def find_entry(row: ItemRow, choices: Choices, catalogue: Catalogue) -> None:
    """Give the row the entry that the user chose, or find one for a row with neither a level nor a reference."""
    chosen = choices.get(row.line.key)
    if chosen and chosen != ITEM:
        row.values["ref"] = chosen
    if row.filled("ref", *LEVELS, SOME_LEVEL):
        return

    name = row.values["name"]
    in_brackets = re.findall(r"[(\[]([^()\[\]]+)[)\]]", name)
    for text in (name, *in_brackets):
        if canonical_ref(text):
            row.values["ref"] = row.values["ref"] or text
            return

    if not name or len(row.found.questions) >= _MOST_NAMES_ASKED:
        return
    phrase = phrases.read_phrase(name)
    matched = entries.match_name(phrase.name, choices, catalogue)
    if not (matched.entry or matched.alternatives):
        return
    answer = entries.settle(row.line.number, name, matched, choices, row.found)
    if answer and answer != ITEM:
        row.values["ref"] = answer
