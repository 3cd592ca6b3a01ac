"""Headings that resemble one we know but may mean something else, such as "Engine load %" or "Barrier (m)"."""

from collections.abc import Sequence

from calculator.exchange.importing.plant_list.headings import LEVELS, SCREEN, Column, plain
from calculator.exchange.inputs.parsing import split_number

_ANYWHERE = "a an the of in on per at each total assumed typical estimated est approx average avg max maximum"
_PLANT = "plant equipment item items machine machines pme unit units vehicle vehicles truck trucks source sources"
# These columns are optional and change the level, so a heading with any other word in it is asked about.
_VOCABULARY = {
    role: frozenset(f"{_ANYWHERE} {_PLANT} {words}".split())
    for role, words in {
        "time_pct": "% percent percentage pct cent time ontime usage use used factor uf duty cycle utilisation "
        "utilization operating operation operational running run active working acoustic acoustical fraction "
        "0 1 to 100 15 min mins minute minutes period assessment",
        "quantity": "# n no nos nr num number numbers quantity qty quant count how many off used use operating "
        "required site",
        "passes": "# no number passes pass movements trips flow vph h hr hour hourly peak min mins minute minutes "
        "10 15 30 60",
        "speed_kmh": "speed velocity travel km h hr kmh kph mph m s",
        "site_length_m": "site length traverse travel dist distance work works working area path m metres meters "
        "ft feet km yd yards",
    }.items()
}
_NOT_DECIBELS = r"%|\b(percent|m|mm|metres|meters|ft|feet|kg|m2)$"
_NOT_METRES = r"\b(mm|cm|miles|mi|chains)$"
_ANOTHER_MEASURE = r"\b(sel|lae|l ?a?f?(1|5|10|50|90|95)(?! m)|l?[acz]?peak|pk|db ?[cz]|l[cz]eq|per (m|metre|m2))\b"
_MOST_HOURS = 24


def is_doubtful(column: Column, cells: Sequence[str]) -> bool:
    """Whether a column's role is only a guess. A unit in every cell settles it."""
    bare = [parts[0] for cell in cells if (parts := split_number(cell)) and not parts[1]]
    if column.role == "screening_db":
        # "Attenuation" alone is as often that of the distance, which must not be taken off twice.
        unnamed = column.says(r"\battenuation\b") and not column.says(SCREEN) and bool(cells)
        return unnamed or (bool(bare) and column.says(_NOT_DECIBELS))
    if column.role in LEVELS:
        return bool(cells) and column.says(_ANOTHER_MEASURE)
    if column.role == "activity":
        # Figures under "Stage 1" and "Stage 2" count the machines of each.
        return bool(bare) and column.says(r"^(stage|phase|scenario|activity|task) (\d+|[a-z])\b")
    if column.role == "distance_m":
        return bool(bare) and column.says(_NOT_METRES)
    if column.role not in _VOCABULARY or not cells:
        return False
    if set(plain(column.heading).replace("%", " % ").split()) - _VOCABULARY[column.role]:
        return True
    if column.role == "time_pct" and not column.says(r"%|\b(per ?cent|pct)"):
        # Small numbers under "Operating time" are as likely to be hours or minutes.
        return 1 < max(bare, default=0) <= _MOST_HOURS
    return False
