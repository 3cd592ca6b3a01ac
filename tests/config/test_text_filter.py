"""Text that PostgreSQL, UTF-8 or XML cannot hold, by each way that text comes in."""

import json
import sys
from urllib.parse import quote
from xml.etree import ElementTree
from xml.sax.saxutils import escape

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile

from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.importing.neighbours.reader import read_places
from calculator.projects.log_models import MeterFile
from calculator.storable import storable
from calculator.worksheet.models import Upload
from tests import meter_uploads
from tests.builders import assessed, document, machine
from tests.exchange.lists import HEADINGS, items_of
from tests.tabs import DISTANCE, FORM, Tab, text_of
from tests.teams import Team

pytestmark = pytest.mark.usefixtures("library")
IN_A_FORM = "a\x00\x1b\uffffb"
IN_JSON = "a\x00\ud800\uffffb"
FILTERED = "a   b"


def test_all_that_passes_is_xml_and_no_more_is_taken_than_xml_forbids():
    every = "".join(map(chr, range(sys.maxunicode + 1)))
    passed = storable(every)
    assert ElementTree.fromstring(f"<a>{escape(passed)}</a>".encode()).text == passed.replace("\r", "\n")
    # XML 1.0, section 2.2: all but three of the first 32, the 2,048 surrogates, U+FFFE and U+FFFF.
    assert sum(before != after for before, after in zip(every, passed, strict=True)) == 29 + 2048 + 2


def test_a_tabs_name(client):
    tab = Tab(client)
    tab.name = IN_A_FORM
    assert tab.type(DISTANCE, "60").stored.applied == [[FILTERED, 1]]


def test_the_keys_and_texts_of_the_journal(client):
    tab = Tab(client).type("doc.title", IN_JSON).type(f"{DISTANCE}{IN_JSON}", "60").act(IN_JSON)
    assert tab.stored.draft["doc.title"] == FILTERED
    stored = json.dumps([tab.stored.draft, tab.stored.history], ensure_ascii=False)
    assert storable(stored) == stored
    assert "\\u0000" not in stored


@pytest.mark.parametrize("path", ["/library/", "/example", "/api/v1/equipment"])
def test_a_query(client, path):
    response = client.get(path, {"q": IN_A_FORM, "show": IN_A_FORM, IN_A_FORM: ""})
    assert response.status_code == 200
    assert b"\x00" not in response.content


def test_a_path(client):
    assert client.get(f"/library/{quote(IN_A_FORM)}/").status_code == 404


def test_a_files_name(client):
    tab = Tab(client).type(DISTANCE, "60")
    file = SimpleUploadedFile("list.csv", f"{HEADINGS}\nPump,68,40".encode())
    file._name = f"{IN_A_FORM}.csv"
    client.post(f"/sheets/{tab.id}/import", {"file": file})
    assert Upload.objects.get().name == "ab.csv"


def test_a_projects_forms_and_searches():
    team = Team()
    team.set_terms({"name": IN_A_FORM})
    assert team.project.name == FILTERED
    for part in ("addresses", "complaints", "monitoring"):
        assert team.manager.get(f"{team.url}{part}", {"q": IN_A_FORM, "address": IN_A_FORM}).status_code == 200


def test_a_password_is_left_as_typed(client):
    User.objects.create_user("a@example.com", "a@example.com", "a long\x1bpassword")
    client.post("/accounts/login/", {"login": "a@example.com", "password": "a long\x1bpassword"})
    assert "_auth_user_id" in client.session


def test_the_cells_of_a_list():
    assert items_of(f"{HEADINGS}\nPump\uffffA,68,40")[0].name == "Pump A"


def test_a_geojson_property():
    point = {"type": "Point", "coordinates": [20, 5]}
    feature = {"type": "Feature", "geometry": point, "properties": {"name": IN_JSON, "use": IN_JSON, IN_JSON: 1}}
    places = read_places("file", json.dumps(feature).encode(), None)
    assert places.receivers[0].name == "a b"
    assert "“a b”" in places.notes[-1]


def test_a_meter_logs_headings():
    # Past the start of the file, where a NUL shows that it is no text at all.
    content = b"x" * 2000 + b"\n" + meter_uploads.table([40] * 15).replace(b"LAeq", b"LAeq \x00")
    assert meter_uploads.upload(Team(), content).status_code == 200
    assert "\\u0000" not in json.dumps(MeterFile.objects.get().recognised)


@pytest.mark.parametrize("ending", ["csv", "xlsx", "docx", "json"])
def test_an_items_entry(ending):
    entry = {"ref": "own", "equipment": "a\uffffb", "lp_10m": 70}
    result = assessed(document({"ref": "own", "entry": entry, "distance_m": 50}))
    assert result.document.activities[0].items[0].entry.equipment == "a b"
    assert EXPORTS[ending].write(result)


@pytest.mark.parametrize(
    "data", [{IN_JSON: 1}, {"options": {"holiday_region": IN_JSON}}, {"limits": {"periods": {IN_JSON: {}}}}]
)
def test_a_documents_refusal_can_be_shown(client, data):
    content = json.dumps(document(machine(), **data))
    # curl's own Content-Type, under which the body is still no form.
    assert client.post("/api/v1/calculate", content, FORM).status_code == 422
    tab = Tab(client).type(DISTANCE, "60")
    page = text_of(client.post(f"/sheets/{tab.id}/import", {"pasted": content}))
    assert storable(page) == page
    assert not Upload.objects.exists()
