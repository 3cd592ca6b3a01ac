"""The file formats that a result can be written in."""

import io
import tempfile
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import BinaryIO, NamedTuple, TypeAlias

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

Images: TypeAlias = Mapping[str, bytes]
"""The plan's picture by its key. Only a server has it."""


class Export(NamedTuple):
    name: str
    media_type: str
    writer: Callable[[Result, Images, BinaryIO], None]

    def write_to(self, file: BinaryIO, result: Result, images: Images | None = None) -> None:
        """Raises `UnreadableError` if the format cannot hold this result. What was written is then of no use."""
        self.writer(result, images or {}, file)

    def write(self, result: Result, images: Images | None = None) -> bytes:
        file = io.BytesIO()
        self.write_to(file, result, images)
        return file.getvalue()

    def temporary_file(self, result: Result, images: Images | None = None) -> BinaryIO:
        """The whole export, ready to be read from its start. Closing the file deletes it."""
        with ExitStack() as on_failure:
            file = on_failure.enter_context(tempfile.TemporaryFile())
            self.write_to(file, result, images)
            file.seek(0)
            on_failure.pop_all()
        return file


def _pdf_report(result: Result, images: Images, file: BinaryIO) -> None:
    file.write(write_pdf(calculation_report(result, images)))


def _word_report(result: Result, images: Images, file: BinaryIO) -> None:
    file.write(write_word(calculation_report(result, images)))


def _csv_tables(result: Result, images: Images, file: BinaryIO) -> None:
    write_csv(result, file)


def _workbook(result: Result, images: Images, file: BinaryIO) -> None:
    write_workbook(result, file)


def _json_document(result: Result, images: Images, file: BinaryIO) -> None:
    file.write(write_json(result.document))


def _contours(result: Result, images: Images, file: BinaryIO) -> None:
    file.write(write_geojson(result))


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
    "csv": Export("CSV table", "text/csv; charset=utf-8", _csv_tables),
    "xlsx": Export("Excel workbook, with formulas", XLSX, _workbook),
    "json": Export("JSON document", "application/json", _json_document),
    "geojson": Export("GeoJSON contours", "application/geo+json", _contours),
}
