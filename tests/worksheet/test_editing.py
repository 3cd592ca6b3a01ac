"""The sheet's protocol. Levels are the NZTA guide's (70, 58, 52 and 71 dB) or worked by hand from them."""

import json

import pytest
from django.test import Client
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calculator.worksheet.draft.model import FIELDS, key_of
from calculator.worksheet.models import Sheet
from tests.builders import GUIDE_ROWS, document, hours, machine, seeded
from tests.tabs import DISTANCE, QUANTITY, Tab

pytestmark = pytest.mark.usefixtures("library")


def test_looking_stores_nothing(client):
    assert Tab(client).total == "71"
    assert Tab(client, "/").total == "–"
    assert not Sheet.objects.exists()


def test_home_returns_to_the_last_sheet(client):
    tab = Tab(client).type("doc.title", "Kerbs")
    assert Tab(client, "/").id == tab.id
    assert Tab(client, "/new").id != tab.id
    assert Tab(Client(), "/").id != tab.id


@pytest.mark.parametrize("text", ["100", " 100 m ", "100,0", "0.1 km", "1e2"])
def test_forgiving_distance(client, text):
    # 82 - 20 + 3 + 10 log(0.07 + 0.6^0.2) = 64.88; with 57.94 and 52.26 that is 65.87.
    tab = Tab(client).type(DISTANCE, text)
    assert tab.total == "66"
    assert tab.value(DISTANCE) == text


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        (DISTANCE, "0", "over 0 and up to 10,000 m"),
        (DISTANCE, "10001", "up to 10,000 m"),
        (DISTANCE, "far", "is not a number"),
        (DISTANCE, "NaN", "is not a number"),
        (DISTANCE, "1e999", "too large"),
        (DISTANCE, "20-30", "not one number in m"),
        (DISTANCE, "", "Enter the distance"),
        (QUANTITY, "", "Enter how many"),
        ("i3.time_pct", "120 %", "up to 100 %"),
        ("i3.site_length_m", "", "Enter the site length"),
        ("i3.level", "500", "from 20 to 150 dB"),
    ],
)
def test_bad_input_leaves_the_row_out_and_is_kept(client, key, text, words):
    tab = Tab.holding(client, document(*GUIDE_ROWS, hours=hours())).type(key, text)
    assert words in tab.text
    assert f'data-for="{key}"' in tab.html
    assert tab.total == "59"  # 57.94 and 52.26 alone
    assert "leaves out 1 unfinished row" in tab.text
    assert "Within the limits" not in tab.text
    assert tab.value(key) == text


def test_an_input_that_the_type_does_not_use_is_ignored(client):
    assert Tab(client).type("i3.speed_kmh", "rubbish").total == "71"


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"a2.hours.last_day": "2027-02-01"}, "The last day is before the first"),
        ({"a2.hours.days": "sun"}, "no chosen day of the week"),
        ({"a2.hours.days": "none"}, "no chosen day of the week"),
        ({"a2.hours.start": "25:00"}, "is not a time"),
        ({"a2.hours.end": ""}, "Enter the finish time"),
        ({"a2.hours.first_day": "0002-03-01"}, "between 2000 and 2099"),
        ({"a2.hours.last_day": "2037-03-01"}, "at most 10 years"),
        ({"doc.limits.periods.weekday_day.laeq_db": "90"}, "Say where these limits come from"),
        ({"doc.limits.reason": "C4", "doc.limits.periods.weekday_day.above_background_db": "10"}, "day background"),
    ],
)
def test_bad_hours_or_limits_give_no_verdict(client, values, words):
    tab = Tab.holding(client, document(machine(50), hours=hours()))
    assert "Within the limits" in tab.text
    assert words in tab.fill(values).text
    assert "No verdict yet" in tab.text
    assert "Within the limits" not in tab.text


def test_a_pass_here_does_not_hide_a_failure_elsewhere(client):
    tab = Tab.holding(client, document(machine(90, distance_m=[1000, 10]), hours=hours(), receivers=[{}, {}]))
    assert "over elsewhere" in tab.text
    assert "Within the limits" not in tab.text


def test_an_edit_sent_twice_or_late_does_nothing(client):
    tab = Tab(client)
    tab.send([[1, "action", "duplicate:i3"], [2, DISTANCE, "1"]])
    tab.send([[1, "action", "duplicate:i3"], [3, DISTANCE, "125"]])
    tab.send([[2, DISTANCE, "1"]])
    assert len(tab.stored.draft["a2:items"].split()) == 4
    assert tab.value(DISTANCE) == "125"


def test_two_tabs_keep_each_others_changes(client):
    one = Tab(client).type("doc.title", "Kerbs")
    other = Tab(client, one.url)
    one.type(DISTANCE, "100")
    assert "another tab" in other.type(QUANTITY, "2").text
    assert (one.value(DISTANCE), one.value(QUANTITY)) == ("100", "2")


def test_undo_restores_a_row_and_keeps_later_typing(client):
    tab = Tab(client)
    assert tab.act("remove:i3:x").total == "59"
    tab.type("doc.title", "Later")
    assert tab.act("undo").total == "71"
    assert tab.stored.draft["a2:items"] == "i3 i4 i5"
    assert tab.value("doc.title") == "Later"
    assert tab.act("redo").total == "59"


def test_the_last_neighbour_cannot_be_removed(client):
    assert "at least one" in Tab(client).act("remove:r1:x").text


def test_a_drive_by_entry_starts_moving_and_asks_for_its_passes(client):
    tab = Tab(client, "/new").act("add:a2:r1:C2.34")
    assert tab.stored.draft["i3.movement"] == "fast"
    assert "Enter the passes per hour" in tab.text


def test_a_suggestion_gives_the_level_that_it_states(client):
    tab = Tab.holding(client, document(machine(85), hours=hours()))
    assert "Hide Machine behind a screen: 75 dB, complies" in tab.text
    command = tab.html.split("Hide Machine")[1].split('value="')[1].split('"')[0]
    assert tab.act(command).total == "75"
    assert "has changed since" in tab.act(command).text
    assert tab.act("undo").total == "85"


def test_the_largest_sheet_takes_no_more_rows(client):
    tab = Tab.holding(client, document(*[machine(40)] * 1000))
    assert tab.total == "70"
    assert "at most 1,000 items" in tab.act("duplicate:i3").text
    assert tab.total == "70"


def test_queries_do_not_grow_with_rows(client, django_assert_max_num_queries):
    tab = Tab.holding(client, document(*[machine()] * 200))
    with django_assert_max_num_queries(5):
        tab.type(DISTANCE, "20")


def test_without_script_only_changed_inputs_are_written(client):
    tab = Tab(client).type("doc.title", "From the other tab")
    shown = json.dumps({"doc.title": "Old", DISTANCE: "50", "i4.included": "yes"})
    client.post(tab.url, {"shown": shown, "doc.title": "Old", DISTANCE: "100"})
    assert tab.value("doc.title") == "From the other tab"
    assert tab.total == "65"  # 64.88 and 52.26, with the generator switched off


def test_users_text_stays_text(client):
    tab = Tab(client).fill(dict.fromkeys(["doc.title", "i3.name", "r1.name", DISTANCE], '"><script>\x00\ud800'))
    assert "<script>" not in tab.html + tab.act("add_receiver").html + tab.reload().html
    assert "&lt;script&gt;" in tab.html


@pytest.mark.parametrize("edits", ["{", "3", '[[1, "a"]]', '[["1", "doc.title", "x"]]', '[[1, "doc.title", null]]'])
def test_unreadable_edits_are_refused(client, edits):
    assert client.post(Tab(client).url, {"edits": edits}).status_code == 400


_KEYS = [
    key_of(part, path, "r1" * field.per_receiver)
    for part in ("doc", "r1", "a2", "i3")
    for path, field in FIELDS[part[0]].items()
]
_TEXTS = [
    "",
    "0",
    "-1",
    "5",
    "80",
    "1e300",
    "x" * 300,
    "fast",
    "typed",
    "lwa",
    "none",
    "yes",
    "2027-03-01",
    "9pm",
    "a2",
]
_ACTIONS = [
    "undo",
    "redo",
    "add_receiver",
    "add_activity",
    "remove:i3:",
    "remove:a2:",
    "remove:r1:",
    "apply:a2:r1:1",
    "x",
    "add",
]


@settings(seeded, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(
        st.tuples(st.sampled_from([*_KEYS, "doc.limits.periods.x.laeq_db", "a2:items"]), st.sampled_from(_TEXTS))
        | st.tuples(st.just("action"), st.sampled_from(_ACTIONS)),
        min_size=10,
        max_size=40,
    )
)
def test_nothing_typed_can_stop_the_sheet_opening(client, edits):
    tab = Tab(client).send([[n, key, text] for n, (key, text) in enumerate(edits, 1)])
    assert tab.response.status_code == 200
    assert tab.reload().response.status_code == 200
