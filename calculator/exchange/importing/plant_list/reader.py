"""A plant list, as someone else laid it out, made into a document."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from pydantic import ValidationError

from calculator.assessment import formatting, parse_document
from calculator.assessment.document import size_limits
from calculator.assessment.document.model import Item
from calculator.assessment.document.problems import Problem, problems_in
from calculator.assessment.document.screen_presets import TYPED_ENCLOSURE
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.noise.cautions import level_cautions
from calculator.exchange.importing.grids import Grid
from calculator.exchange.importing.plant_list import numerals
from calculator.exchange.importing.plant_list.headings import (
    DISTANCES,
    IGNORE,
    LEVELS,
    SOME_LEVEL,
    Column,
    heading_score,
    plain,
    role_of,
)
from calculator.exchange.importing.plant_list.item_row import ItemRow, ListReader
from calculator.exchange.importing.plant_list.layout import Layout, columns_of
from calculator.exchange.importing.plant_list.lines import lines_of, title_of
from calculator.exchange.importing.understanding import GROUP, ITEM, SKIP, Choices, Line, Question, Understanding
from calculator.exchange.inputs.parsing import UnreadableError, quoted, read_number
from equipment_library.catalogue import Catalogue

_WORDS = ("name", "ref", "activity", "neighbour", "movement", IGNORE)
NO_LIST = "It needs a row of headings, such as Equipment, Level at 10 m and Distance, with equipment beneath."


def read_plant_list(grid: Grid, layout: Layout, choices: Choices, catalogue: Catalogue, found: Understanding) -> None:
    _check_size(layout)
    found.columns = columns = columns_of(layout, choices, found)
    found.lines = lines_of(grid, layout, columns, choices, catalogue)
    lines = [line for line in found.lines if line.kind == ITEM]
    if grid.cut_short or (len(lines) > size_limits.MAX_ITEMS and not any(c.role == "neighbour" for c in columns)):
        raise UnreadableError(
            f"One assessment holds at most {size_limits.MAX_ITEMS:,} items of equipment, and this list has more. "
            "Split it in two."
        )
    if not lines or not (layout.heading_rows or any(column.role in (*LEVELS, "ref") for column in columns)):
        found.faults.append(f"This does not look like a plant list. {NO_LIST}")
        return
    if second := next((line for line in lines if _is_headings(line, columns)), None):
        found.faults.append(f"Row {second.number} starts another table, with other headings. Import each by itself.")
        return
    _check_width(grid, layout, found)
    figures = (line.cells[column.index] for line in lines for column in columns if column.role not in _WORDS)
    comma = numerals.uses_decimal_commas(grid, figures, choices, found)
    times = [column for column in columns if column.role == "time_pct"][:1]
    fractions = any(
        numerals.times_are_fractions(c, (line.cells[c.index] for line in lines), comma, choices, found) for c in times
    )
    reader = ListReader(columns, choices, catalogue, found, comma, fractions)

    rows = [ItemRow(reader, line) for line in lines]
    for row in rows:
        row.read()
    _ask_about_totals(reader, rows)
    receivers, rows, activity_of = _with_paths(reader, rows, _activities(reader, rows))
    groups: dict[str, list[ItemRow]] = defaultdict(list)
    for row in rows:
        groups["" if choices.get("merge") else activity_of[row.line.number]].append(row)
    found.groups = len({activity_of[row.line.number] for row in rows})
    _report(grid, layout, list(groups), rows, found)
    if refusal := size_limits.size_refusal(len(rows), len(receivers), len(groups)):
        raise UnreadableError(refusal)
    activities = [
        {"name": name[:200], "items": [_validated(row) for row in members]} for name, members in groups.items()
    ]
    if not (found.questions or found.faults):
        data = {
            "method": choices.get("method") or choices.get("list_method") or "nzs6803",
            "receivers": [{"name": name[:200]} for name in receivers],
            "activities": activities,
        }
        _finish(data, list(groups.values()), reader)


def _check_size(layout: Layout) -> None:
    """Refuses a list of too many distances before its cells are read, which would take a long time."""
    distances = [index for index, heading in enumerate(layout.headings) if role_of(heading) in DISTANCES]
    rows = [row for row in layout.body.values() if distances and len(row) > distances[0]]
    too_many = len(rows) * len(distances) > size_limits.MAX_ITEM_RECEIVER_PAIRS
    # A row of totals or repeated headings is no item, so only rows with a figure for a distance are counted.
    items = sum(any(row[i][:1].isdigit() for i in distances if i < len(row)) for row in rows) if too_many else 0
    if too_many and (refusal := size_limits.size_refusal(items, len(distances), 1)):
        raise UnreadableError(refusal)


def _is_headings(line: Line, columns: Sequence[Column]) -> bool:
    kinds = (*LEVELS, SOME_LEVEL)
    cells = (line.cells[column.index] for column in columns if column.role in kinds)
    return any(cell[:1].isalpha() and role_of(cell) in kinds for cell in cells) and heading_score(line.cells) > 1


def _check_width(grid: Grid, layout: Layout, found: Understanding) -> None:
    """An unquoted comma in a cell moves every later cell of its row to the wrong column."""
    for line in found.lines if grid.separator == "," and layout.headings else ():
        extra = [cell for cell in line.cells[len(layout.headings) :] if cell]
        if line.kind == ITEM and extra and extra[0][0].isdigit():
            found.faults.append(
                f"Row {line.number} has more cells than there are headings: {quoted(extra[0])} has none. "
                "Is there a stray comma?"
            )


def _ask_about_totals(reader: ListReader, rows: Sequence[ItemRow]) -> None:
    """A total that is taken for a machine counts the others twice."""
    some_named = any(row.values["name"] or row.values["ref"] for row in rows)
    for row in rows:
        key, name = f"row.{row.line.number}", row.values["name"]
        if key in reader.choices or row.values["ref"]:
            continue
        if re.search(r"\b(sub ?)?totals?\b(?! station)", plain(name)):
            text = f"Row {row.line.number}, {quoted(name)}, could be a machine or a total."
        elif some_named and not name and not any(map(row.text, DISTANCES)):
            text = f"Row {row.line.number} has no name or distance, so it could be a machine or a total."
        else:
            continue
        reader.found.questions.append(Question(key, text, {ITEM: "A machine", SKIP: "Leave the row out"}))


def _activities(reader: ListReader, rows: Sequence[ItemRow]) -> dict[int, str]:
    """Each row's activity. A blank in an activity column means the one above, as under a merged cell."""
    by_number, names, spellings = {row.line.number: row for row in rows}, {}, dict[str, str]()
    group = stage = ""
    for line in reader.found.lines:
        if line.kind == GROUP:
            group, stage = title_of(line), ""
            line.meaning = "starts an activity"
        elif line.kind == ITEM:
            stage = by_number[line.number].text("activity") or stage
            name = " ".join(": ".join(filter(None, dict.fromkeys((group, stage)))).split())
            names[line.number] = spellings.setdefault(name.casefold(), name)
    return names


def _with_paths(
    reader: ListReader, rows: list[ItemRow], activity_of: dict[int, str]
) -> tuple[list[str], list[ItemRow], dict[int, str]]:
    """Give each row a distance and a screening for each neighbour."""
    distances, screens = reader.having(*DISTANCES), reader.having("screening_db")
    screen_of = _screens(distances, screens, reader.found)
    fallback_m = read_number(reader.choices["distance"], "m") if reader.choices.get("distance") else None
    for row in rows:
        metres = [row.number_in(column, "m") for column in distances] or [None]
        reductions = {column.index: abs(row.number_in(column, "dB") or 0) for column in screens}
        row.values["distance_m"] = [fallback_m if each is None else each for each in metres]
        row.values["screening_db"] = [reductions[column.index] if column else 0.0 for column in screen_of]
        row.values["screening_kind"] = [
            TYPED_ENCLOSURE * bool(column and column.says("enclosure")) for column in screen_of
        ]
        row.origins |= {f"distance_m.{r}": column for r, column in enumerate(distances)}
        row.origins |= {f"screening_db.{r}": column for r, column in enumerate(screen_of) if column}
    # Beside another, "Distance to house" names a neighbour.
    names = [c.subject if len(distances) > 1 or not c.subject_is_generic else "" for c in distances] or [""]
    if reader.having("neighbour") and len(names) == 1:
        names, rows = _by_neighbour_column(rows, activity_of)
    return names, rows, activity_of


def _screens(distances: Sequence[Column], screens: Sequence[Column], found: Understanding) -> list[Column | None]:
    count = max(1, len(distances))
    by_name = {plain(column.subject): column for column in screens if column.subject}
    named = [by_name.get(plain(column.subject)) for column in distances]
    if screens and sum(column is not None for column in named) == len(screens):
        return named
    if len(screens) == 1 < count:
        found.notices.append(f"The screening in {screens[0]} is taken off at every neighbour.")
    if len(screens) <= 1:
        return [screens[0] if screens else None] * count
    if len(screens) != count:
        found.faults.append(
            f"It is not clear whose screening {formatting.listed([str(c) for c in screens])} give. Leave all but one out."
        )
        return [None] * count
    found.notices.append("The screening columns are matched to the distance columns in order.")
    return list(screens)


def _by_neighbour_column(rows: list[ItemRow], activity_of: dict[int, str]) -> tuple[list[str], list[ItemRow]]:
    """Folds a list that repeats its equipment for each neighbour, which would otherwise count each machine twice."""
    paths, name = ("distance_m", "screening_db", "screening_kind"), ""
    seen: Counter[tuple[str, str]] = Counter()
    machines: dict[tuple[str, int], dict[str, ItemRow]] = defaultdict(dict)
    for row in rows:
        name = row.text("neighbour") or name
        same = repr((activity_of[row.line.number], [(k, v) for k, v in row.values.items() if k not in paths]))
        seen[same, name] += 1
        machines[same, seen[same, name]][name] = row
    names = list(dict.fromkeys(name for _, name in seen))
    if refusal := size_limits.size_refusal(len(machines), len(names), 1):
        raise UnreadableError(refusal)
    folded = []
    for at in machines.values():
        first, *others = at.values()
        for path, neutral in zip(paths, (None, 0.0, ""), strict=True):
            first.values[path] = [at[name].values[path][0] if name in at else neutral for name in names]
        for row in others:
            row.line.meaning = f"the machine of row {first.line.number}, at another neighbour"
        folded.append(first)
    return names, folded


def _validated(row: ItemRow) -> dict[str, Any]:
    data = {name: value for name, value in row.values.items() if value is not None}
    if not any(data["screening_db"]):
        del data["screening_db"], data["screening_kind"]
    try:
        Item.model_validate(data)
    except ValidationError as error:
        for problem in problems_in(error):
            row.fault(_origin(row, problem.path), problem.message)
    return data


def _origin(row: ItemRow, path: Sequence[str | int]) -> Column | None:
    return row.origins.get(".".join(map(str, path[:2])))


def _finish(data: dict[str, Any], groups: list[list[ItemRow]], reader: ListReader) -> None:
    found = reader.found
    result = assess_unfinished(parse_document(data), reader.catalogue)
    for problem in result.blocking:
        _place(problem, groups, found)
    for rows, activity in zip(groups, result.document.activities, strict=True):
        for row, item in zip(rows, activity.items, strict=True):
            level = f"{formatting.plain(item.level_10m_db, 1)} dB at 10 m" if item.level_10m_db else "no level"
            row.line.meaning = ", ".join(filter(None, (item.entry.ref if item.entry else "", level, item.movement)))
            found.notices += [f"Row {row.line.number}: {each.text}" for each in level_cautions(item, reader.catalogue)]
    if part_time := [str(row.line.number) for rows in groups for row in rows if (row.values["time_pct"] or 100) < 100]:
        found.notices.append(
            f"The time is under 100 % in row{'s' * (len(part_time) > 1)} {formatting.listed(part_time, 8)}. "
            f"Check that the list means this: {result.method.time_hint}"
        )
    found.document = None if found.faults else result.document


def _place(problem: Problem, groups: list[list[ItemRow]], found: Understanding) -> None:
    match problem.path:
        case ("activities", int(a), "items", int(i), *rest) if problem.missing:
            found.gaps.append(
                f"Row {groups[a][i].line.number}, {quoted(groups[a][i].values['name'])}: {problem.message}"
            )
        case ("activities", int(a), "items", int(i), *rest):
            groups[a][i].fault(_origin(groups[a][i], rest), problem.message)
        case _:
            found.gaps.append(problem.message)


def _report(grid: Grid, layout: Layout, activities: list[str], rows: list[ItemRow], found: Understanding) -> None:
    """Account for every row that is not equipment."""
    first = layout.heading_rows[0] if layout.heading_rows else 0
    above = [
        f"row {number}, above the headings ({quoted(' '.join(cells))})"
        for number, cells in grid.rows.items()
        if number < first
    ]
    skipped = [
        f"row {line.number}, {line.meaning} ({quoted(title_of(line))})" for line in found.lines if line.kind == SKIP
    ]
    if above or skipped:
        found.notices.append(f"Not equipment: {'; '.join(above + skipped)}.")
    if hidden := [str(row.line.number) for row in rows if row.line.number in grid.hidden_rows]:
        found.notices.append(f"Hidden in the workbook, but counted: row {formatting.listed(hidden, 20)}.")
    if len(activities) > 1:
        names = formatting.listed([quoted(name or "the first rows") for name in activities], 6)
        found.notices.append(
            f"{names} become separate activities, taken not to run together. If they do, merge them or give them hours."
        )
