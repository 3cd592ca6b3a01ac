"""Finds a list's neighbours, and each row's distance and screening for each of them."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence

from calculator.assessment import formatting
from calculator.assessment.document import size_limits
from calculator.assessment.document.screen_presets import TYPED_ENCLOSURE
from calculator.exchange.importing.columns import Column, plain, with_role
from calculator.exchange.importing.plant_list.headings import DISTANCES, NEIGHBOUR
from calculator.exchange.importing.plant_list.item_row import ItemRow
from calculator.exchange.importing.understanding import Choices, Understanding
from calculator.exchange.inputs.parsing import UnreadableError, read_number

# The values that a row has for each neighbour, with what stands in where the list gives none.
_PER_RECEIVER = {"distance_m": None, "screening_db": 0.0, "screening_kind": ""}
_UNIT = re.compile(
    r"[(\[]\s*(in )?(m|metres|meters|km|ft|feet|yds?|yards|dba?|db\(a\))\s*[)\]]|[ ,_](in )?(m|ft|db|metres)$",
    re.IGNORECASE,
)
_QUANTITY_NAMED = re.compile(
    r"\b(distances?|dist|setback|screening|barrier|attenuation)\b\.?\s*(to|from|at|for)?\b", re.IGNORECASE
)
# Such words as "nearest receiver", which name nobody.
_GENERIC = re.compile(
    rf"((the|nearest|closest|sensitive|noise|source|to|minimum|min|slant|notional|"
    rf"own|used|adopted|in|sum|calculation|{NEIGHBOUR}) ?)*"
)


def read_distances_and_screening(
    rows: list[ItemRow], columns: Sequence[Column], choices: Choices, found: Understanding
) -> list[str]:
    """Give each row a distance and a screening for each column of distances. Returns the neighbours' names."""
    distance_columns = with_role(columns, *DISTANCES)
    screen_columns = with_role(columns, "screening_db")
    screen_by_receiver = _match_screens(distance_columns, screen_columns, found)
    chosen_m = read_number(choices["distance"], "m") if choices.get("distance") else None
    for row in rows:
        _read_distances(row, distance_columns, chosen_m)
        _read_screening(row, screen_columns, screen_by_receiver)

    names = [_neighbour_in_heading(column) for column in distance_columns]
    # Beside another, "Distance to house" names a neighbour. Alone, it does not.
    if not names or (len(names) == 1 and _GENERIC.fullmatch(plain(names[0]))):
        return [""]
    return names


def _neighbour_in_heading(column: Column) -> str:
    """Whom a distance or screening column is about: "12 Tōtara St", from "Distance to 12 Tōtara St (m)"."""
    words = unicodedata.normalize("NFKC", column.heading[:300])
    words = _UNIT.sub(" ", words)
    words = _QUANTITY_NAMED.sub(" ", words)
    return " ".join(words.split()).strip(" -–:,_")[:200]


def _match_screens(distances: Sequence[Column], screens: Sequence[Column], found: Understanding) -> list[Column | None]:
    """The screening column of each neighbour: matched by name, or shared by all, or matched in order."""
    receiver_count = max(1, len(distances))
    shared_by_all = None
    if screens:
        by_name = _match_screens_by_name(distances, screens)
        if len(by_name) - by_name.count(None) == len(screens):
            return by_name
    if len(screens) == 1:
        shared_by_all = screens[0]
        if receiver_count > 1:
            found.notices.append(f"The screening in {shared_by_all} is taken off at every neighbour.")
    elif len(screens) == receiver_count:
        found.notices.append("The screening columns are matched to the distance columns in order.")
        return list(screens)
    elif screens:
        names = formatting.listed(list(map(str, screens)))
        found.faults.append(f"It is not clear whose screening {names} give. Leave all but one out.")
    return [shared_by_all for _ in range(receiver_count)]


def _match_screens_by_name(distances: Sequence[Column], screens: Sequence[Column]) -> list[Column | None]:
    screen_by_name = {}
    for column in screens:
        name = _neighbour_in_heading(column)
        if name:
            screen_by_name[plain(name)] = column
    matched = []
    for column in distances:
        matched.append(screen_by_name.get(plain(_neighbour_in_heading(column))))
    return matched


def _read_distances(row: ItemRow, distance_columns: Sequence[Column], chosen_m: float | None) -> None:
    distances_m = []
    for receiver_index, column in enumerate(distance_columns):
        distance_m = row.number_in(column, "m")
        distances_m.append(chosen_m if distance_m is None else distance_m)
        row.origins[f"distance_m.{receiver_index}"] = column
    row.values["distance_m"] = distances_m or [chosen_m]


def _read_screening(
    row: ItemRow, screen_columns: Sequence[Column], screen_by_receiver: Sequence[Column | None]
) -> None:
    # Each column is read once, so that a bad cell is one fault however many neighbours share it.
    reduction_db_by_column = {}
    for screen_column in screen_columns:
        reduction_db_by_column[screen_column.index] = abs(row.number_in(screen_column, "dB") or 0)

    reductions_db = []
    kinds = []
    for receiver_index, column in enumerate(screen_by_receiver):
        if column is None:
            reductions_db.append(0.0)
            kinds.append("")
        else:
            reductions_db.append(reduction_db_by_column[column.index])
            kinds.append(TYPED_ENCLOSURE if column.says("enclosure") else "")
            row.origins[f"screening_db.{receiver_index}"] = column
    row.values["screening_db"] = reductions_db
    row.values["screening_kind"] = kinds


def fold_by_neighbour(rows: list[ItemRow]) -> tuple[list[str], list[ItemRow]]:
    """Fold a list that repeats its equipment for each neighbour, which would otherwise count each machine twice.

    Returns the neighbours' names, and one row for each machine.
    """
    times_seen: Counter[tuple[str, str]] = Counter()
    # Two rows that are alike, at one neighbour, are two machines. So a machine is a description and a number.
    machines: dict[tuple[str, int], dict[str, ItemRow]] = defaultdict(dict)
    names: dict[str, None] = {}
    name = ""
    for row in rows:
        # A blank means the neighbour above, as under a merged cell.
        name = row.text("neighbour") or name
        names[name] = None
        description = _machine_description(row, row.activity)
        times_seen[description, name] += 1
        machines[description, times_seen[description, name]][name] = row

    refusal = size_limits.size_refusal(len(machines), len(names), 1)
    if refusal:
        raise UnreadableError(refusal)
    receiver_names = list(names)
    folded_rows = []
    for row_by_name in machines.values():
        folded_rows.append(_folded(row_by_name, receiver_names))
    return receiver_names, folded_rows


def _machine_description(row: ItemRow, activity_name: str) -> str:
    """A text that is the same for rows that differ only in their distance and screening."""
    shared = []
    for path, value in row.values.items():
        if path not in _PER_RECEIVER:
            shared.append((path, value))
    return repr((activity_name, shared))


def _folded(row_by_name: dict[str, ItemRow], receiver_names: list[str]) -> ItemRow:
    """A machine's first row, given the distance and screening of each of its rows."""
    first, *others = row_by_name.values()
    for path, missing in _PER_RECEIVER.items():
        values = []
        for name in receiver_names:
            values.append(row_by_name[name].values[path][0] if name in row_by_name else missing)
        first.values[path] = values
    for row in others:
        row.line.meaning = f"the machine of row {first.line.number}, at another neighbour"
    return first
