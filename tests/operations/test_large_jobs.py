"""Large jobs on real servers: answered by other processes, as the server itself would, and within limits."""

import csv
import io
import json
import math
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError

import pytest

from tests.builders import document, machine
from tests.servers import Visitor, container_command, eventually, needs_proc, processes, serving, total_in, workers_of
from tests.tabs import DISTANCE

API = "/api/v1/calculate"


def machines(count, neighbour_count=1):
    return json.dumps(document(*[machine(60)] * count, receivers=[{}] * neighbour_count)).encode()


@pytest.mark.parametrize("start", [serving, container_command])
def test_a_worker_answers_documents_uploads_and_downloads_and_leaves_no_file(tmp_path, start):
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    with start(tmp_path, TMPDIR=str(temporary), WEB_CONCURRENCY="1") as server:
        visitor = Visitor(server.url)
        # One is handed over for its bytes, and the other only once it has been read.
        for count, neighbour_count in ((400, 1), (10, 30)):
            result = json.loads(visitor.fetch(API, machines(count, neighbour_count)))
            assert result["results"][-1]["laeq"] == pytest.approx(60 + 10 * math.log10(count))
        with pytest.raises(HTTPError) as refusal:
            visitor.fetch(API, b" " * 200_000)
        assert refusal.value.code == 422

        visitor.open_sheet()
        visitor.edit(DISTANCE, "50")
        sheet = visitor.sheet
        pasted = "Name,LAeq at 10 m,Distance (m)\n" + "Pump,57,10\n" * 1000
        preview = visitor.post(f"{sheet}import", pasted=pasted)
        upload = preview.partition(f"{sheet}import/")[2][:36]
        # The redirect, its message and the large page that follows all come from a worker.
        page = visitor.post(f"{sheet}import/{upload}", finish="replace", memory=json.dumps({"choices": {}}))
        assert total_in(page) == "90"
        assert 'value="undo"' in page
        with visitor.opener.open(f"{server.url}{sheet}export.csv", timeout=60) as response:
            assert response.headers["Content-Disposition"].startswith("attachment")
            assert response.headers["X-Content-Type-Options"] == "nosniff"
            rows = list(csv.reader(io.StringIO(response.read().decode("utf-8-sig"))))
        assert sum("Pump" in row for row in rows) >= 1000

        with pytest.raises(HTTPError) as forged:
            visitor.fetch(f"{sheet}import", b"pasted=Pump")
        assert forged.value.code == 403
        assert eventually(lambda: not list(temporary.glob("worksnoise-*")))


def test_an_address_past_its_allowance_is_told_so_but_can_still_do_small_jobs(tmp_path, worksnoise):
    manager = json.loads(worksnoise(".", "demo", "--json"))["accounts"][0]
    with serving(tmp_path, WORKSNOISE_LARGE_JOB_SECONDS="0") as server:
        visitor = Visitor(server.url)
        visitor.fetch(API, machines(1000, 50))
        with pytest.raises(HTTPError) as refusal:
            visitor.fetch(API, machines(1000, 50))
        assert refusal.value.code == 429
        message = json.load(refusal.value)["errors"][0]["message"]
        assert "limit for large jobs" in message
        assert f"Try again in {refusal.value.headers['Retry-After']} second" in message
        assert json.loads(visitor.fetch(API, machines(1)))["results"][0]["laeq"] == pytest.approx(60)

        visitor.sign_in(manager["email"], manager["password"])
        assert json.loads(visitor.fetch(API, machines(1000)))["results"][0]["laeq"] == pytest.approx(90)


@needs_proc
def test_a_dead_worker_costs_one_job_and_no_worker_outlives_the_server(tmp_path):
    with serving(tmp_path, TMPDIR=str(tmp_path), WORKSNOISE_LARGE_JOB_WORKERS="1") as server:
        [worker] = eventually(lambda: workers_of(server))
        os.kill(worker, signal.SIGSTOP)
        with ThreadPoolExecutor() as pool:
            job = pool.submit(Visitor(server.url).fetch, API, machines(1000))
            assert eventually(lambda: list(tmp_path.glob("worksnoise-*/body")))
            # The stopped worker holds nobody else up.
            assert total_in(Visitor(server.url).open_sheet()) == "71"
            os.kill(worker, signal.SIGKILL)
            with pytest.raises(HTTPError) as failure:
                job.result()
        assert failure.value.code == 503
        assert "stopped before it was done" in json.load(failure.value)["errors"][0]["message"]
        assert json.loads(Visitor(server.url).fetch(API, machines(1000)))["results"][0]["laeq"] == pytest.approx(90)

        [worker] = workers_of(server)
        server.process.kill()
        assert eventually(lambda: worker not in processes())


def test_a_host_that_can_start_no_worker_answers_large_jobs_itself(tmp_path, capfd):
    # As on hosts with no shared semaphores, where this module cannot be imported.
    (tmp_path / "sitecustomize.py").write_text("import sys\nsys.modules['multiprocessing.synchronize'] = None\n")
    with serving(tmp_path, PYTHONPATH=str(tmp_path)) as server:
        assert json.loads(Visitor(server.url).fetch(API, machines(1000)))["results"][0]["laeq"] == pytest.approx(90)
    assert "No worker can be started" in capfd.readouterr().err
