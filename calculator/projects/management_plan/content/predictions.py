"""The sections that come from the typical activities: the works, noise, vibration and blasting."""

from collections.abc import Iterable, Sequence

from calculator.assessment import formatting
from calculator.assessment.analysis.setbacks import Setback, setbacks
from calculator.assessment.results.vibration_results import VibrationResult
from calculator.assessment.vibration.prediction import ROUGH, UNCERTAINTY
from calculator.exchange.report import model
from calculator.exchange.report.plant import plant_table
from calculator.exchange.tables.doubt_lines import doubt_line, source_verdict
from calculator.projects.management_plan.content.activities import Work, Works
from calculator.projects.management_plan.content.parts import Content
from calculator.projects.management_plan.outline import Gap
from calculator.projects.monitoring.condition_list import buildings_of

_MOST_LIMITS_ACROSS = 6
_NO_FIGURES = "no figures yet"
_SHAKING = ("digging", "vibratory_piling", "impact_piling", "rock_breaking")
_PLANT_COLUMNS = {"Activity": 3, "Equipment": 5, "Level at 10 m": 2.2, "Quantity": 1.7, "Time": 1.3}


def stages(content: Content, works: Works) -> None:
    rows = []
    for work in works.assessed:
        hours = work.activity.hours
        dates = times = "not given"
        if hours and work.worst.run.stretches:
            dates = f"{formatting.day(hours.first_day)} to {formatting.day(hours.last_day)}"
            times = f"{hours.start} to {hours.end}"
        rows.append((work.stage, work.name, dates, times))
    for stage, name in works.left_out:
        rows.append((stage, name, _NO_FIGURES, "–"))
    content.table("Stages and typical activities", {"Stage": 3, "Activity": 4, "Dates": 4, "Times": 2.4}, rows)
    content.gaps += works.gaps
    if not rows:
        content.gap("Add the typical activities of each stage of the works.", "typical_activities")


def noise(content: Content, works: Works, *, in_full: bool) -> None:
    noisy = [work for work in works.assessed if work.in_the_open.has_plant]
    if not noisy:
        content.gap("No noise is predicted until a typical activity has its equipment.", "typical_activities")
    elif in_full:
        _plant(content, noisy)
    _setbacks(content, noisy)
    _at_neighbours(content, works, noisy)
    for work in works.assessed:
        if not work.in_the_open.has_plant:
            content.gaps.append(Gap(f"“{work.name}” has vibration but no equipment that makes noise.", work.url))
    _left_out(content, works)
    _questions(content, works)


def _left_out(content: Content, works: Works) -> None:
    if works.left_out:
        names = [f"“{name}”" for _, name in works.left_out]
        content.say(f"There are no figures yet for {formatting.listed(names, len(names))}.")


def _plant(content: Content, noisy: Sequence[Work]) -> None:
    rows = []
    for work in noisy:
        # The calculation report's table, without the columns that describe one site.
        [_, table, *_] = plant_table(work.open_result)
        for equipment, level, _, quantity, time, *_ in table["rows"]:
            rows.append((work.name, equipment, level, quantity, time))
    content.table("Equipment, with the level of one machine in the open", _PLANT_COLUMNS, rows)


def _setbacks(content: Content, noisy: Sequence[Work]) -> None:
    periods: dict[tuple[str, float], list[str]] = {}
    distances: list[dict[tuple[str, float], Setback]] = []
    for work in noisy:
        found: dict[tuple[str, float], Setback] = {}
        for setback in sorted(setbacks(work.in_the_open), key=lambda setback: setback.activity_m or 0):
            limit = (setback.measure, setback.limit_db)
            found[limit] = setback
            periods.setdefault(limit, []).extend(setback.periods)
        distances.append(found)
        if not found:
            content.gaps.append(Gap(f"“{work.name}” has no setback distance, because no limit is known.", work.url))

    for measure in dict.fromkeys(measure for measure, _ in periods):
        limits = sorted((limit for limit in periods if limit[0] == measure), reverse=True)
        if not _any_known(distances, measure):
            content.say(
                f"No setback is given for the {measure} limits, because the equipment’s {measure} is not known."
            )
            continue
        for start in range(0, len(limits), _MOST_LIMITS_ACROSS):
            across = limits[start : start + _MOST_LIMITS_ACROSS]
            columns = {"Activity": 4.0}
            for _, limit_db in across:
                columns[f"{formatting.plain(limit_db)} dB"] = 1.8
            rows = []
            for work, found in zip(noisy, distances, strict=True):
                rows.append([work.name, *[_distance(work, found.get(limit)) for limit in across]])
            content.table(f"Setback distances: how far from a home each {measure} limit is met", columns, rows)
        keys = []
        for limit in limits:
            keys.append(f"{formatting.plain(limit[1])} dB: {'; '.join(dict.fromkeys(periods[limit]))}.")
        content.note(" ".join(keys))
    if periods:
        content.note(
            "A setback has all the activity’s equipment at that distance, over hard ground with no screening. "
            "Slow-moving plant is taken to stand opposite the home. A distance marked * is past the range that the "
            "method is meant for. Where a machine’s maximum level is not known, its loudest instant may carry further."
        )


def _any_known(distances: Iterable[dict[tuple[str, float], Setback]], measure: str) -> bool:
    for found in distances:
        if any(setback.measure == measure and setback.activity_m is not None for setback in found.values()):
            return True
    return False


def _distance(work: Work, setback: Setback | None) -> str:
    if setback is None or setback.activity_m is None:
        return "not known"
    method = work.result.method
    words = formatting.setback(setback.activity_m, method.length_unit)
    if setback.activity_m > method.range_m:
        words += "\xa0*"
    return f"at least {words}" if setback.at_least else words


def _at_neighbours(content: Content, works: Works, noisy: Sequence[Work]) -> None:
    rows = []
    for work in noisy:
        worst = work.worst
        levels = (formatting.level(work.in_the_open.laeq), worst.receiver, formatting.level(worst.laeq))
        rows.append((work.name, *levels, worst.verdict))
    for title, result in works.results:
        for group in result.overlaps:
            worst = result.outcome_of(group, result.runs[group].worst_receiver_index)
            rows.append(
                (f"{title}: {worst.activity}", "–", worst.receiver, formatting.level(worst.laeq), worst.verdict)
            )
    columns = {
        "Activity": 3.4,
        "At a home 10 m away": 1.9,
        "Most affected": 3,
        "Level there": 1.4,
        "Verdict on noise": 3.6,
    }
    content.table("Predicted noise of each activity", columns, rows)
    if len(works.results) > 1:
        content.note("Separate typical activities are not added together. Schedules that share hours are.")


def _questions(content: Content, works: Works) -> None:
    doubts = []
    for title, result in works.results:
        for doubt in result.doubts:
            line = doubt_line(result, doubt)
            answer = f"Confirmed: {line.reason}" if line.reason else "It is not answered yet."
            doubts.append(f"{title}, {line.subject}: {line.question} {answer}")
    content.listing("Entries that were questioned", doubts)
    names_by_warning: dict[str, list[str]] = {}
    for work in works.assessed:
        for warning in work.worst.warnings:
            names_by_warning.setdefault(warning, []).append(work.name)
    warnings = [f"{'; '.join(names)}: {warning}" for warning, names in names_by_warning.items()]
    content.listing("Warnings at the most affected neighbours", warnings)


def vibration(content: Content, works: Works) -> None:
    has_sources = _sources(content, works.assessed, blasting=False)
    if not has_sources and any(content.project.screening.get(key) for key in _SHAKING):
        content.gap(
            "The screening expects digging, piling or rock breaking, but no typical activity has a source of "
            "vibration.",
            "typical_activities",
        )
    elif not works.assessed:
        content.gap("No vibration is predicted until there is a typical activity.", "typical_activities")
    elif not has_sources:
        content.say("No source of ground vibration from machines is entered for the typical activities.")
    _left_out(content, works)
    unassessed = []
    for title, result in works.results:
        for doubt in result.doubts:
            if doubt.key.startswith("no_vibration"):
                unassessed.append(f"{title}: {doubt.subject}")
    content.listing("Equipment that shakes the ground, and whose vibration is not assessed", unassessed)
    _surveys(content, works, is_complete=has_sources and not unassessed)


def blasting(content: Content, works: Works) -> None:
    if not _sources(content, works.assessed, blasting=True):
        content.gap("Add a typical activity with the blast and its charge.", "typical_activities")


def _sources(content: Content, assessed: Iterable[Work], *, blasting: bool) -> bool:
    """Whether there are any."""
    setback_rows = []
    worst_rows = []
    cautions = []
    for work in assessed:
        unit = work.result.method.length_unit
        at_neighbours = work.result.vibration[work.index]
        for row, source in enumerate(work.in_the_open.vibration):
            if (source.source.model == "blasting") != blasting:
                continue
            name = source.name if source.name == work.name else f"{work.name}: {source.name}"
            setback_rows += _vibration_setbacks(name, source, unit)
            worst = at_neighbours[int(at_neighbours.severity[row].argmax())][row]
            check = max(worst.checks, key=lambda check: (check.over, check.share))
            where = f"{worst.receiver_name}, {formatting.length(worst.distance_m, unit)}"
            figure = f"{check.figure} ({check.criterion.name})"
            worst_rows.append((name, where, figure, source_verdict(work.result, worst)))
            for caution in filter(None, (worst.certainty, *worst.cautions)):
                cautions.append(f"{name}: {caution}")
    if not worst_rows:
        return False
    columns = {"Source": 4, "Criterion": 3.4, "Category A": 3, "Category B": 3}
    content.table("Setback distances: how far from a typical house each criterion is met", columns, setback_rows)
    content.note(f"{ROUGH} A fragile building, or one on a slab, can need more.")
    columns = {"Source": 3.6, "Most affected": 3, "Predicted": 3.6, "Verdict": 3.2}
    content.table("Predicted at the most affected building", columns, worst_rows)
    content.note(UNCERTAINTY)
    content.listing("How far to rely on these figures", cautions)
    return True


def _vibration_setbacks(name: str, source: VibrationResult, unit: str) -> list[tuple[str, ...]]:
    by_criterion: dict[str, dict[str, str]] = {}
    for setback in source.setbacks:
        limit = f"{formatting.significant(setback.limit)} {setback.criterion.unit}"
        words = f"{limit}: {formatting.setback(setback.distance_m, unit)}"
        if setback.rough:
            words += ", rough"
        by_criterion.setdefault(setback.criterion.name, {})[setback.category] = words
    rows: list[tuple[str, ...]] = []
    for criterion, by_category in by_criterion.items():
        rows.append((name, criterion, by_category.get("A", "–"), by_category.get("B", "–")))
    return rows


def _surveys(content: Content, works: Works, *, is_complete: bool) -> None:
    """Without what is still to do at each, which changes by the day and has a page of its own."""
    names = {}
    reasons: dict[str, list[str]] = {}
    for title, result in works.results:
        at_risk = [source.receiver_name for source in result.vibration_excesses if source.needs_survey]
        for name in dict.fromkeys(at_risk):
            key = formatting.address_key(name)
            names[key] = name
            reasons.setdefault(key, []).append(title)
    for key, building in buildings_of(content.project).items():
        names.setdefault(key, building.name)
        reasons.setdefault(key, []).extend(f"Schedule {schedule.number}" for schedule in building.schedules)
    if not names and not works.assessed:
        return
    content.blocks.append(model.heading("Buildings to survey", 3))
    rows = []
    for key, name in names.items():
        rows.append((name, formatting.listed(reasons[key]) or "Added by the project"))
    content.table("Buildings to survey before and after the work", {"Building": 1, "Because of": 1}, rows)
    if rows:
        return
    if is_complete:
        content.say("The predictions so far put no building over a criterion for damage.")
    else:
        content.say("None is listed, but vibration has not been predicted for all of the work.")
