"""Which cells of the workbook a checker may change, and what each of them accepts."""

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
_RANGES = {
    ITEM["level"].heading: (20, 178),
    ITEM["lmax_10m"].heading: (20, 150),
    ITEM["distance_m"].heading: (OVER_ZERO, MAX_DISTANCE_M),
    ITEM["time_pct"].heading: (OVER_ZERO, 100),
    ITEM["screening_db"].heading: (0, 50),
}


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
    allowed = f"over 0 and up to {high:,}" if low == OVER_ZERO else f"from {low} to {high}"
    return {
        "validate": "decimal",
        "criteria": "between",
        "minimum": low,
        "maximum": high,
        "error_message": f"Enter a number {allowed}, with no unit.",
    }
