"""What would help, and the setbacks, on the page. Limits are those of the NZTA guide's Table 1."""

import json
import re
from datetime import datetime
from html import unescape
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone

from tests.builders import activity, document, hours, machine
from tests.milling import PLANER
from tests.tabs import Tab

pytestmark = pytest.mark.usefixtures("library")
NIGHT = hours("21:00", "05:00")
# No one change takes 73 dB down to the night's 45.
TWO_MACHINES = document(machine(70, name="Saw"), machine(70, name="Pump"), hours=NIGHT)


def ticked_command(tab):
    return re.search(r'value="(apply_ticked:[^"]+)"', tab.html)[1]


def changes(tab):
    return {
        unescape(words): value
        for value, words in re.findall(r'"changes" value="(\d+)"[^>]*>\s*<span>([^<]+)', tab.html)
    }


def test_only_the_ticked_changes_are_made_without_javascript(client):
    tab = Tab.holding(client, TWO_MACHINES)
    screens = [value for words, value in changes(tab).items() if "screen" in words]
    assert len(screens) == 2 < len(changes(tab))
    client.post(tab.url, {"shown": json.dumps({}), "changes": screens, "action": ticked_command(tab)})
    assert tab.reload().total == "63"
    assert tab.act("undo").total == "73"


def test_with_nothing_ticked_nothing_is_changed(client):
    tab = Tab.holding(client, TWO_MACHINES)
    tab.act(ticked_command(tab).replace("{changes}", "none"))
    assert "Tick at least one" in tab.text
    assert tab.total == "73"


def test_tonights_shift_is_moved_to_the_next_working_day_with_its_assumption(client, monkeypatch):
    monday_evening = datetime(2027, 3, 1, 19, tzinfo=ZoneInfo("Pacific/Auckland"))
    monkeypatch.setattr(timezone, "now", lambda: monday_evening)
    tab = Tab.holding(client, document(machine(78), hours=NIGHT))
    first_offer = tab.html.partition('id="help-title"')[2].partition("</li>")[0]
    assert re.search(r"<small>[^<]*14 days", first_offer)
    tab.act(re.search(r'value="(apply:[^"]+)"', first_offer)[1])
    assert tab.value("a2.hours.first_day") == "Tue 2 Mar 2027"


def test_a_suggestion_that_would_leave_a_question_is_not_green(client):
    tab = Tab.holding(client, document(PLANER, hours=NIGHT, options={"duration": "long"}))
    assert re.search(r'<span class="check"><b class="mark">67 dB, but check', tab.html)
    assert '<span class="within"><b class="mark">' not in tab.html


def test_setbacks_are_for_the_neighbour_that_needs_most_and_for_overlapping_work(client):
    work = [activity(machine(65, distance_m=[10, 500]), name=name, hours=NIGHT) for name in ("Paving", "Sawing")]
    receivers = [{"name": "Shop", "use": "commercial"}, {"name": "House"}]
    text = Tab.holding(client, {"activities": work, "receivers": receivers}).text
    assert text.count("of House, which needs the greatest distance") == 2
    # 65 dB at 10 m falls to 45.5 at 94.4 m, and twice that energy at 133.5 m.
    assert re.findall(r"All together (\d+) m", text) == ["95", "134"]
