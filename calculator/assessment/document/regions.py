"""New Zealand's regions, and whose anniversary day each keeps."""

import unicodedata

from holidays.countries.new_zealand import NewZealand

# Name, then the subdivision that `holidays` must be asked for. It gives no anniversary day
# for the five regions that keep a neighbouring province's, so those borrow that province.
REGIONS = {
    "NTL": ("Northland", "NTL"),
    "AUK": ("Auckland", "AUK"),
    "WKO": ("Waikato", "AUK"),
    "BOP": ("Bay of Plenty", "AUK"),
    "GIS": ("Gisborne", "AUK"),
    "HKB": ("Hawke's Bay", "HKB"),
    "TKI": ("Taranaki", "TKI"),
    "MWT": ("Manawatū-Whanganui", "WGN"),
    "WGN": ("Wellington", "WGN"),
    "TAS": ("Tasman", "NSN"),
    "NSN": ("Nelson", "NSN"),
    "MBH": ("Marlborough", "MBH"),
    "WTC": ("West Coast", "WTC"),
    "CAN": ("Canterbury", "CAN"),
    "STC": ("South Canterbury", "South Canterbury"),
    "OTA": ("Otago", "OTA"),
    "STL": ("Southland", "STL"),
    "CIT": ("Chatham Islands", "CIT"),
}
BRITISH_REGIONS = {"ENG": "England", "WLS": "Wales", "SCT": "Scotland", "NIR": "Northern Ireland"}


def _plain(text: str) -> str:
    return "".join(filter(str.isalpha, unicodedata.normalize("NFKD", text))).casefold()


_CODES = {
    **{_plain(alias): code for alias, code in NewZealand.subdivisions_aliases.items()},
    **{_plain(spelling): code for code, (name, _) in REGIONS.items() for spelling in (code, name)},
    **{_plain(spelling): code for code, name in BRITISH_REGIONS.items() for spelling in (code, name)},
}


def region_code(text: str) -> str:
    """A region's code, from its code or its name."""
    if code := _CODES.get(_plain(text)):
        return code
    raise ValueError(f"Name a region: one of {', '.join(name for name, _ in REGIONS.values())}.")
