"""Every command, flag, route and result field that the first release offered in docs/api.md and docs/files.md.

These are promises: mend the code, and never this file, unless a figure of that release was wrong.
"""

import csv
import importlib
import io
import json
import re
import sqlite3
import sys
import zipfile
from contextlib import closing

import pytest
import xlsxwriter
from django.db import OperationalError

from calculator.cli import main
from tests.builders import GUIDE_ROWS, document
from tests.releases import FOLDER, VERSIONS, results_of, unpack_database
from tests.servers import BIN, Server, Visitor, clean_environment, free_port, total_in
from tests.teams import pdf_text

DOCUMENTS = ("nzs6803", "bs5228", "fta", "hk")
# Sentences, whose wording is not public.
WORDS = {"software", "criteria", "warnings", "note", "basis", "working", "change"}
# The changelog lists moving plant's LAFmax behind a barrier as corrected.
CORRECTED = {"nzs6803.results.3.lafmax", "nzs6803.results.3.items.1.lafmax"}
# Advice whose rows have changed, each with the old and new positions of a row that is still there.
OTHER_ROWS = {"nzs6803.suggestions": (1, 0), "fta.suggestions": (0, 0), "bs5228.setbacks": (1, 1)}
# As the first release gave BS 5228-1 Table C.2, no. 14.
ENTRY = {
    "ref": "C.2.14",
    "source": "bs5228_c",
    "equipment": "Tracked excavator",
    "activity": "Ground excavation/earthworks",
    "size": "40 t",
    "power_kw": 226.0,
    "lp_10m": 79.0,
    "lp_10m_low": None,
    "lwa": None,
    "lwa_low": None,
    "lp_50ft": None,
    "drive_by": False,
    "on_time_pct": None,
    "speed_kmh": None,
    "usual_movement": None,
    "spectrum_db": [85.0, 78.0, 77.0, 77.0, 73.0, 71.0, 68.0, 63.0],
    "note": "",
    "level_10m_db": 79.0,
    "movement": "stationary",
}


def check_kept(old, new, path):
    """Fields may be added. None may go, or change its value."""
    if isinstance(old, dict):
        for name, value in old.items():
            assert name in new, f"{path}.{name}"
            is_wording = name in WORDS and not (name == "criteria" and isinstance(value, list))
            if is_wording and value:
                assert type(new[name]) is type(value), f"{path}.{name}"
            elif not is_wording:
                check_kept(value, new[name], f"{path}.{name}")
    elif path in OTHER_ROWS:
        old_index, new_index = OTHER_ROWS[path]
        check_kept(old[old_index], new[new_index], f"{path}.{old_index}")
    elif isinstance(old, list):
        assert len(new) == len(old), path
        for index, value in enumerate(old):
            check_kept(value, new[index], f"{path}.{index}")
    elif isinstance(old, float):
        assert new == pytest.approx(old, abs=0.1 if path in CORRECTED else 1e-6), path
    else:
        assert (new, isinstance(new, bool)) == (old, isinstance(old, bool)), path


@pytest.fixture
def run(capsysbinary):
    """The exit code, standard output and standard error."""

    def run_command(*arguments):
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as error:
            code = error.code
        return code, *capsysbinary.readouterr()

    return run_command


@pytest.fixture
def calc(run):
    def result(*arguments):
        code, out, error = run("calc", *arguments, "--format", "json")
        assert code == 0, error
        return json.loads(out)

    return result


@pytest.fixture
def example(tmp_path):
    """The guide's calculator screen, which gives 71 dB."""
    path = tmp_path / "example.json"
    path.write_text(json.dumps(document(*GUIDE_ROWS)))
    return path


def test_the_command_and_the_route_give_every_field_with_the_same_value(calc, client, library):
    results = results_of(1)
    for name in DOCUMENTS:
        path = FOLDER / f"1/{name}.json"
        check_kept(results[name], calc(path), name)
        # As curl sends it, with no account.
        response = client.post("/api/v1/calculate", path.read_bytes(), "application/x-www-form-urlencoded")
        check_kept(results[name], response.json(), name)


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("name", ["export.csv", "export.xlsx"])
def test_an_export_gives_the_levels_that_it_was_made_with(calc, version, name):
    old = results_of(version)["nzs6803"]["results"]
    new = calc(FOLDER / f"{version}/{name}")["results"]
    assert [outcome["laeq"] for outcome in new] == pytest.approx([outcome["laeq"] for outcome in old])
    assert [outcome["limit"] for outcome in new] == [outcome["limit"] for outcome in old]


def test_calc_s_formats_and_standard_input(run, calc, example, monkeypatch):
    assert run("calc", example) == run("calc", example, "--format", "table")
    assert b"71 dB" in run("calc", example)[1]
    rows = csv.reader(io.StringIO(run("calc", example, "--format", "csv")[1].decode("utf-8-sig")))
    assert any("70.79" in row for row in rows)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(example.read_bytes())))
    assert round(calc("-")["results"][0]["laeq"]) == 71
    assert re.fullmatch(rb"WorksNoise \d+\.\d+\.\d+\n", run("--version")[1])


PUMP = "Name,LAeq at 10 m,Distance (m)\nPump,80,100\n"
STAGES = "Stage,Name,LAeq at 10 m,Distance (m)\nOne,Pump,80,100\nTwo,Saw,80,100\n"


# 80 dB at 10 m is 60 dB at 100 m, and a façade adds 3 dB. A sound power is 28 dB more than its level at 10 m.
@pytest.mark.parametrize(
    ("text", "flags", "level_db"),
    [
        (PUMP, "", 63),
        (PUMP, "--method nzs6803", 63),
        (PUMP, "--method bs5228", 63),
        (PUMP, "--method fta", 60),
        (PUMP, "--method hk", 63),
        ("Name,LAeq at 10 m\nPump,80\n", "--distance 100", 63),
        ("Name,dB,Distance (m)\nPump,108,100\n", "--column B=lwa", 63),
        ("Name,dB,Distance (m)\nPump,80,100\n", "--column B=lp_10m", 63),
        ("Name,dB,Distance\nPump,80,500\n", "--column B=lp_50ft --column C=distance_ft", 63),
        ("Name,LAeq at 10 m,Distance (m),Load %\nPump,80,100,10\n", "--column D=ignore", 63),
        ("Name,LAeq at 10 m,Distance (m),On-time\nPump,80,100,0.1\n", "--times fraction", 53),
        ("Name,LAeq at 10 m,Distance (m),On-time\nPump,80,100,0.1\n", "--times percent", 33),
        ("Name\tLAeq at 10 m\tDistance (m)\nPump\t80\t1.000\n", "--decimal comma", 43),
        ("Name\tLAeq at 10 m\tDistance (m)\nPump\t80\t1.000\n", "--decimal point", 103),
        # BS 5228-1 Table C.2, no. 14, is 79 dB at 10 m.
        ("Name,LAeq at 10 m,Distance (m)\nExcavator,,100\n", "--row 2=C.2.14", 62),
        (f"{PUMP}Saw,80,100\n", "--row 3=skip", 63),
        (f"{PUMP}Total,80,100\n", "--row 3=item", 66),
        (f"{PUMP}Later,,\nSaw,90,100\n", "--row 3=activity", 63),
        (STAGES, "", 63),
        (STAGES, "--merge", 66),
    ],
)
def test_a_plant_list_s_flags(calc, tmp_path, text, flags, level_db):
    (tmp_path / "plant.csv").write_text(text)
    result = calc(tmp_path / "plant.csv", *flags.split())
    assert result["results"][0]["laeq"] == pytest.approx(level_db, abs=0.05)
    assert result["method"] == (flags.split()[1] if "--method" in flags else "nzs6803")


def test_the_sheet_flag(calc, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "plant.xlsx") as book:
        for name, level_db in (("Day", 80), ("Night", 70)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["Name", "LAeq at 10 m", "Distance (m)"])
            sheet.write_row(1, 0, ["Pump", level_db, 100])
    assert calc(tmp_path / "plant.xlsx", "--sheet", "Night")["results"][0]["laeq"] == pytest.approx(53)


def test_every_role_of_a_column_is_still_an_option(run):
    roles = "ignore name ref activity neighbour lp_10m lwa lp_50ft lp_measured measured_at_m lmax_10m movement"
    roles += " distance_m distance_ft quantity passes time_pct site_length_m speed_kmh screening_db"
    flags = [f"--column=B={role}" for role in roles.split()]
    # Not 2, which is for a bad option.
    assert run("calc", "nowhere.csv", *flags)[0] == 1


def test_export_s_formats(run, calc, example, tmp_path):
    for ending in ("csv", "xlsx", "json", "pdf", "docx"):
        assert run("export", example, "--out", tmp_path / f"out.{ending}")[0] == 0
    for ending in ("csv", "xlsx", "json"):
        assert calc(tmp_path / f"out.{ending}")["results"][0]["laeq"] == pytest.approx(70.79, abs=0.005)
    assert "71 dB" in pdf_text((tmp_path / "out.pdf").read_bytes())
    assert "71 dB" in zipfile.ZipFile(tmp_path / "out.docx").read("word/document.xml").decode().replace("\xa0", " ")
    assert run("export", FOLDER / "1/nzs6803.json", "--out", tmp_path / "out.geojson")[0] == 0
    contours = json.loads((tmp_path / "out.geojson").read_bytes())
    assert contours["type"] == "FeatureCollection"
    assert contours["features"]


def test_a_failure_exits_with_1_and_a_bad_option_with_2(run, example, tmp_path):
    (tmp_path / "bad.json").write_text('{"activities": [{"items": [{"lp_10m": 80, "distance_m": -1}]}]}')
    for code, arguments in (
        (1, ["calc", tmp_path / "nowhere.json"]),
        (1, ["calc", tmp_path / "bad.json"]),
        (1, ["export", tmp_path / "bad.json", "--out", tmp_path / "out.csv"]),
        (2, ["calc", example, "--format", "yaml"]),
        (2, ["calc", example, "--method", "other"]),
        (2, ["calc", example, "--distance", "0"]),
        (2, ["export", example, "--out", tmp_path / "out.txt"]),
        (2, ["serve", "--port", "x"]),
        (2, ["clear-sheets", "--days", "0"]),
        (2, ["backup"]),
    ):
        found, out, error = run(*arguments)
        assert (found, out, bool(error)) == (code, b"", True), arguments


def test_the_routes_refusals(client, db):
    bad = {"activities": [{"items": [{"lp_10m": 80, "distance_m": -1}]}]}
    for body, status, field in (
        (bad, 422, "activities.0.items.0.distance_m"),
        ({**document(*GUIDE_ROWS), "colour": "red"}, 422, "colour"),
        (b"{", 422, ""),
        (b" " * ((10 << 20) + 1), 413, ""),
    ):
        response = client.post("/api/v1/calculate", body, "application/json")
        [error] = response.json()["errors"]
        assert (response.status_code, error["field"], bool(error["message"])) == (status, field, True)


def test_the_equipment_route(client, library):
    everything = client.get("/api/v1/equipment").json()
    assert len(everything["results"]) == 20
    assert len(client.get("/api/v1/equipment?q=&limit=5000").json()["results"]) == min(everything["count"], 2000)
    found = client.get("/api/v1/equipment?q=C.2.14&limit=1").json()
    assert len(found["results"]) == 1
    check_kept(ENTRY, found["results"][0], "equipment")
    assert client.get("/api/v1/equipment?limit=x").status_code == 422


def test_the_pages_and_the_health_check(client, library, monkeypatch):
    for path, words in (
        ("/", "WorksNoise"),
        ("/example", "Excavator"),
        ("/library/?q=C.2.14", "Tracked excavator"),
        ("/method/", "NZS 6803"),
        ("/accounts/login/", 'name="password"'),
    ):
        response = client.get(path, follow=True)
        assert (response.status_code, words in response.content.decode()) == (200, True), path
    assert client.get("/healthz").status_code == 200

    def refuse():
        raise OperationalError("The database is down.")

    with monkeypatch.context() as patch:
        patch.setattr("django.db.connection.cursor", refuse)
        assert client.get("/healthz").status_code == 503


def test_the_names_that_the_engine_exported():
    engine = importlib.import_module("calculator.assessment")
    parsed = engine.parse_document(document(*GUIDE_ROWS))
    result = engine.assess(parsed)
    assert (type(parsed), type(result), round(result.results[0].laeq)) == (engine.Document, engine.Result, 71)
    with pytest.raises(engine.InvalidDocumentError) as refusal:
        engine.parse_document([])
    assert isinstance(refusal.value.problems[0], engine.Problem)


def test_the_commands_that_store_and_serve(tmp_path, worksnoise):
    site = tmp_path / "site"
    unpack_database(1, site)
    with closing(sqlite3.connect(site / "worksnoise.sqlite3")) as database, database:
        database.execute("UPDATE worksheet_sheet SET changed_at = datetime('now', '-30 days')")
    worksnoise("site", "backup", tmp_path / "site.zip")
    worksnoise("site", "restore", tmp_path / "site.zip", "--overwrite")
    # Only the unfinished sheet is neither shared nor a project's.
    assert "Would delete 1 sheet" in worksnoise("site", "clear-sheets", "--days", "29", "--dry-run")
    assert "Deleted 1 sheet" in worksnoise("site", "clear-sheets", "--days", "29")
    administrator = ("--noinput", "--username", "admin", "--email", "admin@example.com")
    worksnoise("site", "manage", "createsuperuser", *administrator, DJANGO_SUPERUSER_PASSWORD="a long test password")
    accounts = json.loads(worksnoise("site", "demo", "--json"))["accounts"]
    assert [account["role"] for account in accounts] == ["contractor", "manager", "council"]

    port = free_port()
    server = Server(
        [BIN / "worksnoise", "serve", "--host", "127.0.0.1", "--port", str(port)], port, clean_environment(site)
    )
    server.start()
    try:
        assert total_in(Visitor(server.url).get("/example")) == "71"
        assert "Sample Road" in Visitor(server.url).sign_in(accounts[0]["email"], accounts[0]["password"])
        visitor = Visitor(server.url)
        visitor.sign_in("admin@example.com", "a long test password")
        assert "/admin/equipment_library/" in visitor.get("/admin/")
    finally:
        server.kill()
