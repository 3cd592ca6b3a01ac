"""A project's list of addresses: finding, changing and loading them."""

import io
import json
from datetime import date, time

import pytest
from django.test import Client

from calculator.projects.addresses import merging
from tests.builders import document, machine
from tests.tabs import Tab, text_of
from tests.teams import NIGHT, hidden, pdf_text


def preview(team, text, name="addresses.csv"):
    file = io.BytesIO(text.encode())
    file.name = name
    return team.manager.post(f"{team.url}addresses/upload", {"file": file})


def load(team, text, name="addresses.csv"):
    code = hidden(preview(team, text, name), "confirm")
    response = team.manager.post(f"{team.url}addresses/upload", {"confirm": code}, follow=True)
    team.project.refresh_from_db()
    return response


def add(team, name, **fields):
    team.manager.post(f"{team.url}addresses", {"name": name, "use": "residential", **fields})
    team.project.refresh_from_db()
    return team.project.addresses.get(name=name)


def listed(team, query=""):
    return [row["address"].name for row in team.contractor.get(f"{team.url}addresses?{query}").context["rows"]]


@pytest.mark.parametrize("search", ["totara", "TŌTARA", "12 totara street", "12 Tōtara St", "tara 12"])
def test_search_ignores_case_macrons_and_abbreviations(team, search):
    add(team, "12 Tōtara St")
    add(team, "12 Rimu St")
    assert listed(team, f"q={search}") == ["12 Tōtara St"]


def test_the_list_is_paged_in_street_order(team):
    load(team, "name,x,y\n" + "".join(f"{number} Test Road,{number * 20},0\n" for number in range(60, 0, -1)))
    assert listed(team) == [f"{number} Test Road" for number in range(1, 51)]
    assert len(listed(team, "page=2")) == 10


def test_one_address_cannot_be_added_twice(team):
    add(team, "12 Tōtara St")
    response = team.manager.post(f"{team.url}addresses", {"name": "12 totara street", "use": "residential"})
    assert "already has this address, as “12 Tōtara St”" in text_of(response)


def test_a_renamed_address_is_the_same_neighbour_and_stays_agreed(team):
    address = add(team, "Depot", use="industrial")
    team.agree()
    schedule = team.draft(data=document(machine(70), hours=NIGHT, receivers=[{"name": "depot"}]))
    tab = Tab(team.contractor, schedule.sheet.get_absolute_url())
    team.manager.post(f"{team.url}addresses/{address.id}", {"name": "Bus depot", "use": "industrial"})
    assert tab.value("r1.name") == "Bus depot"
    team.submit(schedule)
    assert schedule.verdict_status == "within"
    assert team.project.terms_data["receivers"] == team.project.agreed_data["receivers"] == []


def test_an_agreement_does_not_follow_an_address_to_another_building(team):
    address = add(team, "Depot", use="industrial", place="0, 0")
    team.agree()
    assert not team.project.not_agreed
    team.manager.post(f"{team.url}addresses/{address.id}", {"name": "Depot", "use": "industrial", "place": "200, 0"})
    team.project.refresh_from_db()
    assert team.project.not_agreed


def test_businesses_from_a_file_are_homes_until_the_council_agrees(team):
    load(team, "name,x,y,use\n" + "".join(f"Shop {number},{number * 20},0,commercial\n" for number in range(40)))
    assert {receiver.use for receiver in team.project.in_force.receivers} == {"residential"}
    page = text_of(team.council.get(f"{team.url}terms"))
    assert "Agree to all 40" in page
    assert "Shop 39" in page
    team.agree()
    assert [receiver.use for receiver in team.project.in_force.receivers] == ["commercial"] * 40


def test_a_retired_address_is_no_longer_left_out_and_can_come_back(team):
    address = add(team, "The school")
    url = team.draft().get_absolute_url()
    team.manager.post(f"{team.url}addresses/{address.id}", {"retire": ""})
    assert "Left out" not in text_of(team.contractor.get(url))
    assert (listed(team), listed(team, "retired=on")) == ([], ["The school"])
    team.manager.post(f"{team.url}addresses/{address.id}", {"restore": ""})
    assert "Left out: The school" in text_of(team.contractor.get(url))


def test_the_first_release_s_route_still_removes_by_name(team):
    add(team, "The school")
    team.manager.post(f"{team.url}neighbours", {"remove": "the school"})
    assert listed(team) == []


def test_notes_and_sensitive_times_reach_only_contractors_and_managers(team):
    address = add(team, "1 Test Road", notes="Ring the secret number")
    times = {"add_time": "", "what": "A secret exam", "first_day": "1/3/2027"}
    team.manager.post(f"{team.url}addresses/{address.id}", times)
    schedule = team.submitted()
    assert text_of(team.contractor.get(f"{team.url}addresses")).count("secret") == 2
    link = f"/check/{schedule.link_token}/1/"
    texts = [text_of(team.council.get(team.url + part)) for part in ("addresses", "history", "terms", "register.csv")]
    texts += [Client().get(link + part).content.decode() for part in ("", "frozen.json")]
    texts += [pdf_text(Client().get(link + part).content) for part in ("schedule.pdf", "letters.pdf")]
    assert not [text for text in texts if "secret" in text]
    assert not team.council.get(f"{team.url}addresses?q=secret").context["rows"]


def test_a_sensitive_time_is_structured_and_can_be_removed(team):
    url = f"{team.url}addresses/{add(team, 'The school').id}"
    typed = {"what": "Exams", "first_day": "1/3/2027", "last_day": "5/3/2027", "start": "9am", "end": "12:30"}
    team.manager.post(url, {"add_time": "", **typed})
    [stored] = team.project.addresses.get().sensitive_times.all()
    assert (stored.first_day, stored.last_day) == (date(2027, 3, 1), date(2027, 3, 5))
    assert (stored.start, stored.end) == (time(9), time(12, 30))
    for fault, field in (({"last_day": "1/2/2027"}, "last_day"), ({"end": ""}, "end"), ({"what": ""}, "what")):
        response = team.manager.post(url, {"add_time": "", **typed, **fault})
        assert list(response.context["time_form"].errors) == [field]
    team.manager.post(url, {"remove_time": stored.pk})
    assert not team.project.addresses.get().sensitive_times.exists()


def test_a_preview_changes_nothing(team):
    assert "2 new, 0 changed and 0 unchanged" in text_of(preview(team, "name,x,y\nA,0,0\nB,20,0\n"))
    assert not team.project.addresses.exists()


def test_loading_again_keeps_identities_by_id_and_by_name(team):
    typed = add(team, "12 Tōtara St", notes="Has a dog")
    heading = "address_id,full_address,longitude,latitude\n"
    load(team, f"{heading}7,12 Totara Street,174.7001,-36.9001\n8,14 Totara Street,174.7003,-36.9001\n")
    ids = set(team.project.addresses.values_list("id", flat=True))
    origin = team.project.origin
    response = load(team, f"{heading}7,12 Totara Street,174.7001,-36.9001\n8,14A Totara Street,174.7003,-36.9001\n")
    assert "0 new, 1 changed and 1 unchanged" in text_of(response)
    assert set(team.project.addresses.values_list("id", flat=True)) == ids
    assert listed(team) == ["12 Tōtara St", "14A Totara Street"]
    assert team.project.origin == origin
    typed.refresh_from_db()
    assert typed.notes == "Has a dog"
    assert origin.to_degrees(typed.receiver.point) == pytest.approx((174.7001, -36.9001), abs=1e-6)


@pytest.mark.parametrize("outlines_first", [True, False])
def test_addresses_and_outlines_from_two_files_join(team, outlines_first):
    ring = [[174.7, -36.9], [174.7002, -36.9], [174.7002, -36.9002], [174.7, -36.9002], [174.7, -36.9]]
    feature = {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    files = [
        ("name,longitude,latitude\n1 Test Road,174.7001,-36.9001\n", "a.csv"),
        (json.dumps({"type": "FeatureCollection", "features": [feature]}), "b.geojson"),
    ]
    for text, name in (files[::-1] if outlines_first else files) * 2:
        load(team, text, name)
    address = team.project.addresses.get()
    assert (address.name, len(address.receiver.outline)) == ("1 Test Road", 4)


def test_files_that_cannot_be_taken_say_why(team, monkeypatch):
    load(team, "name,x,y\nA,0,0\nB,20,0\n")
    assert "plain metres" in text_of(preview(team, "name,longitude,latitude\nC,174.7001,-36.9001\n"))
    assert "Nothing has been changed" in text_of(preview(team, "\0\1\2"))
    assert "out of date" in text_of(team.manager.post(f"{team.url}addresses/upload", {"confirm": "x"}))
    monkeypatch.setattr(merging, "MAX_ADDRESSES", 2)
    assert "would have 3 addresses" in text_of(preview(team, "name,x,y\nC,40,0\n"))
    assert listed(team) == ["A", "B"]
