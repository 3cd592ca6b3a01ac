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
ANY_REGION = "ANY"
NEW_ZEALAND_REGIONS = {code: name for code, (name, _) in REGIONS.items()}
NEW_ZEALAND_REGIONS[ANY_REGION] = "Not sure (every anniversary day)"
BRITISH_REGIONS = {"ENG": "England", "WLS": "Wales", "SCT": "Scotland", "NIR": "Northern Ireland"}


def _plain(text: str) -> str:
    return "".join(filter(str.isalpha, unicodedata.normalize("NFKD", text))).casefold()


def _codes_by_spelling() -> dict[str, str]:
    codes = {}
    for alias, code in NewZealand.subdivisions_aliases.items():
        codes[_plain(alias)] = code
    for code, name in (NEW_ZEALAND_REGIONS | BRITISH_REGIONS).items():
        codes[_plain(code)] = code
        codes[_plain(name)] = code
    return codes


_CODES = _codes_by_spelling()


def region_code(text: str) -> str:
    """A region's code, from its code or its name."""
    code = _CODES.get(_plain(text))
    if code is None:
        raise ValueError(f"Name a region: one of {', '.join(NEW_ZEALAND_REGIONS.values())}.")
    return code
