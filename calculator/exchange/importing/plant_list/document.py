"""Makes a document from the rows that were read, and traces each of its problems back to a row."""

from collections.abc import Sequence
from typing import Any

from pydantic import ValidationError

from calculator.assessment import formatting, parse_document
from calculator.assessment.document.model import Item
from calculator.assessment.document.problems import Problem, problems_in
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.noise.cautions import level_cautions
from calculator.exchange.importing.columns import Column
from calculator.exchange.importing.plant_list.item_row import ItemRow
from calculator.exchange.importing.understanding import Understanding
from calculator.exchange.inputs.parsing import quoted
from equipment_library.catalogue import Catalogue

_LONGEST_NAME = 200


def make_document(
    method_key: str,
    receiver_names: Sequence[str],
    rows_by_activity: dict[str, list[ItemRow]],
    catalogue: Catalogue,
    found: Understanding,
) -> None:
    """Set `found.document`, unless there is a question or a fault."""
    activities = []
    for name, rows in rows_by_activity.items():
        items = []
        for row in rows:
            items.append(_item_data(row))
        activities.append({"name": name[:_LONGEST_NAME], "items": items})
    if found.questions or found.faults:
        return
    receivers = [{"name": name[:_LONGEST_NAME]} for name in receiver_names]
    document = parse_document({"method": method_key, "receivers": receivers, "activities": activities})
    result = assess_unfinished(document, catalogue)

    groups = list(rows_by_activity.values())
    for problem in result.blocking:
        _record_problem(problem, groups, found)
    for rows, activity in zip(groups, result.document.activities, strict=True):
        for row, item in zip(rows, activity.items, strict=True):
            row.line.meaning = _item_in_words(item)
            for caution in level_cautions(item, catalogue):
                row.notice(caution.text)
    _report_part_time(groups, result.method.time_hint, found)
    if not found.faults:
        found.document = result.document


def _item_data(row: ItemRow) -> dict[str, Any]:
    """A row's values as an item of the document. Each invalid value is recorded as a fault."""
    data = {}
    for path, value in row.values.items():
        if value is not None:
            data[path] = value
    if not any(data["screening_db"]):
        del data["screening_db"]
        del data["screening_kind"]
    try:
        Item.model_validate(data)
    except ValidationError as error:
        for problem in problems_in(error):
            row.fault(_column_of(row, problem.path), problem.message)
    return data


def _column_of(row: ItemRow, path_in_item: Sequence[str | int]) -> Column | None:
    return row.origins.get(".".join(map(str, path_in_item[:2])))


def _record_problem(problem: Problem, groups: list[list[ItemRow]], found: Understanding) -> None:
    """Record a value that is missing as a gap, and a row's value that is wrong as a fault."""
    match problem.path:
        case ("activities", int(activity_index), "items", int(item_index), *path_in_item):
            row = groups[activity_index][item_index]
            if problem.missing:
                found.gaps.append(f"Row {row.line.number}, {quoted(row.values['name'])}: {problem.message}")
                if path_in_item[:1] == ["distance_m"]:
                    found.lacks_distances = True
            else:
                row.fault(_column_of(row, path_in_item), problem.message)
        case _:
            found.gaps.append(problem.message)


def _item_in_words(item: Item) -> str:
    parts = []
    if item.entry:
        parts.append(item.entry.ref)
    if item.level_10m_db:
        parts.append(f"{formatting.plain(item.level_10m_db, 1)} dB at 10 m")
    else:
        parts.append("no level")
    parts.append(item.movement)
    return ", ".join(parts)


def _report_part_time(groups: list[list[ItemRow]], time_hint: str, found: Understanding) -> None:
    """Name the rows with a time under 100 %, because each method means something different by it."""
    numbers = []
    for rows in groups:
        for row in rows:
            if (row.values["time_pct"] or 100) < 100:
                numbers.append(str(row.line.number))
    if numbers:
        noun = "row" if len(numbers) == 1 else "rows"
        found.notices.append(
            f"The time is under 100 % in {noun} {formatting.listed(numbers, 8)}. "
            f"Check that the list means this: {time_hint}"
        )
