"""The inputs for vibration as fields, and as each kind of work offers them."""

from dataclasses import replace
from functools import cache

from calculator.assessment.document.vibration_inputs import BUILDING_INPUTS, SOURCE_INPUTS
from calculator.assessment.vibration.kinds import KINDS
from calculator.exchange.inputs.spec import Field, fields_of
from equipment_library.catalogue.vibration import vibration_entries

SOURCE = fields_of(SOURCE_INPUTS)
SOURCE["model"] = replace(SOURCE["model"], choices={key: kind.name for key, kind in KINDS.items()})
BUILDING = tuple(fields_of(BUILDING_INPUTS).values())


@cache
def for_model(model: str) -> dict[str, Field]:
    """The fields that one kind of work reads, each with the choices that it has there."""
    paths = ("name", "model", "distance_m", "place", *KINDS[model].fields)
    specs = {path: spec for path, spec in SOURCE.items() if path in paths}
    if "ref" in specs:
        entries = {ref: entry.title for ref, entry in vibration_entries().items() if entry.model == model}
        specs["ref"] = replace(specs["ref"], choices=entries)
    if model == "vibratory_compaction":
        phases = specs["phase"].choices
        specs["phase"] = replace(specs["phase"], choices={"steady": phases["steady"], "start_up": phases["start_up"]})
    if model == "fwd":
        specs["fwd_mass_kg"] = replace(specs["fwd_mass_kg"], hint="The deflectometer’s.")
        specs["mass_t"] = replace(specs["mass_t"], hint="Your own hammer’s.")
    return specs
