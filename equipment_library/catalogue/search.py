"""Word search that understands New Zealand site names, sizes and misspellings."""

import difflib
import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection

from equipment_library.catalogue.entry import Entry
from equipment_library.catalogue.synonyms import SYNONYMS

_SIZE = re.compile(r"(\d{1,5}(?:\.\d{1,2})?)[ -]?(tonner|tonnes?|tons?|t|kw|kva)\b")
_TABLE = re.compile(r"(?:table )?([cd])[. ]?(\d{1,2})\.?")
_IGNORED_WORDS = {"a", "an", "the", "and", "with", "of", "for", "on"}
# A word counts most where it names the machine: "Tracked excavator", not "Breaker mounted on excavator".
_NAMES_IT, _IN_NAME, _IN_DETAILS = 4.0, 2.5, 1.0
_MOST_WORDS = 12

Scores = dict[int, float]
"""The score of each entry that matches, by its index."""
Sizes = list[tuple[float, str]]
"""The sizes in a query, each an amount and its unit."""


def words_of(text: str) -> list[str]:
    """The words of a text in lower case, singular and without accents."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    words = []
    for word in re.findall(r"[a-z]+|\d+", plain):
        if word not in _IGNORED_WORDS:
            singular = re.sub(r"(?<=..[^s])s$", "", re.sub("ies$", "y", word))
            words.append(singular)
    return words


def main_words(equipment: str) -> list[str]:
    """The words that say what a machine is, without what it carries or is doing."""
    return words_of(re.split(r"[(,+:]|(?<=Excavator)/| (?:mounted on|with|for|fitted|to) ", equipment)[0])


class SearchIndex:
    def __init__(self, entries: list[Entry]) -> None:
        self._entries = entries
        self._postings: dict[str, Scores] = defaultdict(dict)
        self._priors: list[float] = []
        for index, entry in enumerate(entries):
            self._add(index, entry)
            self._priors.append(_prior(entry))

    def _add(self, index: int, entry: Entry) -> None:
        for word in words_of(f"{entry.activity} {entry.size} {entry.origin.name}"):
            self._postings[word][index] = _IN_DETAILS
        for word in words_of(entry.equipment):
            self._postings[word][index] = _IN_NAME
        main = main_words(entry.equipment)
        # A bare "Piling" names the job and not the machine, and those entries are the quietest rigs of all.
        if main and entry.equipment != "Piling":
            self._postings[main[-1]][index] = _NAMES_IT + 2 / len(main)

    def search(self, query: str, prefer: Collection[str]) -> list[Entry]:
        query = query[:200].lower().strip()
        table = _TABLE.fullmatch(query)
        if table:
            prefix = f"{table[1].upper()}.{table[2]}."
            return [entry for entry in self._entries if entry.ref.startswith(prefix)]

        sizes = _sizes_in(query)
        words = words_of(_SIZE.sub(" ", query))[:_MOST_WORDS]
        scores = self._match_words(words) if words else self._match_sizes(sizes)
        wants_idling = any(word.startswith("idl") for word in words)

        def rank(index: int) -> float:
            entry = self._entries[index]
            score = scores[index] + self._priors[index] + _size_match(entry, sizes)
            if entry.source in prefer:
                score += 34
            if entry.idling and not wants_idling:
                score -= 12
            return score

        # Sorted by index first, so that entries of equal rank keep the library's order.
        best_first = sorted(sorted(scores), key=rank, reverse=True)
        return [self._entries[index] for index in best_first]

    def _match_sizes(self, sizes: Sizes) -> Scores:
        scores = {}
        for index, entry in enumerate(self._entries):
            if _size_match(entry, sizes) > 0:
                scores[index] = 0.0
        return scores

    def _match_words(self, words: list[str]) -> Scores:
        matches = []
        for phrase in _phrases(words):
            matches.append(self._match_phrase(phrase))
        return _all_of(matches)

    def _match_phrase(self, phrase: str) -> Scores:
        """Entries that hold the phrase or one of its synonyms."""
        words = phrase.split()
        matches = []
        for word in words:
            matches.append(self._match_word(word, guess=phrase not in SYNONYMS))
        scores = _all_of(matches)

        for place, synonym in enumerate(SYNONYMS.get(phrase, ())):
            synonym_words = words_of(synonym)
            closeness = 0.98 if place == 0 else 0.7
            trust = closeness * len(words) / len(synonym_words)
            synonym_matches = [self._postings.get(word, {}) for word in synonym_words]
            for index, score in _all_of(synonym_matches).items():
                scores[index] = max(scores.get(index, 0), trust * score)
        return scores

    def _match_word(self, word: str, *, guess: bool) -> Scores:
        """Entries that hold this word, else a word that it begins, else one that it is a misspelling of."""
        if word in self._postings or not guess or word.isdigit():
            return dict(self._postings.get(word, {}))
        known = [*self._postings, *SYNONYMS]
        guesses = [other for other in known if other.startswith(word)]
        if not guesses:
            guesses = difflib.get_close_matches(word, known, n=3, cutoff=0.8)
        scores: Scores = {}
        for guessed in guesses:
            for index, score in self._match_phrase(guessed).items():
                scores[index] = max(scores.get(index, 0), score)
        return scores


def _sizes_in(query: str) -> Sizes:
    sizes = []
    for amount, unit in _SIZE.findall(query):
        if float(amount) > 0:
            sizes.append((float(amount), unit))
    return sizes


def _phrases(words: list[str]) -> list[str]:
    """The words, with each pair that has its own meaning kept together."""
    phrases: list[str] = []
    for word in words:
        if phrases and f"{phrases[-1]} {word}" in SYNONYMS:
            phrases[-1] += f" {word}"
        else:
            phrases.append(word)
    return phrases


def _all_of(matches: list[Scores]) -> Scores:
    """The entries that are in every match, with their scores added up."""
    totals = dict(matches[0])
    for scores in matches[1:]:
        in_both = {}
        for index, total in totals.items():
            if index in scores:
                in_both[index] = total + scores[index]
        totals = in_both
    return totals


def _prior(entry: Entry) -> float:
    """What an entry scores whatever the query."""
    off_road = 1.5 if entry.off_road else 0
    unreliable = 20 if entry.note.startswith("Unreliable") else 0
    special_purpose = 1.5 if re.search(" (?:for|with) ", entry.equipment) else 0
    return entry.origin.rank - off_road - unreliable - special_purpose - 0.1 * len(words_of(entry.equipment))


def _size_match(entry: Entry, sizes: Sizes) -> float:
    """Up to 3 for each size asked for, falling to nothing at twice or half of it."""
    score = 0.0
    for amount, unit in sizes:
        if unit == "kva":
            found = re.search(r"(\d+(?:\.\d+)?) ?kVA", f"{entry.size} {entry.equipment}")
            actual = float(found[1]) if found else entry.power_kw
        elif unit == "kw":
            actual = entry.power_kw
        else:
            actual = entry.weight_t
        if actual:
            score += 3 * max(0, 1 - abs(math.log2(actual / amount)))
    return score
