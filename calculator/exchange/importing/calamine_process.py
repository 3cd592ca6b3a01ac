"""Run as a script: reads an .xls or .ods workbook on standard input, and prints its sheets as JSON.

Calamine holds a sheet as one full rectangle and aborts when memory runs out, so it gets a process of its own.
"""

import io
import json
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

# One long text can be repeated in every cell, and what is printed here is read into the server's memory.
_MOST_CHARACTERS = 100_000_000


def main() -> None:
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    most_rows = int(sys.argv[1])
    sheets = []
    character_count = 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        rows: list[object] = []
        for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1):
            while row and row[-1] == "":
                row.pop()
            if row and len(rows) <= most_rows:
                rows.append((number, row))
                character_count += sum(len(str(value)) + 10 for value in row)
            if character_count > _MOST_CHARACTERS:
                sys.exit("The workbook is too large.")
        hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append({"name": about.name, "hidden": hidden, "rows": rows, "merges": sheet.merged_cell_ranges or []})
    json.dump(sheets, sys.stdout, default=str)


if __name__ == "__main__":
    main()
