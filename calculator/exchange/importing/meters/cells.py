"""One pass over a log's rows, keeping only the figures of the columns that matter."""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

import numpy as np

from calculator.acoustics.decibels import Floats
from calculator.assessment.document.size_limits import MAX_LOG_ROWS
from calculator.exchange.importing.meters.roles import Layout, is_number
from calculator.exchange.importing.meters.stamps import Stamp, stamp_reader
from calculator.exchange.inputs.parsing import UnreadableError, quoted

_STAMPS = ("date", "time", "end date", "end time", "length")
_FLAGS = ("overload", "marker")
_NO = frozenset(("", "0", "0.0", "0,0", "no", "n", "false", "off", "none", "ok"))
_NONE_GIVEN = frozenset(("n/a", "na", "nan", "null", "none", "#n/a", "under", "und"))


@lru_cache(maxsize=4096)
def _figure(text: str) -> float | None:
    """NaN if the meter gave none, and None if it is unreadable."""
    text = text.strip().lower()
    if not text.strip("-.,*_–") or text in _NONE_GIVEN:
        return math.nan
    if not is_number(text):
        return None
    return float(text.strip("<> ").replace("−", "-").replace(",", ".").partition("db")[0])


class Cells:
    """Columns by their roles. A date is its position in `day_texts`, and a time is in seconds."""

    def __init__(self) -> None:
        self.day_texts: dict[str, int] = {}
        self.is_utc = False
        self.skipped_rows = 0
        self._columns: dict[str, array[float]] = defaultdict(lambda: array("d"))

    def __contains__(self, role: str) -> bool:
        return role in self._columns

    def __getitem__(self, role: str) -> Floats:
        if role not in self._columns:
            return np.full(len(self._columns["row"]), np.nan)
        return np.frombuffer(self._columns[role])

    def read(self, rows: Iterable[list[str]], layout: Layout) -> None:
        stamp_roles = [(role, index) for role, index in layout.columns.items() if role in _STAMPS]
        others = [(role, index) for role, index in layout.columns.items() if role not in _STAMPS]
        width = max(layout.columns.values()) + 1
        stamp = lru_cache(maxsize=8)(stamp_reader())
        for number, row in enumerate(islice(rows, layout.first_row, None), layout.first_row + 1):
            if number > MAX_LOG_ROWS + layout.first_row:
                raise UnreadableError(f"It has more than {MAX_LOG_ROWS:,} rows. Export it a week at a time.")
            if row and row[0].startswith("#"):
                return
            if len(row) > len(layout.headings) and any(cell.strip() for cell in row[len(layout.headings) :]):
                raise UnreadableError(
                    f"Row {number} has more cells than there are headings. If its decimal mark is a comma, save it "
                    "with tabs or semicolons between the cells."
                )
            row += [""] * (width - len(row))
            stamps = [stamp(row[index]) for _, index in stamp_roles]
            if all(stamps):
                self._add(number, row, zip(stamp_roles, stamps, strict=True), others, layout)
            else:
                self._skip(number, [row[index] for _, index in stamp_roles], [row[index] for _, index in others])

    def _skip(self, number: int, times: list[str], others: list[str]) -> None:
        """A blank row, headings again, or a total. A level with a damaged time is refused."""
        if not any(map(is_number, others)):
            return
        if any(character.isdigit() for character in "".join(times)):
            raise UnreadableError(f"Row {number}: {quoted(' '.join(dict.fromkeys(times)))} is not a date and a time.")
        self.skipped_rows += 1

    def _add(
        self,
        number: int,
        row: list[str],
        stamps: Iterable[tuple[tuple[str, int], Stamp | None]],
        others: list[tuple[str, int]],
        layout: Layout,
    ) -> None:
        columns = self._columns
        columns["row"].append(number)
        for (role, _), stamp in stamps:
            assert stamp
            if not role.endswith("date"):
                # A spreadsheet leaves the time off midnight.
                columns[role].append(stamp.seconds or 0)
                self.is_utc |= stamp.is_utc
            elif stamp.day:
                columns[role].append(self.day_texts.setdefault(stamp.day, len(self.day_texts)))
            else:
                raise UnreadableError(f"Row {number} has a time but no date.")
        for role, index in others:
            if role in _FLAGS:
                columns[role].append(row[index].strip(" -").lower() not in _NO)
                continue
            figure = _figure(row[index])
            if figure is None:
                raise UnreadableError(f"Row {number}, “{layout.headings[index]}”: {quoted(row[index])} is no number.")
            columns[role].append(figure)
