"""The steps in docs/deployment.md, run as they are written, as far as that needs no Docker engine."""

import http.client
import json
import os
import re
import shutil
import socket
import ssl
import subprocess
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.builders import document, machine
from tests.servers import BIN, ROOT, Visitor, clean_environment, container_command, eventually, free_port, total_in
from tests.tabs import DISTANCE

MANUAL = (ROOT / "docs" / "deployment.md").read_text()


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def nginx_before(server, folder):
    """The manual's block, with its ports and files changed for the test's own. Yields its address."""
    nginx = shutil.which("nginx", path=os.environ["PATH"] + ":/usr/sbin")
    if nginx is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("This test needs nginx.")
    certificate = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    files = ["-keyout", folder / "key.pem", "-out", folder / "certificate.pem"]
    subprocess.run(["openssl", *certificate.split(), *files], check=True, capture_output=True)
    port = free_port()
    block = re.search(r"```nginx\n(.*?)```", MANUAL, re.DOTALL)[1]
    block = block.replace("listen 443", f"listen 127.0.0.1:{port}").replace("/etc/ssl/noise", str(folder))
    block = block.replace("http://127.0.0.1:8000", server.url)
    paths = ""
    for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"):
        paths += f"{kind}_temp_path {folder}/{kind};"
    settings = (
        f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ access_log off; {paths}\n{block} }}"
    )
    (folder / "nginx.conf").write_text(settings)
    with subprocess.Popen([nginx, "-e", "stderr", "-c", folder / "nginx.conf"]) as process:
        try:
            assert eventually(lambda: is_listening(port))
            yield f"https://127.0.0.1:{port}"
        finally:
            process.terminate()


def test_the_nginx_example_passes_forms_and_large_files_over_https(tmp_path):
    with container_command(tmp_path, WORKSNOISE_HTTPS="1") as server, nginx_before(server, tmp_path) as url:
        trusting = ssl.create_default_context(cafile=tmp_path / "certificate.pem")
        visitor = Visitor(url, urllib.request.HTTPSHandler(context=trusting))
        # A browser says where a form is from, and Django compares that with the Host header.
        visitor.opener.addheaders.append(("Origin", url))
        visitor.open_sheet()
        assert total_in(visitor.edit(DISTANCE, "100")) == "66"
        assert all(cookie.secure for cookie in visitor.cookies)
        assert "10 MB" in visitor.upload(f"{visitor.sheet}import", "file", b"x" * (50 << 20))

        # gunicorn itself cannot give Django a chunked body.
        direct = http.client.HTTPConnection(server.url.removeprefix("http://"))
        chunks = iter([json.dumps(document(machine())).encode()])
        direct.request("POST", "/api/v1/calculate", chunks, {"X-Forwarded-Proto": "https"})
        assert direct.getresponse().status == 411
        direct.close()


def test_the_containers_restore_takes_a_backup_on_standard_input(tmp_path, worksnoise):
    command = re.search(r"docker compose run --rm -T app (.*)", MANUAL)[1]
    data = tmp_path / "data"
    data.mkdir()
    environment = clean_environment(data, PATH=f"{BIN}{os.pathsep}{os.environ['PATH']}")
    inside, _, _ = command.rpartition("<")
    with (ROOT / "tests/releases/1/backup.zip").open("rb") as backup:
        done = subprocess.run(inside, shell=True, stdin=backup, cwd=data, env=environment, capture_output=True)
    assert done.stdout.startswith(b"Restored"), done.stderr


def test_a_changed_postgresql_password_is_explained(postgres, worksnoise):
    postgres.crash()
    Path(postgres.folder, "data", "pg_hba.conf").write_text("host all all 127.0.0.1/32 scram-sha-256\n")
    postgres.start()
    output = worksnoise("site", "demo", succeeds=False, DATABASE_URL=postgres.url, PGPASSWORD="a changed password")
    assert re.search(r"docker compose exec db .*", MANUAL)[0] in output


def test_a_port_in_use_is_refused(worksnoise):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        output = worksnoise("site", "serve", "--port", str(taken.getsockname()[1]), succeeds=False)
    assert "Try another --port" in output
