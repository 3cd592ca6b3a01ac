"""The plan's outline, built afresh from the project."""

from collections.abc import Callable, Collection
from functools import partial

from django.urls import reverse

from calculator import __version__
from calculator.exchange.tables.result_tables import credits_of
from calculator.projects.addresses.credit import address_credits
from calculator.projects.management_plan.content import predictions, terms, wording
from calculator.projects.management_plan.content.activities import Works, works_of
from calculator.projects.management_plan.content.neighbours import neighbours
from calculator.projects.management_plan.content.parts import Content
from calculator.projects.management_plan.outline import Condition, Gap, Outline, Section
from calculator.projects.models import Project
from calculator.projects.plan_models import ManagementPlan, PlanForm


def build_outline(project: Project, plan: ManagementPlan) -> Outline:
    works = works_of(project)
    in_full = plan.form == PlanForm.FULL
    keys = list(wording.TITLES)
    if not works.has_blasting:
        keys.remove("blasting")
    if not in_full:
        keys = [key for key in keys if key not in wording.ONLY_IN_FULL]
    conditions = _conditions(project, plan, keys)
    builders = _builders(works, in_full=in_full)
    has_night_work = _has_night_work(project, works)

    sections = []
    for key in keys:
        content = Content(project)
        if key in builders:
            builders[key](content)
        if key == "criteria" and not all(condition.section_key for condition in conditions):
            url = reverse("management_plan", args=[project.id])
            content.gaps.append(
                Gap("Point each designation condition to the section that meets it.", f"{url}#conditions")
            )
        text = wording.starting_text(key, in_full=in_full, has_night_work=has_night_work)
        sections.append(Section(key, wording.TITLES[key], text, plan.words.get(key), content.blocks, content.gaps))
    return Outline(sections, conditions, _credits(project, works))


def _builders(works: Works, *, in_full: bool) -> dict[str, Callable[[Content], None]]:
    """For each section that has more than words."""
    return {
        "introduction": partial(terms.introduction, in_full=in_full),
        "works": partial(predictions.stages, works=works),
        "criteria": partial(terms.criteria, works=works),
        "neighbours": partial(neighbours, works=works),
        "engagement": terms.engagement,
        "noise": partial(predictions.noise, works=works, in_full=in_full),
        "vibration": partial(predictions.vibration, works=works),
        "blasting": partial(predictions.blasting, works=works),
        "mitigation": terms.mitigation,
        "schedules": terms.schedules,
        "monitoring": terms.monitoring,
        "complaints": terms.complaints,
        "training": terms.training,
    }


def _conditions(project: Project, plan: ManagementPlan, keys: Collection[str]) -> list[Condition]:
    """One that points to a section that this form of the plan lacks is not met."""
    conditions = []
    for text in terms.split_conditions(project.conditions):
        key = plan.conditions_met.get(text, "")
        conditions.append(Condition(text, key if key in keys else ""))
    return conditions


def _has_night_work(project: Project, works: Works) -> bool:
    for work in works.assessed:
        if any(worked.period.part == "night" for worked in work.worst.periods):
            return True
    return bool(project.screening.get("nights"))


def _credits(project: Project, works: Works) -> list[str]:
    method = project.in_force.rules
    credits = [
        f"Calculated by WorksNoise {__version__}, following {method.name}: {method.citation}",
        "The contents, the vibration criteria and the order of mitigation follow the NZ Transport Agency’s State "
        "highway construction and maintenance noise and vibration guide (2019). WorksNoise is independent of the "
        "publishers named here.",
    ]
    for _, result in works.results:
        credits += credits_of(result).values()
    return list(dict.fromkeys([*credits, *address_credits(project)]))
