"""The published entries, read from the CSV files in this package."""

from functools import cache

from equipment_library.catalogue.catalogue import Catalogue
from equipment_library.catalogue.data_files import packaged_rows
from equipment_library.catalogue.entry import Entry

_FILES = {
    "bs5228_c": "bs5228_annex_c.csv",
    "newmarket": "newmarket.csv",
    "hip": "hip.csv",
    "tfnsw": "tfnsw.csv",
    "bs5228_d": "bs5228_annex_d.csv",
    "fta": "fta_noise.csv",
    "hong_kong": "hong_kong_pme.csv",
}
_BANDS = ("hz63", "hz125", "hz250", "hz500", "hz1k", "hz2k", "hz4k", "hz8k")


def _entry(source: str, row: dict[str, str]) -> Entry:
    values: dict[str, object] = {}
    for column, cell in row.items():
        if column in Entry.model_fields:
            values[column] = cell
    values["source"] = source
    values["drive_by"] = row.get("lp_kind") == "lamax"
    if set(_BANDS) <= row.keys():
        values["spectrum_db"] = [row[band] for band in _BANDS]
    else:
        values["spectrum_db"] = None
    return Entry.model_validate(values)


@cache
def packaged_catalogue() -> Catalogue:
    entries = []
    for source, file_name in _FILES.items():
        for row in packaged_rows(file_name):
            entries.append(_entry(source, row))
    return Catalogue(entries)
