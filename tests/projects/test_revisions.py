"""A revision is frozen, and its checking page shows what an officer needs."""

import hashlib
import io
import json

import docx
import pytest
from django.test import Client
from pypdf import PdfReader

from calculator import __version__
from calculator.exchange.report.letters import everyday
from calculator.projects.models import Project, Revision
from calculator.projects.project_terms import Terms
from equipment_library.models import Equipment
from tests.builders import document, machine
from tests.tabs import Tab, text_of
from tests.teams import NIGHT, pdf_text, png

# BS 5228-1 Table C.2, row 14, is 79 dB at 10 m: 79 − 20 log(100 / 10) + 3 = 62 dB.
EXCAVATOR = document({"ref": "C.2.14", "distance_m": 100}, hours=NIGHT, receivers=[{"name": "1 Test Road"}])


def part(team, schedule, name, number=1):
    return team.council.get(f"{schedule.get_absolute_url()}{number}/{name}")


def page(team, schedule):
    return text_of(team.council.get(schedule.get_absolute_url()))


def test_it_holds_inputs_results_library_values_criteria_and_version(team, library):
    schedule = team.submitted(data=EXCAVATOR)
    record = part(team, schedule, "frozen.json").content
    frozen = json.loads(record)
    assert frozen["document"]["activities"][0]["items"][0]["entry"]["lp_10m"] == 79
    assert [frozen["result"]["results"][0][key] for key in ("laeq", "limit")] == [pytest.approx(62), 45]
    assert frozen["software"] == f"WorksNoise {__version__}"
    assert hashlib.sha256(record).hexdigest() in page(team, schedule)


def test_nothing_later_alters_it(team, library):
    schedule = team.draft(data=EXCAVATOR)
    team.submit(schedule, picture=png())
    picture = f"picture.{schedule.picture_id}"
    before = [part(team, schedule, name).content for name in ("frozen.json", picture)]
    team.move(team.manager, schedule, "return", "Quieter.")
    team.set_terms({"name": "Renamed", "limits.reason": "Condition 3", "limits.periods.weekday_night.laeq_db": "70"})
    corrected = Equipment.objects.get(ref="C.2.14")
    corrected.lp_10m = 90
    corrected.save()
    Tab(team.contractor, schedule.sheet.get_absolute_url()).type("i3.distance_m@r1", "150")
    team.submit(schedule, title="Retitled", picture=png("red"))
    assert [part(team, schedule, name).content for name in ("frozen.json", picture)] == before
    shown, printed = text_of(part(team, schedule, "")), pdf_text(part(team, schedule, "schedule.pdf").content)
    for text in (shown, printed):
        assert "Over the limits by up to 17 dB" in text
        assert "Replaced by revision 2" in text
        assert "Retitled" not in text
    assert "figures agree with a fresh calculation" in shown
    assert "Its copy of C.2.14 is not what the library holds today." in shown


def test_it_refuses_to_be_saved_again(team):
    with pytest.raises(TypeError, match="frozen"):
        team.submitted().revisions.get().save()


def test_a_post_after_submission_changes_nothing_and_keeps_what_was_typed(team):
    schedule = team.submitted()
    assert "Typed too late." in text_of(team.submit(schedule, activity="Typed too late."))
    assert (schedule.details["activity"], schedule.revision_count) == ("Paving the lane.", 1)


def test_a_record_altered_in_the_database_is_exposed(team):
    schedule = team.submitted(60)
    content = schedule.revisions.get().content
    content["result"]["results"][0]["laeq"] = 44
    Revision.objects.update(text=json.dumps(content))
    shown = page(team, schedule)
    assert "no longer matches its fingerprint" in shown
    assert "44.00 dB 60.00 dB" in shown
    assert "figures agree" not in shown
    assert "no longer matches its fingerprint" in pdf_text(part(team, schedule, "schedule.pdf").content)


def test_what_changed_since_the_last_revision(team):
    schedule = team.submitted(60)
    team.move(team.manager, schedule, "return", "Screen it.")
    tab = Tab(team.contractor, schedule.sheet.get_absolute_url())
    tab.fill({"i3.screening_kind@r1": "hidden", "i3.distance_m@r1": "100"})
    team.submit(schedule, monitoring="Every night.", checklist=["screens", "alarms"])
    assert set(team.council.get(schedule.get_absolute_url()).context["check"].changes) == {
        (
            "Result: verdict",
            "Over the limits by up to 15 dB: Activity 1 at 1 Test Road.",
            "Within the limits at every neighbour.",
        ),
        ("Result: Activity 1 at 1 Test Road", "60.0 dB", "30.0 dB"),
        ("Schedule: Temporary screens or enclosures are in place", "", "ticked"),
        ("Schedule: Monitoring", "The first night.", "Every night."),
        ("Machine: Distance (m), at 1 Test Road", "10", "100"),
        ("Machine: Screened by, at 1 Test Road", "", "Completely hidden (10 dB)"),
    }


def test_assumptions_are_shown_once(team):
    schedule = team.submitted(data=document(machine(time_pct=10), hours=NIGHT))
    for text in (page(team, schedule), pdf_text(part(team, schedule, "schedule.pdf").content)):
        assert text.count("only 10 % of the time. 10.0 dB") == 1


def test_a_project_neighbour_that_is_left_out_is_pointed_out(team):
    team.manager.post(f"{team.url}neighbours", {"name": "The school", "use": "residential"})
    assert "0 of 1 assessed. Left out: The school." in page(team, team.submitted())


def test_the_contractor_is_told_of_that_neighbour_before_submitting(team):
    url = team.draft().get_absolute_url()
    assert "Left out" not in text_of(team.contractor.get(url))
    team.manager.post(f"{team.url}neighbours", {"name": "The school", "use": "residential"})
    assert "0 of 1 assessed. Left out: The school." in text_of(team.contractor.get(url))


def test_try_it_myself_opens_a_copy_that_changes_nothing(team):
    schedule, visitor = team.submitted(60), Client()
    copy = Tab(visitor, visitor.post(f"/check/{schedule.link_token}/1/copy").url)
    assert copy.value("doc.title") == "Copy of Schedule 1, revision 1"
    assert (copy.total, copy.type("i3.distance_m@r1", "100").total) == ("60", "40")
    assert Tab(team.contractor, schedule.sheet.get_absolute_url()).total == "60"


def test_a_file_that_is_no_image_is_refused_and_the_rest_is_kept(team):
    schedule, file = team.draft(), io.BytesIO(b"%PDF-1.7 not a picture")
    file.name = "plan.png"
    assert "Location plan : That is not an image" in text_of(team.submit(schedule, picture=file))
    assert (schedule.state, schedule.picture, schedule.details["location"]) == ("draft", None, "Test Road")


def test_the_pdf_and_word_file_carry_the_plan_revision_and_link(team):
    schedule = team.draft()
    team.submit(schedule, picture=png())
    link, fingerprint = f"http://testserver/check/{schedule.link_token}/1/", schedule.revisions.get().fingerprint
    pages = PdfReader(io.BytesIO(part(team, schedule, "schedule.pdf").content)).pages
    assert [each.get_object()["/A"]["/URI"] for each in pages[0]["/Annots"]] == [link]
    assert [image.image.size for each in pages for image in each.images] == [(40, 30)]
    assert all(f"revision 1 · {fingerprint[:12]}" in each.extract_text() for each in pages)
    word = docx.Document(io.BytesIO(part(team, schedule, "schedule.docx").content))
    assert {link, fingerprint} <= {row.cells[1].text for row in word.tables[0].rows}
    assert len(word.inline_shapes) == 2, "the plan and the chart"


def test_a_preview_says_that_it_is_a_draft(team):
    schedule = team.draft()
    address = team.save(schedule, preview="")["Refresh"].partition("url=")[2]
    assert "Draft: not yet submitted" in pdf_text(team.contractor.get(address).content)
    assert "Refresh" not in team.contractor.get(schedule.get_absolute_url())


def test_only_neighbours_over_the_limits_get_a_letter_and_each_has_their_own_level(team):
    names = ["1 Tōtara Street", "Far Road", "2 Tōtara Street"]
    data = document(machine(80, distance_m=[10, 1000, 100]), hours=NIGHT, receivers=[{"name": each} for each in names])
    letters = PdfReader(io.BytesIO(part(team, team.submitted(data=data), "letters.pdf").content)).pages
    first, second = (" ".join(each.extract_text().split()) for each in letters)
    for words in (
        names[0],
        "about 80 dB",
        "Paving the lane.",
        "Monday night, 9 pm to 5 am",
        "closes only then",
        "000 0000",
    ):
        assert words in first
    assert names[2] in second
    assert "about 60 dB" in second


def test_work_within_the_limits_has_no_letters(team):
    assert part(team, team.submitted(45), "letters.pdf").status_code == 404


def test_the_everyday_sound_follows_the_level_that_is_printed():
    assert everyday(64.4) == everyday(55) != everyday(64.5) == everyday(74)


@pytest.mark.parametrize(
    ("method", "neighbour"),
    [("bs5228", {"ambient_db": {"day": 50, "evening": 45, "night": 40}}), ("fta", {}), ("hk", {"area_rating": "A"})],
)
def test_a_schedule_under_another_method_can_be_checked_and_printed(team, method, neighbour):
    terms = Terms(method=method).model_dump(mode="json")
    Project.objects.update(terms_data=terms, agreed_data=terms)
    assert "Saved." in text_of(team.set_terms({}))
    assert not team.project.not_agreed
    schedule = team.submitted(data=document(machine(100), hours=NIGHT, method=method, receivers=[neighbour]))
    assert "The council must see this work" in text_of(team.move(team.manager, schedule, "approve"))
    assert "figures agree with a fresh calculation" in page(team, schedule)
    assert "Over the limits" in pdf_text(part(team, schedule, "schedule.pdf").content)
    assert "Noisy work near you" in pdf_text(part(team, schedule, "letters.pdf").content)


def test_a_letter_is_a_draft_until_the_work_is_approved_and_then_carries_its_conditions(team):
    schedule = team.draft(60, NIGHT)
    team.submit(schedule, checklist=["relocation"])
    before = pdf_text(part(team, schedule, "letters.pdf").content)
    assert ("Draft: do not deliver" in before, "somewhere else to stay" in before) == (True, True)
    team.move(team.manager, schedule, "send")
    team.move(team.council, schedule, "accept", "No saw cutting after midnight")
    after = pdf_text(part(team, schedule, "letters.pdf").content)
    assert ("Draft" in after, "No saw cutting after midnight" in after) == (False, True)
