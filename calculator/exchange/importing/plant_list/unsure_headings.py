"""Headings that resemble one we know but may mean something else, such as "Engine load %" or "Barrier (m)"."""

from collections.abc import Sequence

from calculator.exchange.importing.columns import Column, heading_words
from calculator.exchange.importing.plant_list.headings import LEVELS, SCREEN
from calculator.exchange.inputs.parsing import bare_number

_ANYWHERE = "a an the of in on per at each total assumed typical estimated est approx average avg max maximum"
_PLANT = "plant equipment item items machine machines pme unit units vehicle vehicles truck trucks source sources"
# These columns are optional and change the level, so a heading with any other word in it is asked about.
_VOCABULARY = {
    "time_pct": (
        "% percent percentage pct cent time ontime usage use used factor uf duty cycle utilisation "
        "utilization operating operation operational running run active working acoustic acoustical fraction "
        "0 1 to 100 15 min mins minute minutes period assessment"
    ),
    "quantity": (
        "# n no nos nr num number numbers quantity qty quant count how many off used use operating required site"
    ),
    "passes": (
        "# no number passes pass movements trips flow vph h hr hour hourly peak min mins minute minutes 10 15 30 60"
    ),
    "speed_kmh": "speed velocity travel km h hr kmh kph mph m s",
    "site_length_m": (
        "site length traverse travel dist distance work works working area path m metres meters ft feet km yd yards"
    ),
}
_NOT_DECIBELS = r"%|\b(percent|m|mm|metres|meters|ft|feet|kg|m2)$"
_NOT_METRES = r"\b(mm|cm|miles|mi|chains)$"
_ANOTHER_MEASURE = r"\b(sel|lae|l ?a?f?(1|5|10|50|90|95)(?! m)|l?[acz]?peak|pk|db ?[cz]|l[cz]eq|per (m|metre|m2))\b"
_MOST_HOURS = 24


def is_doubtful(column: Column, cells: Sequence[str]) -> bool:
    """Whether a column's role is only a guess. A unit in every cell settles a doubt about its unit."""
    if not cells:
        return False
    if column.role == "screening_db":
        # "Attenuation" alone is as often that of the distance, which must not be taken off twice.
        if column.says(r"\battenuation\b") and not column.says(SCREEN):
            return True
        return column.says(_NOT_DECIBELS) and bool(_bare_numbers(cells))
    if column.role in LEVELS:
        return column.says(_ANOTHER_MEASURE)
    if column.role == "activity":
        # Figures under "Stage 1" and "Stage 2" count the machines of each.
        return column.says(r"^(stage|phase|scenario|activity|task) (\d+|[a-z])\b") and bool(_bare_numbers(cells))
    if column.role == "distance_m":
        return column.says(_NOT_METRES) and bool(_bare_numbers(cells))
    if column.role in _VOCABULARY and _has_unexpected_word(column):
        return True
    if column.role == "time_pct" and not column.says(r"%|\b(per ?cent|pct)"):
        # Small numbers under "Operating time" are as likely to be hours or minutes.
        return 1 < max(_bare_numbers(cells), default=0) <= _MOST_HOURS
    return False


def _has_unexpected_word(column: Column) -> bool:
    expected = set(f"{_ANYWHERE} {_PLANT} {_VOCABULARY[column.role]}".split())
    words = heading_words(column.heading).replace("%", " % ").split()
    return not expected.issuperset(words)


def _bare_numbers(cells: Sequence[str]) -> list[float]:
    """The numbers in those cells that give no unit."""
    numbers = []
    for cell in cells:
        number = bare_number(cell)
        if number is not None:
            numbers.append(number)
    return numbers
