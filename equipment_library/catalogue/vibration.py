"""Measured vibration: 20 New Zealand machines, and the FTA's 14 source levels."""

from functools import cache
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from calculator.storable import storable
from equipment_library.catalogue.data_files import packaged_rows

CREDITS = {
    "measured": (
        "New Zealand vibration measurements",
        "NZ Transport Agency, State highway construction and maintenance noise and vibration guide (2019), "
        "from its research report 485.",
    ),
    "fta": (
        "FTA Table 12-2",
        "US Federal Transit Administration, Transit Noise and Vibration Impact Assessment (2006), Table 12-2.",
    ),
}
_Positive = Annotated[float, Field(gt=0, le=1000)]
_Text = Annotated[str, Field(max_length=200, pattern=r"^[^\x00-\x1f]*$"), AfterValidator(storable)]


class VibrationEntry(BaseModel):
    """A source in a document keeps a copy, so this is part of the document format."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    ref: _Text
    equipment: _Text
    plant_type: _Text = ""
    weight_t: _Positive | None = None
    soil: _Text = ""
    attenuation_per_m: Annotated[float, Field(ge=0, le=1)] | None = None
    dominant_hz: _Positive | None = None
    ppv_10m_mm_s: _Positive | None = None
    ppv_25ft_in_s: _Positive | None = None
    lv_25ft_vdb: _Positive | None = None

    @property
    def model(self) -> str:
        return "fta" if self.ppv_10m_mm_s is None else "measured"

    @property
    def title(self) -> str:
        if not self.weight_t:
            return self.equipment
        return f"{self.plant_type}, {self.weight_t:g} t ({self.equipment}, on {self.soil.lower()})"


@cache
def vibration_entries() -> dict[str, VibrationEntry]:
    entries = {}
    for file_name in ("nz_vibration.csv", "fta_vibration.csv"):
        for row in packaged_rows(file_name):
            entries[row["ref"]] = VibrationEntry.model_validate(row)
    return entries
