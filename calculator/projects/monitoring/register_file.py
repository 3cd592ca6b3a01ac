"""The register as a spreadsheet, out and in."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from calculator.assessment import formatting
from calculator.exchange.importing import grids, other_workbooks
from calculator.exchange.importing.workbooks import workbook_grids
from calculator.exchange.inputs.parsing import UnreadableError, quoted
from calculator.exchange.tables.cells import Cell, Table
from calculator.progress import tracked
from calculator.projects.complaints.privacy import Withholder
from calculator.projects.models import Project
from calculator.projects.monitoring import surveys
from calculator.projects.monitoring.forms import Number
from calculator.projects.monitoring.survey_form import POSITIONS, SurveyForm
from calculator.projects.monitoring_models import Reading

MAX_REGISTER_BYTES = 5 << 20
_MOST_ROWS = 2000
_MOST_HEADING_ROWS = 20
_NEEDED = ("day", "time", "address", "laeq_db")
_OTHER_HEADINGS = {
    "day": ("Survey date", "Measurement date"),
    "time": ("Time", "Start", "Measurement start time"),
    "address": ("Street address", "Measurement location", "Measurement location street address", "Receiver"),
    "minutes": ("Minutes", "Duration", "Measurement duration"),
    "laeq_db": ("LAeq", "Leq", "LAeq 15 min", "Measured LAeq"),
    "lafmax_db": ("LAFmax", "LAmax", "Lmax"),
    "position": ("Position",),
    "activity": ("Activity", "Construction activity"),
    "location": ("Construction location",),
    "residual_db": ("Residual", "Residual LAeq"),
    "wind_m_s": ("Wind",),
    "weather": ("Weather",),
    "surveyor": ("Surveyor", "Operator"),
    "notes": ("Comments",),
}


def _results(reading: Reading) -> dict[str, Cell]:
    actions = []
    for action in reading.actions.all():
        actions.append(action.outcome if action.closed_at else "Open")
    return {
        "Corrected LAeq (dB)": _as_shown(reading.laeq_db),
        "Corrected LAFmax (dB)": _as_shown(reading.lafmax_db),
        "Upper bound": "Yes" if reading.details.get("is_upper_bound") else "",
        "Vibration (mm/s)": reading.ppv_mm_s,
        "LAeq limit (dB)": reading.limit_db,
        "Predicted LAeq (dB)": _as_shown(reading.predicted_db),
        "Verdict": reading.verdict_words,
        "Flags": " ".join(reading.flags),
        "Action": "; ".join(actions),
        "Withdrawn because": reading.withdrawn_reason,
        "Recorded by": reading.recorded_by,
        "Worst at": f"{reading.judged_at:%Y-%m-%d %H:%M}" if reading.details.get("judged_at") else "",
    }


def _as_shown(level_db: float | None) -> float | None:
    return None if level_db is None else float(formatting.measured(level_db))


def register_table(readings: Iterable[Reading], withholder: Withholder | None) -> Table:
    rows = []
    for reading in readings:
        row: dict[str, Cell] = {"Reading": reading.number, "Kind of reading": reading.get_kind_display()}
        entered = surveys.entered(reading, withholder)
        for name, form_field in SurveyForm.base_fields.items():
            label = surveys.label_of(name)
            text = entered.get(label, "")
            row[label] = float(text) if text and isinstance(form_field, Number) else text
        common: dict[str, Cell] = {
            "schedule": reading.schedule.number if reading.schedule else None,
            "address": reading.address.name,
            "day": reading.start.date().isoformat(),
            "time": f"{reading.start:%H:%M}",
            "minutes": reading.minutes,
            "kit": reading.kit.get("name", ""),
        }
        for name, cell in common.items():
            row[surveys.label_of(name)] = cell
        rows.append({**row, **_results(reading)})
    return Table("Readings", rows)


@dataclass
class Found:
    readings: list[tuple[int, Reading]] = field(default_factory=list)
    """Each with its row's number. None is saved."""
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def _plain(heading: str) -> str:
    """Without a unit that is ours already. Any other unit stays, so that its column is not misread."""
    return re.sub(r"[^a-z0-9]", "", re.sub(r"\b(db ?\(a\)|dba?\b)|\((t|m|m/s|mins?|minutes)\)", "", heading.lower()))


def _names_by_heading() -> dict[str, str]:
    names = {}
    for name in SurveyForm.base_fields:
        for heading in (surveys.label_of(name), *_OTHER_HEADINGS.get(name, ())):
            names[_plain(heading)] = name
    return names


_NAMES = _names_by_heading()


def _known_count(cells: list[str]) -> int:
    return sum(_plain(cell) in _NAMES for cell in cells)


def _grid(content: bytes, found: Found) -> grids.Grid:
    if len(content) > MAX_REGISTER_BYTES:
        raise UnreadableError(f"The file is larger than the limit of {MAX_REGISTER_BYTES >> 20} MB.")
    if other_workbooks.is_other_workbook(content):
        sheets = other_workbooks.other_workbook_grids(content, _MOST_ROWS + _MOST_HEADING_ROWS)
    elif content.startswith(b"PK"):
        sheets = workbook_grids(content, _MOST_ROWS + _MOST_HEADING_ROWS)
    else:
        sheets = [grids.text_grid(grids.decoded(content)[0], _known_count, _MOST_ROWS + _MOST_HEADING_ROWS)]
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise UnreadableError("The file has no rows.")
    grid = max(sheets, key=lambda sheet: max(map(_known_count, sheet.rows.values())))
    if len(sheets) > 1:
        found.notes.append(f"Only the sheet “{grid.name}” is read.")
    return grid


def _columns(headings: list[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, heading in enumerate(headings):
        name = _NAMES.get(_plain(heading))
        if name and name in columns:
            raise UnreadableError(f"The columns “{headings[columns[name]]}” and “{heading}” mean the same. Rename one.")
        if name:
            columns[name] = index
    missing = [f"“{surveys.label_of(name)}”" for name in _NEEDED if name not in columns]
    if missing:
        raise UnreadableError(f"The file has no column for {formatting.listed(missing)}. Add or rename the headings.")
    return columns


def _identity(reading: Reading) -> tuple[object, ...]:
    return reading.address_id, reading.start, reading.details.get("raw_laeq_db")


def read_register(project: Project, content: bytes) -> Found:
    found = Found()
    grid = _grid(content, found)
    heading_number = max(grid.rows, key=lambda number: _known_count(grid.rows[number]))
    if grid.cut_short or sum(number > heading_number for number in grid.rows) > _MOST_ROWS:
        raise UnreadableError(f"The file has more than {_MOST_ROWS:,} rows. Split it.")
    headings = grid.rows[heading_number]
    columns = _columns(headings)
    is_ours = "Kind of reading" in headings
    spare = [] if is_ours else [index for index in range(len(headings)) if index not in columns.values()]
    if spare:
        found.notes.append(f"Kept in each reading’s notes: {', '.join(headings[index] for index in spare)}.")
    if "minutes" not in columns:
        found.notes.append("No column gives the length, so each is taken as 15 minutes.")
    if "position" not in columns:
        found.notes.append("No column gives the position, so each is taken as 1 m from the wall, with nothing added.")

    kit_ids = {str(kit): str(kit.pk) for kit in project.kits.all()}
    seen = set()
    for reading in project.readings.all():
        seen.add(_identity(reading))
        # It may have been corrected since it was imported.
        seen.add((reading.key,))
    passed_over = []
    for number, cells in tracked(grid.rows.items(), len(grid.rows), "Judging the readings"):
        if number <= heading_number:
            continue
        if any(cells[len(headings) :]):
            found.faults.append(f"Row {number} has more cells than there are headings.")
            continue
        cells = cells + [""] * (len(headings) - len(cells))
        by_heading = dict(zip(headings, cells, strict=True))
        if is_ours and (by_heading["Kind of reading"] != "Survey" or by_heading.get("Withdrawn because")):
            found.notes.append(f"Row {number} is left out: it is withdrawn, or is not a survey.")
            continue
        texts = _texts(columns, cells, kit_ids)
        extras = [f"{headings[index]}: {cells[index]}" for index in spare if cells[index]]
        texts["notes"] = "\n".join([texts.get("notes", ""), *extras])
        form = SurveyForm(project, texts)
        if not form.is_valid():
            for name, errors in form.errors.items():
                words = " ".join(map(str, errors))
                if form.has_error(name, "invalid_choice"):
                    words = f"{quoted(texts[name].strip('“”'))} is not one of the choices on the survey form."
                found.faults.append(f"Row {number}, {surveys.label_of(name)}: {words}")
            continue
        reading = surveys.worked_out(form)
        reading.key = hashlib.sha256(
            f"{reading.address_id} {reading.start} {form.texts()['laeq_db']}".encode()
        ).hexdigest()
        if _identity(reading) in seen or (reading.key,) in seen:
            passed_over.append(str(number))
            continue
        seen.add(_identity(reading))
        found.readings.append((number, reading))
    if passed_over:
        found.notes.append(
            f"Rows left out, being in the register or the file already: {formatting.listed(passed_over)}."
        )
    return found


def _texts(columns: dict[str, int], cells: list[str], kit_ids: dict[str, str]) -> dict[str, str]:
    """A row, as it would be typed into the survey form."""
    texts = {"minutes": "15", "position": "facade"}
    for name, index in columns.items():
        texts[name] = cells[index]
    positions = {_plain(words): key for key, words in POSITIONS.items()}
    positions.update({"facade": "facade", "faade": "facade", "freefield": "free_field"})
    texts["position"] = positions.get(_plain(texts["position"]), texts["position"])
    # A spreadsheet adds seconds to a time, and sometimes a date.
    texts["time"] = re.sub(r"(\d:\d\d):\d\d", r"\1", re.sub(r"^\d{4}-\d\d-\d\d[ T]", "", texts["time"]))
    texts["schedule"] = re.sub(r"(?i)^schedule\s*", "", texts.get("schedule", ""))
    if texts.get("kit"):
        # A bare number in a file must not be taken for the id of one of our kits.
        texts["kit"] = kit_ids.get(texts["kit"], f"“{texts['kit']}”")
    return texts
