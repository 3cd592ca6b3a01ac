"""Ready-made screens and enclosures, with the reductions that the sources give for them."""

from typing import NamedTuple

USUAL_MOST_DB = 15
BARRIER_MOST_DB = 20
TYPED_ENCLOSURE = "enclosure"


class Preset(NamedTuple):
    name: str
    reduction_db: float
    source: str
    enclosure: bool = False


PRESETS = {
    "partial": Preset("Line of sight just broken", 5, "NZTA guide, section 4"),
    "hidden": Preset("Completely hidden", 10, "BS 5228-1 F.2.2.2"),
    "shed_open": Preset("Open-sided shed, facing its opening", 1, "BS 5228-1 Table B.4", True),
    "shed_side": Preset("Open-sided shed, side on", 9, "BS 5228-1 Table B.4", True),
    "shed_rear": Preset("Open-sided shed, from behind", 14, "BS 5228-1 Table B.4", True),
    "shed_screened": Preset("Open-sided shed with an absorbent screen", 10, "BS 5228-1 Table B.4", True),
    "shed": Preset("Ventilated acoustic shed, at best", 15, "BS 5228-1 Table B.1", True),
    "boxed": Preset("Ventilated acoustic enclosure, at best", 20, "BS 5228-1 Table B.1", True),
}


def is_enclosure(kind: str) -> bool:
    return kind == TYPED_ENCLOSURE or (kind in PRESETS and PRESETS[kind].enclosure)


def describe(kind: str, reduction_db: float) -> str:
    """What gives the reduction. A preset is named only while the figure is still its own."""
    if kind in PRESETS and PRESETS[kind].reduction_db == reduction_db:
        return PRESETS[kind].name.lower()
    return "enclosure" if is_enclosure(kind) else "typed figure"
