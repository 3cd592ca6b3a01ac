import pytest
from django.test import Client

from tests.tabs import DISTANCE, Tab, text_of

pytestmark = pytest.mark.usefixtures("library")


def test_a_shared_copy_is_frozen_even_for_its_maker(client):
    own = Tab(client)
    link = own.then("share").redirect_chain[-1][0]
    own.reload().type(DISTANCE, "100")
    assert own.id not in link
    for visitor in (client, Client()):
        shared = Tab(visitor, link)
        assert shared.total == "71"
        assert shared.type(DISTANCE, "1").response.status_code == 403


def test_edit_a_copy(client):
    link = Tab(client).then("share").redirect_chain[-1][0]
    stranger = Client()
    copy = Tab(stranger, Tab(stranger, link).then("copy").redirect_chain[-1][0])
    assert copy.type(DISTANCE, "100").total == "66"
    assert Tab(stranger, link).total == "71"


def test_another_browser_cannot_edit_a_sheet(client):
    own = Tab(client).type("doc.title", "Mine")
    assert Tab(Client(), own.url).type("doc.title", "Theirs").response.status_code == 403
    assert "Mine" in text_of(client.get("/sheets/"))
    assert "Mine" not in text_of(Client().get("/sheets/"))


def test_an_unknown_sheet_is_not_found(client):
    assert client.get("/sheets/00000000-0000-4000-8000-000000000000/").status_code == 404


def test_export_names_the_file_safely(client):
    response = Tab(client).type("doc.title", 'Tōtara "St"\r\nX: y').then("csv")
    assert response["Content-Disposition"] == 'attachment; filename="totara-st-x-y.csv"'
    assert b"70.79" in response.getvalue()


def test_an_unfinished_sheet_is_not_exported(client):
    response = Tab(client).type(DISTANCE, "far").then("csv")
    assert "Finish the sheet before you export it. Excavator (>20t): “far” is not a number" in text_of(response)


def test_edits_need_the_csrf_token():
    assert Tab(Client(enforce_csrf_checks=True)).type(DISTANCE, "1").response.status_code == 403


def test_new_sheets_are_limited_by_address(client, settings):
    settings.NEW_SHEETS_PER_ADDRESS_PER_HOUR = 1
    first = Tab(client).type(DISTANCE, "1")
    assert Tab(Client(HTTP_X_FORWARDED_FOR="192.0.2.1")).type(DISTANCE, "1").response.status_code == 429
    assert Tab(Client(REMOTE_ADDR="192.0.2.1")).type(DISTANCE, "1").response.status_code == 200
    assert first.type(DISTANCE, "2").response.status_code == 200


def test_edits_are_limited_by_sheet(client, settings):
    settings.EDITS_PER_SHEET_PER_MINUTE = 2
    tab = Tab(client)
    # Five edits exceed the limit wherever the minute turns.
    assert 429 in [tab.type(DISTANCE, str(metres)).response.status_code for metres in range(5)]


def test_only_the_sharer_is_shown_the_way_back_to_their_sheet(client):
    shared = Tab(client).type("doc.title", "Mine").then("share")
    assert "Back to my latest sheet" in shared.content.decode()
    assert "Back to my" not in Client().get(shared.request["PATH_INFO"]).content.decode()
