"""Search by the kind and size of machine that the words mean, or else by the entries' own words."""

import re
from collections import defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from equipment_library.catalogue.entry import Entry
from equipment_library.catalogue.kinds import Size, kinds, labels
from equipment_library.catalogue.ranking import QUARRY_RANK, Candidate, Record, Spread, is_near, ranked, spread_of
from equipment_library.catalogue.reading import Reading, read
from equipment_library.catalogue.site_words import Meaning, terms
from equipment_library.catalogue.words import words_of

# Crews call these by their size alone. Table D.6 is still found as "D.6" or "table D6".
_BARE_SIZES = ((re.compile(r"d(?:[3-9]|1[01])"), "dozer"), (re.compile(r"[\d.]+[ -]?tonner"), "excavator"))
_TABLE = re.compile(r"(?:table )?([cd])[. ]?(\d{1,2})\.?")
_BARELY_BEGUN = re.compile(r"[a-zA-Z]{1,2}")
_KVA = re.compile(r"(\d+(?:\.\d+)?) ?kVA")
_KW_PER_KVA = 0.8
_SPECIAL = re.compile(r"^wheeled excavator|extractor|coring|exhaust|unsilenced|poorly|cutting steel", re.IGNORECASE)
_SMALL = re.compile(r"(?:mini|small)\b", re.IGNORECASE)
_OWN_SOURCES = ("local", "project")


class Found(NamedTuple):
    entries: list[Entry]
    spread: Spread | None = None
    """Of the entries of the first one's kind and size, at 10 m."""
    note: str = ""
    """What the reader should know before taking the first entry, or why there is none."""
    sure: bool = False
    """Whether the kind is plain, and any size asked for is near."""

    def data(self, most: int) -> dict[str, Any]:
        """As the API and the command line give it."""
        results = []
        for entry in self.entries[:most]:
            results.append({**entry.model_dump(), "level_10m_db": entry.level_10m_db, "movement": entry.movement})
        spread = self.spread._asdict() if self.spread else None
        return {"count": len(self.entries), "results": results, "spread": spread, "note": self.note}

    def table(self, most: int) -> str:
        """For a terminal."""
        lines = [self.note] if self.note else []
        if self.spread:
            lines.append(f"Like the first: {self.spread} at 10 m")
        lines.append(f"{'Reference':<10} {'At 10 m':>8}  Equipment")
        for entry in self.entries[:most]:
            about = [entry.equipment, entry.size, "driving by" if entry.drive_by else "", entry.origin.name, entry.note]
            lines.append(f"{entry.ref:<10} {entry.level_10m_db:>5.1f} dB  {' · '.join(filter(None, about))}")
        if len(self.entries) > most:
            lines.append(f"... and {len(self.entries) - most} more.")
        return "\n".join(lines)


def main_words(equipment: str) -> list[str]:
    """The words that say what a machine is, without what it carries or is doing."""
    return words_of(re.split(r"[(,+:]|(?<=Excavator)/| (?:mounted on|with|for|fitted|to) ", equipment)[0])


class SearchIndex:
    def __init__(self, entries: list[Entry]) -> None:
        self.records: list[Record] = []
        self.by_kind: dict[str, list[Record]] = defaultdict(list)
        self.by_word: dict[str, list[Record]] = defaultdict(list)
        for entry in entries:
            record = _record(entry)
            self.records.append(record)
            self.by_kind[record.kind].append(record)
            for word in dict.fromkeys(record.text.split()):
                self.by_word[word].append(record)


def search(query: str, indexes: list[SearchIndex], prefer: Collection[str]) -> Found:
    query = query[:200].strip()
    for pattern, machine in _BARE_SIZES:
        if pattern.fullmatch(query.lower()):
            return search(f"{query} {machine}", indexes, prefer)
    table = _TABLE.fullmatch(query.lower())
    if table:
        return Found(_table(f"{table[1].upper()}.{table[2]}.", indexes))

    if _BARELY_BEGUN.fullmatch(query) and query.lower() not in terms():
        return Found([], note="Type three letters or more.")

    reading = read(query, lambda word: any(word in index.by_word for index in indexes))
    literal = _holding_every_word(reading, indexes)
    meaning = reading.meaning
    own = [record for record in literal if record.entry.source in _OWN_SOURCES]
    whole_name = _spaced(query)
    so_named = [record for record in literal if record.name == whole_name]

    names_a_model = any(word.isdigit() for word in reading.words)
    if meaning is None or (so_named and (reading.doubt or names_a_model or not meaning.kinds)):
        return _by_own_words(query, reading, literal, prefer)
    if own and (meaning.fit == "stand_in" or not meaning.kinds):
        return _by_own_words(query, reading, own, prefer)
    candidates = _of_kinds(meaning, reading, indexes)
    listed = {candidate.record.entry.ref for candidate in candidates}
    for record in own:
        if record.entry.ref not in listed:
            candidates.append(Candidate(record, (0, -len(reading.details), 0)))
    for record in so_named:
        if record.entry.ref not in listed and record not in own:
            candidates.append(Candidate(record, (2,)))
    if not candidates:
        return Found([], note=f"The library has nothing like “{query}”. Add it as custom equipment, with its level.")

    records, peers = ranked(candidates, reading.size, prefer, idling=_wants_idling(reading))
    if reading.details:
        # The spread is of the whole kind, or a job word could hide that the first entry is a quiet one.
        whatever_the_job = _of_kinds(meaning, reading._replace(details=[]), indexes)
        if whatever_the_job and records[0].kind in meaning.kinds[:1]:
            _, peers = ranked(whatever_the_job, reading.size, prefer, idling=_wants_idling(reading))
            if records[0] not in peers:
                peers.append(records[0])
    if meaning.fit == "wide":
        records = _each_kind_first(records)
    note = _note(query, reading, meaning, records[0])
    return Found([record.entry for record in records], spread_of(peers), note, sure=not note)


def _table(prefix: str, indexes: list[SearchIndex]) -> list[Entry]:
    entries = []
    for index in indexes:
        entries += [record.entry for record in index.records if record.entry.ref.startswith(prefix)]
    return entries


def _spaced(text: str) -> str:
    return f" {' '.join(words_of(text))} "


def _record(entry: Entry) -> Record:
    sizes = {}
    if entry.power_kw:
        sizes["kW"] = entry.power_kw
        sizes["kVA"] = entry.power_kw / _KW_PER_KVA
    kva = _KVA.search(f"{entry.size} {entry.equipment}")
    if kva:
        sizes["kVA"] = float(kva[1])
        sizes.setdefault("kW", float(kva[1]) * _KW_PER_KVA)

    name = _spaced(entry.equipment)
    text = _spaced(f"{entry.equipment} {entry.activity} {entry.size} {entry.origin.name.partition('(')[0]}")
    label = None if entry.source in _OWN_SOURCES else labels().get(entry.ref)
    if label:
        kind, role, size = label.kind.key, label.role, label.size
    else:
        reading = read(f"{entry.equipment} {entry.size}", lambda _: True)
        meaning = reading.meaning
        kind, role, size = "", "idling" if entry.idling else "working", reading.size
        if meaning and meaning.kinds and meaning.fit != "stand_in":
            kind = meaning.kinds[0]
            # So that every other word for the same machine finds it.
            text += "".join(meaning.only + meaning.prefer)
    if size and size.unit == "kg":
        size = Size(size.amount / 1000, "t")
    if size:
        sizes[size.unit] = size.amount
    return Record(
        entry,
        kind,
        role,
        sizes,
        entry.level_10m_db,
        name,
        text,
        source_rank=QUARRY_RANK if entry.off_road else entry.origin.rank,
        unreliable=entry.note.startswith("Unreliable"),
        special=role == "several" or bool(_SPECIAL.search(f"{entry.equipment} {entry.activity}")),
        small=bool(_SMALL.match(entry.equipment)),
    )


def _holding_every_word(reading: Reading, indexes: list[SearchIndex]) -> list[Record]:
    """If the words name no kind, the last may be only begun. With no words, the entries of the size asked for."""
    records = []
    for index in indexes:
        if not reading.words:
            records += [record for record in index.records if reading.size and is_near(record, reading.size)]
            continue
        phrases = [f" {word} " for word in reading.words]
        last = reading.words[-1]
        if reading.meaning is None and last not in index.by_word and last.isalpha():
            phrases[-1] = f" {last}"
        pool = index.by_word.get(reading.words[0], []) if phrases[0].endswith(" ") else index.records
        for phrase in phrases:
            pool = [record for record in pool if phrase in record.text]
        records += pool
    return records


def _by_own_words(query: str, reading: Reading, records: list[Record], prefer: Collection[str]) -> Found:
    if not records:
        note = f"“{query}” means nothing to the library. Try another name for it, or add custom equipment."
        return Found([], note=note)
    whole_name = _spaced(query)
    candidates = []
    for record in records:
        in_name = sum(f" {word}" in record.name for word in reading.words)
        candidates.append(Candidate(record, (record.name != whole_name, -in_name)))
    records, peers = ranked(candidates, reading.size, prefer, idling=_wants_idling(reading))
    entries = [record.entry for record in records]
    if records[0].name == whole_name:
        return Found(entries, spread_of(peers), sure=True)
    return Found(entries, note="These entries hold those words, and may be different kinds of machine.")


def _wants_idling(reading: Reading) -> bool:
    return any(word in ("idle", "idling") for word in reading.words)


def _of_kinds(meaning: Meaning, reading: Reading, indexes: list[SearchIndex]) -> list[Candidate]:
    details = [f" {word} " for word in reading.details]
    candidates = []
    for place, kind in enumerate(meaning.kinds):
        for index in indexes:
            for record in index.by_kind.get(kind, []):
                if meaning.only and not any(phrase in record.text for phrase in meaning.only):
                    continue
                passed_over = bool(meaning.prefer) and not any(phrase in record.text for phrase in meaning.prefer)
                held = sum(detail in record.text for detail in details)
                if held and not _job_counts(record, reading):
                    held = 0
                candidates.append(Candidate(record, (passed_over, -held, place)))
    return candidates


def _job_counts(record: Record, reading: Reading) -> bool:
    """A chance word must not lift an idling, wrongly sized, historic or overseas entry over a fitting one."""
    if record.role == "idling" and not _wants_idling(reading):
        return False
    if reading.size and not is_near(record, reading.size):
        return False
    return record.source_rank <= QUARRY_RANK or all(f" {word} " in record.text for word in reading.words)


def _each_kind_first(records: list[Record]) -> list[Record]:
    """The best of each kind, then the rest, so that every meaning of a loose word is in sight."""
    best: dict[str, Record] = {}
    rest = []
    for record in records:
        if record.kind in best:
            rest.append(record)
        else:
            best[record.kind] = record
    return [*best.values(), *rest]


def _note(query: str, reading: Reading, meaning: Meaning, first: Record) -> str:
    sentences = [reading.doubt] if reading.doubt else []
    if meaning.fit == "stand_in":
        sentences.append(
            f"The library has no {meaning.name}. The nearest stand-in is “{first.entry.equipment}”, "
            "whose level may be well out: use the maker's figure if you can."
        )
    elif meaning.fit == "wide":
        names = [kinds()[kind].name.lower() for kind in meaning.kinds if kind != "other"]
        choices = f": {', '.join(names)}" if len(names) > 1 else ""
        sentences.append(f"“{query}” can mean more than one machine{choices}.")
    size = reading.size
    if size and not is_near(first, size):
        asked = f"{size.amount * 1000:g} kg" if size.unit == "t" and size.amount < 1 else f"{size.amount:g} {size.unit}"
        sentences.append(f"The first entry is not known to be near {asked}.")
    return " ".join(sentences)
