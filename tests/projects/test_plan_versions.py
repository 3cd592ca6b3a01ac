"""The management plan's pages: the manager's words, issuing, and the council's decision."""

import hashlib
import io
from datetime import timedelta

import pytest
from django.utils import timezone

from calculator.config import backup
from calculator.exchange.report import model
from calculator.projects.housekeeping import clear_abandoned
from calculator.projects.management_plan.changes import changes_between
from calculator.projects.management_plan.issuing import WorkingCopy, in_force, plan_of, sections_behind
from calculator.projects.plan_models import ManagementPlan, PlanVersion
from calculator.projects.screening.questions import QUESTIONS
from calculator.worksheet.models import Picture
from tests.plan_versions import REVIEW, accept_all, add_logo, certified, decide, issue, plan_url, rewrite
from tests.tabs import text_of
from tests.teams import Team, hidden, pdf_text


def title_of(team, key):
    return next(section.title for section in WorkingCopy(team.project).outline.sections if section.key == key)


def test_issued_returned_reissued_and_certified(team, settings, mailoutbox):
    settings.SENDS_MAIL = True
    accept_all(team)
    rewrite(team, "mitigation", "We use a low fence.")
    issue(team, **REVIEW)
    assert "Say what must change" in text_of(decide(team, 1, "ask"))
    decide(team, 1, "ask", "Make it taller.")
    assert "Make it taller." in text_of(team.manager.get(plan_url(team)))
    rewrite(team, "mitigation", "We use a <tall> fence.")
    issue(team, **REVIEW)
    assert in_force(team.project) is None

    page = team.council.get(plan_url(team), follow=True)
    assert [change.title for change in page.context["section_changes"]] == [title_of(team, "mitigation")]
    assert "<del>low </del>" in page.content.decode()
    assert "<ins>&lt;tall&gt; </ins>" in page.content.decode()
    assert "A later version has been issued" in text_of(decide(team, 1, "certify"))
    decide(team, 2, "certify")
    late = text_of(decide(team, 2, "ask", "One more thing."))
    assert "already has a decision" in late
    assert "One more thing." in late

    version = in_force(team.project)
    record = team.contractor.get(f"{plan_url(team)}/versions/2.json").content
    assert (version.number, version.fingerprint) == (2, hashlib.sha256(record).hexdigest())
    printed = pdf_text(team.contractor.get(f"{plan_url(team)}.pdf").content)
    for words in ("Version 2: certified by the council", "We use a <tall> fence.", "Add a hoarding.", "Still missing"):
        assert words in printed
    assert [event.what for event in team.project.events.all()[:4]] == [
        "certified version 2 of the management plan",
        "issued version 2 of the management plan",
        "asked for changes to version 1 of the management plan",
        "issued version 1 of the management plan",
    ]
    told = [mail.to[0].partition("@")[0] for mail in mailoutbox]
    assert (told[:3], sorted(told[3:])) == (["council", "manager", "council"], ["contractor", "manager"])


def test_only_the_manager_sees_the_working_copy(team):
    rewrite(team, "works", "A private thought.")
    for client in (team.contractor, team.council):
        for part in ("", ".pdf", ".docx"):
            assert "No version has been issued yet" in text_of(client.get(plan_url(team) + part, follow=True))
    certified(team)
    rewrite(team, "works", "A second thought.")
    assert "changes that are not issued" in text_of(team.manager.get(plan_url(team)))
    assert "A second thought." in pdf_text(team.manager.get(f"{plan_url(team)}.pdf").content)
    assert "A second thought." not in text_of(team.council.get(plan_url(team), follow=True))
    assert "A second thought." not in pdf_text(team.council.get(f"{plan_url(team)}.pdf").content)


def test_issuing_refuses_starting_text_a_changed_plan_and_a_second_press(team):
    assert "Accept or rewrite the starting text first" in text_of(issue(team, seen=WorkingCopy(team.project).code))
    accept_all(team)
    seen = hidden(team.manager.get(plan_url(team)), "seen")
    rewrite(team, "works", "Changed in another tab.")
    refused = issue(team, seen=seen, **REVIEW)
    assert "The plan changed after you opened" in text_of(refused)
    assert "Add a hoarding." in text_of(refused)
    assert not PlanVersion.objects.exists()
    issue(team, seen=hidden(refused, "seen"), **REVIEW)
    assert "already issued, as version 1" in text_of(issue(team, seen=hidden(refused, "seen"), **REVIEW))
    assert PlanVersion.objects.count() == 1


def test_a_peer_review_is_whole_and_past_or_is_marked_absent(team):
    team.project.screening = dict.fromkeys(QUESTIONS, False)
    team.project.save()
    assert "the guide allows a short section" in text_of(team.manager.get(plan_url(team)))
    team.project.screening["nights"] = True
    team.project.save()
    accept_all(team)
    refused = text_of(issue(team, reviewer="Test reviewer"))
    assert "a full plan and an independent peer review" in refused
    assert "needs its reviewer, its date and its findings" in refused
    assert "has not come yet" in text_of(issue(team, **{**REVIEW, "reviewed_on": "1/1/2090"}))
    assert "points to a peer review, and none is recorded" in text_of(issue(team))


def test_a_rewrite_is_never_lost(team):
    rewrite(team, "works", "From the first tab.")
    url = f"{plan_url(team)}/sections/works"
    for button in ({}, {"start_again": ""}):
        stale = team.manager.post(url, {"text": "From the second tab.", "seen": "", **button})
        assert "From the first tab." in text_of(stale)
        assert "From the second tab." in text_of(stale)
        assert plan_of(team.project).words["works"] == "From the first tab."
    team.manager.post(url, {"text": "From the second tab.", "seen": hidden(stale, "seen")})
    assert plan_of(team.project).words["works"] == "From the second tab."

    assert "x" * 10_001 in text_of(rewrite(team, "works", "x" * 10_001))
    assert "Kept for me." in text_of(team.manager.post(f"{plan_url(team)}/sections/gone", {"text": "Kept for me."}))
    rewrite(team, "works", "From the second tab.", start_again="")
    assert "works" in [section.key for section in WorkingCopy(team.project).unaccepted]
    assert "From the second tab." in text_of(team.manager.get(url))


def test_a_condition_is_pointed_at_a_section(team):
    team.set_terms({"conditions": "Monitor the first night."})
    (name,) = team.manager.get(plan_url(team)).context["conditions"].conditions
    team.manager.post(plan_url(team), {"conditions": "", name: "monitoring"})
    assert plan_of(team.project).conditions_met == {"Monitor the first night.": "monitoring"}


def test_sections_fall_behind_the_project_but_not_behind_the_managers_edits(team):
    certified(team)
    rewrite(team, "works", "Other words.")
    team.manager.post(plan_url(team), {"cover": "", "form": "short"})
    team.submitted()
    assert plan_of(team.project).form == "short"
    assert sections_behind(team.project) == []
    team.set_terms({"options.duration": "short"})
    team.agree()
    assert title_of(team, "criteria") in sections_behind(team.project)
    for client in (team.manager, team.contractor):
        assert "These sections are behind" in text_of(client.get(plan_url(team), follow=True))


def test_changed_figures_are_named_by_table_row_and_column():
    def frozen(rows):
        table = model.table({"Activity": 1, "Level": 1, "Setback": 1}, rows) | {"caption": "Noise"}
        section = {"key": "noise", "title": "Noise sources", "text": "Same.", "blocks": [table], "gaps": []}
        review = dict.fromkeys(("reviewer", "day", "findings"), "")
        cover = {"project": "Test", "form": "full", "peer_review": review, "images": {}}
        return {**cover, "conditions": [], "sections": [section]}

    old = frozen([("Paving", "70 dB", "10 m"), ("Piling", "90 dB", "99 m")])
    (change,) = changes_between(old, frozen([("Paving", "70 dB", "12 m")]))
    assert change.figures == [
        ("Noise: Paving", "Setback: 10 m", "Setback: 12 m"),
        ("Noise: Piling", "Level: 90 dB\nSetback: 99 m", ""),
    ]


@pytest.mark.parametrize("altered", ["text", "picture"])
def test_an_altered_version_says_so_and_cannot_be_certified(team, altered):
    add_logo(team)
    accept_all(team)
    issue(team)
    if altered == "text":
        PlanVersion.objects.update(text="not what was issued")
    else:
        Picture.objects.update(content=b"another")
    page = text_of(decide(team, 1, "certify"))
    assert "no longer matches its fingerprint" in page
    assert "cannot be certified" in page
    assert "no longer matches its fingerprint" in pdf_text(team.council.get(f"{plan_url(team)}.pdf").content)


def test_a_new_revision_cites_the_version_in_force(team):
    before = team.submitted()
    version = certified(team)
    rewrite(team, "works", "Not certified yet.")
    issue(team)
    after = team.submitted()
    assert "Management plan" not in before.revisions.get().text
    assert version.fingerprint[:12] in after.revisions.get().text
    page = team.council.get(after.get_absolute_url(), follow=True)
    assert "Version 1, certified by the council on" in text_of(page)


def test_logos_outlive_housekeeping_and_a_bad_one_is_refused(team):
    add_logo(team)
    certified(team)
    add_logo(team, "red")
    refused = team.manager.post(plan_url(team), {"cover": "", "form": "full", "logo": io.BytesIO(b"words")})
    assert "That is not an image" in text_of(refused)
    Picture.objects.update(uploaded_at=timezone.now() - timedelta(400))
    assert clear_abandoned(30).pictures == 0
    frozen = team.council.get(f"{plan_url(team)}/versions/1/picture.logo").content
    assert frozen.startswith(b"\x89PNG")
    assert frozen != team.manager.get(f"{plan_url(team)}/picture.logo").content


def test_a_backup_holds_the_plan_and_its_versions(transactional_db, tmp_path):
    team = Team()
    add_logo(team)
    certified(team)
    models = (ManagementPlan, PlanVersion, PlanVersion.pictures.through)
    before = [list(model.objects.values()) for model in models]
    backup.back_up(tmp_path / "backup")
    for stored in models:
        stored.objects.all().delete()
    backup.restore(tmp_path / "backup", overwrite=True)
    assert all(before)
    assert [list(model.objects.values()) for model in models] == before
    assert "This version is in force" in text_of(team.contractor.get(plan_url(team), follow=True))
