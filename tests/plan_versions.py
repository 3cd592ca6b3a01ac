"""Taking a team's management plan through its pages."""

from calculator.projects.management_plan.issuing import WorkingCopy
from tests.teams import hidden, png

REVIEW = {"reviewer": "Test reviewer", "reviewed_on": "2/3/2026", "findings": "Add a hoarding."}


def plan_url(team):
    return f"{team.url}management-plan"


def accept_all(team):
    team.project.refresh_from_db()
    for section in WorkingCopy(team.project).unaccepted:
        team.manager.post(f"{plan_url(team)}/sections/{section.key}", {"text": section.text})


def rewrite(team, key, text, **fields):
    url = f"{plan_url(team)}/sections/{key}"
    seen = team.manager.get(url).context["form"].initial["seen"]
    return team.manager.post(url, {"text": text, "seen": seen, **fields}, follow=True)


def add_logo(team, colour="teal"):
    return team.manager.post(plan_url(team), {"cover": "", "form": "full", "logo": png(colour)}, follow=True)


def issue(team, **fields):
    if "seen" not in fields:
        fields["seen"] = hidden(team.manager.get(plan_url(team)), "seen")
    return team.manager.post(f"{plan_url(team)}/issue", fields, follow=True)


def decide(team, number, decision, comment=""):
    fields = {"decision": decision, "comment": comment}
    return team.council.post(f"{plan_url(team)}/versions/{number}", fields, follow=True)


def certified(team):
    accept_all(team)
    issue(team, **REVIEW)
    decide(team, 1, "certify")
    return team.project.plan_versions.get(state="certified")
