"""A figure that a source prints, and the document that should give it."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from calculator.acoustics.decibels import round_half_up
from calculator.assessment import Result, assess, formatting, parse_document

Data = dict[str, Any]
Reader = Callable[[Result], float | str | None]
# 1 to 14 March 2027 hold no public holiday in Britain, America or Hong Kong. The 1st is a Monday.
THURSDAY, SATURDAY, SUNDAY = "2027-03-11", "2027-03-13", "2027-03-14"


@dataclass(frozen=True)
class Case:
    place: str
    """Where the source prints it, and what it is."""
    printed: str
    document: Data
    read: Reader
    why: str = ""
    """The reason for a difference. A case has one if, and only if, it differs."""

    @cached_property
    def figure(self) -> float | str | None:
        return self.read(assess(parse_document(self.document)))

    @property
    def ours(self) -> str:
        if isinstance(self.figure, float | int):
            return formatting.plain(self.figure)
        return self.figure or "none"

    @property
    def agrees(self) -> bool:
        """Whether ours is the printed figure, to the decimals that were printed."""
        if not isinstance(self.figure, float | int):
            return self.figure == self.printed
        scale = 10 ** len(self.printed.partition(".")[2])
        return math.isclose(round_half_up(self.figure * scale), float(self.printed) * scale)


class Section(NamedTuple):
    title: str
    how: str
    """What is compared, and in which unit."""
    cases: Sequence[Case]

    @property
    def differences(self) -> list[Case]:
        return [case for case in self.cases if not case.agrees]

    @property
    def explanations(self) -> list[str]:
        """The figures that differ, with each reason given once."""
        figures: dict[str, list[str]] = defaultdict(list)
        for case in self.differences:
            figures[case.why].append(f"{case.place}: printed {case.printed}, ours {case.ours}.")
        return [" ".join([*sentences, why]) for why, sentences in figures.items()]

    @property
    def summary(self) -> str:
        return f"{len(self.cases) - len(self.differences)} of {len(self.cases)} agree"


def works(method: str, *items: Data, hours: Data | None = None, **fields: object) -> Data:
    return {"method": method, "activities": [{"items": list(items), "hours": hours}], **fields}


def shift(day: str, start: str, end: str) -> Data:
    return {"first_day": day, "last_day": day, "start": start, "end": end}


def total(result: Result) -> float | None:
    return result.results[0].laeq


def limit(result: Result) -> float | None:
    return result.results[0].limit


def row(index: int) -> Reader:
    return lambda result: result.results[0].items[index].laeq


def slow_factor(result: Result) -> float:
    return 10 ** (next(step.db for step in result.results[0].items[0].steps if step.key == "slow") / 10)


def shared(figures: Sequence[float]) -> float | str:
    """The one figure that a table gives for a whole range, or all of them if ours are not one."""
    distinct = sorted({round(figure, 6) for figure in figures})
    return distinct[0] if len(distinct) == 1 else ", ".join(map(formatting.plain, distinct))
