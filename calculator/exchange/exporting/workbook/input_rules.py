"""Which cells of the workbook a checker may change, and what each of them accepts."""

import math
from typing import Any

from calculator.assessment.document import noise_inputs
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.assessment.document.values import OVER_ZERO
from calculator.assessment.methods import METHODS
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.noise_specs import ITEM, RECEIVER
from calculator.exchange.tables import headings

_LIVE_RECEIVER_PATHS = ("facade", "soft_ground_pct", "ground_factor", "barrier", "reverberation_db")
# These stand for a figure that is looked up, which a spreadsheet cannot do again.
_LOOKED_UP_ITEM_PATHS = ("ref", "screening_kind")
_YES_OR_NO = ["yes", "no"]
# In the document's units.
_ITEM_RANGES: dict[str, tuple[float, float]] = {
    "level": (20, 178),
    "lmax_10m": (20, 150),
    "distance_m": (OVER_ZERO, MAX_DISTANCE_M),
    "measured_at_m": (OVER_ZERO, MAX_DISTANCE_M),
    "site_length_m": (OVER_ZERO, MAX_DISTANCE_M),
    "quantity": (OVER_ZERO, 10_000),
    "time_pct": (OVER_ZERO, 100),
    "speed_kmh": (OVER_ZERO, 130),
    "screening_db": (0, 50),
    "duration_h": (OVER_ZERO, 24),
    "angle_of_view_deg": (OVER_ZERO, 180),
    "height_m": (0, 300),
}
_RECEIVER_RANGES: dict[str, tuple[float, float]] = {
    "soft_ground_pct": (0, 100),
    "ground_factor": (0, 0.66),
    "reverberation_db": (0, 3),
}


def _ranges_by_heading() -> dict[str, tuple[float, float]]:
    """The range of each column, under every heading and in every unit that a method gives it."""
    ranges = {}
    for method in METHODS.values():
        offered = noise_specs.offered(method)
        for specs, ranges_by_path in ((offered.item, _ITEM_RANGES), (offered.receiver, _RECEIVER_RANGES)):
            for path, (low, high) in ranges_by_path.items():
                if path not in specs:
                    continue
                spec = specs[path]
                ranges[spec.heading] = (low, spec.in_unit(high))
    for path in ("distance_m", "site_length_m", "screening_db"):
        ranges[headings.WORKED_OUT[path]] = _ITEM_RANGES[path]
    return ranges


def _live_equipment_headings() -> set[str]:
    live = set(headings.WORKED_OUT.values())
    for method in METHODS.values():
        for spec in noise_specs.offered(method).item.values():
            if spec.kind not in ("json", "points") and spec.path not in _LOOKED_UP_ITEM_PATHS:
                live.add(spec.heading)
    return live


def _choices_by_heading() -> dict[str, list[str]]:
    choices = {
        ITEM["movement"].heading: list(noise_inputs.MOVEMENTS.values()),
        ITEM["level_kind"].heading: list(noise_inputs.LEVEL_KINDS.values()),
        RECEIVER["barrier"].heading: list(noise_inputs.BARRIERS.values()),
        RECEIVER["facade"].heading: _YES_OR_NO,
    }
    for spec in ITEM.values():
        if spec.kind == "flag":
            choices[spec.heading] = _YES_OR_NO
    return choices


_LIVE_HEADINGS = {
    headings.EQUIPMENT: _live_equipment_headings(),
    headings.NEIGHBOURS: {RECEIVER[path].heading for path in _LIVE_RECEIVER_PATHS},
}
_CHOICES = _choices_by_heading()
_RANGES = _ranges_by_heading()


def is_live_input(title: str, heading: str) -> bool:
    """Whether this column of this table is an input that a checker may change."""
    return heading in _LIVE_HEADINGS.get(title, ())


def validation_rule(heading: str) -> dict[str, Any] | None:
    """XlsxWriter's data validation for a column, if it has any."""
    if heading in _CHOICES:
        return {"validate": "list", "source": list(_CHOICES[heading])}
    if heading not in _RANGES:
        return None
    low, high = _RANGES[heading]
    allowed = f"over 0 and up to {math.floor(high):,}" if low == OVER_ZERO else f"from {low:g} to {high:g}"
    return {
        "validate": "decimal",
        "criteria": "between",
        "minimum": low,
        "maximum": high,
        "error_message": f"Enter a number {allowed}, with no unit.",
    }
