"""A set of entries to look things up in."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

from equipment_library.catalogue import estimates
from equipment_library.catalogue.entry import Entry
from equipment_library.catalogue.references import canonical_ref
from equipment_library.catalogue.search import Found, SearchIndex, search


class Catalogue:
    def __init__(self, entries: Iterable[Entry]) -> None:
        self._by_ref = {entry.ref.casefold(): entry for entry in entries}

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._by_ref.values())

    def __len__(self) -> int:
        return len(self._by_ref)

    def find(self, ref: str) -> Entry | None:
        """The entry with this reference, in any spelling."""
        folded = ref.strip().casefold()
        if folded.startswith("f.1 "):
            for estimate in estimates.estimates(ref):
                if estimate.ref.casefold() == folded:
                    return estimate
            return None
        return self._by_ref.get(folded) or self._by_ref.get((canonical_ref(ref) or "").casefold())

    def parts_of(self, ref: str) -> list[Entry]:
        """The lettered entries that one printed number covers: C.12.1a and C.12.1b for C.12.1."""
        canonical = canonical_ref(ref)
        if not canonical:
            return []
        parts = []
        for letter in "abcd":
            entry = self.find(f"{canonical}{letter}")
            if entry:
                parts.append(entry)
        return parts

    def historic_twin(self, ref: str) -> Entry | None:
        """The entry that a C reference meant in the 1997 edition, whose C tables are today's D tables."""
        canonical = canonical_ref(ref) or ""
        return self.find("D" + canonical[1:]) if canonical.startswith("C.") else None

    def search(self, query: str, prefer: Collection[str] = ()) -> list[Entry]:
        """Entries that match, best first. Those from the sources in `prefer` rank higher."""
        return self.look_up(query, prefer).entries

    def look_up(self, query: str, prefer: Collection[str] = ()) -> Found:
        """The same entries, with their spread and what is in doubt about them."""
        if not query.strip():
            return Found(list(self))
        entry = self.find(query)
        if entry:
            return Found([entry], sure=True)
        canonical = canonical_ref(query)
        if canonical:
            parts = self.parts_of(canonical)
            if parts:
                return Found(parts)
            twin = self.historic_twin(canonical)
            if twin:
                return Found([twin], note=f"There is no {canonical}. In the 1997 edition it meant today's {twin.ref}.")
            return Found([], note=f"The library has no {canonical}.")
        found = search(query, self._indexes(), prefer)
        if query.lower().startswith("f.1 "):
            return Found(estimates.estimates(query)) if estimates.estimates(query) else found
        if estimates.SOURCE in prefer:
            # Measurements come first, but the estimate must be in sight.
            found.entries[3:3] = estimates.estimates(query)
        return found

    def extended(self, entries: Collection[Entry]) -> "Catalogue":
        return _Extended(entries, self) if entries else self

    def _indexes(self) -> list[SearchIndex]:
        return [self._index]

    @cached_property
    def _index(self) -> SearchIndex:
        return SearchIndex(list(self))


class _Extended(Catalogue):
    """A few entries in front of a large catalogue, whose index is not built again."""

    def __init__(self, entries: Iterable[Entry], base: Catalogue) -> None:
        super().__init__(())
        self._own = Catalogue(entries)
        self._base = base
        self._by_ref = base._by_ref | self._own._by_ref

    def _indexes(self) -> list[SearchIndex]:
        return [*self._own._indexes(), *self._base._indexes()]
