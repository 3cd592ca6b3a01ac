"""What the manager sets for a project. Limits are guide Table 1's: for long works, 70 dB by day and 45 at night."""

import pytest

from calculator.assessment.methods import METHODS
from calculator.projects.screening import questions
from tests.builders import document, machine
from tests.tabs import Tab, text_of
from tests.teams import DAY, NIGHT, hidden, pdf_text


def night(name, value):
    return {"limits.reason": "Condition 3", f"limits.periods.weekday_night.{name}": value}


def approves(team, schedule):
    team.move(team.manager, schedule, "approve")
    return schedule.state == "approved"


@pytest.mark.parametrize(
    ("values", "relaxed"),
    [
        ({"margin_db": "10"}, True),
        ({"options.duration": "typical"}, True),
        (night("laeq_db", "46"), True),
        (night("lafmax_db", "76"), True),
        (night("above_background_db", "5"), True),
        (night("laeq_db", "45"), False),
        (night("laeq_db", "40"), False),
        ({"options.holiday_region": "AUK", "contacts": "The office"}, False),
    ],
)
def test_what_counts_as_relaxed(team, values, relaxed):
    assert "Saved." in text_of(team.set_terms(values))
    assert ("not yet agreed" in text_of(team.contractor.get(team.url))) == relaxed
    assert ("asks you to agree" in text_of(team.council.get("/projects/"))) == relaxed


@pytest.mark.parametrize(
    ("values", "level_db", "when"),
    [({"margin_db": "10"}, 79, DAY), ({"options.duration": "short"}, 80, DAY), (night("laeq_db", "60"), 60, NIGHT)],
)
def test_terms_excuse_nothing_until_they_are_agreed(team, values, level_db, when):
    team.set_terms(values)
    schedule = team.submitted(level_db, when)
    assert not approves(team, schedule)
    team.agree()
    assert approves(team, schedule)


def test_work_at_the_margin_still_goes_to_the_council(team):
    team.set_terms({"margin_db": "10"})
    team.agree()
    assert not approves(team, team.submitted(80, DAY))


def test_a_pass_by_limits_not_yet_agreed_is_not_shown_as_a_pass(team):
    team.set_terms({"options.duration": "short"})
    schedule = team.draft(78, DAY)
    pages = [team.save(schedule), team.submit(schedule)]
    assert all(b'class="callout over"><b class="mark">Over the limits by up to 8 dB' in each.content for each in pages)
    printed = pdf_text(team.council.get(f"{schedule.get_absolute_url()}1/schedule.pdf").content)
    assert "Over the limits by up to 8 dB" in printed
    assert "On the proposed terms, which the council has not yet agreed: within the limits." in printed
    register = text_of(team.council.get(team.url))
    assert "Over the limits by up to 8 dB; on the proposed terms, within the limits" in register


def test_limits_not_yet_agreed_spare_nobody_their_letter(team):
    team.set_terms({"options.duration": "short"})
    schedule = team.draft(78, DAY)
    assert list(team.submit(schedule, phone="").context["form"].errors) == ["phone"]
    team.submit(schedule)
    assert "about 78 dB" in pdf_text(team.manager.get(f"{schedule.get_absolute_url()}1/letters.pdf").content)


def test_the_officer_sees_each_limit_that_a_change_raises(team):
    team.set_terms({"options.duration": "short", **night("laeq_db", "55")})
    shown = text_of(team.council.get(f"{team.url}terms"))
    assert "Weekdays 07:30–18:00: LAeq limit 70 dB 80 dB" in shown
    assert "Weekdays 20:00–06:30: LAeq limit 45 dB 55 dB" in shown


@pytest.mark.parametrize("method", METHODS)
def test_a_project_keeps_its_method(team, method):
    url = team.manager.post("/projects/", {"name": "Another", "method": method}).url
    for part in ("terms", "neighbours"):
        assert team.manager.get(url + part).status_code == 200
    schedule = team.manager.post(f"{url}new", follow=True).context["schedule"]
    tab = Tab(team.manager, schedule.sheet.get_absolute_url())
    assert {tab.type("doc.method", other).stored.draft["doc.method"] for other in METHODS} == {method}


def test_a_project_neighbour_leaves_the_ground_between_to_each_schedule(team):
    url = team.manager.post("/projects/", {"name": "Another", "method": "bs5228"}).url
    team.manager.post(f"{url}neighbours", {"name": "1 Test Road", "use": "residential", "ambient_db.day": "60"})
    sheet = team.manager.post(f"{url}new", follow=True).context["schedule"].sheet
    tab = Tab(team.manager, sheet.get_absolute_url()).fill({"r1.soft_ground_pct": "50", "r1.ambient_db.day": "70"})
    assert [tab.stored.draft[key] for key in ("r1.soft_ground_pct", "r1.ambient_db.day")] == ["50", "60"]


def test_an_officer_agrees_only_to_what_they_saw(team):
    team.set_terms({"margin_db": "5"})
    seen = hidden(team.council.get(f"{team.url}terms"), "seen")
    team.set_terms({"margin_db": "20"})
    assert "nothing was agreed" in text_of(team.council.post(f"{team.url}agree", {"seen": seen}, follow=True))
    assert "not yet agreed" in text_of(team.council.get(team.url))


def test_raising_a_background_level_needs_agreement_again(team):
    neighbour = {"name": "1 Test Road", "use": "residential", "background_db.night": "50"}
    team.manager.post(f"{team.url}neighbours", neighbour)
    team.set_terms(night("above_background_db", "10"))
    team.agree()
    assert approves(team, team.submitted(60))
    team.manager.post(f"{team.url}neighbours?edit=1+Test+Road", {**neighbour, "background_db.night": "55"})
    assert not approves(team, team.submitted(61))


def test_every_change_is_in_the_history(team):
    team.manager.post(f"{team.url}neighbours", {"name": "Terms", "use": "commercial"})
    team.set_terms({"margin_db": "10"})
    team.agree()
    history = text_of(team.contractor.get(f"{team.url}history"))
    assert history.count("(dB): 0 → 10") == 2
    assert "Neighbour “Terms”: nothing → Kind of building: Commercial" in history
    assert "Test council (council officer) agreed the project’s terms" in history


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"margin_db": "31"}, "margin_db"),
        ({"margin_db": "ten"}, "margin_db"),
        (night("laeq_db", "500"), "limits.periods.weekday_night.laeq_db"),
        ({"limits.periods.weekday_night.laeq_db": "50"}, "limits.reason"),
    ],
)
def test_bad_terms_are_refused_at_their_field(team, values, field):
    assert list(team.set_terms(values).context["form"].errors) == [field]
    assert team.project.terms == team.project.agreed


def test_a_sheet_cannot_bring_or_type_its_own_terms(team):
    team.manager.post(f"{team.url}neighbours", {"name": "1 Test Road", "use": "residential"})
    own = {
        "options": {"duration": "short"},
        "limits": {"reason": "Mine", "periods": {"weekday_night": {"laeq_db": 90}}},
        "receivers": [{"name": "1 test  ROAD", "use": "industrial"}],
    }
    schedule = team.draft(data=document(machine(60), hours=NIGHT, **own))
    typed = {"doc.limits.periods.weekday_night.laeq_db": "90", "r1.use": "commercial"}
    Tab(team.contractor, schedule.sheet.get_absolute_url()).fill(typed)
    team.submit(schedule)
    assert schedule.verdict == "Over the limits by up to 15 dB"


MEASURED = {"equipment": "Our pump", "level_db": "90", "distance_m": "1", "measured_by": "A tester"}


def test_a_measurement_can_be_used_and_outlives_its_withdrawal(team):
    team.manager.post(f"{team.url}equipment", {**MEASURED, "measured_on": "2020-02-03"})
    schedule = team.draft(data=document(hours=DAY))
    tab = Tab(team.contractor, schedule.sheet.get_absolute_url())
    assert "Our pump" in text_of(team.contractor.get(f"/sheets/{tab.id}/search", {"q": "pump"}))
    # 90 dB at 1 m is 70 dB at 10 m, and 50 + 3 dB at a façade 100 m away.
    assert tab.act("add:a2:r1:P.1").type("i3.distance_m@r1", "100").total == "53"
    team.manager.post(f"{team.url}equipment", {"withdraw": "1"})
    assert "Measured by A tester on 3 Feb 2020: 90 dB at 1 m." in text_of(team.submit(schedule))
    assert approves(team, schedule)


@pytest.mark.parametrize("values", [{"distance_m": "0"}, {"level_db": "900"}, {"measured_on": "2099-01-01"}])
def test_an_impossible_measurement_is_refused(team, values):
    response = team.manager.post(f"{team.url}equipment", {**MEASURED, "measured_on": "2020-02-03", **values})
    assert list(response.context["form"].errors) == list(values)


@pytest.mark.parametrize(
    ("yeses", "needed"),
    [((), False), (("blasting",), True), (("near", "tracked"), False), (("near", "tracked", "batching"), True)],
)
def test_tier_2_takes_one_yes_of_the_first_group_or_three_of_the_second(team, yeses, needed):
    """Guide Table 7."""
    answers = {key: "yes" if key in yeses else "no" for key in questions.QUESTIONS}
    team.manager.post(f"{team.url}screening", answers)
    for part in ("screening", "history"):
        assert f"{'A' if needed else 'No'} detailed (Tier 3)" in text_of(team.council.get(team.url + part))


def test_tier_2_records_nothing_while_a_question_is_unanswered(team):
    assert "No outcome has been recorded" in text_of(team.manager.post(f"{team.url}screening", {"blasting": "no"}))
