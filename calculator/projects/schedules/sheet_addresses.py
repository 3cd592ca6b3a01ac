"""A project's addresses in a Schedule's sheet: what their inputs must hold, and which of them it must have."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from pydantic import ValidationError

from calculator.assessment import Result, formatting
from calculator.assessment.document import size_limits
from calculator.assessment.document.model import Receiver
from calculator.assessment.document.plan import Origin, Plan
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.projects.addresses.book import AddressBook
from calculator.projects.addresses.coverage import ids_within_reach, remedy, settled_coverage, work_of
from calculator.projects.form_fields import texts_of
from calculator.worksheet.draft.document_data import document_data
from calculator.worksheet.draft.model import ACTIVITIES, DOC, RECEIVERS, Draft, key_of, receiver_of
from calculator.worksheet.draft.pruning import pruned_document
from calculator.worksheet.overrides import HELD, TOO_MANY, KnownNeighbours
from equipment_library.catalogue import Catalogue

_JOINED = "doc#joined"
"""The ids of the neighbours that joined by themselves, and so can leave by themselves."""
_ORIGIN_PATHS = {"latitude": "plan.origin.latitude", "longitude": "plan.origin.longitude"}
_WHERE = (noise_specs.RECEIVER["place"], noise_specs.RECEIVER["outline"])
_MOST_TO_DRAW_BY = 500
_MOST_OFFERED = 30


class SheetAddresses(KnownNeighbours):
    def __init__(self, book: AddressBook) -> None:
        self._book = book
        self._keyed: dict[tuple[str, str, bool], dict[str, str]] = {}

    def imposed(self, draft: Draft) -> dict[str, str]:
        book = self._book
        plan = _plan_of(draft)
        placed = book.placed_on(plan) if plan else {}
        own_origin = plan is not None and plan.origin == book.origin
        imposed = self._origin_texts() if placed and own_origin else {}
        for part in draft.ids(RECEIVERS):
            address_id = draft[f"{part}.address_id"]
            if address_id not in book.receivers:
                imposed.update(self._by_name(draft, part))
            elif address_id in placed and not own_origin:
                imposed.update(self._by_id(part, address_id, placed))
            else:
                imposed.update(self._kept_by_id(part, address_id, placed))
        return imposed

    def _by_name(self, draft: Draft, part: str) -> dict[str, str]:
        """The name stays free until `settle`, since "Flat 1" may be on its way to "Flat 12"."""
        texts = {key_of(part, "address_id"): ""}
        address_id = self._book.id_for(draft[key_of(part, "name")])
        if address_id:
            for path, text in self._book.texts(address_id).items():
                texts[key_of(part, path)] = text
        return texts

    def _by_id(self, part: str, address_id: str, placed: Mapping[str, Receiver]) -> dict[str, str]:
        texts = {**self._book.texts(address_id), "name": self._book.receivers[address_id].name}
        texts["address_id"] = address_id
        if address_id in placed:
            texts.update(texts_of(placed[address_id], _WHERE))
        return {key_of(part, path): text for path, text in texts.items()}

    def _kept_by_id(self, part: str, address_id: str, placed: Mapping[str, Receiver]) -> dict[str, str]:
        """Kept, because each keystroke asks for every neighbour."""
        asked = (part, address_id, address_id in placed)
        texts = self._keyed.get(asked)
        if texts is None:
            if len(self._keyed) > 5 * size_limits.MAX_RECEIVERS:
                self._keyed.clear()
            texts = self._keyed[asked] = self._by_id(part, address_id, placed)
        return texts

    def _origin_texts(self) -> dict[str, str]:
        texts = {}
        if self._book.origin:
            for name, path in _ORIGIN_PATHS.items():
                texts[key_of(DOC, path)] = repr(getattr(self._book.origin, name))
        return texts

    def offered(self, draft: Draft) -> list[str]:
        plan = _plan_of(draft)
        placed = self._book.placed_on(plan) if plan and draft[_JOINED] else {}
        present = set()
        for part in draft.ids(RECEIVERS):
            present.add(draft[f"{part}.address_id"] or self._book.id_for(draft[f"{part}.name"]))
        names = []
        for address_id, receiver in self._book.receivers.items():
            if address_id not in present and address_id not in placed:
                names.append(receiver.name)
                if len(names) == _MOST_OFFERED:
                    break
        return names

    def shortfall(self, result: Result) -> str:
        if not self._book.receivers:
            return ""
        coverage = settled_coverage(self._book, result.document)
        if not coverage.absent:
            return ""
        return f"{coverage.in_words} {remedy(self._book, result.document)}"

    def settle(self, draft: Draft, catalogue: Catalogue) -> None:
        self._take_origin(draft)
        self._identify(draft)
        self.impose(draft)
        draft[TOO_MANY] = ""
        draft[HELD] = ""
        if not self._book.any_placed and not draft[_JOINED]:
            return
        document, _ = pruned_document(document_data(draft)[0])
        if not work_of(document).points:
            self._offer_to_draw_by(draft, list(self._book.placed_on(document.plan)))
            return
        wanted = ids_within_reach(self._book, document, catalogue)
        if wanted:
            self._take(draft, wanted)
            wanted_ids = set(wanted)
            draft.set_ids(HELD, [part for part in draft.ids(RECEIVERS) if draft[f"{part}.address_id"] in wanted_ids])

    def _take_origin(self, draft: Draft) -> None:
        """Unless the plan already has axes of its own, which could be anywhere."""
        if not self._book.any_placed:
            return
        for key in draft.values:
            if key.startswith(("doc.plan.origin.", "doc.plan.image")) or key.endswith(
                (".place", ".points", ".outline")
            ):
                return
        for key, text in self._origin_texts().items():
            draft[key] = text

    def _identify(self, draft: Draft) -> None:
        """A typed name becomes its address, in place of any copy that joined by itself."""
        holders = {}
        named = []
        for part in draft.ids(RECEIVERS):
            address_id = draft[key_of(part, "address_id")]
            if address_id in self._book.receivers:
                holders[address_id] = part
            else:
                named.append(part)
        if not named:
            return
        spare = self._untouched(draft)
        replaced = set()
        for part in named:
            address_id = self._book.id_for(draft[key_of(part, "name")])
            holder = holders.get(address_id)
            if not address_id and part in spare:
                # Its address has been retired.
                replaced.add(part)
            elif address_id and (holder is None or holder in spare):
                draft[key_of(part, "address_id")] = address_id
                holders[address_id] = part
                if holder:
                    replaced.add(holder)
        if len(replaced) < len(draft.ids(RECEIVERS)):
            _drop(draft, replaced)

    def _untouched(self, draft: Draft) -> set[str]:
        """The neighbours that joined by themselves, and for which nothing has been typed."""
        parts = set(draft.ids(_JOINED))
        if not parts:
            return parts
        imposed = self.imposed(draft)
        for key in draft.values:
            part, _, path = key.partition(".")
            if "@" in key:
                parts.discard(receiver_of(key))
            elif key not in imposed and path not in ("name", "use", "place", "outline"):
                parts.discard(part)
        return parts

    def _offer_to_draw_by(self, draft: Draft, placed_ids: Sequence[str]) -> None:
        """A new sheet shows the street, so that there is something to draw the work beside."""
        has_distances = any(".distance_m@" in key for key in draft.values)
        if placed_ids and not has_distances and not draft[_JOINED]:
            self._take(draft, placed_ids[:: math.ceil(len(placed_ids) / _MOST_TO_DRAW_BY)])
            draft[TOO_MANY] = ""

    def _take(self, draft: Draft, wanted: Sequence[str]) -> None:
        """Add the wanted addresses, and let go of those that only joined and are no longer wanted."""
        parts = draft.ids(RECEIVERS)
        address_ids = {part: draft[key_of(part, "address_id")] for part in parts}
        wanted_ids = set(wanted)
        present_ids = set(address_ids.values())
        leaving = {part for part in self._untouched(draft) if address_ids.get(part, "") not in wanted_ids}
        leaving.intersection_update(parts)
        if len(parts) == 1 and _is_blank(draft, parts[0]):
            leaving.add(parts[0])
        joining = [address_id for address_id in wanted if address_id not in present_ids]

        row_count = len(draft.all_items()) + len(draft.all_sources())
        receiver_count = len(parts) - len(leaving) + len(joining)
        refusal = size_limits.size_refusal(row_count, receiver_count, len(draft.ids(ACTIVITIES)))
        if refusal:
            reached = formatting.counted(len(wanted), "address is", "addresses are")
            draft[TOO_MANY] = (
                f"{reached} within reach of this work, which is too many for one Schedule. {refusal} "
                "Enter the dates and times if you have not, or split the work into shorter Schedules."
            )
            return

        new_parts = []
        for address_id in joining:
            part = draft.new_id("r")
            draft[key_of(part, "address_id")] = address_id
            new_parts.append(part)
        draft.set_ids(RECEIVERS, [*parts, *new_parts])
        draft.set_ids(_JOINED, [*draft.ids(_JOINED), *new_parts])
        _drop(draft, leaving)
        self.impose(draft)


@lru_cache(maxsize=4)
def sheet_addresses(book: AddressBook) -> SheetAddresses:
    return SheetAddresses(book)


def _plan_of(draft: Draft) -> Plan | None:
    """The plan's origin alone. None if it has an image, or an origin that cannot be read."""
    if draft[key_of(DOC, "plan.image")]:
        return None
    try:
        degrees = {}
        for name, path in _ORIGIN_PATHS.items():
            degrees[name] = noise_specs.SETTINGS[path].read(draft[key_of(DOC, path)])
        if set(degrees.values()) == {None}:
            return Plan()
        return Plan(origin=Origin.model_validate(degrees))
    except (UnreadableError, ValidationError):
        return None


def _is_blank(draft: Draft, part: str) -> bool:
    for key in draft.values:
        if (key.startswith(f"{part}.") and key != key_of(part, "use")) or receiver_of(key) == part:
            return False
    return True


def _drop(draft: Draft, parts: set[str]) -> None:
    """Their values go at the next step of Undo's history, as those of any removed part do."""
    for list_key in (RECEIVERS, _JOINED):
        draft.set_ids(list_key, [part for part in draft.ids(list_key) if part not in parts])
