"""The addresses, and the project's dealings with those who live there. A manager may see all their details."""

import json
from functools import partial

from calculator.exchange.inputs import noise_specs
from calculator.exchange.tables.cells import Row, input_cells
from calculator.projects.address_models import Address, SensitiveTime
from calculator.projects.complaint_models import ContactChange
from calculator.projects.complaints.records import deadline_days
from calculator.projects.complaints.spreadsheets import register_table
from calculator.projects.models import Project
from calculator.projects.offer_models import Offer
from calculator.projects.project_terms import STATED_FACTS
from calculator.projects.record.archive import Archive, when, yes_or_no


def add_neighbours(archive: Archive, project: Project) -> None:
    tables = (
        ("Addresses", "Every address, with its contact notes. Coordinates are from the project’s 0, 0.", _addresses),
        ("Sensitive times", "When noise matters more at an address.", _sensitive_times),
        ("Offers", "Offers of respite, relocation and insulation, and their answers.", _offers),
        ("Complaints and contacts", "The register, with names and phone numbers.", _contacts),
        ("Changes to complaints", "Each change to that register, with what it replaced.", _changes),
    )
    for name, what, rows in tables:
        archive.table(f"Neighbours/{name}.csv", what, partial(rows, project))


def _addresses(project: Project) -> list[Row]:
    specs = project.terms.receiver_fields
    building_specs = [noise_specs.RECEIVER[path] for path in STATED_FACTS]
    rows: list[Row] = []
    for address in project.addresses.all():
        values = noise_specs.values_of(address.receiver, noise_specs.RECEIVER)
        # What the project does not state is left to each Schedule, so no default is shown.
        stated = {path: address.facts.get(path) for path in STATED_FACTS}
        row = {**input_cells(specs, values), **input_cells(building_specs, stated), **_place(project, address)}
        row["Contact notes"] = address.notes
        row["Retired"] = yes_or_no(address.retired)
        row["Agreed by the council"] = json.dumps(address.agreed_facts) if address.agreed_facts else ""
        row["Id in its source file"] = address.source_id
        row["Id in Schedules"] = str(address.id)
        rows.append(row)
    return rows


def _place(project: Project, address: Address) -> Row:
    receiver = address.receiver
    point = receiver.point
    origin = project.origin
    row: Row = dict.fromkeys(("East (m)", "North (m)", "Latitude", "Longitude"))
    if point:
        row["East (m)"] = round(point[0], 2)
        row["North (m)"] = round(point[1], 2)
    if point and origin:
        longitude, latitude = origin.to_degrees(point)
        row["Latitude"] = round(latitude, 7)
        row["Longitude"] = round(longitude, 7)
    row["Outline (m)"] = json.dumps(receiver.outline) if receiver.outline else ""
    return row


def _sensitive_times(project: Project) -> list[Row]:
    rows: list[Row] = []
    for span in SensitiveTime.objects.filter(address__project=project).select_related("address"):
        rows.append(
            {
                "Address": span.address.name,
                "What happens": span.what,
                "First day": when(span.first_day),
                "Last day": when(span.last_day),
                "From": f"{span.start:%H:%M}" if span.start else "",
                "Until": f"{span.end:%H:%M}" if span.end else "",
            }
        )
    return rows


def _offers(project: Project) -> list[Row]:
    rows: list[Row] = []
    for offer in Offer.objects.filter(address__project=project).select_related("address"):
        rows.append(
            {
                "Address": offer.address.name,
                "Kind": offer.get_kind_display(),
                "Offer": offer.what,
                "Offered by": offer.offered_by,
                "Offered on": when(offer.offered_on),
                "Answer": offer.get_answer_display(),
                "Answered on": when(offer.answered_on),
                "Notes": offer.notes,
            }
        )
    return rows


def _contacts(project: Project) -> list[Row]:
    contacts = project.register.order_by("number").select_related("address").prefetch_related("delivered_to")
    return register_table(contacts, deadline_days(project), personal=True).rows


def _changes(project: Project) -> list[Row]:
    rows: list[Row] = []
    for change in ContactChange.objects.filter(contact__project=project).select_related("contact").reverse():
        rows.append(
            {
                "Number": change.contact.number,
                "When": when(change.at),
                "Who": change.who,
                "What": change.what,
                "Before": change.before,
                "After": change.after,
            }
        )
    return rows
