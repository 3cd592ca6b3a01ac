"""Checks that an installed copy, away from the checkout, serves with its templates, static files and data."""

import json
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from calculator.exchange.exporting.formats import EXPORTS
from tests.servers import ROOT, Visitor, serving, total_in


def check(folder, source):
    pip = [folder / "venv/bin/pip", "--quiet"]
    subprocess.run([*pip, "uninstall", "--yes", "worksnoise"], check=True, stderr=subprocess.DEVNULL)
    subprocess.run([*pip, "install", source], check=True, cwd=folder)
    assert list(folder.glob("venv/lib/*/site-packages/calculator/py.typed"))
    with tempfile.TemporaryDirectory() as data, serving(data, folder / "venv/bin/worksnoise") as server:
        visitor = Visitor(server.url)
        page = visitor.open_sheet()
        assert total_in(page) == "71"
        assets = re.findall(r'"(/static/[^"]+)"', page + visitor.get("/accounts/login/"))
        assert len(assets) > 5
        assert all(visitor.fetch(asset) for asset in assets)
        assert json.loads(visitor.get("/api/v1/equipment?q=C2.14"))["results"][0]["ref"] == "C.2.14"
        visitor.edit("doc.title", "Installed")
        assert all(visitor.fetch(f"{visitor.sheet}export.{ending}") for ending in EXPORTS)
    print(f"Serves when installed from {Path(source).name}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        venv.create(f"{name}/venv", with_pip=True)
        subprocess.run([sys.executable, "-m", "build", "--outdir", name, ROOT], check=True, stdout=subprocess.DEVNULL)
        check(Path(name), str(next(Path(name).glob("*.whl"))))
        check(Path(name), f"git+{ROOT.as_uri()}")
