"""Limits on files: accepted at each, and refused by name just past it. test_bad_files.py has more."""

import pytest
from PIL import Image

from calculator.exchange.importing import workbooks
from calculator.exchange.importing.images import read_image
from calculator.exchange.importing.neighbours.reader import read_places
from calculator.exchange.inputs.parsing import UnreadableError
from tests.exchange.lists import HEADINGS, items_of, read
from tests.exchange.test_images import encoded
from tests.spreadsheets import saved, workbook

MB = 1024 * 1024


def test_filled_rows():
    def rows(count):
        return f"{HEADINGS}\nPump,68,40" + "\nNote: none\n" * (count - 3) + "\nSaw,84,20"

    assert len(items_of(rows(5000))) == 2
    with pytest.raises(UnreadableError, match="Split it"):
        read(rows(5001))


def test_cells_in_a_workbook_scaled_down(monkeypatch):
    monkeypatch.setattr(workbooks, "_MOST_CELLS", 6)
    rows = [HEADINGS.split(","), ["Pump", 68, 40]]
    assert len(items_of(saved(workbook(Plant=rows)))) == 1
    with pytest.raises(UnreadableError, match="more than 6 cells"):
        read(saved(workbook(Plant=[*rows, ["Total"]])))


def test_the_size_of_a_file_of_neighbours():
    content = b'{"type": "Point", "coordinates": [20, 5]}'
    assert len(read_places("file", content.ljust(25 * MB), None).receivers) == 1
    with pytest.raises(UnreadableError, match="limit of 25 MB"):
        read_places("file", content.ljust(25 * MB + 1), None)


def test_neighbours_in_a_file():
    # test_plan_files.py has one more.
    assert len(read_places("file", b"x,y\n" + b"1,2\n" * 20_000, None).receivers) == 20_000


def test_an_image_at_each_limit():
    # test_images.py has each just past it.
    assert read_image(encoded(Image.new("L", (9, 9))).ljust(25 * MB)).width_px == 9
    assert read_image(encoded(Image.new("L", (50_000, 1_000)), "jpeg")).width_px == 4000
