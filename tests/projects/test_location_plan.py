"""The site plan as a Schedule's location plan."""

import io
import re
import zipfile

import pytest
from django.test import Client
from PIL import Image
from pypdf import PdfReader

from tests.plans import pump, site
from tests.tabs import Tab, text_of
from tests.teams import NIGHT, ROLES, pdf_text, person, png

PICTURE = r"/[\w/-]+[/.][0-9a-f]{64}"


def upload(client, schedule):
    return client.post(f"/sheets/{schedule.sheet_id}/plan/upload", {"kind": "image", "image": png("red")})


@pytest.fixture
def planned(team):
    schedule = team.draft(data=site(pump(80, 60), at=[(130, 90)], receiver={"name": "1 Test Road"}, hours=NIGHT))
    upload(team.contractor, schedule)
    tab = Tab(team.contractor, f"/sheets/{schedule.sheet_id}/?show=plan")
    tab.fill({"doc.scale_ends": "0, 0; 100, 0", "doc.scale_length_m": "100"}).act("scale")
    return schedule, re.search(PICTURE, tab.html)[0]


def test_who_may_fetch_and_upload_its_image(team, planned):
    schedule, url = planned
    people = [*(getattr(team, role) for role in ROLES), person("outsider"), Client()]
    assert [each.get(url).status_code for each in people] == [200, 200, 404, 404, 302]
    schedule.sheet.refresh_from_db()
    before = schedule.sheet.draft
    assert [upload(each, schedule).status_code for each in people[2:]] == [404, 404, 302]
    team.submit(schedule)
    assert [upload(each, schedule).status_code for each in people[:3]] == [403] * 3
    schedule.sheet.refresh_from_db()
    assert schedule.sheet.draft == before


def test_it_is_the_location_plan_on_the_check_page_and_in_both_reports(team, planned):
    schedule, _ = planned
    assert "will be this Schedule’s location plan" in text_of(team.contractor.get(schedule.get_absolute_url()))
    team.submit(schedule)
    url = f"{schedule.get_absolute_url()}1/"
    page = team.council.get(url)
    assert "Location plan" in text_of(page)
    assert "with the 3 dB façade reflection" in text_of(page)
    [address] = re.findall(r'<image[^>]* href="([^"]+)"', page.content.decode())
    picture = team.council.get(address if address.startswith("/") else url + address)
    assert Image.open(io.BytesIO(picture.content)).getpixel((0, 0)) == (255, 0, 0)

    pdf = team.council.get(f"{url}schedule.pdf").content
    assert "1 Test Road, 68 dB" in pdf_text(pdf)
    assert [each.image.size for page in PdfReader(io.BytesIO(pdf)).pages for each in page.images] == [(40, 30)]

    word = zipfile.ZipFile(io.BytesIO(team.council.get(f"{url}schedule.docx").content))
    pictures = [Image.open(word.open(name)).convert("RGB") for name in word.namelist() if "word/media/" in name]
    # The red image shows through the bands, which alone are never this far from blue.
    middles = [each.getpixel((each.width // 3, each.height // 3)) for each in pictures]
    assert any(red > 200 and blue < 100 for red, _, blue in middles)
