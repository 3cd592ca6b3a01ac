"""The notice that a long job shows, on a real server with workers."""

import json
import os
import signal

from playwright.sync_api import expect

from tests.browser.driving import expect_total, fill, row
from tests.servers import eventually, needs_proc, serving, workers_of


@needs_proc
def test_a_slow_download_shows_its_progress_until_the_file_comes(new_page, tmp_path):
    with serving(tmp_path, TMPDIR=str(tmp_path), WORKSNOISE_LARGE_JOB_WORKERS="1") as server:
        page = new_page(base_url=server.url)
        page.goto("/example")
        fill(row(page, 1), distance=81)
        expect_total(page, 71)
        [worker] = eventually(lambda: workers_of(server))
        # A stopped worker stands in for a long job, and the test notes its step for it.
        os.kill(worker, signal.SIGSTOP)
        # Playwright cannot look at a page that is navigating, so the page itself keeps what it showed.
        page.evaluate(
            """() => {
                const notice = document.getElementById("waiting");
                new MutationObserver(() => {
                    if (!notice.hidden) console.log(notice.firstElementChild.textContent, notice.children[1].position);
                }).observe(notice, { attributes: true, subtree: true });
            }"""
        )
        page.locator("summary", has_text="Export").click()
        with page.expect_download() as started:
            with page.expect_console_message(lambda message: message.text == "Working… -1"):
                page.get_by_role("button", name="CSV").click(no_wait_after=True)
            [body] = tmp_path.glob("worksnoise-*/body")
            with page.expect_console_message(lambda message: message.text == "Writing the rows… 0.25"):
                body.with_name("step").write_text(json.dumps(["Writing the rows", 1, 4]))
            os.kill(worker, signal.SIGCONT)
        assert b"Generator" in started.value.path().read_bytes()
        expect(page.locator("#waiting")).to_be_hidden()
