"""From an empty page to the letters."""

import io

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser import driving
from tests.browser.driving import press


def address_file():
    """Two rows of 15 houses, 20 m apart along the street and 80 m across it, in NZTM."""
    lines = ["full_address,easting,northing"]
    for number in range(30):
        lines.append(f"{number + 1} Test Road,{1_800_000 + 20 * (number // 2)},{5_815_000 + 80 * (number % 2)}")
    return {"name": "addresses.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}


def test_an_address_file_a_drawn_line_and_a_crew_give_the_letters(page):
    page.goto("/new")
    page.get_by_role("button", name="Neighbours from a file").click()
    page.get_by_label("File of neighbours").set_input_files(address_file())
    page.get_by_role("button", name="See it on a map").click()
    expect(page.get_by_role("img", name="Map of what the file adds")).to_be_visible()
    expect(page.locator("main")).to_contain_text("30 neighbours")
    driving.check_both_widths(page)
    page.get_by_role("button", name="Add to the sheet").click()

    page.get_by_role("button", name="Draw the work zone").click()
    plan = page.locator("#map")
    size = plan.bounding_box()
    for share in (0.35, 0.65):
        plan.click(position={"x": share * size["width"], "y": size["height"] / 2})
    press(page, "Done")
    expect(page.get_by_role("group", name="Work zone")).to_contain_text("m long")
    press(page, "Table")
    press(page, "Mill and pave")
    driving.set_hours(page, "3/5/2027", "5/5/2027", "21:00", "05:00")
    expect(page.locator(".street-headline")).to_contain_text("30 of 30 homes are over the night limit")
    driving.check_both_widths(page)

    page.get_by_role("button", name="Every neighbour, and the letters").click()
    expect(page.locator("#letters")).to_contain_text("a week before")
    driving.check_both_widths(page)
    for label, text in (("Who is writing", "Test crew"), ("Whom to ring", "0800 000 000"), ("What will", "Resealing")):
        page.get_by_label(label).fill(text)
    with page.expect_download() as started:
        page.get_by_role("button", name="Letters as PDF").click()
    text = " ".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(started.value.path().read_bytes())).pages)
    places = [text.index(f"To the people at {number} Test Road") for number in range(1, 31)]
    assert places == sorted(places)
