"""One measured machine, and the sources that such entries come from."""

import re
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from calculator.acoustics import decibels
from calculator.storable import storable

OCTAVE_BANDS_HZ = (63, 125, 250, 500, 1000, 2000, 4000, 8000)


class Source(NamedTuple):
    name: str
    credit: str
    rank: int
    """Its place in a search: one's own, then current measurements, typical values, historic and overseas data."""


SOURCES = {
    "bs5228_c": Source(
        "BS 5228-1 Annex C",
        "BS 5228-1:2009+A1:2014 Tables C.1 to C.12, © BSI. Measurements by Defra, "
        "the Federation of Piling Specialists and the Steel Piling Group.",
        1,
    ),
    "bs5228_d": Source(
        "BS 5228-1 Annex D (historic)",
        "BS 5228-1:2009+A1:2014 Tables D.2 to D.12, © BSI. Historic measurements by CIRIA.",
        4,
    ),
    "newmarket": Source(
        "Newmarket Connection",
        "NZ Transport Agency, State highway construction and maintenance noise and vibration guide (2019), Table 8. "
        "Measurements by the NGA Newmarket Alliance.",
        1,
    ),
    "hip": Source(
        "HIP calculator",
        "NZ Transport Agency, the Highways Information Portal calculator as shown in section 4 of its 2019 guide.",
        1,
    ),
    "tfnsw": Source(
        "Transport for NSW (typical value, not a measurement)",
        "Transport for NSW, Construction and Maintenance Noise Estimator (EMF-NV-TT-0067). "
        "Typical sound powers, not measurements.",
        2,
    ),
    "fta": Source(
        "FTA Table 12-1",
        "US Federal Transit Administration, Transit Noise and Vibration Impact Assessment (1995), Table 12-1.",
        5,
    ),
    "hong_kong": Source(
        "Hong Kong GW-TM, first revision",
        "Hong Kong Environmental Protection Department, Technical Memorandum on Noise from Construction Work other "
        "than Percussive Piling, first revision, Table 3. Later amendments are not checked.",
        5,
    ),
    "bs5228_f": Source(
        "BS 5228-1 Table F.1 estimate",
        "BS 5228-1:2009+A1:2014 Table F.1, © BSI, from the Stage I limits of EC Directive 2000/14/EC.",
        4,
    ),
    "local": Source("Added locally", "Added by this site's administrator.", 0),
    "project": Source("Measured by the project", "The project's own measurements.", 0),
}

_Level = Annotated[float, Field(ge=20, le=150)]
_Power = Annotated[float, Field(ge=48, le=178)]
_Positive = Annotated[float, Field(gt=0, le=1e6)]
# Filtered and not refused, because stored sheets hold copies from before there was a filter.
_Text = Annotated[str, Field(max_length=1000), AfterValidator(storable)]
_ROAD_VEHICLE = re.compile(r"lorry|truck|dumper|wagon|bowser|tractor \(|tanker|scraper", re.IGNORECASE)
_WORKS_SLOWLY = re.compile(r"paver|loader|fork lift|mixer|roller|sweeper|spreader", re.IGNORECASE)
_TONNES = re.compile(r"(\d+(?:\.\d+)?) ?(?:t|tonne)\b")


class Entry(BaseModel):
    """A library entry. An item in a document keeps a copy, so this is part of the document format."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    ref: _Text
    source: _Text = "local"
    equipment: _Text
    activity: _Text = ""
    size: _Text = ""
    power_kw: _Positive | None = None
    lp_10m: _Level | None = None
    lp_10m_low: _Level | None = None
    lwa: _Power | None = None
    lwa_low: _Power | None = None
    lp_50ft: _Level | None = None
    drive_by: bool = False
    on_time_pct: Annotated[float, Field(gt=0, le=100)] | None = None
    speed_kmh: _Positive | None = None
    usual_movement: Literal["stationary", "slow", "fast"] | None = None
    spectrum_db: (
        Annotated[tuple[Annotated[float, Field(ge=0, le=180)], ...], Field(min_length=8, max_length=8)] | None
    ) = None
    note: _Text = ""

    @model_validator(mode="after")
    def _has_a_level(self) -> Self:
        if self.lp_10m is None and self.lwa is None and self.lp_50ft is None:
            raise ValueError("Give the entry a level at 10 m, a sound power or a level at 50 ft.")
        return self

    @property
    def level_10m_db(self) -> float:
        """The level that a calculation uses: the top of any range."""
        if self.lp_10m is not None:
            return self.lp_10m
        if self.lwa is not None:
            return decibels.lp_10m_from_power(self.lwa)
        assert self.lp_50ft is not None
        return decibels.lp_10m_from_50ft(self.lp_50ft)

    @property
    def low_10m_db(self) -> float | None:
        """The bottom of the range of `level_10m_db`, where the source gives one."""
        if self.lp_10m is None and self.lwa_low is not None:
            return decibels.lp_10m_from_power(self.lwa_low)
        return self.lp_10m_low

    @property
    def idling(self) -> bool:
        return "idling" in self.equipment.lower()

    @property
    def off_road(self) -> bool:
        """Tables C.6 to C.11 are mines, quarries and landfills: seldom the machine that a road crew means."""
        return bool(re.match(r"C\.(?:[6-9]|1[01])\.", self.ref))

    @property
    def whole_cycle(self) -> bool:
        """Whether the level is a piling average that already holds its time off."""
        return self.on_time_pct is not None and self.on_time_pct < 100

    @property
    def weight_t(self) -> float | None:
        found = _TONNES.search(self.size) or _TONNES.search(self.equipment)
        return float(found[1]) if found else None

    @property
    def movement(self) -> Literal["stationary", "slow", "fast"]:
        """How a new row made from this entry moves."""
        if self.usual_movement:
            return self.usual_movement
        if not self.drive_by or self.idling:
            return "stationary"
        if _ROAD_VEHICLE.search(self.equipment) and not _WORKS_SLOWLY.search(self.equipment):
            return "fast"
        return "slow"

    @property
    def title(self) -> str:
        """The machine's name with its weight, when the size gives one and the name does not."""
        weight = re.match(r"\(?(\d+(?:\.\d+)?) t\)?(?: /|$| \d)", self.size)
        return f"{self.equipment}, {weight[1]} t" if weight else self.equipment

    @property
    def origin(self) -> Source:
        return SOURCES.get(self.source, SOURCES["local"])
