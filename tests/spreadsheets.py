"""Spreadsheets for tests: building one, reading or changing an exported one, and having LibreOffice recalculate it."""

import io
import os
import shutil
import subprocess
import tempfile
import zipfile
from itertools import takewhile
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import pytest


def workbook(**sheets):
    """An openpyxl workbook with these rows on each named sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def opened(content, formulas=False):
    return openpyxl.load_workbook(io.BytesIO(content), data_only=not formulas)


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def cells(book, title):
    """The rows of one of our titled tables, each as its cells by heading. Empty if there is no such table."""
    for sheet in book:
        rows = sheet.iter_rows()
        for row in rows:
            if row[0].value == title and not any(cell.value for cell in row[1:]):
                headings = [cell.value for cell in next(rows)]
                body = takewhile(lambda row: sum(cell.value is not None for cell in row) > 1, rows)
                return [{name: cell for name, cell in zip(headings, row, strict=True) if name} for row in body]
    return []


def table(book, title):
    return [{heading: cell.value for heading, cell in row.items()} for row in cells(book, title)]


def changed(content, changes):
    """An export with new values typed in, given by table, row from 0 and heading: `{("Equipment", 0, "Quantity"): 2}`.

    Its formulas have no stored results.
    """
    book = opened(content, formulas=True)
    for (title, row, heading), value in changes.items():
        cells(book, title)[row][heading].value = value
    return saved(book)


def recalculated(*contents):
    """Each workbook as LibreOffice calculates and saves it. Starting takes seconds, so pass many at once."""
    # Without the stored results, which LibreOffice could otherwise show in place of its own.
    return converted([changed(content, {}) for content in contents], "xlsx")


def converted(contents, ending):
    """Each .xlsx workbook as LibreOffice saves it in the format with this ending."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Recalculating a workbook needs LibreOffice on PATH.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        paths = [folder / f"{n}.xlsx" for n in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content)
        # A profile of its own keeps it from handing the job to a copy that is already running.
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [program, profile, "--headless", "--convert-to", ending, "--outdir", folder / "out", *paths]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
        return [(folder / "out" / f"{path.stem}.{ending}").read_bytes() for path in paths]


def open_document(rows):
    """An .ods workbook with one sheet."""
    xml = ""
    for row in rows:
        xml += "<table:table-row>"
        for cell in row:
            if isinstance(cell, str):
                xml += (
                    f'<table:table-cell office:value-type="string"><text:p>{escape(cell)}</text:p></table:table-cell>'
                )
            else:
                xml += f'<table:table-cell office:value-type="float" office:value="{cell}"/>'
        xml += "</table:table-row>"
    spaces = ""
    for name in ("office", "table", "text"):
        spaces += f' xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content{spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Plant">{xml}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part)
    return file.getvalue()
