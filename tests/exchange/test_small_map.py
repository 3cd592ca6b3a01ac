"""The small map in a neighbour's letter."""

import re
from xml.etree import ElementTree

import pytest

from calculator.exchange.drawings.small_map import small_maps
from tests.builders import document, machine, unfinished
from tests.plans import pump, site, street


def test_a_letters_map_is_light_and_names_nobody():
    svg = small_maps(unfinished(street(2000)))(1000)
    words = [text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")]
    assert words[1:] == ["N", "Your address", "The work"]
    assert len(svg) < 8000


def test_the_scale_bar_measures_the_way_to_the_work():
    svg = small_maps(unfinished(site(pump(), at=[(0, 100)])))(0)
    bar_px, bar_m = re.search(r'v4h([\d.]+)v-4".*?>(\d+) m<', svg).groups()
    house_y = re.search(r'cy="([\d.]+)"', svg)[1]
    work_y = re.search(r'd="M[\d.]+ ([\d.]+)L[^"]*" stroke="#f2a900"', svg)[1]
    assert (float(work_y) - float(house_y)) * int(bar_m) / float(bar_px) == pytest.approx(100, abs=0.5)


def test_there_is_no_map_unless_both_ends_are_placed():
    assert small_maps(unfinished(document(pump(distance_m=20))))(0) == ""
    assert small_maps(unfinished(site(machine(80))))(0) == ""
