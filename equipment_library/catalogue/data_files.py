"""The CSV files in this package."""

import csv
from collections.abc import Iterator
from importlib.resources import files


def packaged_rows(file_name: str) -> Iterator[dict[str, str]]:
    """Each row of a data file, without its empty cells: those mean "not given"."""
    with (files("equipment_library") / "data" / file_name).open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            yield {column: cell for column, cell in row.items() if cell}
