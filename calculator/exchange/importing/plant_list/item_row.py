"""One row of a plant list, read as an item."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from calculator.acoustics.decibels import METRES_PER_FOOT
from calculator.assessment import formatting
from calculator.assessment.document.model import Item
from calculator.exchange.importing.plant_list import headings
from calculator.exchange.importing.plant_list.headings import DISTANCES, IGNORE, LEVELS, SOME_LEVEL, Column, plain
from calculator.exchange.importing.plant_list.layout import MOVEMENTS
from calculator.exchange.importing.understanding import ITEM, SKIP, Choices, Line, Question, Understanding
from calculator.exchange.inputs.parsing import UnreadableError, quoted, read_number, split_number
from equipment_library.catalogue import Catalogue, Entry, canonical_ref

_BLANK = re.compile(r"[-–—]*|n/?a|n\.a\.?|null|none|nil", re.IGNORECASE)
_ACCOUNTING_NEGATIVE = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")
_LEVELS_AGREE_DB = 1.0
# What a heading's unit multiplies its figures by.
_HEADING_UNITS = {
    "m": {r"\bkm$": 1000, r"\b(yds?|yards)$": 3 * METRES_PER_FOOT},
    "km/h": {r"\bmph\b": 1.609344, r"\bm s$": 3.6},
    "": {rf"\b{minutes} ?min": 60 / minutes for minutes in (10, 15, 30)} | {r"\bper min": 60},
}
# "3 x saw", "pump x 2" and "drill (2 no.)", but not "6x4 truck".
_COUNT_IN_NAME = re.compile(
    r"^(\d{1,2}) ?(?:x|×|no\.?) (?=[a-z])|(?<=[a-z)]) \(?[x×] ?(\d{1,2})\)?$|\((\d{1,2}) ?(?:x|no\.?|off)\)",
    re.IGNORECASE,
)
_MOST_NAMES_ASKED = 50


def is_blank(cell: str) -> bool:
    return bool(_BLANK.fullmatch(cell))


@dataclass
class ListReader:
    """What is settled for the whole list."""

    columns: Sequence[Column]
    choices: Choices
    catalogue: Catalogue
    found: Understanding
    decimal_comma: bool
    times_are_fractions: bool

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]


@dataclass
class ItemRow:
    reader: ListReader
    line: Line
    values: dict[str, Any] = field(default_factory=dict)
    origins: dict[str, Column] = field(default_factory=dict)
    """The column that each value came from, to name it in a message."""

    def read(self) -> None:
        self.values = {
            "name": " ".join(self.text("name").split()),
            "ref": " ".join(self._cell(column) for column in self._filled("ref")) or None,
            "lmax_10m": self.number("lmax_10m", "dB"),
            "site_length_m": self.number("site_length_m", "m"),
            "speed_kmh": self.number("speed_kmh", "km/h"),
            "time_pct": self._time_pct(),
        }
        self.origins |= {role: columns[0] for role in ("name", "ref") if (columns := self._filled(role))}
        self._movement_and_quantity()
        self._level()
        self._entry()

    def text(self, role: str) -> str:
        return next((self._cell(column) for column in self._filled(role)), "")

    def fault(self, column: Column | None, message: str) -> None:
        place = (
            f", {column}, holds {quoted(self._cell(column))}"
            if column and self._cell(column)
            else f", {column}"
            if column
            else ""
        )
        self.reader.found.faults.append(f"Row {self.line.number}{place}: {message}")

    def number(self, role: str, unit: str) -> float | None:
        columns = self._filled(role)
        if columns:
            self.origins[role] = columns[0]
        return self.number_in(columns[0], unit) if columns else None

    def number_in(self, column: Column, unit: str) -> float | None:
        cell = self._cell(column)
        if is_blank(cell) or (column.role == "screening_db" and plain(cell) in ("no", "n")):
            return None
        if column.role == "screening_db" and (negative := _ACCOUNTING_NEGATIVE.fullmatch(cell)):
            cell = negative[1] or negative[2]
        parts = split_number(cell, self.reader.decimal_comma)
        # The heading's unit holds only for a cell that has none of its own.
        in_feet = column.role == "distance_ft" or (unit == "m" and column.role not in DISTANCES and column.in_feet)
        named = (factor for words, factor in _HEADING_UNITS.get(unit, {}).items() if column.says(words))
        factor = METRES_PER_FOOT if in_feet else next(named, 1)
        try:
            return read_number(cell, unit, self.reader.decimal_comma) * (1 if parts and parts[1] else factor)
        except UnreadableError as error:
            self.fault(column, str(error).replace(quoted(cell), "That"))
            return None

    def _cell(self, column: Column) -> str:
        return self.line.cells[column.index]

    def _filled(self, *roles: str) -> list[Column]:
        return [column for column in self.reader.having(*roles) if not is_blank(self._cell(column))]

    def _time_pct(self) -> float | None:
        share = self.number("time_pct", "%")
        if share and share <= 1 and self.reader.times_are_fractions and "%" not in self.text("time_pct"):
            return round(share * 100, 10)
        return share

    def _count(self) -> float | None:
        if self._filled("quantity"):
            return self.number("quantity", "")
        for column in self.reader.having("quantity"):
            self.origins["quantity"] = column
            if plain(self._cell(column)) in ("nil", "none"):
                return 0
            if self._cell(column):
                self._notice(f"{column} holds {quoted(self._cell(column))}, which is taken as 1. Is the machine used?")
        if (named := _COUNT_IN_NAME.search(self.values["name"])) and (count := int(named[named.lastindex or 0])):
            self._notice(f"its quantity is taken from its name, as {count}.")
            return count
        if re.search(r"\(\d{1,2}\)$", self.values["name"]):
            self._notice(f"{quoted(self.values['name'])} is taken as one machine. If it is more, give a quantity.")
        return None

    def _movement_and_quantity(self) -> None:
        values, passes, count = self.values, self.number("passes", ""), self._count()
        implied = "fast" if passes or values["speed_kmh"] else "slow" if values["site_length_m"] else "stationary"
        said = plain(self.text("movement"))
        if said and said not in MOVEMENTS:
            self.fault(self._filled("movement")[0], "Enter stationary, slow or fast.")
        if not said and values["speed_kmh"] and values["site_length_m"] and not passes:
            self.fault(None, "It has both a speed and a site length. Add a Type column that says slow or fast.")
        values["movement"] = (
            implied
            if said.startswith("mobile") and implied == "fast" and not values["site_length_m"]
            else MOVEMENTS.get(said, implied)
        )
        values["quantity"] = count
        if values["movement"] == "fast":
            if passes is not None:
                values["quantity"], self.origins["quantity"] = passes, self.origins["passes"]
                if count not in (None, 1):
                    self._notice("its passes are taken as those of all its vehicles, so its quantity is not used.")
            elif count is None:
                self.fault(None, "A fast row needs its passes per hour.")
            elif not said:
                self._notice(
                    f"it has a speed, so it is a fast row and its quantity is {formatting.plain(count)} passes an hour."
                )
        for name in ("quantity", "time_pct"):
            if values[name] == 0:
                values |= {name: None, "included": False}
                self._notice(f"{self.origins[name]} is 0, so the row is switched off.")

    def _level(self) -> None:
        levels = [(column, level) for column in self._filled(*LEVELS, SOME_LEVEL) if (level := self._level_in(column))]
        if not levels:
            return
        (first, used), *rest = levels
        self.values |= used
        self.origins |= dict.fromkeys(used, first) | (
            {"measured_at_m": at[0]} if (at := self._filled("measured_at_m")) else {}
        )
        for column, other in rest:
            one_db, other_db = (Item.model_construct(**each).typed_10m_db for each in (used, other))
            if one_db and other_db and abs(one_db - other_db) > _LEVELS_AGREE_DB:
                text = (
                    f"In row {self.line.number}, {first} and {column} are {formatting.plain(abs(one_db - other_db), 1)} "
                    "dB apart at 10 m, so one is something else."
                )
                if not any(question.key == column.key for question in self.reader.found.questions):
                    self.reader.found.questions.append(Question(column.key, text, {IGNORE: f"Leave out {column}"}))

    def _level_in(self, column: Column) -> dict[str, Any]:
        cell = self._cell(column)
        figure, words = re.fullmatch(r"([\d\s.,]*)(.*)", cell, re.DOTALL).groups()  # type: ignore[union-attr]
        # A cell such as "108 dB LWA" or "75 dB at 7 m" says what it is, whatever its heading says.
        named = headings.level_kind(words) if figure.strip() and not re.match(r"[-–/~]|to\b", words) else SOME_LEVEL
        parts = split_number(figure, self.reader.decimal_comma) if named in LEVELS else None
        kind, level_db = (named, parts[0]) if parts else (column.role, self.number_in(column, "dB"))
        if level_db is None or kind == SOME_LEVEL:
            return {}
        if kind != "lp_measured":
            return {kind: level_db}
        at_m = (
            headings.measured_at_m(words) or headings.measured_at_m(column.heading) or self.number("measured_at_m", "m")
        )
        if at_m is None or at_m <= 0:
            self.fault(column, "Give the distance at which this was measured.")
            return {}
        return {kind: level_db, "measured_at_m": at_m}

    def _entry(self) -> None:
        """Find a library entry for a row that has neither a level nor a reference."""
        reader, name, key = self.reader, self.values["name"], f"row.{self.line.number}"
        if (chosen := reader.choices.get(key, ITEM)) != ITEM and chosen:
            self.values["ref"] = chosen
        if self.values["ref"] or self._filled(*LEVELS, SOME_LEVEL):
            return
        if cited := next(filter(canonical_ref, [name, *re.findall(r"[(\[]([^()\[\]]+)[)\]]", name)]), None):
            self.values["ref"] = cited
            return
        if len(reader.found.questions) >= _MOST_NAMES_ASKED:
            return
        matches = reader.catalogue.search(name) if name else []
        same = [entry for entry in matches if plain(name) in (plain(entry.equipment), plain(entry.title))]
        if len(same) == len(matches) == 1:
            self.values["ref"] = same[0].ref
            self._notice(f"{quoted(name)} is taken as {same[0].ref}, the only entry of that name.")
        elif matches and key not in reader.choices:
            options = {entry.ref: _described(entry) for entry in matches[:8]}
            text = (
                f"Row {self.line.number}, {quoted(name)}, has no level, and "
                f"{formatting.counted(len(matches), 'library entry', 'library entries')} could be meant."
            )
            others = {ITEM: "None of these: keep the row, and give it a level later", SKIP: "Leave the row out"}
            reader.found.questions.append(Question(key, text, options | others))

    def _notice(self, words: str) -> None:
        self.reader.found.notices.append(f"Row {self.line.number}: {words}")


def _described(entry: Entry) -> str:
    details = ", ".join(filter(None, (entry.size, entry.activity.lower())))
    return (
        f"{entry.ref} {entry.equipment}{f' ({details})' if details else ''}: "
        f"{formatting.plain(entry.level_10m_db, 1)} dB at 10 m"
    )
