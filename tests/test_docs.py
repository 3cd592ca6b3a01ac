"""What keeps the manual true."""

import json
import re

import pytest

from calculator.assessment.document import model, plan
from calculator.assessment.document.vibration_source import Source
from calculator.exchange.exporting.result_json import result_data
from equipment_library.catalogue import packaged_catalogue
from equipment_library.catalogue.packaged import packaged_rows
from tests.builders import assessed
from tests.servers import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PARTS = (model.Document, model.Receiver, model.Activity, model.Hours, model.Item, model.Options)
EXAMPLE = json.loads(re.search(r"```json\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)[1])


def named_in(*names):
    text = " ".join((ROOT / "docs" / name).read_text() for name in names)
    return set(re.findall(r"\w+", " ".join(re.findall(r"`[^`\n]+`", text))))


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md", ROOT / "CHANGELOG.md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r'(?:\]\(|src=")(?!https?:|/)([^)"#]+)', page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_readme_lists_every_page_and_counts_the_library():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
    assert f"{len(packaged_catalogue()):,} equipment entries" in readme


def test_every_field_of_the_document_is_described():
    parts = (*PARTS, model.PeriodLimit, Source, plan.Plan, plan.Barrier, plan.Origin)
    assert {name for part in parts for name in part.model_fields} <= named_in("api.md", "vibration.md", "site-plan.md")


def test_the_example_runs_and_its_result_is_described():
    result = result_data(assessed(EXAMPLE))
    [outcome] = result["results"]
    assert outcome["limit"] == 45
    assert {*result, *outcome, *outcome["periods"][0], *outcome["items"][0]} <= named_in("api.md")


def test_every_setting_is_described():
    code = " ".join(path.read_text() for path in ROOT.glob("calculator/config/*.py"))
    names = {f"WORKSNOISE_{name}" for name in re.findall(r'\b(?:text|flag|count)\("([A-Z_]+)"', code)}
    assert len(names) > 8
    assert names <= named_in("deployment.md")


def test_the_data_files_have_the_entries_claimed():
    claimed = dict(re.findall(r"`(\w+\.csv)` \| (\d+)", (ROOT / "docs/data.md").read_text()))
    assert claimed == {
        path.name: str(len(list(packaged_rows(path.name)))) for path in ROOT.glob("equipment_library/data/*.csv")
    }
