import json
import subprocess
import sys

import pytest

from calculator import progress
from calculator.cli import main
from tests.builders import GUIDE_ROWS, document, machine
from tests.servers import BIN, Visitor, clean_environment, serving, total_in


@pytest.fixture
def example(tmp_path):
    path = tmp_path / "example.json"
    path.write_text(json.dumps(document(*GUIDE_ROWS)))
    return str(path)


def test_calc_prints_a_table(example, capsys):
    assert main(["calc", example]) == 0
    assert [line.split()[-2] for line in capsys.readouterr().out.splitlines() if line.endswith(" dB")] == [
        "70",
        "58",
        "52",
        "71",
        "71",
    ]


def test_calc_reads_standard_input_and_touches_no_data_folder(tmp_path):
    command = [BIN / "worksnoise", "calc", "-", "--format", "json", "--distance", "100"]
    given = json.dumps(document({"name": "Tōtara", "lp_10m": 80}, machine(63))).encode()
    environment = clean_environment(tmp_path / "data", PYTHONIOENCODING="ascii")
    printed = subprocess.run(command, input=given, capture_output=True, env=environment, check=True).stdout
    assert [each["laeq"] for each in json.loads(printed)["results"][0]["items"]] == pytest.approx([63, 63])
    assert not (tmp_path / "data").exists()


def test_export(example, tmp_path):
    assert main(["export", example, "--out", str(tmp_path / "out.CSV")]) == 0
    assert b"70.79" in (tmp_path / "out.CSV").read_bytes()


@pytest.mark.parametrize("is_terminal", [True, False])
def test_only_a_terminal_is_shown_progress_and_its_line_is_left_blank(example, capsys, monkeypatch, is_terminal):
    monkeypatch.setattr(progress, "_BETWEEN_REPORTS_S", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    assert main(["calc", example, "--format", "json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["results"]
    shown = [line.strip() for line in printed.err.split("\r")[:-1]]
    assert shown == (["Writing the result: 0%", ""] if is_terminal else [])


def test_export_does_not_overwrite_its_input(example, capsys):
    assert main(["export", example, "--out", example]) == 1
    assert "is the file being read" in capsys.readouterr().err


def test_a_missing_file_is_named(capsys):
    assert main(["calc", "nowhere.json"]) == 1
    assert "nowhere.json: No such file" in capsys.readouterr().err


def test_serve_sets_up_and_keeps_its_secret(tmp_path):
    for _ in range(2):
        with serving(tmp_path) as server:
            assert total_in(Visitor(server.url).get("/example")) == "71"
    assert (tmp_path / "secret_key").stat().st_mode & 0o077 == 0
