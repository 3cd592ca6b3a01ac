"""What the management plan says, and the typical activities that it comes from."""

import math
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from calculator.assessment import parse_document
from calculator.projects.demo import make_demo
from calculator.projects.housekeeping import clear_abandoned
from calculator.projects.management_plan.content.building import build_outline
from calculator.projects.management_plan.content.terms import split_conditions
from calculator.projects.management_plan.typical import add_typical
from calculator.projects.models import Project
from calculator.projects.plan_models import ManagementPlan
from calculator.worksheet.draft.from_document import draft_of
from calculator.worksheet.models import Picture, Sheet
from tests.builders import document, machine
from tests.tabs import text_of
from tests.teams import DAY, NIGHT, hidden, person

ORDER = [
    *("introduction", "works", "criteria", "neighbours", "engagement", "noise", "vibration", "mitigation"),
    *("schedules", "monitoring", "complaints", "records", "training"),
]
HOME = [{"name": "1 Test Road"}]


def add(team, data):
    return add_typical(team.member(team.manager), "Stage one", draft_of(parse_document({"title": "Job", **data})))


def sections(team, **plan):
    team.project.refresh_from_db()
    return {section.key: section for section in build_outline(team.project, ManagementPlan(**plan)).sections}


def rows(section, caption):
    table = next(block for block in section.blocks if caption in block.get("caption", ""))
    return [dict(zip(table["headings"], row, strict=True)) for row in table["rows"]]


def test_an_empty_project_has_an_outline_of_gaps_and_no_predictions(team):
    found = sections(team)
    assert list(found) == ORDER
    with_gaps = {key for key, section in found.items() if section.gaps}
    assert with_gaps == set(ORDER) - {"engagement", "mitigation", "schedules", "records", "training"}
    for key in ("introduction", "works", "neighbours", "noise", "vibration", "complaints"):
        assert found[key].blocks == []
    for section in found.values():
        assert section.own_text is None
        assert not any(letter.isdigit() for letter in section.starting_text)
        for gap in section.gaps:
            assert team.manager.get(gap.url).status_code == 200


def test_setbacks_cover_the_whole_week_and_take_no_credit_for_one_sites_screen(team):
    add(team, document(machine(73, distance_m=20, screening_db=10), hours=DAY, receivers=HOME))
    noise = sections(team)["noise"]
    [setbacks] = rows(noise, "each LAeq limit")
    # 73 dB at a façade 10 m away falls 20 dB a decade, and passes until it rounds to more than the limit.
    for limit_db in (70, 65, 55, 45):
        assert setbacks[f"{limit_db} dB"].rstrip("\xa0*") == f"{math.ceil(10 * 10 ** ((73 - limit_db - 0.5) / 20))} m"
    [predicted] = rows(noise, "Predicted noise")
    assert (predicted["At a home 10 m away"], predicted["Level there"]) == ("73 dB", "57 dB")


def test_a_roller_with_no_vibration_is_said_to_be_unassessed(team, library):
    roller = {"name": "Roller", "ref": "C.5.20", "distance_m": 15}
    add(team, document(roller, hours=NIGHT, receivers=HOME))
    found = sections(team)
    assert "It is not answered yet." in str(found["noise"].blocks)
    assert {"kind": "bullets", "lines": ["Job: Roller"]} in found["vibration"].blocks
    assert [gap.text for gap in found["works"].gaps] == ["Answer the questions that decide the verdict on “Job”."]


@pytest.mark.parametrize("method", ["bs5228", "fta", "hk"])
def test_another_methods_activity_has_figures_or_a_gap(team, method):
    team.project.terms_data = team.project.agreed_data = {"method": method}
    team.project.save()
    add(team, document(machine(), hours=NIGHT, receivers=HOME))
    found = sections(team)
    assert found["works"].gaps or rows(found["noise"], "Predicted noise")[0]["Most affected"] == "1 Test Road"


def test_words_survive_and_a_relaxed_term_counts_only_once_agreed(team):
    add(team, document(machine(72), hours=DAY, receivers=HOME))
    team.set_terms({"options.duration": "typical"})
    before = sections(team, words={"neighbours": "Ours."})
    assert "not yet agreed by the council" in str(before["criteria"].blocks)
    assert rows(before["neighbours"], "most affected")[0]["Most over a noise limit"] == "2 dB"
    team.agree()
    after = sections(team, words={"neighbours": "Ours."})
    # The weekday limit goes from 70 to 75 dB.
    assert "No neighbour is predicted to be over" in str(after["neighbours"].blocks)
    assert "not yet agreed" not in str(after["criteria"].blocks)
    assert after["neighbours"].text == "Ours."


@pytest.mark.parametrize("items", [[], [{"name": "Saw", "lp_10m": 90}]])
def test_an_activity_with_no_plant_or_no_distance_is_a_gap(team, items):
    typical = add(team, document(*items, hours=NIGHT))
    found = sections(team)
    assert [gap.url for gap in found["works"].gaps] == [typical.sheet.get_absolute_url()]
    assert [block["text"] for block in found["noise"].blocks] == ["There are no figures yet for “Job”."]


def test_vibration_setbacks_and_buildings_to_survey(team):
    piling = {"model": "vibratory_piling", "distance_m": 10}
    add(team, {"receivers": HOME, "activities": [{"items": [machine()], "vibration": [piling], "hours": DAY}]})
    vibration = sections(team)["vibration"]
    # BS 5228-2 at 5 %: 266 / x^1.3 is 13.3 mm/s at 10 m, and 5 mm/s at 21.3 m.
    foundation = rows(vibration, "Setback")[-1]
    assert (foundation["Criterion"], foundation["Category A"]) == ("Foundation, continuous", "5 mm/s: 22 m")
    assert rows(vibration, "Buildings to survey") == [{"Building": "1 Test Road", "Because of": "Job"}]


def test_blasting_has_a_section_only_where_there_is_some(team):
    blast = {"model": "blasting", "charge_kg": 5, "distance_m": 200}
    add(team, {"receivers": HOME, "activities": [{"vibration": [blast], "hours": DAY}]})
    assert "Airblast, LZpeak" in [row["Criterion"] for row in rows(sections(team)["blasting"], "Setback")]


def test_a_condition_is_not_met_by_a_section_that_the_short_form_lacks(team):
    team.project.conditions = "1. Train the crew."
    plan = ManagementPlan(form="short", conditions_met={"1. Train the crew.": "training"})
    outline = build_outline(team.project, plan)
    assert "training" not in [section.key for section in outline.sections]
    assert outline.conditions == [("1. Train the crew.", "")]


def test_conditions_keep_their_sub_clauses_and_wrapped_lines():
    text = "NV.1 The plan must give:\n(a) the hours;\n\n(b) the plant.\nNV.2 Noise must meet\nNZS 6803 at all\ntimes."
    assert split_conditions(f"{text}\nKeep records.") == [
        "NV.1 The plan must give: (a) the hours; (b) the plant.",
        "NV.2 Noise must meet NZS 6803 at all times.",
        "Keep records.",
    ]


def test_the_sample_projects_plan_is_complete(library):
    make_demo()
    project = Project.objects.get()
    outline = build_outline(project, project.management_plan)
    assert [section.gaps for section in outline.sections] == [[]] * len(ORDER)
    assert all(section.own_text for section in outline.sections)
    assert [condition.section_key for condition in outline.conditions] == ["schedules", "engagement", "complaints"]


def test_the_manager_copies_renames_and_removes_a_typical_activity(team):
    schedule = team.draft(level_db=61)
    url = f"{team.url}typical-activities"
    page = team.manager.post(url, {"stage": "Paving", "schedule": schedule.pk}, follow=True)
    assert b"Back to the typical activities" in page.content
    assert rows(sections(team)["noise"], "Predicted noise")[0]["Level there"] == "61 dB"
    typical = team.project.typical_activities.get()
    team.manager.post(url, {"activity": typical.pk, "stage": "Surfacing"})
    assert team.project.typical_activities.get().stage == "Surfacing"
    team.manager.post(url, {"activity": typical.pk, "remove": ""})
    assert not team.project.typical_activities.exists()
    assert list(Sheet.objects.filter(owner="")) == [schedule.sheet]


def test_a_removed_typical_activity_is_kept_and_can_be_put_back(team):
    typical = add(team, document(machine(61), hours=NIGHT, receivers=HOME))
    before = sections(team)["noise"].blocks
    url = f"{team.url}typical-activities"
    page = team.manager.post(url, {"activity": typical.pk, "remove": ""}, follow=True)
    assert "Job" in text_of(team.manager.get(reverse("recent")))
    fields = {"put_back": hidden(page, "put_back"), "stage": hidden(page, "stage")}
    team.join(person("second"), "manager").post(url, fields)
    assert not team.project.typical_activities.exists()
    for _ in range(2):
        team.manager.post(url, fields)
    assert team.project.typical_activities.get().stage == "Stage one"
    assert sections(team)["noise"].blocks == before
    assert Sheet.objects.count() == 1


def test_no_building_is_cleared_of_damage_while_vibration_is_not_predicted(team):
    add(team, document(machine(name="Vibratory roller"), hours=DAY, receivers=HOME))
    said = [block.get("text") for block in sections(team)["vibration"].blocks]
    assert said[-1] == "None is listed, but vibration has not been predicted for all of the work."


@pytest.mark.parametrize(
    ("heading", "place", "is_linz"),
    [("address_id", "174.9,-41.2", True), ("number", "174.9,-41.2", False), ("address_id", "-0.1,51.5", False)],
)
def test_the_plan_and_each_schedule_credit_linz_for_its_addresses_alone(team, heading, place, is_linz):
    file = SimpleUploadedFile("a.csv", f"{heading},full_address,longitude,latitude\n17,1 Test Road,{place}".encode())
    url = f"{team.url}addresses/upload"
    team.manager.post(url, {"confirm": hidden(team.manager.post(url, {"file": file}), "confirm")})
    team.project.refresh_from_db()
    credit = build_outline(team.project, ManagementPlan()).credits[-1]
    assert ("LINZ Data Service" if is_linz else "The addresses were supplied by the project.") in credit
    assert ("LINZ Data Service" in team.submitted().revisions.get().text) == is_linz


def test_housekeeping_keeps_a_typical_activity_and_the_plans_logo(team):
    long_ago = timezone.now() - timedelta(999)
    add(team, document(machine()))
    Sheet.objects.update(changed_at=long_ago)
    logo, old_logo = (Picture.objects.create(key=letter * 64, content=b"", uploaded_at=long_ago) for letter in "ab")
    ManagementPlan.objects.create(project=team.project, logo=logo)
    team.project.plan_versions.create(number=1, text="{}").pictures.add(old_logo)
    assert clear_abandoned(1) == (0, 0)
