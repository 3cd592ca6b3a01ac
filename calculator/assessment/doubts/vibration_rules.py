"""The doubts about an activity's vibration."""

from collections.abc import Iterator, Sequence

import numpy as np

from calculator.assessment.document.problems import Path
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.doubts.row_rules import Row
from calculator.assessment.formatting import listed, plain
from calculator.assessment.results.doubt import Question
from calculator.assessment.results.result import Result
from calculator.assessment.vibration.kinds import label
from calculator.assessment.vibration.validation import with_entry

_FELT_WITHIN_M = 100
_SHALLOW_TOE_M = 2.0
# Table 14 gives more than this only for a pile at refusal, which a shallow one is not.
_SHALLOW_KP = 3.0
_TYPICAL_SOURCES = {
    "vibrating_roller": Source(model="vibratory_compaction", drums=2.0, amplitude_mm=0.6, drum_width_m=1.7),
    "impact_piling": Source(model="percussive_piling", mass_t=4.0, drop_m=0.6, toe_depth_m=5.0, kp=3.0),
    "vibratory_piling": Source(model="vibratory_piling"),
    "bored_piling": Source(model="fta", ref="FTAV.9"),
    "mounted_breaker": Source(model="fta", ref="FTAV.14"),
}


def questions(result: Result, activity_index: int, rows: Sequence[Row]) -> Iterator[Question]:
    sources = result.document.activities[activity_index].vibration
    if not sources:
        yield from _none_assessed(rows)
    for index, source in enumerate(sources):
        place: Path = ("activities", activity_index, "vibration", index)
        if source.model == "vibratory_compaction" and source.phase in (None, "all"):
            yield _steady_roller(source, place)
        if source.model == "percussive_piling" and (source.toe_depth_m or 0) > _SHALLOW_TOE_M and source.kp:
            yield _deep_toe(source, place)


def _typical_source(row: Row) -> Source | None:
    for trait, source in _TYPICAL_SOURCES.items():
        if row.has_trait(trait) and np.nanmin(row.distance_m) <= _FELT_WITHIN_M:
            item = row.item
            distance_m = row.typed_distances_m if item.route or row.method.has_permit_steps else item.distance_m
            values = {"name": item.label, "distance_m": distance_m, "position": item.position}
            return with_entry(source.model_copy(update=values))
    return None


def _none_assessed(rows: Sequence[Row]) -> Iterator[Question]:
    """One question for all the rows, because the first source to be added would silence the rest."""
    shaking = []
    sources = []
    for row in rows:
        source = _typical_source(row)
        if source:
            shaking.append(row)
            sources.append(source)
    if not shaking:
        return
    names = listed([row.item.label for row in shaking])
    yield Question(
        key=repr([row.facts(round(float(np.nanmin(row.distance_m)))) for row in shaking]),
        rule="no_vibration",
        place=shaking[0].place,
        subject=names,
        question=f"Can the vibration from {names} be left out? None is assessed.",
        entered="no vibration",
        confirm_answer="Yes, leave it out",
        cautious="typical vibration for such plant",
        cautious_answer="No, add typical vibration",
        cautious_sources=tuple(sources),
    )


def _steady_roller(source: Source, place: Path) -> Question:
    return Question(
        key=repr((label(source), source.drums, source.amplitude_mm, source.drum_width_m)),
        rule="steady_roller",
        place=place,
        subject=label(source),
        question=f"Does {label(source)} start and stop its vibration only well away from the neighbours?",
        entered="running steadily",
        confirm_answer="Yes, well away",
        cautious="starting up and running down",
        cautious_answer="No, it starts and stops here",
        cautious_values={"phase": "start_up"},
    )


def _deep_toe(source: Source, place: Path) -> Question:
    depth = f"{plain(source.toe_depth_m or 0)} m"
    return Question(
        key=repr((label(source), source.toe_depth_m, source.kp)),
        rule="deep_toe",
        place=place,
        subject=label(source),
        question=f"Does the hammering of {label(source)} start only once the toe is {depth} deep?",
        entered=f"the toe {depth} deep",
        confirm_answer=f"Yes, it starts at {depth}",
        cautious=f"the toe {plain(_SHALLOW_TOE_M)} m deep",
        cautious_answer="No, it is driven from near the surface",
        cautious_values={"toe_depth_m": _SHALLOW_TOE_M, "kp": min(source.kp or _SHALLOW_KP, _SHALLOW_KP)},
    )
