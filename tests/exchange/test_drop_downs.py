"""A spreadsheet splits a drop-down's choices at commas."""

import io

import openpyxl

from calculator.assessment.document.noise_inputs import BARRIERS
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.inputs.noise_specs import RECEIVER
from tests.builders import assessed, document


def test_each_choice_in_a_workbook_is_one_that_its_formulas_know():
    result = assessed(document({"lwa": 100, "distance_m": 50}, method="hk", receivers=[{"barrier": "adjacent"}]))
    lists = []
    for sheet in openpyxl.load_workbook(io.BytesIO(EXPORTS["xlsx"].write(result))):
        lists += [rule.formula1.strip('"').split(",") for rule in sheet.data_validations.dataValidation]
    assert list(BARRIERS.values()) in lists


def test_the_first_releases_label_is_still_read():
    assert RECEIVER["barrier"].read("Adjoins the site, unseen") == "adjacent"
