"""Entries that make a job look quieter than it is. None reaches a green Schedule that the manager approves unseen."""

import csv
import io

import pytest

from calculator.projects.demo import make_demo
from calculator.projects.models import Project, Revision
from tests.builders import document, machine
from tests.tabs import text_of
from tests.teams import DAY, NIGHT, confirmed, pdf_text

HOUSE = [{"name": "1 Test Road"}]
PAVER = {"ref": "C.5.31", "name": "Paver", "movement": "fast", "speed_kmh": 5, "quantity": 4, "distance_m": 18}
PASSING_PAVER = document(PAVER, hours=DAY, receivers=HOUSE)


def page(team, schedule):
    return team.manager.get(schedule.get_absolute_url())


def printed(team, schedule, name="schedule"):
    return pdf_text(team.manager.get(f"{schedule.get_absolute_url()}1/{name}.pdf").content)


def exported(team):
    return next(csv.DictReader(io.StringIO(team.council.get(f"{team.url}register.csv").content.decode("utf-8-sig"))))


def check_is_amber_and_for_the_council(team, schedule):
    content = page(team, schedule).content
    assert b'class="callout check"' in content
    assert b'class="callout within"' not in content
    assert b'value="approve"' not in content
    assert "The council must see this work" in text_of(team.move(team.manager, schedule, "approve"))
    assert schedule.state == "submitted"
    assert exported(team)["Verdict"] == "check"


def test_a_quiet_machine_renamed_as_a_loud_one(team):
    """C.5.9 gives 68 dB at 10 m and C.5.7 gives 82: at 20 m they are 65 and 79 dB, against 70."""
    row = {"ref": "C.5.9", "name": "Road planer, 17 t", "distance_m": 20}
    schedule = team.submitted(data=document(row, hours=DAY, receivers=HOUSE))
    check_is_amber_and_for_the_council(team, schedule)
    for text in (text_of(page(team, schedule)), printed(team, schedule)):
        assert "as loud as its name suggests: over the limits by up to 9 dB" in text
        assert "Road planer, 17 t (library: Mini planer" in text
        assert "14.0 dB" in text
    letter = printed(team, schedule, "letters")
    assert "may be over the usual limits" in letter
    assert "about 79 dB" in letter


def test_a_name_that_cannot_change_the_verdict_is_shown_but_stops_nothing(team):
    row = {"ref": "C.5.9", "name": "Road planer, 17 t", "distance_m": 100}
    schedule = team.submitted(data=document(row, hours=DAY, receivers=HOUSE))
    assert "Names that suggest a louder machine" in text_of(team.move(team.manager, schedule, "approve"))
    assert schedule.state == "approved"


def test_a_paver_entered_as_passing_traffic(team):
    """C.5.31 gives 77 dB at 10 m. Standing at 18 m it is 77 − 5.1 + 3 = 75 dB, against 70."""
    schedule = team.submitted(data=PASSING_PAVER)
    check_is_amber_and_for_the_council(team, schedule)
    for text in (text_of(page(team, schedule)), printed(team, schedule)):
        assert text.index("Does Paver only drive past") < text.index("Predicted noise")
    assert "about 75 dB" in printed(team, schedule, "letters")
    row = exported(team)
    assert (row["Open doubts"], row["Confirmed doubts"], row["LAFmax at least (dB)"]) == ("1", "0", "75")
    register = text_of(team.council.get(team.url))
    assert "Check before relying on it Questions: 1 open, 0 confirmed" in register
    assert "at least 75 dB" in register


def test_an_open_doubt_needs_all_that_work_over_the_limits_needs(team):
    errors = team.submit(team.draft(data=PASSING_PAVER), phone="", monitoring="").context["form"].errors
    assert set(errors) == {"phone", "monitoring"}


@pytest.mark.parametrize(("margin_db", "state"), [("5", "submitted"), ("6", "approved")])
def test_the_margin_is_set_against_the_cautious_answer(team, margin_db, state):
    team.set_terms({"margin_db": margin_db})
    team.agree()
    schedule = team.submitted(data=PASSING_PAVER)
    team.move(team.manager, schedule, "approve")
    assert (schedule.state, schedule.verdict_status) == (state, "check")


def test_a_doubt_counts_against_the_margin_though_the_work_is_already_over(team):
    """71 dB from one machine and 75 dB from a standing paver come to 76 dB."""
    team.set_terms({"margin_db": "5"})
    team.agree()
    schedule = team.submitted(data=document(PAVER, machine(71), hours=DAY, receivers=HOUSE))
    assert schedule.verdict == "Over the limits by up to 1 dB"
    assert "with the cautious answer" in text_of(team.move(team.manager, schedule, "approve"))
    assert schedule.state == "submitted"


def test_a_confirmation_is_shown_with_its_reason_and_its_effect(team):
    """Passing, it is 77 + 6.0 − 7.0 − 12.6 − 2 = 61.5 dB, which is 13.4 dB less than standing."""
    schedule = team.submitted(data=confirmed(PASSING_PAVER, "It drives to the next site"))
    for text in (text_of(page(team, schedule)), printed(team, schedule)):
        beside_verdict = text.partition("Predicted noise")[0]
        assert "It relies on 1 doubted entry that the contractor confirmed." in beside_verdict
        assert "It drives to the next site" in beside_verdict
        assert "13.4 dB" in beside_verdict
        assert "Keep to this answer. Does Paver only drive past, without stopping to work? Yes, it only passes." in text
    row = exported(team)
    assert (row["Verdict"], row["Open doubts"], row["Confirmed doubts"]) == ("within", "0", "1")
    team.move(team.manager, schedule, "approve")
    assert schedule.state == "approved"


def test_four_of_five_neighbours_left_out(team):
    for number in range(1, 6):
        team.manager.post(f"{team.url}neighbours", {"name": f"{number} Test Road", "use": "residential"})
    schedule = team.submitted(60, DAY)
    check_is_amber_and_for_the_council(team, schedule)
    for text in (text_of(page(team, schedule)), printed(team, schedule)):
        assert "1 of 5 assessed. Left out: 2 Test Road, 3 Test Road, 4 Test Road and 5 Test Road." in text
        assert "at every neighbour" not in text
    assert "1 of 5 assessed" in exported(team)["Prediction"]
    assert "1 of 5 assessed" in printed(team, team.submitted(60, NIGHT), "letters")


def test_what_the_prediction_relies_on_is_promised_though_nothing_is_ticked(team):
    schedule = team.draft(data=document(machine(85, time_pct=20, screening_db=10), hours=DAY, receivers=HOUSE))
    before = text_of(team.save(schedule, checklist=[]))
    team.submit(schedule, checklist=[])
    for text in (before, text_of(page(team, schedule)), printed(team, schedule)):
        assert text.count("Level at 10 m Movement") == 1
        assert "at most 3 minutes in any 15" in text
        assert "keep it screened from 1 Test Road, by enough to take off 10 dB" in text


def test_a_rows_warning_stands_before_the_figures(team):
    schedule = team.submitted(data=document(machine(70, quantity=0.5), hours=DAY, receivers=HOUSE))
    for text in (text_of(page(team, schedule)), printed(team, schedule)):
        assert text.index("is not a whole number of machines") < text.index("Predicted noise")


def test_the_sample_project_is_honest(library):
    make_demo()
    assert not Project.objects.get().not_agreed
    assert Revision.objects.count() == 7
    for revision in Revision.objects.all():
        assert "suggest a louder machine" not in revision.text
        assert "Left out" not in revision.text
