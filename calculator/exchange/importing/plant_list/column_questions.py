"""Questions about the columns where a wrong guess would change the level."""

from calculator.exchange.importing.columns import Column, with_role
from calculator.exchange.importing.plant_list.headings import (
    COUNT_OR_NUMBERING,
    DISTANCES,
    IGNORE,
    LEVELS,
    ROLES,
    SOME_LEVEL,
    STAGE_QUANTITY,
    level_kind,
)
from calculator.exchange.importing.plant_list.stages import holds_only_ticks, is_stray_stage
from calculator.exchange.importing.plant_list.twin_columns import has_low_end
from calculator.exchange.importing.plant_list.unsure_headings import is_doubtful
from calculator.exchange.importing.understanding import Question, Understanding
from calculator.exchange.inputs.parsing import is_bare_number

_ROLES_OF_ONE_COLUMN = (
    "quantity",
    "passes",
    "time_pct",
    "site_length_m",
    "speed_kmh",
    "movement",
    "measured_at_m",
    "lmax_10m",
)


class ColumnQuestions:
    def __init__(
        self, columns: list[Column], cells: dict[int, list[str]], feet_in_use: bool, found: Understanding
    ) -> None:
        self._columns = columns
        self._cells = cells
        self._feet_in_use = feet_in_use
        self._found = found

    def ask_about(self, unchosen: list[Column]) -> None:
        """Ask about the columns whose role the user has not chosen, or settle one where the others decide it."""
        rules = (
            self._count_or_numbering,
            self._quantity_beside_stages,
            self._next_to_stages,
            self._doubtful_heading,
            self._level_of_unstated_kind,
            self._maximum_with_no_average,
            self._maximum_at_another_distance,
            self._distance_with_no_unit,
        )
        for column in unchosen:
            for rule in rules:
                if rule(column):
                    break
        for column in unchosen:
            self._ask_if_repeated(column)
        self._refuse_chosen_repeats(unchosen)

    # Each rule returns whether it applied. Only the first that applies is used.

    def _count_or_numbering(self, column: Column) -> bool:
        cells = self._cells[column.index]
        counts_up = column.says(r"^(no|nr|number|num|#|n)$") and _is_one_two_three(cells)
        if not (column.role == COUNT_OR_NUMBERING or (column.role == "quantity" and counts_up)):
            return False
        if self._others(column, "quantity"):
            column.role = IGNORE
            return True
        column.role = "quantity"
        is_before_name = any(other.index > column.index for other in self._others(column, "name"))
        # A 1 and then a 2, to the right of the names, are most likely quantities.
        if is_before_name or len(cells) > 2 or not counts_up:
            options = {"quantity": "How many machines", IGNORE: "Only a numbering"}
            self._ask(column, "could count the machines or only number them.", options)
        return True

    def _quantity_beside_stages(self, column: Column) -> bool:
        stages = self._others(column, STAGE_QUANTITY)
        if column.role != "quantity" or all(holds_only_ticks(self._cells[stage.index]) for stage in stages):
            return False
        if column.says(r"\btotal\b"):
            column.role = IGNORE
        else:
            options = {IGNORE: "Use the stages' figures alone", "quantity": "Multiply the stages' figures by it"}
            self._ask(column, "gives a quantity, and so does each stage's column.", options)
        return True

    def _next_to_stages(self, column: Column) -> bool:
        if column.role not in (IGNORE, "screening_db", "activity", "neighbour") or column.index == 0:
            return False
        is_next = any(abs(stage.index - column.index) == 1 for stage in self._others(column, STAGE_QUANTITY))
        if not (is_next and is_stray_stage(column, self._cells[column.index])):
            return False
        self._ask(column, "could be one more stage.", _role_options(STAGE_QUANTITY, column.role))
        return True

    def _doubtful_heading(self, column: Column) -> bool:
        if not is_doubtful(column, self._cells[column.index]):
            return False
        options = {column.role: "It is: use it", IGNORE: "It is something else: leave it out"}
        if column.role in ("quantity", "activity"):
            options[STAGE_QUANTITY] = ROLES[STAGE_QUANTITY]
        self._ask(column, f"may not be “{_role_with_unit(column.role)}”.", options)
        return True

    def _level_of_unstated_kind(self, column: Column) -> bool:
        if column.role != SOME_LEVEL:
            return False
        if self._others(column, "measured_at_m"):
            column.role = "lp_measured"
        elif SOME_LEVEL in map(level_kind, self._cells[column.index]):
            options = _role_options("lp_10m", "lwa", "lp_50ft", IGNORE)
            self._ask(column, "could be a sound power or a level at 10 m, which are 28 dB apart.", options)
        return True

    def _maximum_with_no_average(self, column: Column) -> bool:
        if column.role != "lmax_10m" or self._others(column, *LEVELS, SOME_LEVEL, "ref"):
            return False
        options = {"lp_10m": "Use it as the level at 10 m, which errs high"}
        self._ask(column, "is a maximum, and there is no average level.", options)
        return True

    def _maximum_at_another_distance(self, column: Column) -> bool:
        if not (column.role == "lp_measured" and column.says("max") and self._cells[column.index]):
            return False
        if has_low_end(self._columns):
            return False
        options = {"lp_measured": "Use it as the average, which errs high", IGNORE: "Leave it out"}
        self._ask(column, "is a maximum, not an average level.", options)
        return True

    def _distance_with_no_unit(self, column: Column) -> bool:
        if column.role != "distance_m" or column.says(r"\b(m|metres|meters)\b"):
            return False
        could_be_feet = self._feet_in_use or self._others(column, "lp_50ft")
        if not (could_be_feet and any(map(is_bare_number, self._cells[column.index]))):
            return False
        self._ask(column, "gives no unit, and feet are in use here.", _role_options(*DISTANCES))
        return True

    def _ask_if_repeated(self, column: Column) -> None:
        if column.role not in _ROLES_OF_ONE_COLUMN or self._found.is_asking(column.key):
            return
        repeats = self._others(column, column.role)
        if repeats:
            options = {IGNORE: "Leave this one out", column.role: "Use this one"}
            self._ask(column, f"and {repeats[0]} both seem to give “{ROLES[column.role]}”.", options)

    def _refuse_chosen_repeats(self, unchosen: list[Column]) -> None:
        """Record a fault where the user has chosen two columns for a role that only one can have."""
        roles_still_open = {column.role for column in unchosen}
        for role in _ROLES_OF_ONE_COLUMN:
            repeats = with_role(self._columns, role)
            if len(repeats) > 1 and role not in roles_still_open:
                self._found.faults.append(
                    f"Only one column can be “{ROLES[role]}”, not both {repeats[0]} and {repeats[1]}."
                )

    def _others(self, column: Column, *roles: str) -> list[Column]:
        others = []
        for other in self._columns:
            if other is not column and other.role in roles:
                others.append(other)
        return others

    def _ask(self, column: Column, doubt: str, options: dict[str, str]) -> None:
        self._found.questions.append(Question(column.key, f"Column {column.label} {doubt}", options))


def _is_one_two_three(cells: list[str]) -> bool:
    """Whether there are several cells, and they count up from 1."""
    for number, cell in enumerate(cells, 1):
        if cell != str(number):
            return False
    return len(cells) > 1


def _role_options(*roles: str) -> dict[str, str]:
    return {role: ROLES[role] for role in roles}


def _role_with_unit(role: str) -> str:
    if role == "time_pct":
        return "Time running, in %"
    if role == "screening_db":
        return "Screening, in dB"
    if role in LEVELS:
        return f"{ROLES[role]}, as an A-weighted average"
    return ROLES[role]
