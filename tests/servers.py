"""Real server processes on loopback, and a client that edits a sheet as the page's script does."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.request
import uuid
from contextlib import contextmanager, suppress
from html import unescape
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

ROOT = Path(__file__).resolve().parent.parent
BIN = Path(sys.executable).parent
needs_proc = pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="This test reads Linux's /proc.")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def clean_environment(data_dir, **extra):
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("WORKSNOISE_", "DJANGO_", "DATABASE_URL", "PYTHONPATH"))
    }
    return {**inherited, "WORKSNOISE_DATA_DIR": str(data_dir), **extra}


class Server:
    def __init__(self, command, port, environment):
        self.command, self.environment, self.url = command, environment, f"http://127.0.0.1:{port}"

    def start(self):
        folder = self.environment["WORKSNOISE_DATA_DIR"]
        self.process = subprocess.Popen(
            self.command, env=self.environment, cwd=folder, start_new_session=True, stdout=subprocess.DEVNULL
        )
        deadline = time.monotonic() + 120
        while self.process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError):
                return Visitor(self.url).get("/healthz")
            time.sleep(0.1)
        self.kill()
        raise RuntimeError(f"{self.command} did not start")

    def kill(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


@contextmanager
def _running(server):
    server.start()
    try:
        yield server
    finally:
        server.kill()


def serving(data_dir, worksnoise=BIN / "worksnoise", **extra):
    port = free_port()
    return _running(Server([worksnoise, "serve", "--port", str(port)], port, clean_environment(data_dir, **extra)))


def container_command(data_dir, **extra):
    """The Dockerfile's own start command, outside a container."""
    program, *arguments = json.loads(re.search(r"^CMD (.*)$", (ROOT / "Dockerfile").read_text(), re.MULTILINE)[1])
    port = free_port()
    environment = clean_environment(data_dir, WORKSNOISE_BIND=f"127.0.0.1:{port}", **extra)
    return _running(Server([BIN / program, *arguments], port, environment))


def processes():
    """The parent and the niceness of each living process."""
    found = {}
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            fields = path.read_text().rpartition(")")[2].split()
        except OSError:
            continue
        if fields[0] != "Z":
            found[int(path.parent.name)] = int(fields[1]), int(fields[16])
    return found


def workers_of(server):
    now = processes()
    own_niceness = now[server.process.pid][1]
    return [pid for pid, (parent, niceness) in now.items() if parent == server.process.pid and niceness > own_niceness]


def eventually(check):
    deadline = time.monotonic() + 60
    while not (found := check()) and time.monotonic() < deadline:
        time.sleep(0.1)
    return found


class Visitor:
    """One browser's cookies. Any status but success raises an OSError."""

    def __init__(self, url, *more_handlers):
        self.url, self.cookies = url, CookieJar()
        handlers = urllib.request.HTTPCookieProcessor(self.cookies), urllib.request.ProxyHandler({})
        self.opener = urllib.request.build_opener(*handlers, *more_handlers)

    def fetch(self, path, data=None, timeout_s=60):
        with self.opener.open(self.url + path, data, timeout=timeout_s) as response:
            return response.read()

    def get(self, path):
        return self.fetch(path).decode()

    def post(self, path, **fields):
        token = next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
        return self.fetch(path, urlencode({**fields, "csrfmiddlewaretoken": token}).encode()).decode()

    def sign_in(self, email, password):
        self.get("/accounts/login/")
        return self.post("/accounts/login/", login=email, password=password)

    def upload(self, path, name, content, **fields):
        token = next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
        file = SimpleUploadedFile("upload", content)
        body = encode_multipart(BOUNDARY, {**fields, name: file, "csrfmiddlewaretoken": token})
        request = urllib.request.Request(self.url + path, body, {"Content-Type": MULTIPART_CONTENT})
        with self.opener.open(request, timeout=60) as response:
            return response.read().decode()

    def open_sheet(self, path="/example"):
        self.tab, self.count, self.unsent = uuid.uuid4().hex, 0, []
        return self._noted(self.get(path))

    def edit(self, key, text):
        self.count += 1
        self.unsent.append([self.count, key, text])
        edits = json.dumps(self.unsent)
        html = self.post(self.sheet, tab=self.tab, revision=self.revision, edits=edits, folded="setbacks")
        self.unsent = []
        return self._noted(html)

    def _noted(self, html):
        self.revision, sheet = re.search(r'data-revision="(\d+)" data-url="([^"]+)"', html).groups()
        self.sheet = unescape(sheet)
        return html


def total_in(html):
    return re.search(r'id="total">([^< ]+)', html)[1]


def value_in(html, key):
    return unescape(re.search(rf'name="{re.escape(key)}"[^>]* value="([^"]*)"', html)[1])
