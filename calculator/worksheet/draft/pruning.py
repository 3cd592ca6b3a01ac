"""Making a valid document of data that has faults, by taking out each faulty value."""

from collections.abc import Iterable
from typing import Any

from pydantic import ValidationError

from calculator.assessment import Document, Problem
from calculator.assessment.document.problems import Path, problems_in
from calculator.exchange.inputs import noise_specs

_POINT_LISTS = ("readings", "position", "route", "points", "outline", "reserve_days")


def pruned_document(data: dict[str, Any]) -> tuple[Document, list[Problem]]:
    """The document without its faulty values, and what was wrong with them. This changes `data`."""
    all_problems: list[Problem] = []
    while True:
        try:
            return Document.model_validate(data), all_problems
        except ValidationError as error:
            problems = problems_in(error)
            all_problems += problems
            if not _prune_all(data, problems):
                raise


def _prune_all(data: dict[str, Any], problems: Iterable[Problem]) -> bool:
    """Take out the value that each problem is about. Returns whether anything was taken out."""
    seen_paths = set()
    pruned_any = False
    for problem in problems:
        path = _path_of_input(problem.path)
        if path in seen_paths:
            continue
        seen_paths.add(path)
        if _prune(data, path):
            pruned_any = True
    return pruned_any


def _path_of_input(path: Path) -> Path:
    """A list of points is typed as one value, so any number of faults in it take out the whole, once."""
    for depth, step in enumerate(path, start=1):
        if step in _POINT_LISTS:
            return path[:depth]
    return path


def _prune(data: Any, path: Path) -> bool:
    """Take out the value at `path`, or, if it is missing, the part that needs it. False if that has gone already."""
    holder = data
    for step in path[:-1]:
        if isinstance(holder, dict) and step not in holder:
            return False
        holder = holder[step]
    last_step = path[-1]
    if isinstance(holder, list):
        # A list with a value for each receiver must keep its length.
        field_name = str(path[-2])
        holder[int(last_step)] = noise_specs.NEUTRAL[field_name]
        return True
    if last_step in holder:
        del holder[last_step]
        return True
    return _prune(data, path[:-1])
