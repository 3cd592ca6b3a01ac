"""Every project URL, as each role, an outsider and an anonymous visitor."""

import pytest
from django.db import transaction
from django.test import Client
from django.urls import resolve

from calculator.projects import urls
from calculator.projects.team.new_project import start_project
from tests.meter_uploads import meter_places
from tests.on_site import accept
from tests.plan_versions import accept_all, add_logo, issue
from tests.tabs import Tab, text_of
from tests.teams import ROLES, person, png

SIGN_IN = "sign in"
PEOPLE = (*ROLES, "outsider", "anonymous")
ANYONE = (200,) * 5
ACCOUNTS = (200, 200, 200, 200, SIGN_IN)
MEMBERS = (200, 200, 200, 404, SIGN_IN)
AUTHORS = (200, 200, 403, 404, SIGN_IN)
AUTHORS_ONLY_KNOW = (200, 200, 404, 404, SIGN_IN)
MANAGER = (403, 200, 403, 404, SIGN_IN)
COUNCIL = (403, 403, 200, 404, SIGN_IN)
PARTS = (
    "",
    "schedule.pdf",
    "schedule.docx",
    "letters.pdf",
    "letters.docx",
    "letters.csv",
    "frozen.json",
    "picture.{key}",
)
SETTINGS = ("terms", "neighbours", "addresses", "equipment", "screening", "people")
PROGRAMME = ("", "?drafts=1", ".xlsx", ".pdf", ".ics", "/respite", "/nights/2027-05-03")
EDIT = {"edits": '[[1, "doc.title", "Changed"]]', "tab": "a"}

# An address, what is posted to it or None, and the final status for each of PEOPLE.
TABLE = [
    ("/account/", None, ACCOUNTS),
    ("/accounts/password/reset/", None, ANYONE),
    ("{invitation}", None, ANYONE),
    ("{invitation}", {}, ANYONE),
    ("/projects/", None, ACCOUNTS),
    ("/projects/", {"name": "Another"}, ACCOUNTS),
    *((f"{{project}}{part}", None, MEMBERS) for part in ("", "register.csv", "history", *SETTINGS)),
    *((f"{{project}}{part}", {}, MANAGER) for part in SETTINGS),
    ("{project}record.zip", None, MANAGER),
    ("{project}this-week", None, MEMBERS),
    ("{project}addresses/upload", None, MANAGER),
    *(("{project}addresses/upload", data, MANAGER) for data in ({}, {"confirm": "x"})),
    ("{address}", None, MANAGER),
    *(("{address}", {button: ""}, MANAGER) for button in ("name", "retire", "restore", "add_time", "remove_time")),
    ("{project}addresses/{foreign_address}", None, (403, 404, 403, 404, SIGN_IN)),
    *((f"{{project}}programme{part}", None, MEMBERS) for part in PROGRAMME),
    ("{project}programme.doc", None, (404, 404, 404, 404, SIGN_IN)),
    ("{project}programme/nights/2027-02-30", None, (404, 404, 404, 404, SIGN_IN)),
    ("{project}programme/addresses/{foreign_address}", None, (404, 404, 404, 404, SIGN_IN)),
    ("{programme_address}", None, MEMBERS),
    ("{programme_address}", {"kind": "respite"}, AUTHORS),
    ("{programme_address}", {"offer": "0"}, (404, 404, 403, 404, SIGN_IN)),
    *((f"{{project}}complaints{part}", None, MEMBERS) for part in ("", "?open=1", ".xlsx", "/1")),
    *((f"{{project}}complaints{part}", None, AUTHORS) for part in ("/new", ".xlsx?personal=1")),
    *((f"{{project}}complaints/{part}", {}, AUTHORS) for part in ("new", "1")),
    *((f"{{project}}complaints/{part}", None, MANAGER) for part in ("deadline", "import", "1/erase")),
    *((f"{{project}}complaints/{part}", {}, MANAGER) for part in ("deadline", "import", "1/erase")),
    ("{project}complaints/import", {"rows": "x"}, MANAGER),
    *((f"{{project}}monthly{part}", None, MEMBERS) for part in ("", ".pdf", ".docx")),
    *(
        (f"{{project}}{part}", None, (404, 404, 404, 404, SIGN_IN))
        for part in ("complaints/2", "monthly.doc", "monthly.pdf?month=2026-13")
    ),
    *(("{approved}letter-drop", data, AUTHORS) for data in (None, {})),
    ("{draft}letter-drop", {}, AUTHORS_ONLY_KNOW),
    *((f"{{project}}monitoring{part}", None, MEMBERS) for part in ("", ".xlsx", "/kits", "/readings/{survey}")),
    *((f"{{project}}monitoring/{part}", {}, MANAGER) for part in ("kits", "import", "readings/{survey}")),
    *(("{project}monitoring/import", data, MANAGER) for data in (None, {"confirm": "x"})),
    *((f"{{project}}monitoring/{part}", None, AUTHORS) for part in ("survey", "readings/{survey}/correct")),
    *(
        (f"{{project}}monitoring/{part}", {}, AUTHORS)
        for part in ("survey", "survey/verdict", "readings/{survey}/correct")
    ),
    ("{project}monitoring/readings/999", None, (404, 404, 404, 404, SIGN_IN)),
    ("{photo}", None, MEMBERS),
    ("{personal_file}", None, AUTHORS_ONLY_KNOW),
    ("{project}attachments/{foreign_file}", None, (404, 404, 404, 404, SIGN_IN)),
    *((url, data, AUTHORS) for url in ("{project}monitoring/files", "{meter_preview}") for data in (None, {})),
    *(("{meter_preview}", {button: ""}, AUTHORS) for button in ("answer", "ask_again", "add")),
    *(("{project}monitoring/vibration", data, AUTHORS) for data in (None, {})),
    *((url, None, MEMBERS) for url in ("{log}", "{log}?day=x", "{log_original}", "{vibration}", "{condition}")),
    ("{waiting_original}", None, AUTHORS_ONLY_KNOW),
    ("{condition_report}", None, MEMBERS),
    ("{log}", {"exclude": ""}, AUTHORS),
    ("{log}", {"undo": "7"}, (404, 404, 403, 404, SIGN_IN)),
    *(("{condition}", {button: ""}, AUTHORS) for button in ("add", "survey", "withdraw")),
    ("{condition}", {"withdraw": "0", "reason": "Wrong"}, (404, 404, 403, 404, SIGN_IN)),
    *((f"{{plan}}{part}", None, MEMBERS) for part in ("", ".pdf", ".docx")),
    *((f"{{plan}}/versions/1{part}", None, MEMBERS) for part in ("", ".pdf", ".docx", ".json", "/picture.logo")),
    *((f"{{plan}}/{part}", None, MANAGER) for part in ("sections/works", "issue", "picture.logo")),
    *((f"{{plan}}{part}", {}, MANAGER) for part in ("", "/sections/works", "/issue")),
    *((f"{{plan}}/{part}", None, (403, 404, 403, 404, SIGN_IN)) for part in ("sections/x", "picture.x")),
    *(("{plan}/versions/1", {"decision": name}, COUNCIL) for name in ("certify", "ask", "x")),
    *(
        (f"{{plan}}{part}", None, (404, 404, 404, 404, SIGN_IN))
        for part in (".doc", "/versions/2", "/versions/1.doc", "/versions/1/picture.x")
    ),
    ("{project}agree", None, COUNCIL),
    ("{project}agree", {}, COUNCIL),
    ("{project}decline", None, COUNCIL),
    ("{project}decline", {"term": "margin:margin_db", "reason": "No."}, COUNCIL),
    ("{project}typical-activities", None, MEMBERS),
    *(("{project}typical-activities", data, MANAGER) for data in ({}, {"stage": "Paving"})),
    ("{project}typical-activities", {"activity": "0", "remove": ""}, (403, 404, 403, 404, SIGN_IN)),
    *((f"{{typical_sheet}}{part}", None, MEMBERS) for part in ("", "export.csv")),
    ("{typical_sheet}", EDIT, (403, 200, 403, 404, 401)),
    ("{typical_sheet}import", None, MANAGER),
    ("{project}new", None, AUTHORS),
    ("{project}new", {}, AUTHORS),
    ("/schedules/new?sheet={loose}", None, ACCOUNTS),
    *((f"{{draft}}{part}", None, AUTHORS_ONLY_KNOW) for part in ("", "draft.pdf", "picture")),
    ("{draft}", {"title": "Changed"}, AUTHORS_ONLY_KNOW),
    ("{draft}1/", None, (404, 404, 404, 404, SIGN_IN)),
    *((f"{{draft_sheet}}{part}", None, AUTHORS_ONLY_KNOW) for part in ("", "advice", "search", "export.csv", "import")),
    ("{draft_sheet}", EDIT, (200, 200, 404, 404, 401)),
    ("{sent_sheet}", None, AUTHORS),
    ("{sent_sheet}", EDIT, (403, 403, 403, 404, 401)),
    ("{sent_sheet}import", None, (403, 403, 403, 404, SIGN_IN)),
    ("{sent}", None, MEMBERS),
    ("{sent}", {"title": "Changed"}, AUTHORS),
    *((f"{{sent}}{part}", None, AUTHORS) for part in ("draft.pdf", "picture")),
    ("{sent}step", None, MEMBERS),
    ("{sent}step", {"move": "comment", "comment": "Why?", "step": 1}, MEMBERS),
    *(("{sent}step", {"move": move, "step": 1}, MANAGER) for move in ("approve", "send", "return")),
    *(("{sent}step", {"move": move, "step": 1}, COUNCIL) for move in ("accept", "ask", "call_in", "reopen")),
    *(("{sent}step", {"move": move, "step": 1}, AUTHORS) for move in ("withdraw", "revise", "drop")),
    ("{sent}link", None, MANAGER),
    ("{sent}link", {"revoke": ""}, MANAGER),
    *((f"{{sent}}1/{part}", None, MEMBERS) for part in PARTS),
    ("{sent}1/copy", {}, MEMBERS),
    *((f"{{approved}}{part}", None, MEMBERS) for part in ("nights", "nights?do=postpone", "briefing")),
    *(
        ("{approved}nights", {"do": do, "day": "1/3/2027"}, AUTHORS)
        for do in ("worked", "postpone", "undo", "complete")
    ),
    ("{approved}nights", {"do": "resume"}, AUTHORS),
    ("{approved}briefing", {}, MANAGER),
    *(("{approved}copy", data, AUTHORS) for data in (None, {})),
    ("{sent}nights", None, MEMBERS),
    ("{draft}nights", None, AUTHORS_ONLY_KNOW),
    ("{draft}copy", {}, AUTHORS_ONLY_KNOW),
    ("{draft}briefing", None, (404, 404, 404, 404, SIGN_IN)),
    *((f"{{crew}}{part}", None, ANYONE) for part in ("", "1/", "briefing.pdf")),
    ("{crew}2/", None, (404,) * 5),
    ("{link}", None, ANYONE),
    *((f"{{link}}1/{part}", None, ANYONE) for part in PARTS),
    ("{link}1/copy", {}, ANYONE),
    *((f"{{link}}{part}", None, (404,) * 5) for part in ("2/", "1/picture.{draft_key}", "1/picture.%00", "1/x.pdf")),
]


@pytest.fixture
def places(team):
    draft, sent = team.draft(), team.draft()
    team.save(draft, picture=png("red"))
    team.submit(sent, picture=png())
    other_project = start_project(team.manager.user, "Another").project
    approved = accept(team, team.submitted())
    team.project.register.create(number=1, day="2026-03-02", place="1 Test Road", description="Banging.")
    typical = team.manager.post(f"{team.url}typical-activities", {"stage": "Paving", "schedule": sent.pk})
    add_logo(team)
    accept_all(team)
    issue(team)
    found = {
        "typical_sheet": typical.url,
        "plan": f"{team.url}management-plan",
        "approved": approved.get_absolute_url(),
        "crew": team.manager.get(f"{approved.get_absolute_url()}briefing").url,
        "address": f"{team.url}addresses/{team.project.addresses.create(name='1 Test Road').id}",
        "programme_address": f"{team.url}programme/addresses/{team.project.addresses.get().id}",
        "foreign_address": other_project.addresses.create(name="2 Test Road").id,
        "project": team.url,
        "invitation": team.project.invitations.create(role="contractor").get_absolute_url(),
        "loose": Tab(Client()).type("doc.title", "Loose").id,
        "draft": draft.get_absolute_url(),
        "draft_sheet": draft.sheet.get_absolute_url(),
        "draft_key": draft.picture_id,
        "sent": sent.get_absolute_url(),
        "sent_sheet": sent.sheet.get_absolute_url(),
        "key": sent.picture_id,
        "link": f"/check/{sent.link_token}/",
        **meter_places(team),
    }
    return {**found, **survey_places(team, other_project)}


def survey_places(team, other_project):
    typed = {"address": "1 Test Road", "day": "2/3/2026", "time": "2am", "minutes": 15, "position": "facade"}
    team.contractor.post(f"{team.url}monitoring/survey", {**typed, "laeq_db": 58, "photos": png()})
    reading = team.project.readings.get(kind="survey")
    return {
        "survey": reading.number,
        "photo": reading.attachments.get().get_absolute_url(),
        "personal_file": team.project.attachments.create(name="a", content=b"a", personal=True).get_absolute_url(),
        "foreign_file": other_project.attachments.create(name="a", content=b"a").id,
    }


def answer(client, url, data):
    with transaction.atomic():
        response = client.get(url, follow=True) if data is None else client.post(url, data, follow=True)
        transaction.set_rollback(True)
    return SIGN_IN if response.request["PATH_INFO"] == "/accounts/login/" else response.status_code


@pytest.mark.parametrize("who", PEOPLE)
def test_every_url(team, places, who):
    client = getattr(team, who) if who in ROLES else person(who) if who == "outsider" else Client()
    if who == "outsider":
        # Managing one project gives no rights in another.
        client.post("/projects/", {"name": "Their own"})
    found = [(url, data, answer(client, url.format_map(places), data)) for url, data, _ in TABLE]
    assert found == [(url, data, statuses[PEOPLE.index(who)]) for url, data, statuses in TABLE]


def test_the_table_covers_every_pattern(places):
    urlpatterns = []
    for feature in urls.urlpatterns:
        urlpatterns += feature.url_patterns
    covered = {resolve(url.format_map(places).partition("?")[0]).route for url, _, _ in TABLE}
    assert covered >= {str(each.pattern) for each in urlpatterns}


def test_a_revoked_link_shows_nothing_and_its_successor_differs(team, places):
    team.manager.post(f"{places['sent']}link", {"revoke": ""})
    team.manager.post(f"{places['sent']}link")
    for part in ("", *(f"1/{part}" for part in PARTS)):
        assert Client().get(places["link"] + part.format_map(places)).status_code == 404
    token = team.project.schedules.get(number=2).link_token
    assert Client().get(f"/check/{token}/").status_code == 200


def test_the_link_offers_no_decision_and_gives_away_no_email_address(places):
    page = Client().get(places["link"])
    assert "Over the limits by up to 15 dB" in text_of(page)
    assert b'name="move"' not in page.content
    for response in (page, Client().get(f"{places['link']}1/frozen.json")):
        assert b"@example.com" not in response.content


def test_the_council_does_not_learn_of_a_draft(team):
    team.save(team.draft(), title="Half an idea")
    for part in ("", "register.csv", "history"):
        assert b"Half an idea" in team.manager.get(team.url + part).content
        assert b"Half an idea" not in team.council.get(team.url + part).content


def test_only_the_manager_sees_invitation_links(team, places):
    shown = [places["invitation"].encode() in getattr(team, role).get(f"{team.url}people").content for role in ROLES]
    assert shown == [False, True, False]


def test_a_removed_member_is_an_outsider_but_stays_in_the_history(team, places):
    team.manager.post(f"{team.url}people", {"remove": team.member(team.contractor).pk})
    assert {team.contractor.get(places[name]).status_code for name in ("project", "draft", "draft_sheet")} == {404}
    assert "Test contractor (contractor) submitted revision 1" in text_of(team.manager.get(places["sent"]))
