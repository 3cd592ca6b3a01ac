"""What the commands share: reading a file, and writing a table."""

import json
import sys
from pathlib import Path

from calculator.assessment.document.size_limits import MAX_FILE_BYTES
from calculator.exchange.exporting.plain_tables import table_csv, table_text
from calculator.exchange.tables.cells import Table


def read_file(file_name: str, most_bytes: int = MAX_FILE_BYTES) -> bytes:
    """One byte more than the limit, so that the reader can tell that a file is too large."""
    if file_name == "-":
        return sys.stdin.buffer.read(most_bytes + 1)
    with Path(file_name).open("rb") as file:
        return file.read(most_bytes + 1)


def write_table(form: str, data: object, table: Table) -> None:
    if form == "json":
        print(json.dumps(data, ensure_ascii=False, indent=1, allow_nan=False))
    elif form == "csv":
        sys.stdout.buffer.write(table_csv([table]))
    else:
        sys.stdout.write(table_text(table))
    sys.stdout.flush()
