"""A meter's file, read as a log of sound levels or as events of vibration."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC
from zoneinfo import ZoneInfo

import numpy as np

from calculator.acoustics.decibels import Floats
from calculator.acoustics.vibration import MM_PER_INCH
from calculator.assessment.formatting import counted, day
from calculator.assessment.measurements.logs import EPOCH, HOUR_S, MeterLog, moment_at
from calculator.assessment.measurements.vibration import Component, VibrationEvent
from calculator.exchange.importing.meters import timing
from calculator.exchange.importing.meters.cells import Cells
from calculator.exchange.importing.meters.roles import COMPONENTS, Layout, Question, layout_of
from calculator.exchange.importing.meters.sheets import NO_LOG, Sheet, ways_to_read
from calculator.exchange.importing.meters.stamps import DAY_S, possible_days
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.progress import tracked

_METERS = (
    ("NTi XL2", r"xl2|_dt\b"),
    ("Brüel & Kjær", r"start time.*elapsed time"),
    ("Larson Davis", r"record type"),
    ("Rion", r"\(main\)"),
    ("Svantek", r"\((?:th|sr)\)"),
    ("Noise Sentry", r"l-max db"),
    ("Cirrus", r"laeqi"),
    ("Instantel", r"tran.*vert.*long"),
)
_ROW_LENGTHS = {"1": "1 second", "60": "1 minute", "300": "5 minutes", "900": "15 minutes", "3600": "1 hour"}
_LOUDEST_DB = 170
_LONGEST_DAYS = 400
_MOST_EVENTS = 500


@dataclass
class Recognised:
    meter: str
    columns: dict[str, str]
    """The heading of each column that is used, by its role."""
    sample_rows: list[list[str]]
    """The first few, with a cell for each of `columns`."""
    log: MeterLog | None = None
    events: list[VibrationEvent] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def answer(self, question: Question, choices: Mapping[str, str]) -> str | None:
        """The answer given, if there is one. If not, the question is asked."""
        if choices.get(question.key) in question.options:
            return choices[question.key]
        self.questions.append(question)
        return None


def read_log(name: str, content: bytes, choices: Mapping[str, str]) -> Recognised:
    """`choices` answers its earlier questions. The file's name is never trusted to say what it is."""
    tables = _tables(content, choices)
    _, layout = tables[0]
    found = _recognised(layout, len(tables) > 1 or "profile" in tables[0][0].name.lower())
    if found.questions:
        return found
    cells = Cells()
    for sheet, own_layout in tables:
        cells.read(tracked(sheet.rows(), 0, "Reading the log"), own_layout)
    if len(tables) > 1:
        found.notes.append(f"{len(tables)} sheets are read as one log.")
    if cells.skipped_rows:
        found.notes.append(f"Left out {counted(cells.skipped_rows, 'row')} with no time, such as a total.")
    stamps_s = _stamps_s(cells, found, choices)
    if stamps_s is None:
        return found
    if layout.is_vibration:
        _read_events(cells, stamps_s[0], layout, found, choices)
    else:
        _read_levels(cells, *stamps_s, layout, found, choices)
    return found


def _tables(content: bytes, choices: Mapping[str, str]) -> Sequence[tuple[Sheet, Layout]]:
    """A workbook may hold a sheet for each run, beside summaries of the same time that must not count twice."""
    refusal = UnreadableError(f"{NO_LOG}: no table was found with a time and a level, such as LAeq, in each row.")
    for sheets in ways_to_read(content):
        tables = []
        for sheet in sheets:
            try:
                layout = layout_of(sheet.rows(), choices)
            except UnreadableError as error:
                refusal = error
                continue
            if layout:
                tables.append((sheet, layout))
        if tables:
            tables = [table for table in tables if re.search("profile|history|log", table[0].name.lower())] or tables
            _, fullest = max(tables, key=lambda table: len(table[1].sample))
            return [table for table in tables if table[1].headings == fullest.headings]
    raise refusal


def _recognised(layout: Layout, has_profiles: bool) -> Recognised:
    text = f"{layout.above} {' '.join(layout.headings).lower()}"
    meter = "Norsonic, or a workbook like its" if has_profiles else "A table of times and levels"
    for maker, pattern in _METERS:
        if re.search(pattern, text[-5000:] + text[:200]):
            meter = maker
            break
    headings = dict(enumerate(layout.headings))
    columns = {role: headings.get(index) or f"Column {index + 1}" for role, index in layout.columns.items()}
    sample_rows = []
    for row in layout.sample[:5]:
        sample_rows.append([row[index].strip()[:40] if index < len(row) else "" for index in layout.columns.values()])
    return Recognised(meter, columns, sample_rows, questions=list(layout.questions), notes=list(layout.notes))


def _stamps_s(cells: Cells, found: Recognised, choices: Mapping[str, str]) -> tuple[Floats, Floats] | None:
    """Each row's stamp, and its length where the file gives one. None while a question is open."""
    texts = list(cells.day_texts)
    if not texts:
        raise UnreadableError(f"{NO_LOG}: none of its rows has both a date and a time.")
    orders = possible_days(texts)
    order: str | None = next(iter(orders))
    if len(orders) > 1:
        differs = next(i for i, pair in enumerate(zip(*orders.values(), strict=True)) if pair[0] != pair[1])
        options = {order: day(days[differs]) for order, days in orders.items()}
        order = found.answer(Question("dates", f"Which date is {texts[differs]}?", options), choices)
    clock: str | None = "site"
    if cells.is_utc:
        options = {"utc": "UTC: convert them to New Zealand time", "site": "The site's own time, as written"}
        clock = found.answer(Question("clock", "Its times are marked as UTC. Which are they?", options), choices)
    if order is None or clock is None:
        return None

    midnights_s = np.array([DAY_S * (one - EPOCH.date()).days for one in orders[order]], dtype=float)
    dates = cells["date" if "date" in cells else "end date"]
    stamps_s = midnights_s[dates.astype(int)] + cells["time" if "time" in cells else "end time"]
    lengths_s = cells["length"]
    if "time" in cells and "end time" in cells:
        lengths_s = (cells["end time"] - cells["time"]) % DAY_S
    if np.ptp(stamps_s) > _LONGEST_DAYS * DAY_S:
        raise UnreadableError(
            f"Its dates span more than {_LONGEST_DAYS} days. Check the meter's clock, or split the file."
        )
    return (_in_new_zealand_s(stamps_s) if clock == "utc" else stamps_s), lengths_s


def _in_new_zealand_s(utc_s: Floats) -> Floats:
    hours, inverse = np.unique(utc_s // HOUR_S, return_inverse=True)
    offsets_s = []
    for hour in hours.tolist():
        offset = moment_at(hour * HOUR_S).replace(tzinfo=UTC).astimezone(ZoneInfo("Pacific/Auckland")).utcoffset()
        offsets_s.append(offset.total_seconds() if offset else 0)
    return np.asarray(utc_s + np.array(offsets_s)[inverse])


def _read_levels(
    cells: Cells, stamps_s: Floats, given_s: Floats, layout: Layout, found: Recognised, choices: Mapping[str, str]
) -> None:
    for role in ("laeq", "lafmax"):
        for index in np.flatnonzero(cells[role] > _LOUDEST_DB)[:1]:
            raise UnreadableError(
                f"Row {cells['row'][index]:.0f}: {cells[role][index]:g} is no sound level. Check its decimal mark."
            )
    if not (stamps_s % DAY_S).any() and len(np.unique(stamps_s)) < len(stamps_s):
        raise UnreadableError("Its rows have dates but no times. Format the column of times as hh:mm:ss.")
    step_s = timing.usual_step_s(stamps_s)
    if np.isfinite(given_s).all() and given_s.max() > 0:
        step_s = min(step_s or np.inf, float(given_s.max()))
    elif step_s is None or step_s > HOUR_S:
        answer = found.answer(Question("row_seconds", "How long was each row measured for?", _ROW_LENGTHS), choices)
        if answer is None:
            return
        step_s = float(answer)
        given_s = np.full(len(stamps_s), step_s)

    rows = np.arange(len(stamps_s))
    if np.sign(np.diff(stamps_s)).sum() < 0:
        rows = rows[::-1]
    changes = timing.clock_changes(stamps_s[rows], step_s)
    elapsed_s = stamps_s[rows] + HOUR_S * changes
    in_order = np.argsort(elapsed_s, kind="stable")
    rows, changes, elapsed_s = rows[in_order], changes[in_order], elapsed_s[in_order]
    stamped_at_end = "time" not in cells or "_dt" in found.columns["laeq"].lower()
    offsets_s, lengths_s = timing.spans(elapsed_s, given_s[rows], step_s, found.notes, stamped_at_end=stamped_at_end)

    # Meters write 0 or −99.9 where they have no level.
    has_level = cells["laeq"][rows] > 0
    if not has_level.any():
        raise UnreadableError(f"“{layout.headings[layout.columns['laeq']]}” holds no level in any row.")
    if not has_level.all():
        found.notes.append(
            f"There is no level in {counted(int((~has_level).sum()), 'row')}, so that time is not counted."
        )
    rows = rows[has_level]
    lafmax_db = cells["lafmax"][rows]
    found.log = MeterLog(
        starts_s=stamps_s[rows] + offsets_s[has_level],
        lengths_s=lengths_s[has_level],
        laeq_db=cells["laeq"][rows],
        lafmax_db=np.where(lafmax_db > 0, lafmax_db, np.nan),
        overloaded=cells["overload"][rows] == 1,
        is_marked=cells["marker"][rows] == 1,
        clock_changes=changes[has_level],
    )
    if stamped_at_end:
        found.notes.append("Each row is stamped with the time at which it ends.")


def _read_events(cells: Cells, stamps_s: Floats, layout: Layout, found: Recognised, choices: Mapping[str, str]) -> None:
    headings = " ".join(heading for role, heading in found.columns.items() if role.endswith("ppv")).lower()
    units = {unit for unit in ("mm/s", "in/s") if unit in headings}
    options = {"mm/s": "Millimetres a second", "in/s": "Inches a second"}
    unit = units.pop() if len(units) == 1 else found.answer(Question("unit", "What is its unit?", options), choices)
    if unit is None:
        return
    if unit == "in/s":
        found.notes.append("Inches a second are converted to millimetres a second.")
    ppv_mm_s = np.abs([cells[f"{component} ppv"] for component in COMPONENTS]) * (MM_PER_INCH if unit == "in/s" else 1)
    frequencies_hz = [cells[f"{component} frequency"] for component in COMPONENTS]
    greatest_mm_s = np.fmax.reduce(ppv_mm_s)
    rows = np.flatnonzero(np.isfinite(greatest_mm_s))
    if not len(rows):
        raise UnreadableError("Its columns of PPV hold no figure in any row.")
    if len(rows) > _MOST_EVENTS:
        found.notes.append(
            f"Of its {len(rows):,} rows, the {_MOST_EVENTS} greatest are kept, half by day and half by night."
        )
        clock_h = stamps_s % DAY_S / HOUR_S
        by_day = (clock_h >= 6.5) & (clock_h < 20)
        rows = rows[np.argsort(-greatest_mm_s[rows], kind="stable")]
        rows = np.sort([*rows[by_day[rows]][: _MOST_EVENTS // 2], *rows[~by_day[rows]][: _MOST_EVENTS // 2]])
    for row in rows.tolist():
        components = []
        for name, values, hertz in zip(COMPONENTS.values(), ppv_mm_s, frequencies_hz, strict=True):
            if np.isfinite(values[row]):
                components.append(Component(name, float(values[row]), float(hertz[row]) if hertz[row] > 0 else None))
        found.events.append(VibrationEvent(moment_at(stamps_s[row]), components))
