"""A draft's text, read into plain data with the shape of a document."""

from functools import cache, lru_cache
from typing import Any

from calculator.assessment import Problem
from calculator.assessment.document import screen_presets
from calculator.assessment.document.problems import Path
from calculator.assessment.methods import Method
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.inputs.spec import Field, nested
from calculator.exchange.inputs.vibration_specs import SOURCE, for_model
from calculator.exchange.tables.street_lines import MOST_IN_FULL
from calculator.worksheet.draft.method_change import applies
from calculator.worksheet.draft.model import (
    ACTIVITIES,
    BANDS,
    BARRIERS,
    DOC,
    FIELDS,
    RECEIVERS,
    SCALING,
    TYPED_SCREEN,
    Draft,
    band_key,
    field_for,
    items_of,
    key_of,
    vibration_of,
)
from equipment_library.catalogue import Entry

_DATES_AND_TIMES = ("hours.first_day", "hours.last_day", "hours.start", "hours.end")
# Inputs that are read only while another has a certain value. At other times they are hidden, and keep their text.
ONLY_WITH = {
    "site_length_m": ("movement", "slow"),
    "speed_kmh": ("movement", "fast"),
    "measured_at_m": ("level_kind", "lp_measured"),
}


def document_data(draft: Draft) -> tuple[dict[str, Any], list[Problem]]:
    """All but its receivers, and a problem for each input that could not be read or that must not be blank."""
    reader = _Reader(draft)
    data = reader.document()
    return data, reader.problems


def receivers_data(draft: Draft) -> tuple[list[dict[str, Any]], list[Problem]]:
    reader = _Reader(draft)
    data = reader.receivers()
    return data, reader.problems


class _Reader:
    """Reads one draft. In its methods, `location` is a path in the document: where a problem is said to be.

    Every keystroke reads every row, so the methods for a row build their keys in place, without `key_of`.
    """

    def __init__(self, draft: Draft) -> None:
        self.problems: list[Problem] = []
        self._draft = draft
        self._method = draft.method
        self._receiver_ids = draft.ids(RECEIVERS)
        self._activity_ids = draft.ids(ACTIVITIES)
        # Few rows are screened, and a street's have no typed distances, so they need no looking up for each receiver.
        self._typed_for_receivers = {key.partition("@")[0] for key in draft.values if "@" in key}

    def document(self) -> dict[str, Any]:
        values = self._part(DOC, ())
        values.update(self._period_limits())
        barriers = []
        for barrier_index, barrier_id in enumerate(self._draft.ids(BARRIERS)):
            barriers.append(nested(self._part(barrier_id, ("plan", "barriers", barrier_index))))
        values["plan.barriers"] = barriers
        bands = []
        for band_index, band_id in enumerate(self._draft.ids(BANDS)):
            bands.append(self._band(band_id, ("limits", "bands", band_index)))
        values["limits.bands"] = bands

        data = nested(values)
        data["activities"] = []
        for activity_index, activity_id in enumerate(self._activity_ids):
            data["activities"].append(self._activity(activity_id, ("activities", activity_index)))
        return data

    def receivers(self) -> list[dict[str, Any]]:
        data = []
        for receiver_index, receiver_id in enumerate(self._receiver_ids):
            data.append(self._receiver(receiver_id, ("receivers", receiver_index)))
        return data

    def _period_limits(self) -> dict[str, Any]:
        values = {}
        for key in self._draft.values:
            if not key.startswith("doc.limits.periods."):
                continue
            field = field_for(key)
            if field and applies(self._method, field, ""):
                values[field.path] = self._read(field, key, tuple(field.path.split(".")))
        return values

    def _band(self, band_id: str, location: Path) -> dict[str, Any]:
        values = {}
        for name in noise_specs.BAND:
            key = band_key(band_id, name)
            field = field_for(key)
            if field:
                values[name] = self._read(field, key, (*location, name))
        if values["start"] is None:
            self._ask_for((*location, "start"), "Enter when these hours start. A whole day is 00:00 to 00:00.")
        if values["end"] is None:
            self._ask_for((*location, "end"), "Enter when these hours end.")
        return nested(values)

    def _receiver(self, receiver_id: str, location: Path) -> dict[str, Any]:
        values = {}
        for path, field in FIELDS["r"].items():
            key = f"{receiver_id}.{path}"
            if key in self._draft.values:
                values[path] = self._read(field, key, (*location, *path.split(".")))
        return nested(values)

    def _activity(self, activity_id: str, location: Path) -> dict[str, Any]:
        values = self._part(activity_id, location)
        # Tonight's work needs only one date.
        if not values["hours.last_day"]:
            values["hours.last_day"] = values["hours.first_day"]
        has_hours = all(values[path] for path in _DATES_AND_TIMES)
        if not has_hours:
            self._ask_for_missing_hours(activity_id, values, location)

        # A draft names the other activities by id, and a document by index.
        never_with_ids = values["never_with"] or ()
        values["never_with"] = []
        for other_index, other_id in enumerate(self._activity_ids):
            if other_id in never_with_ids and other_id != activity_id:
                values["never_with"].append(other_index)

        data = nested(values)
        if not has_hours:
            data.pop("hours", None)
        if not values["zone.points"]:
            data.pop("zone", None)
        data["items"] = []
        for item_index, item_id in enumerate(self._draft.ids(items_of(activity_id))):
            data["items"].append(self._item(item_id, (*location, "items", item_index)))
        data["vibration"] = []
        for source_index, source_id in enumerate(self._draft.ids(vibration_of(activity_id))):
            data["vibration"].append(self._source(source_id, (*location, "vibration", source_index)))
        return data

    def _ask_for_missing_hours(self, activity_id: str, values: dict[str, Any], location: Path) -> None:
        """An activity needs no hours, but once one of its dates or times is typed it needs the rest."""
        any_typed = any(self._draft[key_of(activity_id, path)].strip() for path in _DATES_AND_TIMES)
        if not any_typed:
            return
        for path in _DATES_AND_TIMES:
            if values[path] is None and path != "hours.last_day":
                label = noise_specs.ACTIVITY[path].label.lower()
                self._ask_for((*location, *path.split(".")), f"Enter the {label}.")

    def _item(self, item_id: str, location: Path) -> dict[str, Any]:
        texts = self._draft.values
        values: dict[str, Any] = {"quantity": None, "time_pct": None, "movement": None, "level_kind": None}
        for field in _plain_item_fields(self._method):
            text = texts.get(f"{item_id}.{field.path}")
            if not text:
                continue
            if field.path in ONLY_WITH:
                other_path, needed_text = ONLY_WITH[field.path]
                if texts.get(f"{item_id}.{other_path}") != needed_text:
                    continue
            values[field.path] = self._parse(field, text, location, field.path)

        # A blank is never taken for the default: the figure would look finished when it is not.
        if values["quantity"] is None:
            if values["movement"] == "fast":
                self._ask_for((*location, "quantity"), "Enter the passes per hour.")
            else:
                self._ask_for((*location, "quantity"), "Enter how many there are.")
        if values["time_pct"] is None:
            self._ask_for((*location, "time_pct"), "Enter the share of the time that it runs: normally 100.")
        if not values["level_kind"]:
            values["level_kind"] = "lp_10m"

        data = noise_specs.item_data(values)
        data["entry"] = _library_entry(texts.get(f"{item_id}.entry", ""))
        data["distance_m"] = self._distances_m(item_id, location)
        if f"{item_id}.screening_kind" in self._typed_for_receivers:
            data.update(self._screening(item_id, location))
        return data

    def _source(self, source_id: str, location: Path) -> dict[str, Any]:
        model = self._draft[key_of(source_id, "model")]
        values = {}
        for path in (*for_model(model), "entry"):
            if path != "distance_m":
                values[path] = self._read(SOURCE[path], key_of(source_id, path), (*location, path))
        data = nested(values)
        data["distance_m"] = self._distances_m(source_id, location)
        return data

    def _distances_m(self, row_id: str, location: Path) -> list[float | None] | None:
        """An item's or a source's distance to each receiver."""
        if len(self._receiver_ids) > MOST_IN_FULL and f"{row_id}.distance_m" not in self._typed_for_receivers:
            return None
        field = noise_specs.ITEM["distance_m"]
        texts = self._draft.values
        distances_m = []
        for receiver_index, receiver_id in enumerate(self._receiver_ids):
            text = texts.get(f"{row_id}.distance_m@{receiver_id}", "")
            distances_m.append(self._parse(field, text, location, "distance_m", receiver_index))
        return distances_m

    def _screening(self, item_id: str, location: Path) -> dict[str, Any]:
        """An item's two screening fields, each with a value for each receiver. Empty if nothing is taken off."""
        kinds = []
        reductions_db = []
        for receiver_index, receiver_id in enumerate(self._receiver_ids):
            kind, reduction_db = self._screen(item_id, receiver_id, (*location, "screening_db", receiver_index))
            kinds.append(kind)
            reductions_db.append(reduction_db)
        if not any(reductions_db):
            return {}
        return {"screening_kind": kinds, "screening_db": reductions_db}

    def _screen(self, item_id: str, receiver_id: str, location: Path) -> tuple[str, float]:
        """The kind of screen between an item and a receiver, and the decibels that it takes off."""
        kind = self._draft[f"{item_id}.screening_kind@{receiver_id}"]
        if kind in screen_presets.PRESETS:
            return kind, screen_presets.PRESETS[kind].reduction_db
        if kind not in (TYPED_SCREEN, screen_presets.TYPED_ENCLOSURE):
            return "", 0.0
        key = key_of(item_id, "screening_db", receiver_id)
        reduction_db = self._read(noise_specs.ITEM["screening_db"], key, location)
        if reduction_db is None:
            self._ask_for(location, "Enter how many decibels it takes off.")
        if kind == TYPED_SCREEN:
            # In a document, a screen that is no preset and no enclosure has no kind.
            kind = ""
        return kind, reduction_db or 0.0

    def _part(self, part: str, location: Path) -> dict[str, Any]:
        """The value of each of a part's inputs, by its path."""
        values = {}
        for path, field in FIELDS[part[0]].items():
            if path not in SCALING:
                values[path] = self._read(field, key_of(part, path), (*location, *path.split(".")))
        return values

    def _read(self, field: Field, key: str, location: Path) -> Any:
        """An input's value. None if it is blank or unreadable, or if the method does not use it."""
        text = self._draft[key]
        if not text or not applies(self._method, field, text):
            return None
        return self._parse(field, text, location)

    def _parse(self, field: Field, text: str, location: Path, *further_steps: str | int) -> Any:
        try:
            return field.read(text)
        except UnreadableError as error:
            self.problems.append(Problem((*location, *further_steps), str(error)))
            return None

    def _ask_for(self, location: Path, message: str) -> None:
        self.problems.append(Problem(location, message, missing=True))


@cache
def _plain_item_fields(method: Method) -> list[Field]:
    """The inputs of an item that this method reads, apart from its library entry and those for each receiver."""
    fields = []
    for path, field in noise_specs.ITEM.items():
        if method.reads(path) and not field.per_receiver and path != "entry":
            fields.append(field)
    return fields


@lru_cache(maxsize=2048)
def _library_entry(json_text: str) -> Entry | None:
    if not json_text:
        return None
    return Entry.model_validate_json(json_text)
