"""The register as a spreadsheet, out and in."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from calculator.assessment import formatting
from calculator.exchange.importing.grids import Grid, decoded, text_grid
from calculator.exchange.importing.workbooks import workbook_grids
from calculator.exchange.inputs.parsing import UnreadableError, quoted
from calculator.exchange.tables.cells import Row, Table
from calculator.projects.complaint_models import Contact, ContactKind
from calculator.projects.complaints import records
from calculator.projects.complaints.forms import LABELS, RecordForm, texts_of
from calculator.projects.complaints.privacy import PERSONAL
from calculator.projects.models import Project

MOST_ROWS = 2000
MOST_BYTES = 2 << 20
_HEADING_ROWS = 20
_NEEDED = ("day", "place", "description")
_OTHER_HEADINGS = {
    "kind": "type; contact type; type of contact",
    "day": "date received; received; date time; date and time; complaint date; date of complaint; date of contact",
    "time": "time received; time of complaint",
    "place": "location; property; street address; complainant address; street",
    "description": "description; complaint; details; summary; issue; nature of complaint; complaint details",
    "name": "name; complainant; complainant name; contact name; resident",
    "phone": "phone; phone number; contact number; telephone; mobile; contact details; email",
    "staff": "received by; taken by; logged by; staff",
    "notes": "notes; comments",
    "action": "action; action taken; actions taken; immediate action; immediate action taken; response",
    "action_on": "action date; date of action",
    "investigation": "investigation; corrective action; corrective actions",
    "follow_up": "follow up",
    "follow_up_on": "follow up date",
    "closure": "closure; outcome; resolution; close out",
    "closure_on": "date closed; closed date; closure date; close out date",
    "status": "status; closed",
}
_KIND_WORDS = {
    ContactKind.COMPLAINT: "complain|noise|vibration|^$",
    ContactKind.LETTER: "letter|flyer|leaflet",
    ContactKind.VISIT: "visit|meeting|door",
    ContactKind.CALL: "^call or message$|enquiry",
}
_CLOSED = ("closed", "resolved", "complete", "completed", "done", "yes", "y")
_DAY_AND_TIME = re.compile(r"(.+?)[ T,]+(\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]\.?m\.?)?)", re.IGNORECASE)


def register_table(contacts: Iterable[Contact], days: int | None, *, personal: bool) -> Table:
    rows = []
    for contact in contacts:
        row: Row = {"Number": contact.number, "Status": records.status_of(contact, days)}
        for name, text in texts_of(contact).items():
            value = getattr(contact, name)
            if personal or name not in PERSONAL:
                # Year first, so that the column sorts.
                row[LABELS[name]] = value.isoformat() if value and name.endswith(("day", "_on", "_due")) else text
        row[LABELS["kind"]] = contact.get_kind_display()
        if personal:
            row["Delivered to"] = "; ".join(address.name for address in contact.delivered_to.all())
        rows.append(row)
    return Table("Complaints and contacts", rows)


def _words(heading: str) -> str:
    return " ".join(re.findall(r"\w+", heading.casefold()))


def _field_names() -> dict[str, str]:
    names = {_words(label): name for name, label in LABELS.items()}
    for name, headings in _OTHER_HEADINGS.items():
        names.update(dict.fromkeys(headings.split("; "), name))
    return names


_FIELD_NAMES = _field_names()


def _columns(cells: list[str]) -> dict[int, str]:
    """A field's name by its column. The first column with a field's heading gets it."""
    columns: dict[int, str] = {}
    for index, cell in enumerate(cells):
        name = _FIELD_NAMES.get(_words(cell))
        if name and name not in columns.values():
            columns[index] = name
    return columns


@dataclass
class Register:
    rows: dict[str, dict[str, str]] = field(default_factory=dict)
    """Each row's texts by field, under a name such as "Row 4"."""
    notes: list[str] = field(default_factory=list)


def read_register(content: bytes) -> Register:
    if len(content) > MOST_BYTES:
        raise UnreadableError(f"This file is larger than the limit of {MOST_BYTES >> 20} MB.")
    try:
        if content.startswith(b"PK"):
            grids = workbook_grids(content, MOST_ROWS + _HEADING_ROWS)
        else:
            grids = [text_grid(decoded(content)[0], lambda cells: len(_columns(cells)), MOST_ROWS + _HEADING_ROWS)]
    except UnreadableError as error:
        raise UnreadableError(str(error).replace("plant list", "register")) from None
    register = Register()
    for grid in grids:
        if not _read_grid(grid, register, f"{grid.name}, row" if len(grids) > 1 else "Row"):
            register.notes.append(f"The sheet {quoted(grid.name)} is left out: it is hidden, or is no register.")
    if not register.rows:
        raise UnreadableError("No register was found. It needs rows under the headings Date, Address and Description.")
    if len(register.rows) > MOST_ROWS or any(grid.cut_short for grid in grids):
        raise UnreadableError(f"This has more than {MOST_ROWS:,} rows, which is the limit. Import it in parts.")
    return register


def _read_grid(grid: Grid, register: Register, row_name: str) -> bool:
    for top in list(grid.rows)[:_HEADING_ROWS]:
        headings = grid.rows[top]
        columns = _columns(headings)
        if set(_NEEDED) <= set(columns.values()):
            break
    else:
        return False
    others = [quoted(heading) for index, heading in enumerate(headings) if heading and index not in columns]
    if others:
        register.notes.append(f"These columns go into the personal notes: {formatting.listed(others, 20)}.")
    for number, cells in grid.rows.items():
        if number > top and cells != headings:
            register.rows[f"{row_name} {number}"] = _texts(cells, headings, columns)
    return True


def _texts(cells: list[str], headings: list[str], columns: Mapping[int, str]) -> dict[str, str]:
    texts = {}
    notes = []
    for index, cell in enumerate(cells):
        if index in columns:
            texts[columns[index]] = cell
        elif cell:
            notes.append(f"{headings[index]}: {cell}" if index < len(headings) else cell)
    status = texts.pop("status", "")
    if _words(status) in _CLOSED or texts.get("closure_on"):
        texts["closure"] = texts.get("closure") or "Closed in the imported register."
    elif status:
        notes.append(f"Status: {status}")
        # An outcome so far must not close what the register calls open.
        if texts.get("closure"):
            notes.append(f"Outcome: {texts.pop('closure')}")
    texts["notes"] = "\n".join([texts.get("notes", ""), *notes]).strip()

    for name, text in list(texts.items()):
        both = _DAY_AND_TIME.fullmatch(text) if name.endswith(("day", "_on", "_due")) and len(text) < 60 else None
        if both:
            texts[name] = both[1]
            if name == "day" and not texts.get("time"):
                texts["time"] = both[2]
    texts["time"] = re.sub(r"(?<=\d:\d\d):\d\d(?:\.\d+)?", "", texts.get("time", ""))
    texts["kind"] = texts.get("kind", "")
    for kind, words in _KIND_WORDS.items():
        if re.search(words, texts["kind"], re.IGNORECASE):
            texts["kind"] = kind.value
            break
    return texts


@dataclass
class Preview:
    new: list[Contact] = field(default_factory=list)
    known: list[str] = field(default_factory=list)
    """The rows that the register already has, or that repeat an earlier row."""
    faults: list[str] = field(default_factory=list)


def preview_of(project: Project, rows: Mapping[str, Mapping[str, str]]) -> Preview:
    # Counted, because two people at one address can report the same thing.
    held: Counter[str] = Counter()
    for contact in project.register.all():
        held.update({contact.first_code, records.code_of(contact)})
    seen = set()
    preview = Preview()
    for row_name, texts in rows.items():
        form = RecordForm(texts)
        if not form.is_valid():
            for name, errors in form.errors.items():
                words = " ".join(map(str, errors))
                if name == "kind":
                    words = f"{quoted(texts.get(name, ''))} is none of these: {', '.join(ContactKind.labels)}."
                preview.faults.append(f"{row_name}, {LABELS[name]}: {words}")
            continue
        contact = Contact(**form.cleaned_data)
        code = records.code_of(contact)
        whole = tuple(form.cleaned_data.values())
        if whole in seen:
            preview.known.append(row_name)
        elif held[code]:
            held[code] -= 1
            preview.known.append(row_name)
        else:
            preview.new.append(contact)
        seen.add(whole)
    return preview
