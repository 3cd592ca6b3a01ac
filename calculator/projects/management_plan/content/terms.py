"""The sections that come from the project's settings."""

import re

from calculator.assessment import formatting
from calculator.assessment.document.model import Receiver
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.vibration import criteria as vibration_criteria
from calculator.exchange.inputs import noise_specs
from calculator.exchange.report import model
from calculator.projects.complaints.records import deadline_days
from calculator.projects.management_plan.content.activities import Works
from calculator.projects.management_plan.content.parts import Content
from calculator.projects.monitoring.kits import due_on, settings_of
from calculator.projects.project_terms import RESPITE, Terms
from calculator.projects.screening import questions

_MOST_UNAGREED = 20
_SIGNATURES = 12
_NUMBERED = re.compile(r"(?:[\w ]{0,20}condition\s+)?(?:[A-Z]{1,5}\.?)?\d+[A-Z]?(?:\.\d+)*[.):]?\s", re.IGNORECASE)
_SUBCLAUSE = re.compile(r"\(?(?:[a-z]|[ivx]+)[.)]\s|[-•*–]\s|[a-z]")


def split_conditions(text: str) -> list[str]:
    """A line starts a condition, unless it is a sub-clause or carries on an unfinished sentence."""
    conditions: list[str] = []
    after_blank = False
    for raw_line in text.splitlines():
        line = " ".join(raw_line.split())
        if not line:
            after_blank = True
            continue
        if conditions and _carries_on(conditions[-1], line, after_blank=after_blank):
            conditions[-1] += f" {line}"
        else:
            conditions.append(line)
        after_blank = False
    return list(dict.fromkeys(conditions))


def _carries_on(condition: str, line: str, *, after_blank: bool) -> bool:
    if line[0] in "-•*–":
        return not condition.startswith(line[0]) and (":" in condition or not after_blank)
    if _SUBCLAUSE.match(line):
        return True
    if _NUMBERED.match(line):
        return False
    return not after_blank and not condition.endswith((".", ";"))


def introduction(content: Content, *, in_full: bool) -> None:
    project = content.project
    if project.sample:
        content.say("This is a sample project. Its people, places and conditions are made up.")
    if not project.screening:
        content.gap("Answer the Tier 2 screening, which says what kind of plan is called for.", "screening")
    elif questions.needs_tier_3(project.screening):
        content.say(
            f"Tier 2 screening: {questions.outcome(project.screening)} "
            "That calls for a full plan, with an independent peer review."
        )
        if not in_full:
            content.gap("The screening calls for a full plan, and this is the short form.", "screening")
    else:
        content.say(
            f"Tier 2 screening: {questions.outcome(project.screening)} "
            "A short section in a wider environmental plan will do, unless a condition asks for more."
        )
    content.listing("Contacts", filter(None, map(str.strip, project.contacts.splitlines())))
    if not project.contacts.strip():
        content.gap(
            "Give contact numbers for key site staff, whoever assesses noise, the council and the road authority.",
            "terms",
        )


def criteria(content: Content, works: Works) -> None:
    project = content.project
    terms = project.in_force
    content.say(f"Noise is assessed by {terms.rules.name}. {terms.rules.criteria_note(terms.blank)}")
    if terms.limits.given:
        content.say(f"The project has limits of its own: {terms.limits.reason}")
    for use, name in noise_specs.uses(terms.rules).items():
        _noise_limits(content, terms, use, name)
    _vibration_criteria(content, has_blasting=works.has_blasting)

    agreement = project.agreement
    lines = [f"{term.name}: not yet agreed by the council." for term in agreement.waiting]
    lines += [f"{declined.term.name}: declined by the council." for declined in agreement.declined]
    content.listing("Relaxed terms that do not apply", lines[:_MOST_UNAGREED])
    if lines:
        content.note(f"This plan uses none of the {formatting.counted(len(lines), 'relaxed term')} not agreed.")
    if not project.conditions.strip():
        content.gap("Enter the designation or consent conditions, or say that there are none.", "terms")


def _noise_limits(content: Content, terms: Terms, use: str, name: str) -> None:
    rows = []
    for period in terms.week(Receiver.model_validate({"use": use})):
        own = terms.limits.periods.get(period.key)
        if own and own.above_background_db is not None:
            average = f"background + {formatting.plain(own.above_background_db)} dB"
        elif period.laeq_db is None:
            average = "no fixed limit"
        else:
            average = f"{formatting.plain(period.laeq_db)} dB {period.measure}"
        if period.basis:
            average += f" ({period.basis})"
        maximum = "–" if period.lafmax_db is None else f"{formatting.plain(period.lafmax_db)} dB LAFmax"
        rows.append((period.name, average, maximum))
    content.table(f"Noise limits: {name}", {"Period": 5, "Average": 4, "Loudest instant": 3}, rows)


def _vibration_criteria(content: Content, *, has_blasting: bool) -> None:
    sources = [Source(model="vibratory_piling"), Source(model="percussive_piling")]
    if has_blasting:
        sources.append(Source(model="blasting"))
    rows = {}
    for building, receiver in (("Homes", Receiver()), ("Workplaces", Receiver(use="commercial"))):
        for source in sources:
            for criterion in vibration_criteria.criteria(source, receiver, fta_too=False):
                limits = {"A": "–", "B": "–"}
                for category, limit in criterion.limits:
                    limits[category] = f"{formatting.significant(limit)} {criterion.unit}"
                where = building if criterion.measure == "floor" else "All buildings"
                rows[where, criterion.name] = (where, criterion.name, limits["A"], limits["B"])
    columns = {"Building": 2.5, "Criterion": 4.5, "Category A": 2.5, "Category B": 2.5}
    content.table("Vibration criteria, from the NZTA guide", columns, rows.values())
    content.note("Category B at a foundation is for a light building at low frequency. It can be higher for others.")
    content.blocks.append(
        model.facts((f"Over Category {category}", words) for category, words in vibration_criteria.REQUIRED.items())
    )


def engagement(content: Content) -> None:
    phone = content.project.phone
    if phone:
        content.blocks.append(model.facts([("Neighbours can ring", phone)]))


def mitigation(content: Content) -> None:
    rows = []
    for name, value in content.project.in_force.respite:
        if value is not None:
            rows.append((RESPITE[name].label, f"{formatting.plain(value)} {RESPITE[name].unit}".strip()))
    content.table("The respite rule, at any one neighbour", {"Rule": 4, "Setting": 1}, rows)
    if not rows:
        content.say("The project has set no rule for nights of respite, or for offering relocation.")


def schedules(content: Content) -> None:
    terms = content.project.in_force
    by_margin = f" by {formatting.plain(terms.margin_db)} dB or more" if terms.margin_db else ""
    lines = [
        f"Its noise is over a limit{by_margin}, alone or together with other work.",
        "Its vibration is over a criterion.",
        "Either would be so with the cautious answer to a question that is still open.",
        "It leaves out a neighbour that the work can affect.",
    ]
    if any(value is not None for _, value in terms.respite):
        lines.append("It breaks the respite rule.")
    lines.append("The council has called it in.")
    content.listing("When a Schedule goes to the council", lines)


def monitoring(content: Content) -> None:
    project = content.project
    settings = settings_of(project)
    facts = [("Also investigated", f"A reading {formatting.plain(settings.over_prediction_db)} dB over its prediction")]
    if settings.wind_limit_m_s is not None:
        facts.append(("Highest wind for a reading", f"{formatting.plain(settings.wind_limit_m_s)} m/s"))
    if settings.calibration_months:
        facts.append(("Calibration interval", formatting.counted(settings.calibration_months, "month")))
    content.blocks.append(model.facts(facts))
    rows = []
    for kit in project.kits.filter(retired=False):
        certificate = kit.certificates.filter(part="meter").first()
        calibrated = due = "not recorded"
        if certificate is None:
            content.gap(f"Record the calibration of {kit}.", "kits")
        else:
            calibrated = formatting.day(certificate.calibrated_on)
            due_day = due_on(certificate, settings.calibration_months)
            due = formatting.day(due_day) if due_day else "not set"
        rows.append((str(kit), kit.calibrator or "not recorded", calibrated, due))
    content.table("Meters", {"Meter": 4, "Calibrator": 3, "Calibrated": 2, "Due again": 2}, rows)
    if not rows:
        content.gap("Add the sound level meter that the project will use.", "kits")


def complaints(content: Content) -> None:
    project = content.project
    days = deadline_days(project)
    deadline = "" if days is None else formatting.counted(days, "calendar day")
    facts = model.facts([("Complaints go to", project.phone), ("Each is closed within", deadline)])
    if facts["rows"]:
        content.blocks.append(facts)
    if not project.phone:
        content.gap("Give the number that neighbours ring.", "terms")
    if days is None:
        content.gap("Set how soon a complaint must be closed.", "complaint_deadline")


def training(content: Content) -> None:
    content.blocks += [model.page_break(), model.heading("Induction sheet", 3)]
    content.say("I have been told:")
    points = [
        "where the nearest neighbours are, and the hours in which I may work",
        "the noise and vibration limits, and which work needs an approved Schedule",
        "to use only the plant and screens in the Schedule, and to ask before changing them",
        "to stop idle engines, lower materials gently and keep my voice down at night",
        "to be polite to a neighbour who complains, and to tell the supervisor at once",
    ]
    content.blocks.append(model.bullets(points))
    engagement(content)
    # Two lines high, to leave room for a pen.
    blank_rows = [("\xa0\n\xa0", "", "", "")] * _SIGNATURES
    content.table("Record of induction", {"Name": 4, "Company": 3, "Date": 2, "Signature": 4}, blank_rows)
