"""Every field of the document is declared, and what is declared about it is true."""

import pytest

from calculator.assessment.document import noise_inputs, vibration_inputs
from calculator.assessment.document.declaration import PLACE_FIELDS
from calculator.assessment.document.model import LEVEL_FIELDS, Item, Options, Receiver
from calculator.assessment.document.vibration_source import Source

OPTION_INPUTS = [declared for declared in noise_inputs.SETTING_INPUTS if declared.path.startswith("options.")]
PARTS = [
    (Options, OPTION_INPUTS),
    (Receiver, noise_inputs.RECEIVER_INPUTS),
    (Item, noise_inputs.ITEM_INPUTS),
    (Source, vibration_inputs.SOURCE_INPUTS),
]
# On the page and in tables, the four typed levels are a number and its kind, and a position or route is a place.
ENTERED_ANOTHER_WAY = {*LEVEL_FIELDS, "level", "level_kind", *PLACE_FIELDS}


@pytest.mark.parametrize(("part", "inputs"), PARTS)
def test_a_part_and_its_declarations_name_the_same_fields(part, inputs):
    declared = {declared.attribute for declared in inputs}
    assert declared - ENTERED_ANOTHER_WAY == set(part.model_fields) - ENTERED_ANOTHER_WAY


@pytest.mark.parametrize(("part", "inputs"), PARTS)
def test_a_declared_default_is_the_documents(part, inputs):
    with_default = [declared for declared in inputs if declared.default is not None]
    assert with_default
    for declared in with_default:
        assert declared.default == part.model_fields[declared.attribute].default, declared.path
