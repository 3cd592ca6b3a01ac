import json

import pytest

from tests.builders import GUIDE_ROWS, document, hours, machine

pytestmark = pytest.mark.usefixtures("library")


def calculate(client, body):
    return client.post("/api/v1/calculate", body, "application/json")


def test_the_guides_example(client):
    [result] = calculate(client, document(*GUIDE_ROWS)).json()["results"]
    assert [round(entry["laeq"]) for entry in (*result["items"], result)] == [70, 58, 52, 71]
    assert (result["limit"], result["exceeds"], result["lafmax"]) == (None, None, None)


def test_periods_setbacks_and_suggestions_are_carried(client):
    answer = calculate(client, document(machine(65), hours=hours("21:00", "05:00"))).json()
    [period] = answer["results"][0]["periods"]
    assert (period["laeq_limit"], period["laeq_margin"], period["lafmax_margin"]) == (45, -20, None)
    # 65 - 20 log(d / 10) rounds to 45 from 94.4 m.
    assert answer["setbacks"][0]["distance_m"] == 95
    assert answer["suggestions"][0]["kind"] == "hours"


def test_field_errors(client):
    response = calculate(client, document(machine(distance_m=0, colour="red")))
    assert response.status_code == 422
    assert {error["field"] for error in response.json()["errors"]} == {
        "activities.0.items.0.distance_m",
        "activities.0.items.0.colour",
    }


@pytest.mark.parametrize(
    "body",
    [
        "",
        "{",
        "[]",
        "[" * 100_000,
        b"\xff\xfe\x00",
        '{"a": 1, "a": 2}',
        "9" * 5000,
        json.dumps(document(machine(float("nan")))),
        json.dumps(document(machine(name="\ud800"))),
    ],
    ids=lambda body: ascii(body[:12]),
)
def test_bad_bodies_get_a_message(client, body):
    response = calculate(client, body)
    assert response.status_code == 422
    assert response.json()["errors"][0]["message"]


def test_a_body_past_the_limit(client):
    response = calculate(client, " " * (10 * 1024 * 1024 + 1))
    assert response.status_code == 413
    assert "10 MB" in response.json()["errors"][0]["message"]


def test_equipment(client):
    answer = client.get("/api/v1/equipment", {"q": "genset", "limit": 3}).json()
    assert answer["count"] > len(answer["results"]) == 3
    assert "generator" in answer["results"][0]["equipment"].lower()
    assert client.get("/api/v1/equipment", {"q": "\x00'%"}).json()["count"] == 0
    assert client.get("/api/v1/equipment", {"limit": "-1"}).status_code == 422
