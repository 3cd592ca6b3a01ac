"""Limits on what a project takes in: accepted at each, and refused by name just past it."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculator.exchange.inputs.parsing import UnreadableError
from calculator.projects.complaints import spreadsheets
from calculator.projects.monitoring import register_file
from calculator.projects.monitoring_models import Reading
from tests.builders import document, machine
from tests.meter_uploads import add_survey
from tests.on_site import add_addresses
from tests.tabs import text_of
from tests.teams import png

MB = 1024 * 1024
COMPLAINTS = b"Register\nDate,Address,Description", b"\n2/3/2026,1 Test Road,Banging"
SURVEYS = b"Register\nDate,Time,Address,LAeq", b"\n2/3/2026,22:00,1 Test Road,52"


def test_a_register_of_complaints():
    top, row = COMPLAINTS
    assert len(spreadsheets.read_register((top + row * 2000).ljust(2 * MB)).rows) == 2000
    with pytest.raises(UnreadableError, match="more than 2,000 rows"):
        spreadsheets.read_register(top + row * 2001)
    with pytest.raises(UnreadableError, match="limit of 2 MB"):
        spreadsheets.read_register((top + row).ljust(2 * MB + 1))


def test_a_register_of_surveys(team):
    top, row = SURVEYS
    # A row with a cell too many is counted, and quickly passed over.
    found = register_file.read_register(team.project, (top + (row + b",x") * 2000).ljust(5 * MB))
    assert len(found.faults) == 2000
    with pytest.raises(UnreadableError, match="more than 2,000 rows"):
        register_file.read_register(team.project, top + row * 2001)
    with pytest.raises(UnreadableError, match="limit of 5 MB"):
        register_file.read_register(team.project, (top + row).ljust(5 * MB + 1))


def test_a_long_cell_is_not_quoted_whole(team):
    add_addresses(team)
    top, row = SURVEYS
    found = register_file.read_register(team.project, top + b",Position" + row + b"," + b"a" * 30_000)
    assert found.faults == [
        f"Row 3, Where the meter stood: “{'a' * 40}…” is not one of the choices on the survey form."
    ]


def test_photos_of_a_survey(team):
    add_addresses(team)

    def send(count):
        fields = {"address": "1 Test Road", "day": "2/3/2026", "time": "2am", "minutes": "15", "position": "facade"}
        photos = [png() for _ in range(count)]
        return team.contractor.post(f"{team.url}monitoring/survey", {**fields, "laeq_db": 40, "photos": photos})

    assert "at most 12 photos" in text_of(send(13))
    send(12)
    assert Reading.objects.get().attachments.count() == 12


def test_a_condition_report(team):
    team.project.surveyed_buildings.create(name="1 Test Road")
    page = add_survey(team, "before", "2/3/2026", report=SimpleUploadedFile("a.pdf", bytes(50 * MB + 1)))
    assert "limit of 50 MB" in text_of(page)
    add_survey(team, "before", "2/3/2026", report=SimpleUploadedFile("b.pdf", bytes(50 * MB)))
    assert list(team.project.attachments.values_list("name", flat=True)) == ["b.pdf"]


def test_a_document_sent_to_the_api(client, library):
    content = json.dumps(document(machine()))
    for size, status in ((10 * MB, 200), (10 * MB + 1, 413)):
        assert client.post("/api/v1/calculate", content.ljust(size), "application/json").status_code == status
