"""Keeps a list's octave bands, which shape the barrier calculation and never change the level."""

import math
import re
from collections.abc import Sequence

from calculator.acoustics.iso9613 import A_WEIGHTING_DB
from calculator.assessment.document.model import Item
from calculator.assessment.noise.cautions import level_cautions
from calculator.exchange.importing.columns import Column, heading_words, with_role
from calculator.exchange.importing.plant_list.headings import BAND, LEVELS
from calculator.exchange.importing.plant_list.item_row import ItemRow
from calculator.exchange.inputs.parsing import bare_number
from equipment_library.catalogue import Catalogue

_BANDS_HZ = [63, 125, 250, 500, 1000, 2000, 4000, 8000]
_FREQUENCY = re.compile(r"(?<![\d.])(63|125|250|500|[1248] ?000|[1248] ?k)(?= ?hz\b|$| db)")
_POWER_ABOVE_10M_DB = 28
_BANDS_AGREE_DB = 3


def find_band_columns(columns: Sequence[Column]) -> None:
    """Give their role to the first eight columns in a row that are headed 63 Hz to 8 kHz."""
    frequencies_hz = [_frequency_hz(column) for column in columns]
    for start in range(len(columns)):
        if frequencies_hz[start : start + len(_BANDS_HZ)] == _BANDS_HZ:
            for column in columns[start : start + len(_BANDS_HZ)]:
                column.role = BAND
                column.why_unused = None
            return


def _frequency_hz(column: Column) -> int | None:
    match = _FREQUENCY.search(heading_words(column.heading))
    return int(match[1].replace(" ", "").replace("k", "000")) if match else None


def keep_bands(row: ItemRow, catalogue: Catalogue) -> None:
    """Give a row that has a typed level and bands an entry of its own, which is where an item keeps a spectrum."""
    columns = with_role(row.columns, BAND)
    if not row.filled(BAND):
        return
    if row.values["ref"]:
        row.notice("it has a library reference, so its own octave bands are not used.")
        return
    level = {}
    for path in (*LEVELS, "measured_at_m"):
        if path in row.values:
            level[path] = row.values[path]
    item = Item.model_construct(**level)
    level_10m_db = item.typed_10m_db
    if not level_10m_db:
        return
    spectrum_db = _unweighted_db(row, columns, level_10m_db)
    # An entry would silence the warning that a level is unlikely.
    is_unlikely = not 20 <= level_10m_db <= 120 or any(level_cautions(item, catalogue))
    if spectrum_db is None or is_unlikely:
        row.notice("its octave bands are not used. They must be eight levels that add up to the row's own level.")
        return
    entry = {
        "ref": "Plant list",
        "equipment": row.values["name"][:100] or "Unnamed equipment",
        "usual_movement": row.values["movement"],
        "spectrum_db": spectrum_db,
        "note": "Its level and octave bands are from an imported plant list.",
    }
    if "lwa" in level or "lp_50ft" in level:
        entry |= level
    else:
        entry["lp_10m"] = round(level_10m_db, 2)
    row.values["entry"] = entry


def _unweighted_db(row: ItemRow, columns: Sequence[Column], level_10m_db: float) -> list[float] | None:
    """The bands with no A-weighting. Lists print both kinds, and their sum shows which these are."""
    bands_db = []
    for column in columns:
        band_db = bare_number(row.cell(column), row.decimal_comma)
        if band_db is None or not 0 <= band_db <= 150:
            return None
        bands_db.append(band_db)
    if len(bands_db) != len(_BANDS_HZ):
        return None
    weighted_db = []
    unweighted_db = []
    for band_db, weighting_db in zip(bands_db, A_WEIGHTING_DB.tolist(), strict=True):
        weighted_db.append(band_db + weighting_db)
        unweighted_db.append(max(0, round(band_db - weighting_db, 1)))

    levels_db = (level_10m_db, level_10m_db + _POWER_ABOVE_10M_DB, row.values.get("lp_measured", level_10m_db))
    gap_if_unweighted_db = _gap_db(weighted_db, levels_db)
    gap_if_weighted_db = _gap_db(bands_db, levels_db)
    if min(gap_if_unweighted_db, gap_if_weighted_db) > _BANDS_AGREE_DB:
        return None
    # The two sums can be too close to tell apart. Bands taken as A-weighted gain less from a barrier, which errs high.
    if abs(gap_if_weighted_db - gap_if_unweighted_db) < 1:
        are_weighted = not columns[0].says(r"\b(lin|linear|unweighted|db ?z|lz\w*)\b")
        if are_weighted and not columns[0].says(r"\b(dba|db a|a weighted)\b"):
            row.notice("its octave bands are taken as A-weighted. If they are not, put “unweighted” in their headings.")
    else:
        are_weighted = gap_if_weighted_db < gap_if_unweighted_db
    return unweighted_db if are_weighted else bands_db


def _gap_db(bands_db: Sequence[float], levels_db: Sequence[float]) -> float:
    """How far the bands' sum is from the nearest of the levels."""
    total_db = 10 * math.log10(sum(10 ** (band_db / 10) for band_db in bands_db))
    return min(abs(total_db - level_db) for level_db in levels_db)
