"""A draft read as a document and assessed, with each problem tied to the input that it concerns."""

from collections import defaultdict
from functools import cache, cached_property, lru_cache
from typing import Any

from pydantic import ValidationError

from calculator.assessment import Document, InvalidDocumentError, Problem
from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import LEVEL_FIELDS
from calculator.assessment.document.problems import Path, problems_in
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.methods import Method, reads
from calculator.assessment.vibration.kinds import label
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.inputs.spec import Field, nested
from calculator.exchange.inputs.vibration_specs import SOURCE, for_model
from calculator.worksheet.draft.method_change import applies
from calculator.worksheet.draft.model import (
    ACTIVITIES,
    BARRIERS,
    DOC,
    FIELDS,
    RECEIVERS,
    SCALING,
    TYPED_SCREEN,
    Draft,
    field_for,
    items_of,
    key_of,
    vibration_of,
)
from equipment_library.catalogue import Catalogue, Entry

_WHEN = ("hours.first_day", "hours.last_day", "hours.start", "hours.end")
_INPUT_FOR = {**dict.fromkeys(LEVEL_FIELDS, "level"), "position": "place", "route": "place"}
_POINT_LISTS = ("readings", "position", "route", "points")
# Inputs that are read only while another has a certain value. At other times they are hidden, and keep their text.
ONLY_WITH = {
    "site_length_m": ("movement", "slow"),
    "speed_kmh": ("movement", "fast"),
    "measured_at_m": ("level_kind", "lp_measured"),
}


@cache
def _plain_item_fields(method: Method) -> list[Field]:
    return [
        each
        for path, each in noise_specs.ITEM.items()
        if reads(method, path) and not each.per_receiver and path != "entry"
    ]


class Reading:
    def __init__(self, draft: Draft, catalogue: Catalogue) -> None:
        self.draft, self._method = draft, draft.method
        self.receivers, self.activities = draft.ids(RECEIVERS), draft.ids(ACTIVITIES)
        self.items = [draft.ids(items_of(activity)) for activity in self.activities]
        self.sources = [draft.ids(vibration_of(activity)) for activity in self.activities]
        self.barriers = draft.ids(BARRIERS)
        self._screened = {key.partition(".")[0] for key in draft.values if ".screening_kind@" in key}
        self._unread: list[Problem] = []
        document = self._validated(self._document())
        try:
            self.result = assess_unfinished(document, catalogue, self._unread)
        except InvalidDocumentError as error:
            # Too many overlaps. The page must still open, so that they can be undone.
            self.result = assess_unfinished(document, catalogue, [*self._unread, *error.problems])
        self.document = self.result.document

    @cached_property
    def problems(self) -> dict[str, dict[str, Problem]]:
        """For each part, the first problem of each of its inputs."""
        found: dict[str, dict[str, Problem]] = defaultdict(dict)
        for problem in self.result.problems:
            part, keys = self._inputs_at(problem.path)
            for key in keys:
                found[part].setdefault(key, problem)
        return dict(found)

    def unfinished(self) -> str:
        """The first thing that stands in the way of a full result, if anything does."""
        return next((f"{self.place(each)}: {each.message}" for each in self.result.blocking), "")

    def place(self, problem: Problem) -> str:
        """Where a problem is, in words."""
        document = self.document
        match problem.path:
            case ("activities", int(a), "items", int(i), *_):
                within = f" in {document.activity_name(a)}" if len(self.activities) > 1 else ""
                return document.activities[a].items[i].label + within
            case ("activities", int(a), "vibration", int(v), *_):
                return f"Vibration from {label(document.activities[a].vibration[v])}"
            case ("activities", int(a), *_):
                return document.activity_name(a) if len(self.activities) > 1 else "When"
            case ("receivers", int(r), *_):
                return document.receiver_name(r)
            case ("plan", "barriers", int(b), *_):
                return f"{document.plan.barrier_name(b)} on the site plan"
            case ("plan", *_):
                return "Site plan"
            case ("limits", *_):
                return "Project limits"
        return "This sheet"

    def _inputs_at(self, path: Path) -> tuple[str, list[str]]:
        match path:
            case ("activities", int(a), "items" | "vibration" as rows, int(i), str(name), *rest):
                part = (self.items if rows == "items" else self.sources)[a][i]
                if name in noise_specs.NEUTRAL:
                    return part, [
                        key_of(part, name, r) for r in ([self.receivers[int(rest[0])]] if rest else self.receivers)
                    ]
                return part, [key_of(part, _INPUT_FOR.get(name, name))]
            case ("activities", int(a), *rest):
                part = self.activities[a]
            case ("receivers", int(r), *rest):
                part = self.receivers[r]
            case ("plan", "barriers", int(b), *rest):
                part = self.barriers[b]
            case _:
                part, rest = DOC, list(path)
        names = [_INPUT_FOR.get(step, step) for step in rest if isinstance(step, str)]
        return part, [key_of(part, ".".join(names))]

    def _read(self, field: Field, key: str, at: Path) -> Any:
        text = self.draft[key]
        return self._value(field, text, at) if text and applies(self._method, field, text) else None

    def _value(self, field: Field, text: str, at: Path, *steps: str | int) -> Any:
        try:
            return field.read(text)
        except UnreadableError as error:
            self._unread.append(Problem((*at, *steps), str(error)))
            return None

    def _part(self, part: str, at: Path) -> dict[str, Any]:
        return {
            path: self._read(field, key_of(part, path), (*at, *path.split(".")))
            for path, field in FIELDS[part[0]].items()
            if path not in SCALING and (part[0] != "r" or f"{part}.{path}" in self.draft.values)
        }

    def _document(self) -> dict[str, Any]:
        values = self._part(DOC, ())
        for key in self.draft.values:
            if key.startswith("doc.limits.periods.") and (field := field_for(key)) and applies(self._method, field, ""):
                values[field.path] = self._read(field, key, tuple(field.path.split(".")))
        values["plan.barriers"] = [
            nested(self._part(each, ("plan", "barriers", b))) for b, each in enumerate(self.barriers)
        ]
        return {
            **nested(values),
            "receivers": [nested(self._part(part, ("receivers", r))) for r, part in enumerate(self.receivers)],
            "activities": [self._activity(part, a) for a, part in enumerate(self.activities)],
        }

    def _activity(self, part: str, a: int) -> dict[str, Any]:
        values = self._part(part, ("activities", a))
        # Tonight's work needs only one date.
        values["hours.last_day"] = values["hours.last_day"] or values["hours.first_day"]
        if not all(values[path] for path in _WHEN):
            for path in _WHEN if any(self.draft[key_of(part, each)].strip() for each in _WHEN) else ():
                if values[path] is None and path != "hours.last_day":
                    message = f"Enter the {noise_specs.ACTIVITY[path].label.lower()}."
                    self._unread.append(Problem(("activities", a, *path.split(".")), message, missing=True))
            values = {path: value for path, value in values.items() if not path.startswith("hours.")}
        apart = values["never_with"] or ()
        values["never_with"] = [n for n, other in enumerate(self.activities) if other in apart and n != a]
        return {
            **nested(values),
            "items": [self._item(item, ("activities", a, "items", i)) for i, item in enumerate(self.items[a])],
            "vibration": [
                self._source(each, ("activities", a, "vibration", v)) for v, each in enumerate(self.sources[a])
            ],
        }

    def _item(self, part: str, at: Path) -> dict[str, Any]:
        draft, values = self.draft.values, dict.fromkeys(("quantity", "time_pct", "movement", "level_kind"))
        for field in _plain_item_fields(self._method):
            if text := draft.get(f"{part}.{field.path}"):
                only_with = ONLY_WITH.get(field.path)
                if only_with is None or draft.get(f"{part}.{only_with[0]}") == only_with[1]:
                    values[field.path] = self._value(field, text, at, field.path)
        # A blank is never taken for the default: the figure would look finished when it is not.
        if values["quantity"] is None:
            ask = "Enter the passes per hour." if values["movement"] == "fast" else "Enter how many there are."
            self._unread.append(Problem((*at, "quantity"), ask, missing=True))
        if values["time_pct"] is None:
            self._unread.append(
                Problem((*at, "time_pct"), "Enter the share of the time that it runs: normally 100.", missing=True)
            )
        data = noise_specs.item_data({**values, "level_kind": values["level_kind"] or "lp_10m"})
        data["entry"] = _entry(draft.get(f"{part}.entry", ""))
        data["distance_m"] = self._distances(part, at)
        screens = [self._screening(part, r, at) for r in range(len(self.receivers))] if part in self._screened else ()
        if any(reduction_db for _, reduction_db in screens):
            data["screening_kind"], data["screening_db"] = map(list, zip(*screens, strict=True))
        return data

    def _distances(self, part: str, at: Path) -> list[float | None]:
        field, texts = (
            noise_specs.ITEM["distance_m"],
            (self.draft.values.get(f"{part}.distance_m@{r}", "") for r in self.receivers),
        )
        return [self._value(field, text, at, "distance_m", r) for r, text in enumerate(texts)]

    def _source(self, part: str, at: Path) -> dict[str, Any]:
        paths = [path for path in (*for_model(self.draft[f"{part}.model"]), "entry") if path != "distance_m"]
        values = {path: self._read(SOURCE[path], key_of(part, path), (*at, path)) for path in paths}
        return {**nested(values), "distance_m": self._distances(part, at)}

    def _screening(self, part: str, r: int, at: Path) -> tuple[str, float]:
        kind = self.draft[f"{part}.screening_kind@{self.receivers[r]}"]
        if kind in screen_presets.PRESETS:
            return kind, screen_presets.PRESETS[kind].reduction_db
        if kind not in (TYPED_SCREEN, screen_presets.TYPED_ENCLOSURE):
            return "", 0.0
        at = (*at, "screening_db", r)
        reduction_db = self._read(noise_specs.ITEM["screening_db"], key_of(part, "screening_db", self.receivers[r]), at)
        if reduction_db is None:
            self._unread.append(Problem(at, "Enter how many decibels it takes off.", missing=True))
        return "" if kind == TYPED_SCREEN else kind, reduction_db or 0.0

    def _validated(self, data: dict[str, Any]) -> Document:
        """The document without its faulty values, each of which is noted."""
        while True:
            try:
                return Document.model_validate(data)
            except ValidationError as error:
                problems = problems_in(error)
                self._unread += problems
                paths = dict.fromkeys(_typed_as_one(problem.path) for problem in problems)
                if not [path for path in paths if _pruned(data, path)]:
                    raise


def _typed_as_one(path: Path) -> Path:
    """A list of points is typed as one value, so any number of faults in it take out the whole, once."""
    return path[: next((n + 1 for n, step in enumerate(path) if step in _POINT_LISTS), len(path))]


def _pruned(data: Any, path: Path) -> bool:
    """Take out the value at `path`, or, if it is missing, the part that needs it."""
    holder = data
    for step in path[:-1]:
        if isinstance(holder, dict) and step not in holder:
            return False
        holder = holder[step]
    if isinstance(holder, list):
        holder[int(path[-1])] = noise_specs.NEUTRAL[str(path[-2])]
    elif path[-1] in holder:
        del holder[path[-1]]
    else:
        return _pruned(data, path[:-1])
    return True


@lru_cache(maxsize=2048)
def _entry(text: str) -> Entry | None:
    return Entry.model_validate_json(text) if text else None
