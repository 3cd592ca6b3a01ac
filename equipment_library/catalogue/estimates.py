"""Sound power estimated from a machine's size: the legal maxima of BS 5228-1 Table F.1, Stage I."""

import math
import re
from typing import NamedTuple

from calculator.acoustics.decibels import round_half_up
from equipment_library.catalogue.entry import Entry

SOURCE = "bs5228_f"


class _Kind(NamedTuple):
    unit: str
    bands: tuple[tuple[float, float, float], ...]
    """Up to each size, a constant and the multiple of log(size) that is added to it."""


def _engine(up_to_kw: float, small_db: float, constant_db: float, slope: float = 11) -> _Kind:
    return _Kind("kW", ((up_to_kw, small_db, 0), (math.inf, constant_db, slope)))


_WHEELED = (
    "wheeled dozer", "wheeled loader", "backhoe loader", "dumper", "grader", "landfill compactor", "lift truck",
    "non-vibrating roller", "paver", "hydraulic power pack", "mobile crane",
)  # fmt: skip
KINDS = {
    **dict.fromkeys(
        ("vibrating roller", "vibratory plate", "vibratory rammer"),
        _Kind("kW", ((8, 108, 0), (70, 109, 0), (math.inf, 89, 11))),
    ),
    **dict.fromkeys(("tracked dozer", "tracked loader"), _engine(55, 106, 87)),
    **dict.fromkeys(_WHEELED, _engine(55, 104, 85)),
    **dict.fromkeys(("excavator", "hoist", "winch"), _engine(15, 96, 83)),
    # The table leaves out exactly 30 kg. It takes the louder band.
    "hand-held breaker": _Kind("kg", ((15, 107, 0), (math.nextafter(30, 0), 94, 11), (math.inf, 96, 11))),
    "tower crane": _Kind("kW", ((math.inf, 98, 1),)),
    "generator": _Kind("kVA", ((2, 97, 1), (10, 98, 1), (math.inf, 97, 1))),
    "compressor": _engine(15, 99, 97, 2),
}
_SIZE = re.compile(r"(?<![\d.,])(\d{1,4}(?:\.\d{1,2})?) ?(kw|kva|kg)\b")
_ALSO_CALLED = {"digger": "excavator", "genset": "generator", "bulldozer": "dozer"}


def estimates(query: str) -> list[Entry]:
    """An entry for each kind that a query such as "excavator 120 kW" or "F.1 generator 60 kVA" names."""
    # The table's excavators are one kind, on tracks or wheels.
    text = re.sub(r"(?:tracked|wheeled) (?=excavator|digger)", "", query.lower().strip().removeprefix("f.1"))
    found = _SIZE.search(text)
    if not found:
        return []
    size = float(found[1])
    unit = found[2]
    words = set()
    for word in _SIZE.sub(" ", text).replace(",", " ").split():
        words.add(_ALSO_CALLED.get(word, word))
    if not words or size == 0:
        return []

    entries = []
    for name, kind in KINDS.items():
        if kind.unit.lower() == unit and words <= set(name.split()):
            entries.append(_estimate(name, kind, size))
    return entries


def _sound_power_db(kind: _Kind, size: float) -> float:
    for largest, constant_db, slope in kind.bands:
        if size <= largest:
            return constant_db + slope * math.log10(size)
    raise AssertionError("The last band of every kind has no upper end.")


def _estimate(name: str, kind: _Kind, size: float) -> Entry:
    return Entry(
        ref=f"F.1 {name} {size:g} {kind.unit}",
        source=SOURCE,
        equipment=f"{name.capitalize()}, {size:g} {kind.unit}",
        lwa=round_half_up(_sound_power_db(kind, size)),
        note=(
            "An estimate: the most sound power that the EC allowed for this size. It leaves out the noise of the "
            "job itself."
        ),
    )
