"""The assessment document, the criteria, and `assess`, which turns the one into a result."""

from calculator.assessment.document.model import Document
from calculator.assessment.document.problems import InvalidDocumentError, Problem, parse_document
from calculator.assessment.engine import assess
from calculator.assessment.results.result import Result

__all__ = ["Document", "InvalidDocumentError", "Problem", "Result", "assess", "parse_document"]
