"""Where a log's table starts, and what each of its columns holds."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from calculator.exchange.importing.meters.stamps import stamp_of
from calculator.exchange.inputs.parsing import UnreadableError

COMPONENTS = {"tran": "Transverse", "vert": "Vertical", "long": "Longitudinal"}
_MOST_ROWS_ABOVE = 400
_MOST_HEADING_ROWS = 4
_NUMBER = re.compile(r"[<>]?\s*[-−]?\d+(?:[.,]\d+)?(?:e[-+]\d\d)?(?:\s*db\s*\(?a?\)?)?", re.IGNORECASE)
_NAMES_A_LEVEL = re.compile(r"\bl[a-z_ ]{0,3}eq|\bppv\b|\bdb|level|noise|\bspl\b")
_GROUP = re.compile(r"start|stop|end|tran|vert|long")
_AVERAGE = re.compile(r"\bl[ _]?(a?)[ _]?eq(?![a-su-z])|\beq\b")
_MAXIMUM = re.compile(r"\bl[ _-]?(a?)[ _]?(f?)[ _,]?max")
_NOT_THE_LEVEL = re.compile(
    r"hz|\b1/[13]\b|eq \d+(?:[.,]\d+)?k?\s*$|\bsub\b|limit|trigger|criteri|predict|residual|ambient|background"
    r"|db ?[-(]?[cz]\b|\([cz]\b|(?:eq|max)[ _][cz]\b|cumul|running"
)
_SLOW = re.compile(r"slow|impulse")


class Question(NamedTuple):
    key: str
    text: str
    options: dict[str, str]
    """The words for each answer."""


@dataclass
class Layout:
    first_row: int
    """Counted from 0."""
    headings: list[str]
    above: str
    """The text above the headings, in lower case."""
    sample: list[list[str]]
    columns: dict[str, int] = field(default_factory=dict)
    """By role."""
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def is_vibration(self) -> bool:
        return any(f"{component} ppv" in self.columns for component in COMPONENTS)

    def matching(self, pattern: str | re.Pattern[str]) -> list[int]:
        return [index for index, heading in enumerate(self.headings) if re.search(pattern, heading.lower())]

    def cells(self, index: int) -> list[str]:
        return [row[index].strip() for row in self.sample if index < len(row) and row[index].strip()]


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text.strip()) is not None


def _is_data(row: Sequence[str]) -> bool:
    for cell in row[:12]:
        stamp = stamp_of(cell[:40])
        if stamp and stamp.seconds is not None:
            return any(is_number(other) or other.strip() == "-.-" for other in row if other is not cell)
    return False


def layout_of(rows: Iterable[list[str]], choices: Mapping[str, str]) -> Layout | None:
    """None if no table of times and levels is found near the top."""
    early = list(islice(rows, _MOST_ROWS_ABOVE))
    for index, row in enumerate(early):
        if not _is_data(row):
            continue
        heading_rows = _heading_rows(early[:index])
        headings = _joined(heading_rows)
        if any(_NAMES_A_LEVEL.search(heading.lower()) for heading in headings):
            above = " ".join(" ".join(earlier) for earlier in early[:index]).lower()
            layout = Layout(index, headings, above, [row for row in early[index : index + 50] if _is_data(row)])
            _find_times(layout)
            _find_components(layout)
            if not layout.is_vibration:
                _find_levels(layout, choices)
            return layout
    return None


def _heading_rows(above: Sequence[list[str]]) -> list[list[str]]:
    """Those just above the data that head several columns. A title has only one cell."""
    found: list[list[str]] = []
    for row in reversed(above):
        filled = [cell for cell in row if cell.strip()]
        has_time = any((stamp_of(cell[:40]) or (None, None))[1] is not None for cell in filled)
        if not found and (not filled or has_time):
            continue
        is_setting = len(filled) == 2 and (filled[0].strip().endswith(":") or is_number(filled[1]))
        is_heading = len(filled) > 1 or (len(filled) == 1 and not row[0].strip())
        if not is_heading or is_setting or has_time or len(found) == _MOST_HEADING_ROWS:
            break
        found.insert(0, row)
    return found


def _joined(heading_rows: Sequence[list[str]]) -> list[str]:
    """A word such as "Start" or "Tran" also heads the blank cells to its right."""
    words: list[list[str]] = [[] for _ in range(max(map(len, heading_rows), default=0))]
    for row in heading_rows:
        is_upper = row is not heading_rows[-1]
        carried = ""
        for index, cell in enumerate(row):
            text = " ".join(cell.split())[:100]
            words[index].append(text or carried)
            carried = text if is_upper and _GROUP.fullmatch(text.lower()) else ""
    return [" ".join(filter(None, parts)) for parts in words]


def _find_times(layout: Layout) -> None:
    """By what the cells hold, because a column of times may have no heading."""
    for index in range(max(map(len, layout.sample))):
        heading = layout.headings[index].lower() if index < len(layout.headings) else ""
        stamps = [stamp_of(cell[:40]) for cell in layout.cells(index)[:5]]
        if not stamps or not stamps[0] or "timer" in heading:
            continue
        is_serial = stamps[0].day.isdigit()
        if is_serial and heading and not re.search(r"date|time|start|stamp", heading):
            continue
        prefix = "end " if re.search(r"\b(?:stop|end|finish|to)\b", heading) else ""
        if re.search(
            r"elapsed|duration|period|length|measurement time|meas\. time|run ?time|interval", heading
        ) and not (stamps[0].day or "start" in heading):
            layout.columns.setdefault("length", index)
            continue
        if stamps[0].day:
            layout.columns.setdefault(f"{prefix}date", index)
        seconds = [stamp.seconds for stamp in stamps if stamp and stamp.seconds is not None]
        # A workbook gives a plain date as midnight.
        if seconds and (any(seconds) or not stamps[0].day):
            layout.columns.setdefault(f"{prefix}time", index)
    for prefix in ("", "end "):
        if f"{prefix}date" in layout.columns:
            layout.columns.setdefault(f"{prefix}time", layout.columns[f"{prefix}date"])
    if "date" not in layout.columns and "end date" not in layout.columns:
        raise UnreadableError("Its rows have times but no dates. Add a column of dates, so that the limits are known.")


def _find_components(layout: Layout) -> None:
    for component in COMPONENTS:
        for role, pattern in (("ppv", "ppv|peak|mm/s|in/s"), ("frequency", "freq|hz")):
            found = layout.matching(rf"\b{component}.*(?:{pattern})|(?:{pattern}).*\b{component}")
            found = [index for index in found if role != "ppv" or "freq" not in layout.headings[index].lower()]
            if found:
                layout.columns[f"{component} {role}"] = found[0]


def _find_levels(layout: Layout, choices: Mapping[str, str]) -> None:
    ruled_out = set(layout.matching(_NOT_THE_LEVEL))
    averages = [index for index in layout.matching(_AVERAGE) if index not in ruled_out]
    per_row = [index for index in averages if "_dt" in layout.headings[index].lower()]
    if not per_row and (layout.matching("_dt") or "broadband log" in layout.above):
        raise UnreadableError("This XL2 log has no LAeq_dt. Its plain LAeq is a running level, so log LAeq_dt too.")
    averages = per_row or _preferring(layout, averages, r"l[ _]?a[ _]?eq")
    unnamed = []
    if not averages:
        ruled_out.update(layout.matching(r"\bl[a-z]{1,3}(?:eq|max|min|pk|peak)|\bl-?(?:max|min)|peak|\bl[a-z]{0,2}\d"))
        unnamed = [index for index in layout.matching(_NAMES_A_LEVEL) if index not in ruled_out]
    if not (averages or unnamed):
        raise UnreadableError(
            "It has no column of LAeq, the A-weighted average. Export that from the meter's software."
        )
    _choose(layout, "laeq", "Which column is each row's LAeq?", averages or unnamed, choices, is_sure=bool(averages))

    ruled_out = {*layout.matching(_NOT_THE_LEVEL), *layout.matching(_SLOW)}
    maxima = [index for index in layout.matching(_MAXIMUM) if index not in ruled_out]
    maxima = _preferring(layout, _preferring(layout, maxima, r"af[ _,]?max"), "_dt")
    if maxima:
        _choose(layout, "lafmax", "Which column is LAFmax?", maxima, choices, is_sure=True)
    for role, pattern in (("overload", r"overload|\bovl\b|^over$"), ("marker", r"exclu|^pause")):
        for index in layout.matching(pattern)[:1]:
            layout.columns[role] = index
    for role, plain, name in (("laeq", r"l[ _]?a[ _]?eq", "LAeq"), ("lafmax", r"af[ _,]?max", "LAFmax")):
        if role in layout.columns and layout.columns[role] not in layout.matching(plain):
            heading = layout.headings[layout.columns[role]]
            layout.notes.append(f"“{heading}” is taken as {name}. Check that the meter was set to measure that.")


def _preferring(layout: Layout, indexes: list[int], pattern: str) -> list[int]:
    return [index for index in layout.matching(pattern) if index in indexes] or indexes


def _choose(
    layout: Layout, role: str, text: str, indexes: Sequence[int], choices: Mapping[str, str], *, is_sure: bool
) -> None:
    options = {str(index + 1): f"Column {index + 1}, “{layout.headings[index]}”" for index in indexes}
    if choices.get(role) in options:
        layout.columns[role] = int(choices[role]) - 1
    elif is_sure and len(indexes) == 1:
        layout.columns[role] = indexes[0]
    else:
        layout.questions.append(Question(role, text, options))
