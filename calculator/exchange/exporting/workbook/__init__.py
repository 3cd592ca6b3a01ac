"""The workbook, in which every correction and total is a live formula."""

from calculator.exchange.exporting.workbook.writer import write_workbook

__all__ = ["write_workbook"]
