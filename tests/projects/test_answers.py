"""The council's answers: to relaxed terms, one at a time, and to Schedules that were already decided."""

import pytest

from calculator.projects.project_terms import Terms
from tests.builders import activity, document, hours, machine
from tests.tabs import text_of
from tests.teams import DAY, NIGHT, hidden, pdf_text

DURATION, MARGIN = "option:duration", "margin:margin_db"
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def answer(team, verb, term, **fields):
    seen = hidden(team.council.get(f"{team.url}terms"), "seen")
    response = team.council.post(f"{team.url}{verb}", {"seen": seen, "term": term, **fields}, follow=True)
    team.project.refresh_from_db()
    return response


def waiting(team):
    team.project.refresh_from_db()
    return [term.key for term in team.project.agreement.waiting]


def band(laeq_db, start="06:30", end="22:30", **fields):
    values = {"days": WEEKDAYS, "start": start, "end": end, "laeq_db": laeq_db, "lafmax_db": "75", **fields}
    return {"limits.reason": "Rule 4", **{f"limits.bands.0.{name}": value for name, value in values.items()}}


def test_one_term_is_agreed_and_another_declined(team):
    team.set_terms({"margin_db": "5", "options.duration": "short"})
    assert waiting(team) == [MARGIN, DURATION]
    answer(team, "agree", MARGIN)
    answer(team, "decline", DURATION, reason="The works run for <b>two years</b>.")
    assert (team.project.in_force.margin_db, team.project.in_force.options.duration, waiting(team)) == (5, "long", [])
    assert "The council declined 1 relaxed term" in text_of(team.manager.get(team.url))
    for part in ("terms", "history"):
        assert b"The works run for &lt;b&gt;two years" in team.manager.get(team.url + part).content

    # Guide Table 1 allows 70 dB by day for long works, and 80 dB for short.
    schedule = team.submitted(78, DAY)
    assert schedule.verdict == "Over the limits by up to 8 dB"
    assert "The council must see this work" in text_of(team.move(team.manager, schedule, "approve"))


def test_a_refusal_needs_a_reason(team):
    team.set_terms({"margin_db": "5"})
    assert "Say why it is declined." in text_of(answer(team, "decline", MARGIN, reason="  "))
    assert waiting(team) == [MARGIN]


def test_a_refusal_of_terms_that_have_since_changed_keeps_its_words(team):
    team.set_terms({"margin_db": "5"})
    seen = hidden(team.council.get(f"{team.url}terms"), "seen")
    team.set_terms({"margin_db": "0"})
    page = text_of(team.council.post(f"{team.url}decline", {"seen": seen, "term": MARGIN, "reason": "Too wide."}))
    assert "nothing was declined" in page
    assert "Too wide." in page


def test_a_declined_term_waits_again_once_it_is_changed_and_can_be_agreed_after_all(team):
    team.set_terms({"margin_db": "10"})
    answer(team, "decline", MARGIN, reason="Too wide.")
    team.set_terms({"margin_db": "3"})
    assert waiting(team) == [MARGIN]
    answer(team, "decline", MARGIN, reason="Still too wide.")
    answer(team, "agree", MARGIN)
    assert team.project.in_force.margin_db == 3


def test_a_neighbour_is_a_home_until_the_council_agrees_that_it_is_commercial(team):
    """At night, long works may reach 45 dB at a home and 75 dB at a business."""
    team.manager.post(f"{team.url}neighbours", {"name": "Petrol station", "use": "commercial"})
    data = document(machine(70), hours=NIGHT, receivers=[{"name": "Petrol station", "use": "commercial"}])
    assert (
        team.submitted(data=data).verdict == "Over the limits by up to 25 dB; on the proposed terms, within the limits"
    )

    answer(team, "agree", f"neighbour:{team.project.addresses.get().id}")
    schedule = team.submitted(data=data)
    assert schedule.verdict == "Within the limits"
    chosen, _, agreed = text_of(team.council.get(schedule.get_absolute_url())).partition("Agreed project facts")
    assert "Classed as commercial" not in chosen
    assert "not as a home: Petrol station. 30.0 dB" in agreed


def test_an_agreed_workplace_is_a_project_fact_for_vibration_too(team):
    team.manager.post(f"{team.url}neighbours", {"name": "Depot", "use": "industrial"})
    team.agree()
    work = activity(hours=DAY, vibration=[{"model": "stone_columns", "distance_m": 40}])
    schedule = team.submitted(data={"activities": [work], "receivers": [{"name": "Depot"}]})
    chosen, _, agreed = text_of(team.council.get(schedule.get_absolute_url())).partition("Agreed project facts")
    assert "criteria of a workplace" not in chosen
    assert "criteria of a workplace" in agreed


def test_a_neighbour_that_the_contractor_classed_is_among_their_own_choices(team):
    data = document(machine(70), hours=NIGHT, receivers=[{"name": "Shop", "use": "commercial"}])
    page = text_of(team.council.get(team.submitted(data=data).get_absolute_url()))
    assert "not as a home: Shop." in page
    assert "Agreed project facts" not in page


def test_the_schedule_its_letter_and_the_register_give_one_verdict(team):
    """A business may have 75 dB at night from long works, and 80 dB from typical."""
    team.set_terms({"options.duration": "typical"})
    schedule = team.submitted(
        data=document(machine(76), hours=NIGHT, receivers=[{"name": "Shop", "use": "commercial"}])
    )
    here = f"{schedule.get_absolute_url()}1/"
    assert "Over the limits by up to 1 dB" in pdf_text(team.council.get(f"{here}schedule.pdf").content)
    assert "expected to be over" in pdf_text(team.council.get(f"{here}letters.pdf").content)
    assert b"Over the limits by up to 1 dB; on the proposed" in team.council.get(f"{team.url}register.csv").content


@pytest.mark.parametrize(
    ("method", "option", "value"),
    [("fta", "fta_assessment", "general"), ("hk", "hk_arithmetic", "exact"), ("hk", "permit_days", "10")],
)
def test_a_methods_own_option_is_a_relaxed_term(team, method, option, value):
    team.project.terms_data = team.project.agreed_data = Terms(method=method).model_dump(mode="json")
    team.project.save()
    team.set_terms({f"options.{option}": value})
    assert waiting(team) == [f"option:{option}"]
    assert getattr(team.project.in_force.options, option) == getattr(Terms(method=method).options, option)


@pytest.mark.parametrize(
    ("values", "relaxed"),
    [
        (band("65"), True),  # The standard has 45 dB from 20:00.
        (band("45"), False),
        (band("70", "07:30", "18:00"), False),
        (band("70", "07:30", "18:01"), True),
        (band("45", lafmax_db=""), True),  # It would drop the LAFmax limit.
    ],
)
def test_own_hours_are_relaxed_only_if_they_raise_a_limit(team, values, relaxed):
    assert "Saved." in text_of(team.set_terms(values))
    assert waiting(team) == (["bands:all"] if relaxed else [])


def test_own_hours_count_once_agreed_and_are_drawn(team):
    assert "06:30–22:30 65 dB LAeq, 75 dB LAFmax (project)" in text_of(team.set_terms(band("65")))
    evening = hours("20:00", "22:00")
    assert team.submitted(65, evening).verdict.startswith("Over the limits by up to 20 dB")
    team.agree()
    assert team.submitted(65, evening).verdict == "Within the limits"
    team.set_terms(band("65", remove="on"))
    assert team.project.terms.limits.bands == ()


@pytest.mark.parametrize(
    ("values", "field"),
    [
        (band("65", days=[]), "days"),
        (band("65", end=""), "end"),
        (band("loud"), "laeq_db"),
        (band("65", "25:00"), "start"),
    ],
)
def test_a_bad_row_of_hours_is_refused_at_its_field(team, values, field):
    assert list(team.set_terms(values).context["form"].errors) == [f"limits.bands.0.{field}"]


def test_a_schedule_that_is_called_in_stays_with_the_council_until_it_accepts(team):
    schedule = team.submitted(60, DAY)
    team.move(team.manager, schedule, "approve")
    assert "Say why the council must see it." in text_of(team.move(team.council, schedule, "call_in"))
    assert schedule.state == "approved"
    team.move(team.council, schedule, "call_in", "A neighbour has complained.")
    assert schedule.state == "with_council"

    team.move(team.contractor, schedule, "withdraw")
    team.submit(schedule)
    assert "called in or reopened" in text_of(team.move(team.manager, schedule, "approve"))
    team.move(team.manager, schedule, "send")
    team.move(team.council, schedule, "accept")
    assert (schedule.state, schedule.called_in) == ("accepted", False)


def test_an_accepted_schedule_can_be_reopened_and_its_record_stays(team):
    schedule = team.submitted()
    fingerprint = schedule.revisions.get().fingerprint
    team.move(team.manager, schedule, "send")
    team.move(team.council, schedule, "accept")
    team.move(team.council, schedule, "reopen", "The school has exams that week.")
    assert schedule.state == "with_council"
    assert "reopened it" in text_of(team.contractor.get(schedule.get_absolute_url()))
    assert schedule.revisions.get().fingerprint_now == fingerprint
