"""What a column holds, judged from its heading."""

import re
from functools import lru_cache

from calculator.acoustics.decibels import METRES_PER_FOOT
from calculator.exchange.importing.columns import heading_words

IGNORE = "ignore"
# Roles that a column has only until its cells, or the user, settle it.
UNKNOWN = ""
SOME_LEVEL = "level"
DERIVED = "derived"
COUNT_OR_NUMBERING = "quantity?"

STAGE_QUANTITY = "stage_quantity"
BAND = "band"
LEVELS = ("lp_10m", "lwa", "lp_50ft", "lp_measured")
DISTANCES = ("distance_m", "distance_ft")
ROLES = {
    IGNORE: "Not used",
    "name": "Equipment name",
    "ref": "Library reference",
    "activity": "Activity",
    "neighbour": "Neighbour",
    "lp_10m": "Level at 10 m",
    "lwa": "Sound power",
    "lp_50ft": "Level at 50 ft",
    "lp_measured": "Level at another distance",
    "measured_at_m": "Distance at which it was measured",
    "lmax_10m": "Maximum (LAFmax) at 10 m",
    "movement": "Type: stationary, slow or fast",
    "distance_m": "Distance in metres",
    "distance_ft": "Distance in feet",
    "quantity": "Quantity",
    STAGE_QUANTITY: "Quantity in one stage",
    "passes": "Passes per hour",
    "time_pct": "Time running",
    "site_length_m": "Site length",
    "speed_kmh": "Speed",
    "screening_db": "Screening",
    BAND: "Octave band",
}
# What the cells of a movement column may say.
MOVEMENTS = {
    **dict.fromkeys(("stationary", "static", "fixed", "point", "point source"), "stationary"),
    **dict.fromkeys(("slow", "slow moving", "mobile", "mobile plant", "mobile slow"), "slow"),
    **dict.fromkeys(("fast", "fast moving", "mobile fast", "drive by", "passing"), "fast"),
    **dict.fromkeys(("haul", "haul road", "haul route"), "fast"),
}

_DECIBELS = r"\b(db|dba|dbs|decibels?|level|levels|noise|spl|l ?a?f? ?(eq|max)\w*|lpa?|lp\d+m?|sound|emission)\b"
_POWER = r"\b(l ?wa?|swl|pwl|sound power|power level|acoustic power)\b"
_AT = re.compile(r"(?<![\d.])(\d{1,4}(?:\.\d+)?) ?(m|metres?|meters?|ft|feet|foot)\b")
_FIGURE = re.compile(r"[\s.,%+-]*\d[\d\s.,%+-]*(m|db)?", re.IGNORECASE)
SCREEN = r"\b(screen\w*|barriers?|shield\w*|mitigation|enclosure|hoarding|insertion loss)\b"
LINE_OF_SIGHT = r"\b(line of sight|los|sight ?line|visible|in view)\b"
ADDITION = r"\b(reflect\w*|refl|penalt\w+|tonal\w*|impuls\w+|uncertainty|allowance|safety|directivity|sac)\b"
_RESULT = (
    r"\b(total|sub ?total|corrected|adjusted|result\w*|predicted|calculated|combined|overall|cumulative|contribution|"
    r"effective|net|cnl|u?n?mitigated|u?n?screened|limit|criteri\w+|exceed\w*|margin|setback|with|"
    r"without|after|incl\w*)\b"
)
NEIGHBOUR = r"\b(receivers?|receptors?|neighbou?rs?|nsr|facade|dwelling|house|property|boundary|building)\b"
# The first pattern that a heading matches decides. Those for decibels are tried before these.
_KEYWORDS = (
    ("measured_at_m", r"\b(measured at|(measurement|measuring|measured|reference|ref|test) dist\w*)\b"),
    (DERIVED, r"\b(compliance|comply|complies|(limit|required) (setback|dist\w*)|setback required)\b"),
    (DERIVED, r"\b(setback|dist\w*) .*\b(meet|achieve|limits?|criteri\w+)\b"),
    ("speed_kmh", r"\b(speed|km ?h|kph|mph|velocity)\b"),
    (
        IGNORE,
        r"\b(height|width|depth|weight|mass|kw|kva|hp|tonnes?|size|capacity|ratio|notes?|"
        r"comments?|remarks?|cost|price|date|days?|weeks?|chainage|serial|rego|phone|id)\b",
    ),
    ("site_length_m", r"\b(site length|traverse|length|travel dist\w*)\b"),
    ("distance_m", r"\b(distances?|dist|setback|separation)\b"),
    ("passes", r"\b(passes|(movements|trips|vehicles|trucks|flow) (per |an )?(h|hr|hour)|vph)\b"),
    (
        "time_pct",
        r"\b(on ?time|usage|use factor|uf|duty|utili[sz]ation|(operating|operational|running|run) "
        r"time|time)\b|%|\bper ?cent|\bpct\b",
    ),
    ("ref", r"\b(ref|refs|reference|bs ?5228|cnp|code|table|identification)\b"),
    ("quantity", r"\b(quantity|qty|quant|count|number|num|no|nos|nr|units|amount|how many)\b|^(#|n)$"),
    ("movement", r"^(type|movement|motion|mobility|mode|source type|movement type)$"),
    ("name", r"\b(equipment|plant|items?|machine\w*|description|pme|name|source|tool|vehicle)\b"),
    ("activity", r"\b(activity|activities|stage|phase|task|scenario|operation|works?|group)\b"),
    ("neighbour", NEIGHBOUR + "$|^address$"),
    ("distance_m", r"\b(m|metres|meters|ft|feet)$"),
)
FEET = r"\b(ft|feet)\b"
_STAGE = r"\b(activity|stage|phase|task)\b"
_CLOCK_OR_DURATION = r"\b(h|hrs?|hours?|mins?|minutes?|start|finish|end)\b"
_OCTAVE_BAND = r"\b\d+(\.\d)? ?k?hz\b|^(63|125|250|500|[1248](k|000))$|\boctave"


def measured_at_m(text: str) -> float | None:
    """The distance that some words name, such as "at 50 ft"."""
    match = _AT.search(heading_words(text))
    if not match:
        return None
    distance = float(match[1])
    if match[2] in ("ft", "feet", "foot"):
        return distance * METRES_PER_FOOT
    return distance


def level_kind(text: str) -> str:
    """Which kind of level some words name. `SOME_LEVEL` if they do not say, or name two."""
    words = heading_words(text)
    distance_m = measured_at_m(text)
    if re.search(_POWER, words):
        also_pressure = distance_m is not None or re.search(r"\b(or|spl|lp|pressure)\b", words)
        return SOME_LEVEL if also_pressure else "lwa"
    if distance_m is None:
        return SOME_LEVEL
    if distance_m == 10:
        return "lmax_10m" if "max" in words else "lp_10m"
    if distance_m == 50 * METRES_PER_FOOT:
        return "lp_50ft"
    return "lp_measured"


# Each rule gives the role of a heading, or None if it does not apply.


def _octave_band(heading: str) -> str | None:
    return IGNORE if re.search(_OCTAVE_BAND, heading_words(heading)) else None


def _yes_or_no(heading: str) -> str | None:
    words = heading_words(heading)
    if re.search(SCREEN, words) and not re.search(LINE_OF_SIGHT, words):
        return None
    is_distance = re.search(r"\b(distance|dist)\b", words)
    asks = re.search(rf"{LINE_OF_SIGHT}|\b(yes (or )?no|y n)\b", words)
    return IGNORE if asks and not is_distance and not re.search(_DECIBELS, words) else None


def _addition(heading: str) -> str | None:
    words = heading_words(heading)
    is_level = re.search(rf"{_POWER}|\b(level|l ?a?f?(eq|max)\w*|spl|lp)\b", words)
    is_in_decibels = re.search(rf"{ADDITION}.* dba?\b", words)
    return IGNORE if is_in_decibels and not is_level else None


def _screen(heading: str) -> str | None:
    words = heading_words(heading)
    if not re.search(SCREEN, words):
        return None
    # "Level with barrier" is a level, but "Total screening" is screening.
    if re.search(rf"{_RESULT}|{_POWER}|\b(level|l ?aeq)\b", words.replace("total", "")):
        return None
    if re.search(r"\b(height|type|length|measures?|distance)\b", words):
        return IGNORE
    return "screening_db"


def _correction(heading: str) -> str | None:
    return DERIVED if re.search(r"\b(cor|corr|corrections?|adj|adjustments?|loss)\b", heading_words(heading)) else None


def _attenuation(heading: str) -> str | None:
    words = heading_words(heading)
    if not re.search(r"\b(attenuation|reduction)\b", words):
        return None
    return DERIVED if re.search(r"\b(dist\w*|ground|air|time)\b", words) else "screening_db"


def _level(heading: str) -> str | None:
    words = heading_words(heading)
    if not re.search(rf"{_DECIBELS}|{_POWER}", words):
        return None
    # "Noise source" and "Noise sensitive receiver" name things, not levels.
    if re.search(r"\b(noise|sound) (source|sensitive \w+)( name| ref\w*)?( m)?$", words):
        return None
    is_at_neighbour = re.search(NEIGHBOUR, words) and not re.search(_POWER, words)
    is_correction = re.search(r"\b(distance|time|ground)\b.* db", words)
    if re.search(_RESULT, words) or is_at_neighbour or is_correction:
        return DERIVED
    return level_kind(heading)


def _keyword(heading: str) -> str | None:
    words = heading_words(heading)
    for role, pattern in _KEYWORDS:
        if re.search(pattern, words):
            return _refined(role, words)
    return None


def _refined(role: str, words: str) -> str:
    """The role that a keyword gave, corrected by the other words of the heading."""
    if role == "time_pct" and "%" not in words and re.search(_CLOCK_OR_DURATION, words):
        return IGNORE
    if role == "name" and re.search(_STAGE, words) and not re.search(r"\b(plant|equipment)\b", words):
        return "activity"
    if role in ("name", "ref", "quantity") and re.match(NEIGHBOUR, words):
        return "neighbour"
    if role == "distance_m" and re.search(FEET, words):
        return "distance_ft"
    return role


# The first rule that applies decides.
_HEADING_RULES = (_octave_band, _yes_or_no, _screen, _correction, _attenuation, _addition, _level, _keyword)


@lru_cache(maxsize=4096)
def role_of(heading: str) -> str:
    """One of `ROLES`, `SOME_LEVEL`, `DERIVED` or `UNKNOWN`."""
    for rule in _HEADING_RULES:
        role = rule(heading)
        if role is not None:
            return role
    return UNKNOWN


def heading_score(cells: list[str]) -> int:
    """How many different roles a row names. A row that holds figures is data, and scores nothing."""
    roles = set()
    for cell in cells:
        # An octave band's heading is a figure too.
        if _FIGURE.fullmatch(cell.strip()[:40]) and role_of(cell[:40]) != IGNORE:
            return 0
        if len(cell) < 120:
            roles.add(role_of(cell))
    return len(roles - {UNKNOWN, IGNORE})
