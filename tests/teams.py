"""A project with a person in each role, who act through the real pages."""

import io
import re
from html import unescape

from django.contrib.auth.models import User
from django.test import Client
from PIL import Image
from pypdf import PdfReader

from calculator.assessment import parse_document
from calculator.assessment.noise.library_entries import attach_entries
from calculator.projects.models import Member
from calculator.projects.schedules import workflow
from calculator.projects.team.new_project import start_project
from calculator.worksheet.draft.from_document import draft_of
from equipment_library.catalogue import packaged_catalogue
from tests.builders import assessed, document, hours, machine

ROLES = ("contractor", "manager", "council")
PASSWORD = "a long test password"
# A project's works are long unless it says otherwise, so guide Table 1 gives 70 dB by day and 45 dB at night.
DAY, NIGHT = hours(), hours("21:00", "05:00")
DETAILS = {
    "title": "Night paving",
    "location": "Test Road",
    "activity": "Paving the lane.",
    "why_night": "The lane closes only then.",
    "checklist": ["alarms"],
    "communication": "A letter.",
    "monitoring": "The first night.",
    "phone": "The supervisor, 000 0000",
}


def png(colour="teal", size=(40, 30)):
    file = io.BytesIO()
    Image.new("RGB", size, colour).save(file, "png")
    file.name = "plan.png"
    file.seek(0)
    return file


def pdf_text(content):
    pages = PdfReader(io.BytesIO(content)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).replace("\u200b", "").split())


def hidden(response, name):
    return unescape(re.search(rf'name="{name}" value="([^"]*)"', response.content.decode())[1])


def confirmed(data, reason):
    """The document with every doubt confirmed."""
    return {**data, "confirmations": [{"doubt": doubt.key, "reason": reason} for doubt in assessed(data).doubts]}


def person(name):
    email = f"{name}@example.com"
    client = Client()
    client.user = User.objects.create_user(email, email, PASSWORD, first_name=f"Test {name}")
    client.force_login(client.user)
    return client


class Team:
    def __init__(self):
        self.contractor, self.manager, self.council = map(person, ROLES)
        self.project = start_project(self.manager.user, "Test project").project
        self.url = self.project.get_absolute_url()
        for role in ("contractor", "council"):
            self.join(getattr(self, role), role)

    def join(self, client, role):
        Member.objects.create(project=self.project, user=client.user, role=role)
        return client

    def member(self, client):
        return Member.objects.get(project=self.project, user=client.user)

    def draft(self, level_db=60, when=NIGHT, data=None):
        data = data or document(machine(level_db), hours=when, receivers=[{"name": "1 Test Road"}])
        draft = draft_of(attach_entries(parse_document(data), packaged_catalogue()))
        return workflow.start_schedule(self.member(self.contractor), draft)

    def save(self, schedule, **fields):
        response = self.contractor.post(schedule.get_absolute_url(), {**DETAILS, **fields}, follow=True)
        schedule.refresh_from_db()
        return response

    def submit(self, schedule, **fields):
        return self.save(schedule, submit="", **fields)

    def submitted(self, *args, **options):
        schedule = self.draft(*args, **options)
        self.submit(schedule)
        assert schedule.state == "submitted"
        return schedule

    def move(self, client, schedule, name, comment="", step=None):
        fields = {"move": name, "comment": comment, "step": schedule.step if step is None else step}
        response = client.post(f"{schedule.get_absolute_url()}step", fields, follow=True)
        schedule.refresh_from_db()
        return response

    def set_terms(self, values):
        fields = {"name": "Test project", "options.duration": "long", **values}
        response = self.manager.post(f"{self.url}terms", fields, follow=True)
        self.project.refresh_from_db()
        return response

    def agree(self):
        seen = hidden(self.council.get(f"{self.url}terms"), "seen")
        self.council.post(f"{self.url}agree", {"seen": seen})
        self.project.refresh_from_db()
