"""The management plan of 2,000 addresses along 10 km of road, with 2 and then 20 typical activities, as a PDF."""

import time

from calculator.assessment import parse_document
from calculator.assessment.document.starters import STARTERS
from calculator.assessment.noise.library_entries import attach_entries
from calculator.exchange.report.pdf import write_pdf
from calculator.projects.address_models import Address
from calculator.projects.management_plan.content.building import build_outline
from calculator.projects.management_plan.printing import plan_blocks, plan_report
from calculator.projects.management_plan.typical import add_typical
from calculator.projects.plan_models import ManagementPlan
from calculator.projects.team.new_project import start_project
from calculator.worksheet.draft.from_document import draft_of
from equipment_library.stored import stored_catalogue
from tests.builders import hours
from tests.teams import person

_ADDRESSES = 2_000


def _project(client, activity_count):
    manager = start_project(client.user, "Plan")
    addresses = []
    for number in range(_ADDRESSES):
        position = [number // 4 * 20, (-60, -25, 25, 60)[number % 4]]
        addresses.append(Address(project=manager.project, name=f"{number + 1} Long Road", facts={"position": position}))
        addresses[-1].derive()
    Address.objects.bulk_create(addresses)
    manager.project.addresses_changed()
    starters = list(STARTERS.values())
    for index in range(activity_count):
        starter = starters[index % len(starters)]
        x_m = 200 + 480 * index
        activity = {
            "hours": hours("21:00", "05:00") if index % 2 else hours(),
            "zone": {"points": [[x_m, 0], [x_m + 200, 0]]},
            "items": starter.items,
            "vibration": [{"model": "vibratory_piling"}] if index % 4 == 0 else [],
        }
        document = parse_document({"title": f"{starter.name} {index + 1}", "activities": [activity]})
        typical = add_typical(manager, "Main works", draft_of(attach_entries(document, stored_catalogue())))
        # Opening a sheet gives it its neighbours.
        client.get(typical.sheet.get_absolute_url())
    return manager.project


def _seconds_to_pdf(project):
    """By the clock, and of the processor. It is the project's first build, so nothing of it is remembered."""
    clock_s, processor_s = time.perf_counter(), time.process_time()
    outline = build_outline(project, ManagementPlan())
    write_pdf(plan_report(project.name, "full", "Draft", [], plan_blocks(outline), outline.images))
    taken = time.perf_counter() - clock_s, time.process_time() - processor_s
    for section in outline.sections:
        assert not [gap.text for gap in section.gaps if "no figures" in gap.text or "leaves out" in gap.text]
    return taken


def run():
    client = person("plan")
    _, few_processor_s = _seconds_to_pdf(_project(client, 2))
    clock_s, processor_s = _seconds_to_pdf(_project(client, 20))
    print(
        f"A management plan of 20 activities and 2,000 addresses, to PDF, once: {clock_s:.1f} s (aim: under 5); "
        f"{processor_s:.1f} s of processor time, {processor_s / few_processor_s:.1f} times 2 activities"
    )
