"""The import pages: nothing changes until the user has seen how the file was understood."""

import json
import re
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from calculator.worksheet.models import Upload
from tests.builders import GUIDE_ROWS, document, machine
from tests.tabs import Tab, text_of

pytestmark = pytest.mark.django_db

# At 10 m only the 3 dB façade reflection is added, so each of these machines gives 70 dB.
HEADINGS = "Equipment\tLevel at 10 m\tDistance (m)"
PUMP = f"{HEADINGS}\nPump\t67\t10"
GROUPS = f"{HEADINGS}\nDewatering\nPump\t67\t10\nCutting\nSaw\t67\t10"
UNKNOWN_LEVEL = "Equipment\tNoise dB\tDistance (m)\nPump\t95\t10"


class Import:
    """The import pages of a tab's sheet. Each post carries the whole form, as a browser's does."""

    def __init__(self, tab, content):
        self.tab = tab
        self.url = tab.then("import").redirect_chain[-1][0]
        given = {"pasted": content} if isinstance(content, str) else {"file": SimpleUploadedFile("list.csv", content)}
        self._post(given)

    def _post(self, fields):
        self.response = self.tab.client.post(self.url, fields, follow=True)
        self.html, self.text = self.response.content.decode(), text_of(self.response)
        self.url = self.response.redirect_chain[-1][0] if self.response.redirect_chain else self.url
        return self

    @property
    def form(self):
        fields = {}
        for name, html in re.findall(r'<select id="([^"]+)"(.*?)</select>', self.html, re.DOTALL):
            # A list with no selected option posts its first.
            option = re.search(r'value="([^"]+)" selected', html) or re.search(r'value="([^"]+)"', html)
            fields[name] = option[1]
        fields.update(re.findall(r'name="([^"]+)" value="([^"]+)" checked', self.html))
        fields["memory"] = unescape(re.search(r'name="memory" value="([^"]+)"', self.html)[1])
        return fields

    def change(self, fields):
        return self._post({**self.form, **fields})

    def finish(self, how="add"):
        self.change({"finish": how})
        return self.tab.reload()


@pytest.fixture
def blank(client):
    return Tab(client, "/new")


@pytest.fixture
def guide(client):
    return Tab.holding(client, document(*GUIDE_ROWS))


@pytest.mark.parametrize("content", [PUMP, PUMP.encode("utf-16")], ids=["pasted", "uploaded"])
def test_a_list_is_previewed_and_then_added(client, content):
    tab = Tab.holding(client, document(machine(70)))
    importing = Import(tab, content)
    assert "67 dB at 10 m, stationary" in importing.text
    assert tab.reload().total == "70"
    assert importing.finish().total == "73"
    assert not Upload.objects.exists()


def test_replacing_can_be_undone(guide):
    tab = Import(guide, f"{HEADINGS}\nPump\t57\t10").finish("replace")
    assert tab.total == "60"
    assert tab.act("undo").total == "71"


def test_a_second_click_adds_nothing(blank):
    importing = Import(blank, PUMP)
    url, form = importing.url, {**importing.form, "finish": "add"}
    for _ in range(2):
        blank.client.post(url, form)
    assert blank.reload().total == "70"


def test_a_doubt_must_be_settled_first(blank):
    importing = Import(blank, UNKNOWN_LEVEL)
    assert "28 dB apart" in importing.text
    assert "Add to the sheet" not in importing.text
    assert importing.finish().total == "–"
    assert importing.change({"answer.column.B": "lwa"}).finish().total == "70"


def test_an_answer_can_be_changed_by_its_question_or_by_its_column(blank):
    importing = Import(blank, UNKNOWN_LEVEL).change({"answer.column.B": "lp_50ft"})
    assert importing.form["answer.column.B"] == "lp_50ft"
    assert "95 dB at 10 m" in importing.change({"answer.column.B": "lp_10m"}).text
    assert importing.change({"column.B": "lwa"}).finish().total == "70"


def test_a_guess_that_is_left_as_shown_is_not_an_answer(blank):
    importing = Import(blank, f"{HEADINGS}\tEngine load %\nPump\t67\t10\t50")
    assert "Add to the sheet" not in importing.change({}).text


def test_a_change_that_comes_with_the_button_is_previewed_first(blank):
    importing = Import(blank, f"{HEADINGS}\nPump\t95\t10").change({"column.B": "lwa", "finish": "add"})
    assert blank.reload().total == "–"
    assert importing.finish().total == "70"


def test_a_bad_row_is_named_and_can_be_left_out(blank):
    importing = Import(blank, f"{PUMP}\nSaw\t84\t<b>next door")
    assert "Row 3, column C (Distance (m)), holds “<b>next door”" in importing.text
    assert importing.change({"row.3": "skip"}).finish().total == "70"


@pytest.mark.parametrize(("merge", "total"), [({}, "70"), ({"merge": "yes"}, "73")])
def test_groups_stay_apart_unless_merged(blank, merge, total):
    importing = Import(blank, GROUPS)
    assert "taken not to run together" in importing.text
    assert importing.change(merge).finish().total == total


def test_distances_go_to_the_neighbour_of_the_same_name(client):
    receivers = [{"name": "School"}, {"name": "House"}]
    tab = Tab.holding(client, document(machine(distance_m=[10, 10]), receivers=receivers))
    Import(tab, "Plant,Level at 10 m,Distance to house,Distance to school\nPump,67,20,80").finish()
    exported = json.loads(tab.then("json").getvalue())
    assert (exported["receivers"], exported["activities"][0]["items"][1]["distance_m"]) == (receivers, [80, 20])


@pytest.mark.usefixtures("library")
def test_a_name_is_matched_to_the_library_by_asking(blank):
    importing = Import(blank, "Equipment\tDistance (m)\nTracked excavator\t10")
    # BS 5228-1 Table C.2, no. 3: 78 dB at 10 m.
    assert importing.change({"answer.row.2": "C.2.3"}).finish().total == "81"


def test_a_list_with_no_distances_is_added_but_not_totalled(blank):
    importing = Import(blank, "Equipment\tLevel at 10 m\nPump\t67")
    assert "1 value to fill in on the sheet" in importing.text
    assert importing.finish().total == "–"
    assert "Pump" in blank.html


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_an_export_replaces_the_sheet(guide, blank, ending):
    exported = guide.then(ending).getvalue()
    assert Import(blank, exported).finish("replace").total == "71"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("  ", "Choose a file, or paste some cells."),
        ("Dear Sam", "does not look like a plant list"),
        (b"Pu\x00mp", "not a plant list"),
        ("Date,Amount\n1/3/2027,40", "does not look like a plant list"),
        (b"\xd0\xcf\x11\xe0", "is too large or has a password"),
        (b'{"activities": [{"colour": "red"}]}', "colour"),
        (PUMP.encode().ljust(10 * 1024 * 1024 + 1), "limit of 10 MB"),
        (PUMP.ljust(10 * 1024 * 1024 + 1), "limit of 10 MB"),
    ],
    ids=range(8),
)
def test_a_refusal_leaves_the_sheet_as_it_was(guide, content, words):
    before = guide.stored.draft
    assert words in Import(guide, content).text
    assert guide.stored.draft == before


def test_refused_cells_stay_in_the_box(blank):
    assert "Dear Sam</textarea>" in Import(blank, "Dear Sam").html


def test_the_longest_list_fits_in_the_form_but_not_in_a_sheet_with_rows(guide):
    importing = Import(guide, HEADINGS + "\nPump\t67\t10" * 1000).change({"finish": "add"})
    assert "at most 1,000 items" in importing.text
    assert guide.reload().total == "71"


def test_only_the_sheets_own_browser_may_import(blank):
    importing = Import(blank, PUMP)
    for url in (importing.url, f"/sheets/{blank.id}/import"):
        assert Client().post(url, {"pasted": PUMP, "finish": "add"}).status_code == 403


@pytest.mark.parametrize(
    ("neighbours", "said"), [([{"name": "The school"}], False), ([{"name": "The school"}, {}], True)]
)
def test_among_several_neighbours_it_says_which_took_the_distances(client, neighbours, said):
    importing = Import(Tab.holding(client, document(machine(70), receivers=neighbours)), PUMP)
    assert ("taken as those to The school." in importing.change({"finish": "add"}).text) is said
