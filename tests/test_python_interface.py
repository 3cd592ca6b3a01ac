"""The public Python names, and the contributor's recipe for a new input, run as the docs give them."""

import os
import re
import shutil
import subprocess
import sys
import textwrap

from calculator import assessment
from tests.servers import ROOT


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?) *```", (ROOT / page).read_text(), re.DOTALL)
    return [textwrap.dedent(block) for block in found]


def python(code, folder=ROOT):
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    run = subprocess.run([sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True, text=True)
    assert run.stderr == ""
    return run.stdout


def test_the_example_prints_what_the_manual_says():
    # C.2.14 is 79 dB at 10 m: 79 + 6 + 3 at 5 m and 79 - 6 + 3 at 20 m, against 80 for short works.
    [code], [output] = blocks("docs/api.md", "python"), blocks("docs/api.md", "text")
    assert python(code + "import sys; assert 'django' not in sys.modules") == output


def test_the_public_names_are_the_six_that_are_documented():
    documented = re.findall(r"^\| `(\w+)", (ROOT / "docs/api.md").read_text().split("## Python")[1], re.MULTILINE)
    assert sorted(assessment.__all__) == sorted(documented[:6])


def test_the_document_has_a_schema():
    assert "activities" in assessment.Document.model_json_schema()["required"]


def insert(path, after, line):
    text = path.read_text()
    assert text.count(after) == 1
    path.write_text(text.replace(after, after + line))


USING_THE_NEW_INPUT = """
import os, sys, tempfile
os.environ.pop("DATABASE_URL", None)
data_folder = tempfile.TemporaryDirectory()
os.environ.update(DJANGO_SETTINGS_MODULE="tests.settings", WORKSNOISE_DATA_DIR=data_folder.name)
import django
django.setup()
from django.core.management import call_command
from django.test import Client
from django.test.utils import setup_test_environment
from calculator.assessment import assess, parse_document
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.importing import understand
from tests.tabs import Tab

data = {"activities": [{"items": [{"lp_10m": 70, "distance_m": 10, "tonal_db": 5}]}]}
result = assess(parse_document(data))
print(round(result.results[0].laeq))
for ending in ("csv", "xlsx"):
    print(understand(EXPORTS[ending].write(result), {}, result.catalogue).document.activities[0].items[0].tonal_db)
print(assess(parse_document({**data, "method": "fta"})).results[0].notes[0].split(". ")[0])

setup_test_environment()
call_command("migrate", verbosity=0)
client = Client()
page = client.get(Tab.holding(client, data).stored.get_absolute_url()).text
print("Tonal penalty" in page, "a tonal sound" in page)
"""


def test_an_input_is_added_by_the_three_edits_that_contributors_are_told_of(tmp_path):
    for folder in ("calculator", "equipment_library", "templates", "static", "tests"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    field, declaration, term = (block.strip() for block in blocks("CONTRIBUTING.md", "python"))
    package = tmp_path / "calculator/assessment"
    insert(package / "document/model.py", '"""A row of equipment."""\n', f"    {field}\n")
    insert(package / "document/noise_inputs.py", "ITEM_INPUTS = (\n", f"    {declaration},\n")
    insert(package / "methods/nzs6803.py", "*terms,\n", f"{term},\n")

    assert python(USING_THE_NEW_INPUT, tmp_path).splitlines() == [
        str(70 + 5 + 3),
        "5.0",
        "5.0",
        "Given, but not used by FTA (United States): tonal penalty",
        "True True",
    ]
