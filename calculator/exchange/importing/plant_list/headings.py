"""What a column holds, judged from its heading."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from openpyxl.utils import get_column_letter

from calculator.acoustics.decibels import METRES_PER_FOOT

IGNORE, SOME_LEVEL, DERIVED = "ignore", "level", "derived"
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
    "passes": "Passes per hour",
    "time_pct": "Time running",
    "site_length_m": "Site length",
    "speed_kmh": "Speed",
    "screening_db": "Screening",
}
_DECIBELS = r"\b(db|dba|dbs|decibels?|level|levels|noise|spl|l ?a?f? ?(eq|max)\w*|lpa?|lp\d+m?|sound|emission)\b"
_POWER = r"\b(l ?wa?|swl|pwl|sound power|power level|acoustic power)\b"
_AT = re.compile(r"(?<![\d.])(\d{1,4}(?:\.\d+)?) ?(m|metres?|meters?|ft|feet|foot)\b")
_FIGURE = re.compile(r"[\s.,%+-]*\d[\d\s.,%+-]*(m|db)?", re.IGNORECASE)
SCREEN = r"\b(screen\w*|barriers?|shield\w*|mitigation|enclosure|hoarding|insertion loss)\b"
_RESULT = (
    r"\b(total|sub ?total|corrected|adjusted|result\w*|predicted|calculated|combined|overall|cumulative|contribution|"
    r"effective|net|cnl|u?n?mitigated|u?n?screened|limit|criteri\w+|exceed\w*|margin|setback|with|"
    r"without|after|incl\w*)\b"
)
_NEIGHBOUR = r"\b(receivers?|receptors?|neighbou?rs?|nsr|facade|dwelling|house|property|boundary|building)\b"
# The first pattern that a heading matches decides. Those for decibels are tried before these.
_OTHERS = (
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
        r"time|time)\b|%|\bper ?cent",
    ),
    ("ref", r"\b(ref|refs|reference|bs ?5228|cnp|code|table|identification)\b"),
    ("quantity", r"\b(quantity|qty|quant|count|number|num|no|nos|nr|units|amount|how many)\b|^(#|n)$"),
    ("movement", r"^(type|movement|motion|mobility|mode|source type|movement type)$"),
    ("name", r"\b(equipment|plant|items?|machine\w*|description|pme|name|source|tool|vehicle)\b"),
    ("activity", r"\b(activity|activities|stage|phase|task|scenario|operation|works?|group)\b"),
    ("neighbour", _NEIGHBOUR + "$|^address$"),
    ("distance_m", r"\b(m|metres|meters|ft|feet)$"),
)


@dataclass
class Column:
    index: int
    heading: str
    role: str
    why_unused: str = ""

    @property
    def letter(self) -> str:
        return get_column_letter(self.index + 1)

    @property
    def key(self) -> str:
        return f"column.{self.letter}"

    def __str__(self) -> str:
        return f"column {self.letter}" + (f" ({self.heading[:60]})" if self.heading else "")

    def says(self, pattern: str) -> bool:
        return bool(re.search(pattern, plain(self.heading)))

    @property
    def in_feet(self) -> bool:
        return self.says(r"\b(ft|feet)\b")

    @property
    def subject(self) -> str:
        """Whom a distance or screening column is about: "12 Tōtara St", from "Distance to 12 Tōtara St (m)"."""
        words = re.sub(
            r"[(\[]\s*(in )?(m|metres|meters|km|ft|feet|yds?|yards|dba?|db\(a\))\s*[)\]]|[ ,_](in )?(m|ft|db|metres)$",
            " ",
            unicodedata.normalize("NFKC", self.heading[:300]),
            flags=re.I,
        )
        words = re.sub(
            r"\b(distances?|dist|setback|screening|barrier|attenuation)\b\.?\s*(to|from|at|for)?\b",
            " ",
            words,
            flags=re.I,
        )
        return " ".join(words.split()).strip(" -–:,_")[:200]

    @property
    def subject_is_generic(self) -> bool:
        """Whether it is only such words as "nearest receiver"."""
        words = rf"((the|nearest|closest|sensitive|noise|source|to|minimum|min|slant|notional|{_NEIGHBOUR}) ?)*"
        return bool(re.fullmatch(words, plain(self.subject)))


def plain(text: str) -> str:
    """Lower case, with no accents or punctuation, and with "OnTime" as two words."""
    return _plain(text[:300])


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    text = re.sub(r"(?<=[A-Za-z][a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z]$)", " ", text)
    text = unicodedata.normalize("NFKD", text.lower()).replace("@", " at ")
    text = "".join(each for each in text if unicodedata.category(each) not in ("Mn", "Cf"))
    return " ".join(re.sub(r"[^a-z0-9%#.]|(?<!\d)\.|\.(?!\d)", " ", text).split())


def measured_at_m(text: str) -> float | None:
    found = _AT.search(plain(text))
    return float(found[1]) * (METRES_PER_FOOT if found[2].startswith("f") else 1) if found else None


def level_kind(text: str) -> str:
    """Which kind of level some words name. `SOME_LEVEL` if they do not say, or name two."""
    power, at_m = re.search(_POWER, plain(text)), measured_at_m(text)
    if at_m is None or power:
        return (
            "lwa" if power and at_m is None and not re.search(r"\b(or|spl|lp|pressure)\b", plain(text)) else SOME_LEVEL
        )
    if at_m == 10:
        return "lmax_10m" if "max" in plain(text) else "lp_10m"
    return "lp_50ft" if at_m == 50 * METRES_PER_FOOT else "lp_measured"


@lru_cache(maxsize=4096)
def role_of(heading: str) -> str:
    """One of `ROLES`, `SOME_LEVEL` or `DERIVED`; or "" if the heading means nothing to us."""
    words = plain(heading)
    if re.search(r"\b\d+(\.\d)? ?k?hz\b|^(63|125|250|500|[1248](k|000))$|\boctave", words):
        return IGNORE
    if re.search(SCREEN, words) and not re.search(
        rf"{_RESULT}|{_POWER}|\b(level|l ?aeq)\b", words.replace("total", "")
    ):
        return IGNORE if re.search(r"\b(height|type|length|measures?|distance)\b", words) else "screening_db"
    if re.search(r"\b(cor|corr|corrections?|adj|adjustments?|loss)\b", words):
        return DERIVED
    if re.search(r"\b(attenuation|reduction)\b", words):
        return DERIVED if re.search(r"\b(dist\w*|ground|air|time)\b", words) else "screening_db"
    if re.search(rf"{_DECIBELS}|{_POWER}", words) and not re.search(
        r"\b(noise|sound) (source|sensitive \w+)( name| ref\w*)?( m)?$", words
    ):
        at_neighbour = re.search(_NEIGHBOUR, words) and not re.search(_POWER, words)
        if re.search(_RESULT, words) or at_neighbour or re.search(r"\b(distance|time|ground)\b.* db", words):
            return DERIVED
        return level_kind(heading)
    role = next((role for role, pattern in _OTHERS if re.search(pattern, words)), "")
    if (
        role == "time_pct"
        and "%" not in words
        and re.search(r"\b(h|hrs?|hours?|mins?|minutes?|start|finish|end)\b", words)
    ):
        return IGNORE
    if (
        role == "name"
        and re.search(r"\b(activity|stage|phase|task)\b", words)
        and not re.search(r"\b(plant|equipment)\b", words)
    ):
        return "activity"
    if role in ("name", "ref", "quantity") and re.match(_NEIGHBOUR, words):
        return "neighbour"
    return "distance_ft" if role == "distance_m" and re.search(r"\b(ft|feet)\b", words) else role


def heading_score(cells: list[str]) -> int:
    """How many different things a row names. A row that holds figures is data, and scores nothing."""
    figures = [cell for cell in cells if _FIGURE.fullmatch(cell.strip()[:40]) and role_of(cell[:40]) != IGNORE]
    roles = {role_of(cell) for cell in cells if len(cell) < 120} - {"", IGNORE}
    return 0 if figures else len(roles)
