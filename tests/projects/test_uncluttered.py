"""A page offers only what can be used, and says each thing once."""

import re

from calculator.exchange.tables.row_warnings import row_warnings
from calculator.worksheet.templatetags.live import is_wide
from tests.builders import assessed, document, machine
from tests.tabs import text_of
from tests.teams import NIGHT


def hidden_parts(response):
    html = response.content.decode()
    patterns = {
        "export": r"hidden>\s*<summary>Export",
        "share": r'value="share" hidden',
        "setbacks": r'id="setbacks"[^>]* hidden',
    }
    return [name for name, pattern in patterns.items() if re.search(pattern, html)]


def test_a_sheet_with_no_equipment_offers_nothing_that_needs_some(library, client):
    assert hidden_parts(client.get("/", follow=True)) == ["export", "share", "setbacks"]
    assert hidden_parts(client.get("/example", follow=True)) == []


def test_what_the_project_sets_opens_no_fold_and_cannot_be_placed(team):
    team.project.addresses.create(name="1 Test Road", facts={"position": [0, 50]})
    team.project.addresses_changed()
    receivers = [{"name": "1 Test Road"}, {"name": "The school"}]
    url = team.draft(data=document(machine(), hours=NIGHT, receivers=receivers)).sheet.get_absolute_url()
    assert b'<details id="when-more">' in team.contractor.get(url).content
    plan = text_of(team.contractor.get(f"{url}?show=plan"))
    assert "Place The school" in plan
    assert "Place 1 Test Road" not in plan


def test_the_register_offers_filters_once_it_is_long_or_filtered(team):
    for _ in range(5):
        team.draft()
    assert "Working on or after" not in text_of(team.manager.get(team.url))
    assert "Working on or after" in text_of(team.manager.get(f"{team.url}?q=paving"))
    team.draft()
    assert "Working on or after" in text_of(team.manager.get(team.url))


def test_a_warning_that_rows_share_is_given_once():
    rows = [machine(name=name, distance_m=250) for name in ("Pump", "Saw")]
    [warning] = row_warnings(assessed(document(*rows)))
    assert warning.startswith("Pump and Saw: The guide limits this method to 200 m.")


def test_four_columns_stack_on_a_phone_only_if_they_hold_sentences():
    question = "Can the vibration from the vibratory roller be left out? None is assessed."
    assert is_wide({"headings": list("abcd"), "rows": [["Roller", question, "", ""]]})
    assert not is_wide({"headings": list("abcd"), "rows": [["7 Rimu Road", "34 dB", "79 dB", "Paving"]]})
