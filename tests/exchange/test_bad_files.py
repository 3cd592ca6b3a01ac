"""A file that is damaged, too large or no plant list gets a clear refusal, and never a crash."""

import io
import random
import zipfile

import pytest

from calculator.assessment import InvalidDocumentError
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.inputs.parsing import UnreadableError
from tests.builders import GUIDE_ROWS, assessed, document, hours
from tests.exchange.lists import HEADINGS, document_of, items_of, read
from tests.spreadsheets import saved, workbook

MB = 1024 * 1024
LIST = f"""Plant list
{HEADINGS},Ref,Qty,On-time,Barrier
Kerbs
Pump,68,40,,2,50%,5
Digger,,25.5,C.2.14,1,100%,
Total,80
"""
SPLINTERS = [
    b"",
    b",",
    b";",
    b'"',
    b"\n",
    b"\t",
    b"-",
    b"0",
    b"1e999",
    b"nan",
    b"%",
    b"\xff",
    b"\x00",
    b"[",
    b"9" * 400,
]


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def as_workbook(text):
    return saved(workbook(Plant=[line.split(",") for line in text.splitlines()]))


def sample(name):
    if name in EXPORTS:
        rows = [*GUIDE_ROWS, {"ref": "C.2.14", "distance_m": [30, 60]}]
        return EXPORTS[name].write(assessed(document(*rows, hours=hours(), receivers=[{}, {}])))
    return as_workbook(LIST) if name == "workbook" else LIST.encode(name)


def damaged(content, chance):
    # Damage to the archive itself only ever fails its checksum, so most goes to the XML within.
    if zipfile.is_zipfile(io.BytesIO(content)) and chance.random() < 0.8:
        parts = unzipped(content)
        name = chance.choice([name for name in parts if name.startswith("xl/") and "theme" not in name])
        return zipped({**parts, name: damaged(parts[name], chance)})
    for _ in range(chance.randint(1, 3)):
        start, other = chance.randrange(len(content) + 1), chance.randrange(len(content) + 1)
        splinter = chance.choice([*SPLINTERS, content[other : other + 30]])
        content = content[:start] + splinter + content[start + chance.choice([0, 0, 1, 1, 3, 40, len(content)]) :]
    return content


@pytest.mark.parametrize(
    ("name", "count"), [("utf-8", 200), ("utf-16", 50), ("workbook", 60), ("csv", 200), ("xlsx", 40), ("json", 200)]
)
def test_a_damaged_file_gives_a_result_or_a_clear_message(name, count):
    whole, chance = sample(name), random.Random(6803)
    for _ in range(count):
        content = damaged(whole, chance)
        try:
            found = read(content)
            messages = [*found.faults, *(question.text for question in found.questions)]
        except (UnreadableError, InvalidDocumentError) as error:
            found, messages = None, [str(error)]
        assert bool(messages) != bool(found and found.document), content
        assert all(message.rstrip().endswith((".", "?")) for message in messages), messages


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "nothing in this file"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "damaged, is too large or has a password"),
        (b"%PDF-1.7", "This is a PDF"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a plant list"),
        (b"<html><table></table></html>", "web page"),
        (zipped({"word/document.xml": ""}), "not an .xlsx workbook"),
        (as_workbook(LIST)[:-200], "damaged or cut short"),
        (f"{HEADINGS}\nPump,68,40\nSa\x00w,84,20".encode(), "Line 3 holds an invisible control character"),
        (f'{HEADINGS}\n"Pump,68,40\nSaw,84,20'.encode(), "Row 2 has a quotation mark"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(content, words):
    with pytest.raises(UnreadableError, match=words):
        read(content)


def test_json_with_a_comment_is_refused_as_json():
    with pytest.raises(InvalidDocumentError, match=r"not valid JSON.* line 1"):
        read('// Draft\n{"activities": []}')


@pytest.mark.parametrize("text", ["Dear Sam,\nThanks for the plans.", "Date,Amount\n1/3/2027,40", HEADINGS])
def test_text_that_is_no_plant_list(text):
    assert "does not look like a plant list" in read(text).faults[0]


def test_the_size_limit():
    text = f"{HEADINGS}\nPump,68,40"
    assert len(items_of(text.ljust(10 * MB))) == 1
    with pytest.raises(UnreadableError, match="limit of 10 MB"):
        read(text.ljust(10 * MB + 1))


def test_the_unpacked_size_limit():
    parts = unzipped(as_workbook(LIST))
    room = 100 * MB - sum(map(len, parts.values()))
    assert len(items_of(zipped({**parts, "padding": bytes(room)}))) == 2
    with pytest.raises(UnreadableError, match="limit of 100 MB"):
        read(zipped({**parts, "padding": bytes(room + 1)}))


def sized(items=1, neighbours=1, activities=1):
    headings = "Stage,Equipment,Level at 10 m" + "".join(f",Distance to R{r}" for r in range(neighbours))
    return headings + "".join(f"\nS{n % activities},Pump,68" + ",40" * neighbours for n in range(items))


@pytest.mark.parametrize(
    ("largest", "past", "words"),
    [
        ((1000, 1, 1), (1001, 1, 1), "1,000 items"),
        ((1, 2000, 1), (1, 2001, 1), "2,000 neighbours"),
        ((100, 1, 100), (101, 1, 101), "100 activities"),
    ],
)
def test_the_limits_of_an_assessment(largest, past, words):
    made = document_of(sized(*largest))
    assert (sum(len(each.items) for each in made.activities), len(made.receivers), len(made.activities)) == largest
    with pytest.raises(UnreadableError, match=f"at most {words}"):
        read(sized(*past))


def test_the_limit_on_items_times_neighbours():
    with pytest.raises(UnreadableError, match="100,000 items times neighbours, and this makes 100,200"):
        read(sized(items=334, neighbours=300))


def test_a_list_too_long_to_read_is_refused_and_not_cut_short():
    with pytest.raises(UnreadableError, match="at most 1,000 items"):
        read(f"{HEADINGS}\nPump,68,40" + "\nNote: none" * 5000 + "\nSaw,84,20")


def test_the_column_limit():
    assert len(items_of(f"{HEADINGS}{',' * 4097}Notes\nPump,68,40")) == 1
    with pytest.raises(UnreadableError, match="4,100 columns"):
        read(f"{HEADINGS}{',' * 4098}Notes\nPump,68,40")


def test_the_sheet_limit():
    covers = {f"Cover {n}": [] for n in range(99)}
    rows = [HEADINGS.split(","), ["Pump", 68, 40]]
    assert len(items_of(saved(workbook(**covers, Plant=rows)))) == 1
    with pytest.raises(UnreadableError, match="100 sheets"):
        read(saved(workbook(**covers, Plant=rows, Another=[])))
