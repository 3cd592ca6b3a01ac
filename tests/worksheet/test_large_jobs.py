"""Whose turn it is for a worker, what an address may spend, and what is told of progress."""

import threading
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from calculator import progress
from calculator.config.serve import THREADS
from calculator.worksheet.editing import merge_import
from calculator.worksheet.large_jobs import allowance
from calculator.worksheet.large_jobs.workers import MOST_JOBS, Workers
from calculator.worksheet.rate_limits import TooOftenError
from tests.tabs import DISTANCE, Tab, text_of


def test_one_visitor_cannot_fill_the_queue_and_a_full_queue_leaves_the_server_threads():
    workers = Workers(3)
    with ExitStack() as places:
        for _ in range(4):
            places.enter_context(workers.place_for("first"))
        with pytest.raises(TooOftenError, match="You have 4 large jobs"):
            places.enter_context(workers.place_for("first"))
        for _ in range(4):
            places.enter_context(workers.place_for("second"))
        with pytest.raises(TooOftenError, match="busy with other large jobs"):
            places.enter_context(workers.place_for("third"))
    with workers.place_for("first"):
        assert THREADS - MOST_JOBS >= 4


def test_one_visitor_leaves_a_worker_for_others():
    workers = Workers(3)
    order = []

    def third_job():
        with workers.turn_of("first"):
            order.append("third job")

    waiting = threading.Thread(target=third_job)
    with workers.turn_of("first"), workers.turn_of("first"):
        waiting.start()
        waiting.join(0.2)
        with workers.turn_of("second"):
            order.append("another visitor")
    waiting.join()
    assert order == ["another visitor", "third job"]


@pytest.mark.django_db
def test_the_allowance_is_30_seconds_and_comes_back_at_10_a_minute(monkeypatch):
    clock = SimpleNamespace(now_s=1000)
    monkeypatch.setattr(allowance, "time", SimpleNamespace(time=lambda: clock.now_s))
    for _ in range(100):
        allowance.spend("192.0.2.1", 0.5)
    allowance.spend("192.0.2.1", 30)
    allowance.check("192.0.2.1")
    allowance.spend("192.0.2.1", 10)
    with pytest.raises(TooOftenError, match="Try again in 60 seconds") as refusal:
        allowance.check("192.0.2.1")
    assert refusal.value.retry_s == 60
    allowance.check("192.0.2.2")
    clock.now_s += 60
    allowance.check("192.0.2.1")


def test_a_slow_loop_reports_twice_a_second_to_whoever_listens(monkeypatch):
    clock = SimpleNamespace(now_s=0)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: clock.now_s))
    steps = []
    with progress.reported_to(steps.append):
        for _ in progress.tracked("abcde", 5, "Reading"):
            clock.now_s += 0.25
    assert steps == [("Reading", 2, 5), ("Reading", 4, 5), progress.WORKING]
    assert list(progress.tracked("abc", 3, "Reading")) == ["a", "b", "c"]
    assert len(steps) == 3


@pytest.mark.usefixtures("library")
def test_an_import_does_not_overwrite_what_was_typed_while_it_was_being_read(client, monkeypatch):
    tab = Tab(client).type(DISTANCE, "40")
    pasted = "Name,LAeq at 10 m,Distance (m)\nPump,57,10\n"
    preview = client.post(f"{tab.url}import", {"pasted": pasted}).url
    replace_with = merge_import.replace_with

    def replace_slowly(editor, document):
        tab.type(DISTANCE, "41")
        return replace_with(editor, document)

    monkeypatch.setattr(merge_import, "replace_with", replace_slowly)
    response = client.post(preview, {"finish": "replace", "memory": "{}"}, follow=True)
    assert "Nothing was imported, because the sheet changed meanwhile." in text_of(response)
    assert tab.value(DISTANCE) == "41"
