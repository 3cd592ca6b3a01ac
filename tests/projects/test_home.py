from datetime import date, timedelta

from django.utils import timezone

from calculator.projects.address_models import Address
from calculator.projects.complaint_models import Contact
from calculator.projects.monitoring_models import Action, Certificate, Kit
from calculator.projects.offer_models import Offer
from calculator.projects.overview.attention import attention_for
from calculator.projects.overview.set_up import steps_for
from calculator.projects.plan_models import PlanVersion, TypicalActivity
from calculator.projects.screening.questions import QUESTIONS
from calculator.worksheet.models import Sheet
from tests.teams import DAY

TODAY = date(2026, 3, 2)


def texts(team, client, today=TODAY):
    return [item.text for item in attention_for(team.member(client), today, with_offers=True)]


def issue(team):
    return PlanVersion.objects.create(project=team.project, number=1, text="{}", issued_by="Test manager")


def test_set_up_is_ticked_from_the_data_and_then_goes(team):
    def left():
        return [step.url_name for step in steps_for(team.member(team.manager)) if not step.done]

    assert left() == ["terms", "screening", "addresses", "typical_activities", "management_plan", ""]
    assert "6 steps to go" in team.manager.get(team.url).text
    assert "Set up the project" not in team.contractor.get(team.url).text
    team.set_terms({"conditions": "No work on Sundays."})
    team.project.screening = dict.fromkeys(QUESTIONS, False)
    team.project.save()
    assert left() == ["addresses", "typical_activities", "management_plan", ""]
    Address.objects.create(project=team.project, name="1 Test Road")
    TypicalActivity.objects.create(project=team.project, sheet=Sheet.objects.create(draft={}), stage="Paving")
    issue(team)
    assert left() == [""]
    team.draft()
    assert "Set up the project" not in team.manager.get(team.url).text


def test_a_plan_waits_for_the_council_and_then_for_the_manager(team):
    issue(team)
    assert texts(team, team.council) == ["Version 1 waits for your decision"]
    assert texts(team, team.manager) == ["Version 1 waits for the council"]
    assert texts(team, team.contractor) == []
    PlanVersion.objects.update(state="changes_asked")
    assert texts(team, team.council) == []
    assert texts(team, team.manager) == ["The council asked for changes to version 1"]
    PlanVersion.objects.update(state="certified")
    assert texts(team, team.manager) == []


def test_only_a_parts_latest_calibration_counts(team):
    kit = Kit.objects.create(project=team.project, meter="Meter", serial="1")
    Certificate.objects.create(kit=kit, calibrated_on=date(2024, 1, 1), due_on=date(2025, 1, 1))
    assert texts(team, team.manager) == ["The meter’s calibration lapsed on 1 Jan 2025"]
    assert texts(team, team.council) == []
    Certificate.objects.create(kit=kit, calibrated_on=date(2025, 4, 1), due_on=date(2026, 4, 1))
    assert texts(team, team.contractor) == ["The meter’s calibration is due on 1 Apr 2026"]
    assert texts(team, team.contractor, TODAY - timedelta(1)) == []


def test_the_council_sees_what_is_late_without_personal_details(team):
    day = timezone.localdate() - timedelta(9)
    for number in range(1, 6):
        Contact.objects.create(
            project=team.project, number=number, kind="complaint", day=day, follow_up_due=day, name="Pat Private"
        )
    Action.objects.create(project=team.project, what="Ring Pat Private.")
    assert texts(team, team.council)[2:] == ["Complaint 3 is overdue", "2 more complaints are overdue", "1 open action"]
    assert "Private" not in team.council.get(team.url).text


def test_work_is_listed_once_approved_and_only_in_its_week(team):
    schedule = team.submitted(when=DAY)
    first = schedule.first_day
    assert texts(team, team.manager, first) == ["1 Schedule waiting for you"]
    team.move(team.manager, schedule, "approve")
    assert texts(team, team.council, first - timedelta(6)) == ["Schedule 1: Night paving"]
    assert texts(team, team.council, first - timedelta(7)) == []
    assert texts(team, team.council, schedule.last_day + timedelta(1)) == []


def test_relocation_is_listed_until_it_is_offered(team):
    team.set_terms({"respite.relocation_db": "50"})
    address = Address.objects.create(project=team.project, name="1 Test Road")
    team.project.addresses_changed()
    schedule = team.submitted(80)
    team.move(team.manager, schedule, "send")
    team.move(team.council, schedule, "accept")
    assert f'hx-get="{team.url}this-week"' in team.manager.get(team.url).text
    assert "Relocation is due at 1 address" in team.manager.get(f"{team.url}this-week").text
    Offer.objects.create(address=address, kind="relocation", what="A motel", offered_on=TODAY, offered_by="Manager")
    assert "Relocation is due at 1 address" not in texts(team, team.manager)
