"""A doubt's question on the page, and the buttons that answer it."""

import json
import re
from html import unescape

import pytest
from django.test import Client

from calculator.worksheet.draft.model import Draft
from calculator.worksheet.draft.to_document import Reading
from equipment_library.catalogue import packaged_catalogue
from tests.builders import activity, document, hours, machine
from tests.milling import PLANER, milling
from tests.servers import value_in
from tests.shaking import source
from tests.tabs import Tab, text_of
from tests.teams import Team

pytestmark = pytest.mark.usefixtures("library")
REASON = "It makes <b>fast</b> passes: timed on site"
# Auckland's anniversary day, when 65 dB is within a weekday's limit and over a holiday's 55.
ON_ANNIVERSARY = document(machine(65), hours=hours(first_day="2027-02-01"))


def commands(html, name):
    return [unescape(value) for value in re.findall(rf'value="({name}:[^"]+)"', html)]


def press(tab, name):
    return tab.act(commands(tab.reload().html, name)[0])


def reason_key(tab):
    return commands(tab.reload().html, "confirm")[0].split(":")[1]


def confirm(tab, reason=REASON):
    tab.type(reason_key(tab), reason)
    return press(tab, "confirm")


def tones(html):
    return re.findall(r'<p class="callout (\w+)"><b class="mark">', html)


def reading(tab):
    return Reading(Draft(tab.stored.draft), packaged_catalogue())


def test_the_question_gives_the_figure_for_either_answer(client):
    tab = Tab.holding(client, milling())
    assert tones(tab.html) == ["check"]
    answers = tab.html.partition('class="answers"')[2]
    assert re.findall(r"<b>(\d+ dB)</b>", answers)[:2] == ["74 dB", "67 dB"]
    assert '<td class="check"><span class="mark">3 under' in tab.html
    assert "The loudest instant is at least 79 dB" in tab.text
    anchor = re.search(r'<a href="#([^"]+)">Go to the question<', tab.html)[1]
    assert f'id="{anchor}"' in tab.html


def test_the_cautious_value_is_taken_and_undone(client):
    tab = Tab.holding(client, milling()).type("i3.distance_m@r1", "20.0 m")
    assert tones(press(tab, "cautious").html) == ["over"]
    assert (tab.value("i3.site_length_m"), tab.value("i3.distance_m@r1")) == ("50", "20.0 m")
    assert tones(tab.act("undo").html) == ["check"]
    assert tab.value("i3.site_length_m") == "300"


def test_a_confirmation_is_shown_as_text_and_can_be_withdrawn(client):
    tab = confirm(Tab.holding(client, milling()))
    assert tones(tab.html) == ["within"]
    assert f"“{REASON}”" in tab.text
    assert tones(press(tab, "withdraw").html) == ["check"]
    assert tab.value(reason_key(tab)) == REASON
    assert tones(tab.act("undo").html) == ["within"]


@pytest.mark.parametrize(("reason", "notice"), [("", "Say in a few"), (" ? ", "Say in a few"), ("x" * 201, "Shorten")])
def test_a_reason_is_required_and_is_kept_if_refused(client, reason, notice):
    tab = confirm(Tab.holding(client, milling()), reason)
    assert notice in tab.text
    assert tones(tab.html) == ["check"]
    assert tab.value(reason_key(tab)) == reason


def test_a_confirmation_lapses_with_its_entry_and_needs_a_new_reason(client):
    tab = confirm(Tab.holding(client, milling()))
    assert tones(tab.type("doc.title", "Milling").html) == ["within"]
    assert tones(tab.type("i3.site_length_m", "400").html) == ["check"]
    assert tab.value(reason_key(tab)) == ""


@pytest.mark.parametrize("name", ["confirm", "cautious"])
def test_an_outdated_button_answers_nothing(client, name):
    tab = Tab.holding(client, milling())
    [command] = commands(tab.html, name)
    key = reason_key(tab)
    tab.fill({key: REASON, "i3.site_length_m": "400"}).act(command)
    assert "changed since that was asked" in tab.text
    assert tones(tab.html) == ["check"]
    assert tab.value(key) == REASON


def test_a_doubt_is_folded_away_until_another_row_makes_it_decide(client):
    tab = Tab.holding(client, milling({**PLANER, "distance_m": 100}, machine(50)))
    assert tones(tab.html) == ["within"]
    assert 'class="answered folded"' in tab.html
    assert "Go to the question" not in tab.text
    # At 100 m the planer gives 59.6 dB, or 64.3 over 50 m. With 69.5 dB more, that is 70 or 71.
    tab.type("i4.level", "66.5")
    assert tones(tab.html) == ["check"]
    assert len(commands(tab.html, "confirm")) == 1


def test_a_confirmation_goes_with_a_shared_link_and_an_export(client):
    tab = confirm(Tab.holding(client, milling()))
    shared = Client().get(tab.then("share").redirect_chain[-1][0])
    assert REASON in text_of(shared)
    assert tones(shared.content.decode()) == ["within"]
    assert not commands(shared.content.decode(), "withdraw")
    assert REASON in tab.then("csv").getvalue().decode()


def test_the_headline_leads_to_a_question_in_another_activity(client):
    job = milling()
    job["activities"][0]["name"] = "Milling"
    job["activities"].insert(0, activity(machine(50), hours=hours(first_day="2027-03-03")))
    tab = Tab.holding(client, job)
    assert "within" not in tones(tab.html)
    assert re.search(r'class="cell check"[^>]*><b>67 dB</b> <span class="mark">\w', tab.html)
    show = re.search(r'value="([^"]+)">Go to the question in Milling<', tab.html)[1]
    turned = client.post(tab.url, {"show": show}, follow=True)
    anchor = turned.redirect_chain[-1][0].partition("#")[2]
    assert f'<div class="doubt" id="{anchor}"' in turned.content.decode()


def test_confirming_without_javascript(client):
    tab = Tab.holding(client, milling())
    key = reason_key(tab)
    shown = {key: json.loads(unescape(re.search(r'name="shown" value="([^"]*)"', tab.html)[1]))[key]}
    form = {"shown": json.dumps(shown), key: REASON}
    assert value_in(client.post(tab.url, form, follow=True).content.decode(), key) == REASON
    confirmed = client.post(tab.url, {**form, "action": commands(tab.html, "confirm")[0]}, follow=True)
    assert tones(confirmed.content.decode()) == ["within"]


def _behind_a_wall(item_height_m, window_height_m):
    item = {"name": "Saw", "lp_10m": 89, "position": [0, 0], "height_m": item_height_m}
    wall = {"points": [[3, -200], [3, 200]], "height_m": 1.8}
    receivers = [{"position": [12, 0], "height_m": window_height_m}]
    return document(item, hours=hours(), receivers=receivers, plan={"barriers": [wall]})


def figures(result):
    [outcome] = result.results
    return outcome.laeq, outcome.limit, [prediction.ppv_mm_s for prediction in outcome.vibration]


EVERY_PLACE = {
    "a machine as traffic": milling({"ref": "C.5.31", "distance_m": 15, "movement": "fast", "speed_kmh": 5}),
    "missing vibration": milling({"ref": "C.5.27", "distance_m": 12}),
    "a deep toe": {
        "activities": [activity(vibration=[source("percussive_piling", 20, toe_depth_m=150)], hours=hours())]
    },
    "an anniversary day": ON_ANNIVERSARY,
    "a low machine": _behind_a_wall(0.1, 1.5),
    "a low window": _behind_a_wall(1.5, 0.2),
}


@pytest.mark.parametrize("job", EVERY_PLACE.values(), ids=EVERY_PLACE)
def test_the_button_gives_the_figures_that_the_doubt_was_worked_out_with(client, job):
    tab = Tab.holding(client, job)
    before = reading(tab)
    after = reading(press(tab, "cautious"))
    assert figures(after.result) == figures(before.result.cautious) != figures(before.result)
    assert reading(tab.act("undo")).document == before.document


def test_a_projects_region_cannot_be_changed_by_answering():
    team = Team()
    schedule = team.draft(data=ON_ANNIVERSARY)
    tab = Tab(team.contractor, schedule.sheet.get_absolute_url())
    assert "The project sets this" in tab.text
    assert not commands(tab.html, "cautious")
    [command] = commands(tab.html, "confirm")
    assert "The project sets that" in tab.act(command.replace("confirm", "cautious", 1)).text
    assert tones(confirm(tab, "The site is in Otago").html) == ["within"]
