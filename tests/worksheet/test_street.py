"""Many neighbours on a sheet: the summary, the table and the letter drop."""

import csv
import io
import re
from datetime import date

import docx
import openpyxl
import pytest
from django.test import Client
from pypdf import PdfReader

from calculator.assessment.document.model import Hours
from calculator.assessment.everyday import dates_words, shifts_words
from calculator.exchange.tables.letter_drop import notice_words, street_order
from tests.builders import activity, hours
from tests.tabs import Tab, text_of

pytestmark = pytest.mark.django_db
LETTER = {"sender": "Road crew", "phone": "0800 000 000", "what": "Resealing", "ending": "pdf"}


def street(names=()):
    """75 dB at 10 m is over 45 dB within 298.5 m, and over 65 dB within 29.9 m. Each night works 100 m."""
    receivers = [{"name": f"{number} Tōtara Street", "position": [50, 25 * number]} for number in range(20, 0, -1)]
    for receiver, name in zip(receivers[::-1], names, strict=False):
        receiver["name"] = name
    zone = {"points": [[0, 0], [300, 0]], "advances": True}
    work = activity({"lp_10m": 72}, zone=zone, hours=hours("21:00", "05:00", "2027-05-03", "2027-05-05"))
    return {"receivers": receivers, "activities": [work]}


@pytest.fixture
def tab(client):
    return Tab.holding(client, street())


def listed(tab, query=""):
    html = tab.client.get(f"/sheets/{tab.id}/neighbours?{query}").content.decode()
    return [int(number) for number in re.findall(r">(\d+) Tōtara Street</a>", html)]


def test_the_sheet_leads_with_the_count_and_turns_to_the_worst_house(tab):
    assert "11 of 20 homes are over the night limit, 1 by more than 20 dB." in tab.text
    assert (tab.total, "at 1 Tōtara Street" in tab.text) == ("67", True)
    assert "9 Tōtara Street" not in tab.text


def test_the_count_follows_a_keystroke_and_a_moved_house(tab):
    level = next(key for key in tab.stored.draft if key.endswith(".level"))
    assert "3 of 20 homes" in tab.type(level, "62").text
    assert "4 of 20 homes" in tab.type("r1.place", "50, 30").text


def test_the_table_sorts_and_filters(tab):
    assert listed(tab) == listed(tab, "order=address") == list(range(1, 21))
    assert listed(tab, "band=over_10") == [2, 3]
    assert listed(tab, "q=12+totara+st") == [12]
    assert "No neighbour matches" in text_of(tab.client.get(f"/sheets/{tab.id}/neighbours?band=x&order=y&page=z"))


def test_each_letter_has_its_own_dates_and_level_in_street_order(tab):
    answer = tab.client.post(f"/sheets/{tab.id}/neighbours", LETTER, follow=True)
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(answer.content)).pages]
    assert [re.search(r"people at (\d+) ", page)[1] for page in pages] == [str(number) for number in range(1, 12)]
    assert "Monday to Wednesday nights, 9 pm to 5 am" in pages[0]
    assert ("nights of 3 to 5 May 2027" in pages[0], "about 67 dB" in pages[0]) == (True, True)
    # At 275 m from the road, the third night's stretch is 313 m away.
    assert ("nights of 3 and 4 May 2027" in pages[-1], "about 46 dB" in pages[-1]) == (True, True)


def test_the_letters_in_word_each_have_a_map(tab):
    answer = tab.client.post(f"/sheets/{tab.id}/neighbours", {**LETTER, "ending": "docx"}, follow=True)
    assert len(docx.Document(io.BytesIO(answer.content)).inline_shapes) == 11


def test_an_unfinished_letter_is_kept_and_says_what_it_lacks(tab):
    assert "required" in text_of(tab.client.post(f"/sheets/{tab.id}/neighbours", {**LETTER, "phone": ""}))
    assert "Resealing" in tab.client.get(f"/sheets/{tab.id}/neighbours").content.decode()
    assert tab.client.get(f"/sheets/{tab.id}/letters.pdf").status_code == 302


def test_only_its_owner_writes_a_sheets_letter(tab):
    assert Client().post(f"/sheets/{tab.id}/neighbours", LETTER).status_code == 403


def test_the_address_list_keeps_text_as_text(client):
    tab = Tab.holding(client, street(["=1+1", "{=A1}"]))
    rows = list(csv.reader(client.get(f"/sheets/{tab.id}/letters.csv").content.decode("utf-8-sig").splitlines()))
    assert ["'=1+1", "67", "More than 20 dB over", "3", "3 to 5 May 2027", ""] in rows
    sheet = openpyxl.load_workbook(io.BytesIO(client.get(f"/sheets/{tab.id}/letters.xlsx").content)).active
    assert ({cell.data_type for cell in sheet["A"]}, sheet.max_row) == ({"s"}, 12)


def test_a_report_gives_the_worst_in_full_and_every_house_once_more(tab):
    pdf = PdfReader(io.BytesIO(tab.client.get(f"/sheets/{tab.id}/export.pdf").getvalue()))
    text = " ".join(" ".join(page.extract_text().split()) for page in pdf.pages)
    assert "11 of 20 homes are over" in text
    assert ("At 1 Tōtara Street" in text, "At 15 Tōtara Street" in text) == (True, False)
    assert "15 Tōtara Street 44 dB 1 under" in text


def test_street_order():
    walk = [
        "2 Aro St",
        "9 Aro Street",
        "1/10 Aro St",
        "2/10 Aro St",
        "10A Aro St",
        "1 Bay Rd",
        "Neighbour 9",
        "Neighbour 10",
    ]
    assert sorted(walk[1::2] + walk[::2], key=street_order) == walk


@pytest.mark.parametrize(
    ("days", "words"),
    [
        ([(2027, 5, 3)], "3 May 2027"),
        ([(2027, 4, 30), (2027, 5, 1), (2027, 5, 2), (2027, 5, 9)], "30 April to 2 May and 9 May 2027"),
        ([(2027, 12, 31), (2028, 1, 1)], "31 December 2027 and 1 January 2028"),
    ],
)
def test_dates_in_words(days, words):
    assert dates_words([date(*day) for day in days]) == words


def test_a_week_of_nights_that_starts_on_sunday():
    nights = Hours(**hours("19:30", "00:00"))
    days = [date(2027, 5, day) for day in range(2, 7)]
    assert shifts_words(nights, days) == "Sunday to Thursday nights, 7:30 pm to midnight"


def test_the_reminder_counts_the_weeks_notice():
    assert notice_words(date(2027, 5, 10), date(2027, 5, 1)).endswith("Deliver them by 3 May 2027.")
    assert notice_words(date(2027, 5, 10), date(2027, 5, 7)).endswith("starts in 3 days, so deliver them now.")
