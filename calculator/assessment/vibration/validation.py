"""What a source of vibration lacks, or has at odds."""

from collections.abc import Iterator

from calculator.assessment import formatting
from calculator.assessment.document.input_lists import ASK_FOR
from calculator.assessment.document.problems import Problem
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.vibration import formulas, kinds
from calculator.assessment.vibration.kinds import KINDS
from equipment_library.catalogue import canonical_ref
from equipment_library.catalogue.vibration import vibration_entries

_ALWAYS_READ = {"name", "model", "distance_m", "position", "entry"}
_STEEPEST_SLOPE = -5


def with_entry(source: Source) -> Source:
    """The source with its library entry. A copy that it already holds is never replaced."""
    if source.entry or not source.ref:
        return source
    entry = vibration_entries().get(canonical_ref(source.ref) or "")
    if entry is None:
        return source
    return source.model_copy(update={"ref": entry.ref, "entry": entry})


def source_problems(source: Source) -> list[Problem]:
    """Each path starts with a field of the source."""
    kind = KINDS[source.model]
    found = []
    for name in kind.needs:
        if getattr(source, name) is None:
            found.append(Problem((name,), ASK_FOR[name], missing=True))
    for name in sorted(source.model_fields_set - {*kind.fields, *_ALWAYS_READ}):
        if getattr(source, name) != Source.model_fields[name].default:
            found.append(Problem((name,), f"{kind.name} does not use this. Remove it, or choose another model."))
    if "energy_j" in kind.takes:
        found += _energy_problems(source)
    if "ref" in kind.takes:
        found += _reference_problems(source)
    if source.model == "vibratory_compaction" and source.phase == "all":
        found.append(Problem(("phase",), "A roller is either steady or at start_up. Choose one."))
    if source.drums and source.drums % 1:
        found.append(Problem(("drums",), "Enter a whole number of drums."))
    return found or list(_reading_problems(source))


def _energy_problems(source: Source) -> Iterator[Problem]:
    ways: list[tuple[str, ...]] = [("mass_t", "drop_m"), ("energy_j",)]
    if source.model == "fwd":
        ways.append(kinds.DRUM_ENERGY)
    begun = []
    for way in ways:
        if any(getattr(source, name) is not None for name in way):
            begun.append(way)
    if len(begun) > 1:
        yield Problem((begun[1][0],), "The energy is given in two ways. Clear one of them.")
    elif source.source_energy_j is None:
        lacking = next(name for name in (begun or ways)[0] if getattr(source, name) is None)
        ask = "Enter the mass and its drop, or the energy."
        if lacking in kinds.DRUM_ENERGY:
            ask = "A roller's energy needs its drum diameter, blows per metre, peak load and amplitude."
        yield Problem((lacking,), ask, missing=True)


def _reference_problems(source: Source) -> Iterator[Problem]:
    entry = source.entry
    if (source.ref and not entry) or (entry and entry.model != source.model):
        refs = [ref for ref, known in vibration_entries().items() if known.model == source.model]
        yield Problem(("ref",), f"This model has no entry “{source.ref}”. It has {refs[0]} to {refs[-1]}.")
    elif entry and source.ref and canonical_ref(source.ref) != entry.ref:
        yield Problem(("ref",), f"The stored entry is {entry.ref}. Remove the entry to use {source.ref} instead.")
    elif formulas.reference_ppv(source) is None:
        yield Problem(("ref",), "Choose a machine, or enter a measured ppv.", missing=True)
    elif source.model == "measured":
        given = [name for name in kinds.SOIL if getattr(source, name) is not None]
        if len(given) > 1:
            yield Problem((given[1],), "Give the soil in one way: a class, a Scala reading or a coefficient.")
        elif source.scala_blows is not None and source.dominant_hz is None:
            yield Problem(("frequency_hz",), "A Scala reading needs the machine's frequency.", missing=True)
        elif formulas.attenuation_per_m(source) is None:
            message = "This measurement has no attenuation coefficient. Choose your site's soil."
            yield Problem(("soil_class",), message, missing=True)


def _reading_problems(source: Source) -> Iterator[Problem]:
    if not source.readings:
        return
    distances_m = {round(distance_m, 3) for distance_m, _ in source.readings}
    if len(distances_m) < 2:
        yield Problem(("readings",), "The readings are all at one distance. A line needs at least two.")
        return
    slope = formulas.fitted(source).m
    if slope > -0.05:
        yield Problem(("readings",), "These readings do not fall with distance. Put the distance first, then the ppv.")
    elif slope < _STEEPEST_SLOPE:
        message = (
            f"These readings fall faster than any ground allows (a slope of {formatting.plain(slope)}). Check them."
        )
        yield Problem(("readings",), message)
