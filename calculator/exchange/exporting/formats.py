"""The file formats that a result can be written in."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from calculator.assessment import Result
from calculator.exchange.exporting.csv_file import write_csv
from calculator.exchange.exporting.document_json import write_json
from calculator.exchange.exporting.geojson import write_geojson
from calculator.exchange.exporting.plain_tables import XLSX
from calculator.exchange.exporting.workbook import write_workbook
from calculator.exchange.report.calculation import calculation_report
from calculator.exchange.report.model import Report
from calculator.exchange.report.pdf import write_pdf
from calculator.exchange.report.word import write_word


class Export(NamedTuple):
    name: str
    media_type: str
    content: Callable[[Result, Mapping[str, bytes]], bytes]

    def write(self, result: Result, images: Mapping[str, bytes] | None = None) -> bytes:
        """`images` holds the plan's picture by its key. Only a server has it."""
        return self.content(result, images or {})


def _pdf_report(result: Result, images: Mapping[str, bytes]) -> bytes:
    return write_pdf(calculation_report(result, images))


def _word_report(result: Result, images: Mapping[str, bytes]) -> bytes:
    return write_word(calculation_report(result, images))


_PDF = "application/pdf"
_DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"

# The media type and the writer of any report, by the ending of the file's name.
REPORTS: dict[str, tuple[str, Callable[[Report], bytes]]] = {
    "pdf": (_PDF, write_pdf),
    "docx": (_DOCX, write_word),
}
EXPORTS = {
    "pdf": Export("PDF report", _PDF, _pdf_report),
    "docx": Export("Word report", _DOCX, _word_report),
    "csv": Export("CSV table", "text/csv; charset=utf-8", lambda result, _: write_csv(result)),
    "xlsx": Export("Excel workbook, with formulas", XLSX, lambda result, _: write_workbook(result)),
    "json": Export("JSON document", "application/json", lambda result, _: write_json(result.document)),
    "geojson": Export("GeoJSON contours", "application/geo+json", lambda result, _: write_geojson(result)),
}
