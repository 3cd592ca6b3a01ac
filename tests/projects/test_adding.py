"""What a Schedule adds to the programme. The night limit is 45 dB, and two jobs of 44 dB make 47 dB."""

import csv
import gzip
import json
import re
import sqlite3
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from calculator.assessment.everyday import dates_words
from calculator.exchange.report.pdf import write_pdf
from calculator.projects.demo import make_demo
from calculator.projects.models import Member, Schedule
from calculator.projects.overview.monthly import monthly_report
from calculator.projects.schedules.questions import TITLES, answers
from calculator.projects.schedules.referral import why_council
from calculator.projects.schedules.sheet_overrides import reading_of
from tests.builders import document, hours, machine
from tests.tabs import text_of
from tests.teams import pdf_text, person

CLASH = "Together with other work, it puts 1 address over the limits."
CHANGED = "The programme has changed since this was submitted."
# Next March has no public holiday in its first half, and is never past.
MARCH = date(timezone.localdate().year + 1, 3, 1)
MONDAY = MARCH + timedelta(-MARCH.weekday() % 7)


def nights(first=0, count=1, **fields):
    first_day = MONDAY + timedelta(first)
    return hours("21:00", "05:00", str(first_day), str(first_day + timedelta(count - 1)), **fields)


def set_agreed(team, **terms):
    team.project.terms_data |= terms
    team.project.agreed_data = team.project.terms_data
    team.project.save()


def page(team, schedule, client=None):
    return text_of((client or team.manager).get(schedule.get_absolute_url()))


def span(schedule):
    return reading_of(Schedule.objects.get(pk=schedule.pk)).result.document.span


@pytest.fixture
def home(team):
    address = team.project.addresses.create(name="1 Test Road")
    team.project.addresses_changed()
    return address


def test_the_checking_page_asks_its_questions_in_order(team, home):
    html = team.manager.get(team.submitted().get_absolute_url()).content.decode()
    assert re.findall("<h2>(.*)</h2>", html)[:5] == list(TITLES.values())
    expected = ["Plant", "Predicted noise", "Nearest neighbours", "Commitments", "Mitigation", "Monitoring"]
    assert [heading for heading in re.findall("<h3>(.*)</h3>", html) if heading in expected] == expected


def test_no_block_of_the_first_release_is_lost_among_the_questions(tmp_path):
    stored = Path(__file__).parents[1] / "releases" / "1" / "database.sqlite3.gz"
    (tmp_path / "old").write_bytes(gzip.decompress(stored.read_bytes()))
    with closing(sqlite3.connect(tmp_path / "old")) as database:
        texts = database.execute("select text from projects_revision").fetchall()
    assert texts
    for (text,) in texts:
        report = json.loads(text)["report"]
        found = answers(report)
        assert found["work"][0]["kind"] == "facts"
        assert found["over"][0]["text"].startswith("Predicted")
        assert found["promised"][0]["text"] == "Mitigation"
        # The heading "The work" gives way to its question.
        assert sum(map(len, found.values())) == len(report) - 1


def test_two_jobs_that_pass_alone_are_amber_and_go_to_the_council(team, home):
    first = team.submitted(44, nights())
    assert why_council(first) == ""
    second = team.draft(44, nights())
    assert CLASH in page(team, second, team.contractor)
    team.submit(second)
    assert second.verdict_status == "check"
    assert "together with other work, it is over the limits" in text_of(team.move(team.manager, second, "approve"))
    assert second.state == "submitted"
    assert CHANGED not in page(team, second)
    printed = pdf_text(team.manager.get(f"{second.get_absolute_url()}1/schedule.pdf").content)
    for words in (CLASH, "With Schedule 2, 1 address goes over", "Schedule 1: Night paving"):
        assert words in printed


def test_jobs_on_different_nights_stay_green(team, home):
    team.submitted(44, nights())
    second = team.submitted(44, nights(1))
    assert second.verdict_status == "within"
    assert why_council(second) == ""


@pytest.mark.parametrize(("level_db", "for_council"), [(44, False), (49, True)])
def test_the_margin_applies_to_the_sum(team, home, level_db, for_council):
    """Together they are 2 dB or 7 dB over, and alone neither is 5 dB over."""
    set_agreed(team, margin_db=5)
    team.submitted(level_db, nights())
    assert bool(why_council(team.submitted(level_db, nights()))) == for_council


def test_a_clash_on_a_reserve_date_counts(team, home):
    team.submitted(44, nights(2))
    second = team.submitted(44, nights(reserve_days=[str(MONDAY + timedelta(2))]))
    assert CLASH in page(team, second)


def test_reserve_dates_move_with_the_rest(team, home):
    schedule = team.draft(60, nights(reserve_days=[str(MONDAY + timedelta(2))]))
    team.save(schedule, start_on=str(MONDAY + timedelta(7)))
    [activity] = reading_of(Schedule.objects.get()).result.document.activities
    assert activity.hours.reserve_days == (MONDAY + timedelta(9),)


def test_a_later_clash_is_shown_beside_what_was_frozen(team, home):
    first = team.submitted(44, nights())
    fingerprint = first.revisions.get().fingerprint
    second = team.submitted(44, nights())
    response = team.manager.get(first.get_absolute_url())
    frozen, _, now = text_of(response).partition(CHANGED)[2].partition(" Now ")
    assert "No other Schedule" in frozen
    assert "Schedule 2: Night paving" in now
    assert 'class="callout within"' not in response.content.decode()
    assert why_council(first)
    team.move(team.manager, second, "return", "Move it.")
    assert CHANGED not in page(team, first)
    assert first.revisions.get().fingerprint_now == fingerprint


def test_a_later_clash_turns_the_earlier_row_amber_until_it_is_gone(team, home):
    first = team.submitted(44, nights())
    apart = team.submitted(44, nights(1))
    second = team.submitted(44, nights())
    amber = "Check before relying on it: within the limits on its own; clashes with other work"
    for url in (team.url, "/projects/"):
        shown = {row.pk: (row.verdict, row.status.tone) for row in team.manager.get(url).context["page"]}
        assert shown[first.pk] == shown[second.pk] == (amber, "check")
        assert shown[apart.pk] == ("Within the limits", "within")
    exported = team.manager.get(reverse("register_csv", args=[team.project.id])).content.decode("utf-8-sig")
    assert [row["Verdict"] for row in csv.DictReader(exported.splitlines())] == ["check", "within", "check"]
    monthly = pdf_text(write_pdf(monthly_report(team.project, MARCH.replace(month=2))))
    assert monthly.count(amber) == 2

    team.move(team.manager, second, "return", "Move it.")
    shown = {row.pk: row.status.tone for row in team.manager.get(team.url).context["page"]}
    assert shown[first.pk] == "within"


def test_a_shift_after_midnight_clashes_with_the_night_before(team, home):
    tuesday = str(MONDAY + timedelta(1))
    team.submitted(44, nights())
    team.submitted(44, hours("01:00", "04:00", tuesday, tuesday))
    assert [row.status.tone for row in team.manager.get(team.url).context["page"]] == ["check", "check"]


def test_an_address_that_is_over_only_from_two_jobs_gets_a_letter(team, home):
    first = team.submitted(44, nights(1))
    second = team.submitted(44, nights(0, 3))
    assert not first.revisions.get().content["letters"]
    tuesday = dates_words([MONDAY + timedelta(1)])
    letter = pdf_text(team.contractor.get(f"{second.get_absolute_url()}1/letters.pdf").content)
    assert "To the people at 1 Test Road" in letter
    assert f"at the same time, on {tuesday}. Heard together, we predict about 47 dB" in letter
    [row] = map(dict, second.revisions.get().content["letter_addresses"])
    assert (row["Highest level (dB)"], row["Shifts over"], row["Dates on which they start"]) == (47, 1, tuesday)


def test_a_street_that_clashes_is_not_told_that_no_home_is_over(team, home):
    street = [{"name": f"{number} Test Road"} for number in range(1, 8)]
    team.submitted(44, nights())
    second = team.submitted(data=document(machine(44), hours=nights(), receivers=street))
    verdict = second.revisions.get().content["verdict"]["text"]
    assert verdict == f"Check before relying on it: within the limits on its own. {CLASH}"


def test_a_schedule_that_cannot_be_placed_is_named(team, home):
    stranger = team.submitted(data=document(machine(60), hours=nights(), receivers=[{"name": "9 Other Road"}]))
    assert "This Schedule is left out of the programme’s sums" in page(team, stranger)
    assert "Schedule 1 is left out of these sums" in page(team, team.draft(44, nights()))


def test_a_breach_of_the_rule_is_remedied_by_one_press_which_can_be_undone(team, home):
    set_agreed(team, margin_db=10, respite={"most_in_a_row": 3})
    team.submitted(50, nights(0, 3))
    second = team.draft(50, nights(3, 2))
    assert "breaks the project’s respite rule at 1 address" in page(team, second)
    assert "Schedule 1: Night paving" in page(team, second)
    offered = re.findall(r'name="start_on" value="(.*?)"', team.save(second, find_starts="").content.decode())
    assert offered[0] == str(MONDAY + timedelta(4))

    for _ in range(2):
        moved = text_of(team.save(second, start_on=offered[0], monitoring="Typed just now."))
    assert "breaks the" not in moved
    assert span(second) == (MONDAY + timedelta(4), MONDAY + timedelta(5))
    assert second.details["monitoring"] == "Typed just now."

    team.save(second, undo_move="")
    assert span(second) == (MONDAY + timedelta(3), MONDAY + timedelta(4))
    team.submit(second)
    assert "respite rule" in why_council(second)


def test_work_on_the_same_nights_does_not_hide_a_breach(team, home):
    set_agreed(team, margin_db=10, respite={"most_in_a_row": 3})
    both = [team.submitted(48, nights(0, 4)), team.submitted(48, nights(0, 4))]
    for schedule in both:
        assert "respite rule" in why_council(schedule)


def test_a_sensitive_time_is_missed_and_kept_from_the_council(team, home):
    home.sensitive_times.create(what="Exams", first_day=MONDAY - timedelta(7), last_day=MONDAY + timedelta(1))
    schedule = team.draft(60, nights())
    offered = re.findall(r'name="start_on" value="(.*?)"', team.save(schedule, find_starts="").content.decode())
    assert offered[0] == str(MONDAY + timedelta(2))
    team.submit(schedule)
    assert "sensitive time at 1 Test Road" in page(team, schedule)
    assert "sensitive time" not in page(team, schedule, team.council)
    assert "sensitive time" not in text_of(Client().get(f"/check/{schedule.link_token}/"))
    assert "sensitive time" not in schedule.revisions.get().text


@pytest.mark.parametrize("text", ["", "soon", "2027-02-30", "9999-12-31", "0001-01-01"])
def test_a_start_that_is_no_date_moves_nothing(team, home, text):
    schedule = team.draft(60, nights(0, 2))
    assert "cannot start on that date" in text_of(team.save(schedule, start_on=text))
    assert span(schedule)[0] == MONDAY


def test_only_its_authors_move_a_schedule_and_only_while_it_is_open(team, home):
    draft, sent = team.draft(60, nights()), team.submitted(60, nights())
    fields = {"start_on": str(MONDAY + timedelta(7))}
    for client, status in ((team.council, 404), (person("outsider"), 404), (Client(), 302)):
        assert client.post(draft.get_absolute_url(), fields).status_code == status
    team.save(sent, **fields)
    assert span(draft)[0] == span(sent)[0] == MONDAY
    team.manager.post(draft.get_absolute_url(), fields)
    assert span(draft)[0] == MONDAY + timedelta(7)


def test_the_sample_project_shows_a_clash_and_its_remedy(library, client):
    make_demo()
    client.force_login(Member.objects.get(role="contractor").user)
    urls = {schedule.number: schedule.get_absolute_url() for schedule in Schedule.objects.all()}
    assert "breaks the project’s respite rule" in text_of(client.get(f"{urls[4]}1/"))
    assert "breaks" not in Schedule.objects.get(number=4).verdict
    assert "sensitive time at Sample School" in text_of(client.get(urls[5]))
    assert "Start on" in text_of(client.get(f"{urls[7]}?starts"))
