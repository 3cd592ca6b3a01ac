"""What a person's words for one machine mean: its kind, its size and its job."""

import re
from collections.abc import Callable
from typing import NamedTuple

from equipment_library.catalogue.kinds import Size
from equipment_library.catalogue.site_words import Meaning, key_of, meanings, models, term_beginning, terms, vocabulary
from equipment_library.catalogue.spelling import corrected
from equipment_library.catalogue.words import tokens_of

_SIZE = re.compile(r"(?<![\d.])(\d{1,5}(?:\.\d{1,2})?)[ -]?(tonners?|tonnes?|tons?|te|t|kw|kva|kg|hp)\b")
_UNITS = {"kw": (1, "kW"), "kva": (1, "kVA"), "hp": (0.746, "kW"), "kg": (0.001, "t")}
_COUNT = re.compile(r"(?<!\S)(?:[x×] ?\d+|\d+ ?[x×]|\d+ ?no\.?)(?!\S)")
_DIMENSION = re.compile(r"(?<![\w.])\d+(?:\.\d+)? ?(?:mm|m3|m|cfm|inch|ft|litres?|l|cube|metres?)\b")
_MOST_WORDS = 16
_LONGEST_TERM = 6
_SHORTEST_BEGINNING = 3
# What follows one of these says where the machine is, what it carries or what it does.
_LINKS = {
    "with", "fitted", "for", "on", "at", "to", "from", "near", "by", "along", "behind", "in", "and", "or", "towing",
    "loading", "unloading", "feeding", "carting", "hauling", "delivering", "tipping", "cutting", "breaking", "digging",
    "lifting", "powering", "running",
}  # fmt: skip
_FILLER = {
    "a", "an", "the", "of", "our", "new", "old", "hire", "hired", "machine", "unit", "plant", "rig", "attachment",
    "mounted", "site", "working", "work", "crew", "x", "no", "standard", "medium", "type", "bucket", "one", "two",
    "large", "big", "heavy", "street", "tarmac", "powered", "portable", "handheld",
}  # fmt: skip
_CARRIERS = {"excavator", "backhoe", "skid_steer", "mobile_crane", "crawler_crane", "tractor", "loader"}
_TOOLS = {
    "mounted_breaker", "pulveriser", "mounted_compactor", "impact_piling", "vibratory_piling", "bored_piling",
    "planer", "sweeper", "wood_chipper", "trencher", "crusher", "screener", "concrete_saw",
}  # fmt: skip
# The site word for a tool once a carrier holds it.
_WHEN_MOUNTED = {
    "breaker": "rock breaker",
    "hammer": "rock breaker",
    "jackhammer": "rock breaker",
    "breaking": "rock breaker",
    "compactor": "hoe pack",
    "plate compactor": "hoe pack",
    "auger": "pendulum auger",
    "vibrator": "vibro hammer",
    "vibro": "vibro hammer",
}


class Reading(NamedTuple):
    meaning: Meaning | None
    size: Size | None
    words: list[str]
    """All of them, but for the size and the count."""
    details: list[str]
    """Those that are not the machine's name, such as "wheeled" or "concrete"."""
    doubt: str
    """Why the kind is not plain, in a sentence."""


class _Named(NamedTuple):
    meaning: Meaning
    start: int
    end: int


def read(text: str, in_library: Callable[[str], bool]) -> Reading:
    """`in_library` says whether some entry holds a word, which then is no misspelling."""
    text = _COUNT.sub(" ", re.sub(r"(?<=\d),(?=\d\b|\d[a-z])", ".", text.lower()))
    size = _size_in(text)
    text = _DIMENSION.sub(" ", _SIZE.sub(" ", text))
    text = re.sub(r"\bc?/?w/|\bc/w\b", " with ", re.sub(r"[&+]", " and ", text))
    words = [word for word in tokens_of(text) if word not in _FILLER and word not in ("with", "and", "on", "for")]
    text, model_size = _without_models(text)

    tokens = tokens_of(text)[:_MOST_WORDS]
    tokens, doubt = _mended(tokens, in_library)
    named = _names_in(tokens)
    if not named:
        return Reading(None, size, words, words, doubt)

    meaning, rival = _machine_meant(named, tokens)
    details = []
    for place, token in enumerate(tokens):
        in_its_name = any(name.meaning == meaning and name.start <= place < name.end for name in named)
        if not (in_its_name or token in _FILLER or token.isdigit() or token in ("with", "and", "on", "for")):
            details.append(token)
    strange = [word for word in _unnamed(tokens, named) if not in_library(word)]
    if rival:
        doubt = f"This names more than one machine: {meaning.name} and {rival.name}."
    elif strange:
        doubt = f"“{strange[0]}” means nothing to the library, so this is only for “{meaning.name}”."
    return Reading(meaning, size or model_size or meaning.size, words, details, doubt)


def _size_in(text: str) -> Size | None:
    found = _SIZE.search(text)
    if not found or float(found[1]) == 0:
        return None
    factor, unit = _UNITS.get(found[2], (1, "t"))
    return Size(float(found[1]) * factor, unit)


def _without_models(text: str) -> tuple[str, Size | None]:
    """The text with a model number, such as "PC200", put into words, and the weight that it implies."""
    for model in models():
        found = model.pattern.search(text)
        if found:
            tonnes = float(found[1]) * model.tonnes_per_number if model.tonnes_per_number else model.tonnes
            return f"{text[: found.start()]} {model.word} {text[found.end() :]}", Size(tonnes, "t") if tonnes else None
    return text, None


def _names_in(tokens: list[str]) -> list[_Named]:
    """The site words in a text, the longest taken first, in the text's order."""
    named = []
    taken: set[int] = set()
    for length in range(min(_LONGEST_TERM, len(tokens)), 0, -1):
        for start in range(len(tokens) - length, -1, -1):
            span = tokens[start : start + length]
            meaning = meanings().get(key_of(span))
            places = range(start, start + length)
            opens_with_link = length > 1 and not key_of(span[:1])
            if meaning and not opens_with_link and key_of(span[-1:]) and taken.isdisjoint(places):
                named.append(_Named(meaning, start, start + length))
                taken.update(places)
    return sorted(named, key=lambda name: name.start)


def _unnamed(tokens: list[str], named: list[_Named]) -> list[str]:
    words = []
    for place, token in enumerate(tokens):
        in_a_name = any(name.start <= place < name.end for name in named)
        if not (in_a_name or token in _FILLER or token in _LINKS or token.isdigit()):
            words.append(token)
    return words


def _mended(tokens: list[str], in_library: Callable[[str], bool]) -> tuple[list[str], str]:
    """The words with misspellings corrected and a half-typed last word finished, and a sentence if any was."""
    mended = list(tokens)
    for word in _unnamed(tokens, _names_in(tokens)):
        if word in vocabulary() or in_library(word):
            continue
        finished = _finished(mended) if word == tokens[-1] else None
        if finished:
            return finished, f"Read as “{' '.join(finished)}”."
        mended[mended.index(word)] = corrected(word) or word
    if mended == tokens:
        return tokens, ""
    return mended, f"Read as “{' '.join(mended)}”."


def _finished(tokens: list[str]) -> list[str] | None:
    for start in range(max(0, len(tokens) - _LONGEST_TERM), len(tokens)):
        begun = " ".join(tokens[start:])
        term = term_beginning(begun) if len(begun) >= _SHORTEST_BEGINNING else None
        if term:
            return tokens[:start] + tokens_of(term)
    return None


def _machine_meant(named: list[_Named], tokens: list[str]) -> tuple[Meaning, Meaning | None]:
    """The machine that the words are about, and any other that they could as well be about."""
    head = [named[0]]
    for name in named[1:]:
        if _LINKS.intersection(tokens[head[-1].end : name.start]):
            break
        head.append(name)

    mounted = _mounted_tool(named, tokens)
    if mounted:
        return mounted, None

    # In English the last noun names the thing, unless it is as loose as "truck" or "hammer".
    fine = [name.meaning for name in head if name.meaning.fit in ("plain", "stand_in")]
    general = [name.meaning for name in head if name.meaning.fit == "general"]
    meaning = (fine or general or [head[-1].meaning])[-1]
    last = head[-1].meaning
    if not fine and not set(last.kinds) & set(meaning.kinds):
        meaning = last
    if meaning.kinds[:1] == ("impact_piling",) and any(token.startswith(("vib", "sonic")) for token in tokens):
        return terms()["vibro hammer"], None
    for other in fine:
        # "Padfoot compaction roller" is a padfoot: the finer of two words for one kind.
        if other.kinds[:1] == meaning.kinds[:1] and (other.prefer or other.only) and not meaning.prefer:
            meaning = other

    for name in named:
        joined = name.start > 0 and tokens[name.start - 1] in ("and", "or", "with")
        competes = joined or name == head[-1] or (name in head and name.meaning.fit != "wide")
        if competes and not set(name.meaning.kinds) & set(meaning.kinds):
            return meaning, name.meaning
    return meaning, None


def _mounted_tool(named: list[_Named], tokens: list[str]) -> Meaning | None:
    """The tool in "digger with a breaker", which is far louder than its carrier."""
    carriers = [name for name in named if _CARRIERS.intersection(name.meaning.kinds[:1])]
    if not carriers:
        return None
    on_a_crane = "crane" in carriers[0].meaning.kinds[0]
    for name in named:
        if name in carriers or tokens[name.start - 1 : name.start] in (["for"], ["loading"], ["feeding"], ["lifting"]):
            continue
        if name.meaning.name == "hammer" and on_a_crane:
            return terms()["impact piling"]._replace(fit="wide")
        if name.meaning.name in _WHEN_MOUNTED:
            return terms()[_WHEN_MOUNTED[name.meaning.name]]
        is_tool = _TOOLS.intersection(name.meaning.kinds[:1])
        if is_tool and name.meaning.fit != "wide":
            return name.meaning
    return None
