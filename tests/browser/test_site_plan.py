"""The site plan, by pointer and by keyboard, on an image, a grid and a map."""

import math
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from calculator.config.environment import tile_sources
from tests.browser import driving
from tests.browser.driving import expect_total, field, fill, press, settle, unfold
from tests.plans import TOWNS, ground_m
from tests.teams import png

CREDIT = '© <a href="/method/">Test tiles</a>'


def open_plan(page):
    """With one pump of 80 dB at 10 m, at night."""
    page.goto("/")
    driving.add_custom(page, name="Pump", level=80)
    driving.set_hours(page, "2027-03-01", "2027-03-01", "21:00", "23:00")
    press(page, "Site plan")
    expect(page.locator(".scale-bar")).to_be_visible()


def draw(page, button, *spots):
    page.get_by_role("button", name=button).click()
    expect(page.locator("#tool")).to_be_visible()
    for x, y in spots:
        page.locator("#map").click(position={"x": x, "y": y})
    page.keyboard.press("Escape")
    settle(page)


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_scale_an_image_place_things_draw_a_barrier_and_drag(page, live_server):
    hosts = set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url).netloc))
    open_plan(page)
    unfold(page, "Background")
    page.set_input_files("#image", {"name": "site.png", "mimeType": "image/png", "buffer": png().read()})
    page.get_by_role("button", name="Upload the image").click()
    expect(page.locator(".scale-bar")).to_have_text("No scale")
    draw(page, "Mark a length", (200, 300), (600, 300))
    page.keyboard.type("100")
    page.keyboard.press("Enter")
    expect(page.locator(".scale-bar")).to_have_text("20 m")
    expect(page.locator("#set-scale")).to_be_hidden()

    # Four pixels are now a metre.
    draw(page, "Place Pump", (300, 200))
    draw(page, "Place Neighbour", (500, 200))
    expect_total(page, 69)
    draw(page, "+ Barrier", (320, 60), (320, 340))
    fill(page.locator(".thing").last, height=3)
    # The 9.86 dB of the check case, less 0.2 for its ends.
    expect_total(page, 59)
    expect(page.locator(".handle--neighbour.over")).to_have_text("✕")
    expect(page.locator(".leaflet-bands-pane")).to_have_css("opacity", "0.5")
    expect(page.locator(".legend .swatch").first).to_have_css("fill-opacity", "0.5")
    driving.check_both_widths(page)

    page.locator("#map").scroll_into_view_if_needed()
    x, y = middle(page.locator(".handle--item"))
    page.mouse.move(x, y)
    page.mouse.down()
    before = page.locator("#map .contour").last.get_attribute("d")
    # The pointer never rests, and the contours must follow it all the same.
    for step in range(2000):
        page.mouse.move(x + 80 + step % 20, y)
        if page.evaluate("[...document.querySelectorAll('#map .contour')].at(-1).getAttribute('d')") != before:
            break
    else:
        pytest.fail("The contours did not follow the drag.")
    expect(page.locator(".handle--neighbour + .pin-label span")).to_have_css("text-decoration-line", "line-through")
    page.mouse.move(x + 120, y)
    page.mouse.up()
    expect_total(page, 77)
    press(page, "Table")
    expect(page.locator(".for-distance_m")).to_have_text(re.compile(r"^Distance (19\.\d|20(\.\d)?)\smfrom the plan"))
    assert hosts == {urlsplit(live_server.url).netloc}


def test_by_keyboard_alone_and_then_as_a_reader(page, new_page):
    def reach(locator):
        for _ in range(80):
            if locator.evaluate("element => element === document.activeElement"):
                return
            page.keyboard.press("Tab")
        pytest.fail("Tab never reached it.")

    open_plan(page)
    for name, text in (("Pump", "500, 0"), ("Neighbour 1", "550, 0")):
        reach(field(page.get_by_role("group", name=name, exact=True), "Coordinates"))
        page.keyboard.type(text)
    expect_total(page, 69)
    reach(page.get_by_role("button", name="+ Barrier"))
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Draw Barrier 1")).to_be_focused()
    for text in ("505, -900; 505, 900", "3"):
        page.keyboard.press("Tab")
        page.keyboard.type(text)
    expect_total(page, 59)
    expect(page.locator("#tool")).to_be_hidden()
    page.get_by_role("button", name="Show all that is placed").press("Enter")
    expect(page.locator(".contour-label", has_text="45 limit")).to_be_visible()

    page.get_by_role("button", name="Share").click()
    expect(page.locator("#link")).to_be_visible()
    reader = new_page(viewport=driving.PHONE)
    reader.goto(page.locator("#link").input_value())
    reader.get_by_role("button", name="Site plan").click()
    expect(reader.locator(".pin-label", has_text="Neighbour 1, 59 dB")).to_be_visible()
    expect(reader.locator(".leaflet-marker-draggable, [data-draws]")).to_have_count(0)
    driving.check_no_sideways_scroll(reader)


@pytest.fixture
def tiles(settings):
    """A tile server on this machine. Yields the paths that it was asked for."""
    asked, tile = [], png(size=(256, 256)).read()

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.send_header("Content-Type", "image/png")
            self.end_headers()
            self.wfile.write(tile)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        directives = settings.CONTENT_SECURITY_POLICY["DIRECTIVES"]
        settings.TILE_URL, settings.TILE_ATTRIBUTION = url, CREDIT
        settings.CONTENT_SECURITY_POLICY = {
            "DIRECTIVES": directives | {"img-src": ["'self'", *tile_sources(url, CREDIT)]}
        }
        yield asked
        server.shutdown()


def on_earth(page, spot):
    """The latitude and longitude of a pixel of the map, from the name and place of a tile alone."""
    tile, frame = page.locator(".leaflet-tile-loaded").first, page.locator("#map").bounding_box()
    zoom, column, row = map(int, re.findall(r"\d+", urlsplit(tile.get_attribute("src")).path))
    box = tile.bounding_box()
    across = (column + (frame["x"] + 1 + spot[0] - box["x"]) / box["width"]) / 2**zoom
    down = (row + (frame["y"] + 1 + spot[1] - box["y"]) / box["height"]) / 2**zoom
    return math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * down)))), 360 * across - 180


def test_clicks_on_a_map_are_ground_distances_apart(tiles, page):
    open_plan(page)
    assert not tiles
    unfold(page, "Background")
    town, spots = TOWNS[2], ((100, 400), (700, 60))
    fill(page, latitude=town[0], longitude=town[1])
    settle(page)
    expect(page.get_by_role("link", name="Test tiles")).to_be_visible()
    draw(page, "Place Pump", spots[0])
    draw(page, "Place Neighbour", spots[1])
    ends = [on_earth(page, spot) for spot in spots]
    distance_m = float(re.search(r"([\d.]+)\sm away on the plan", page.locator(".plan").inner_text())[1])
    assert distance_m == pytest.approx(ground_m(*ends), rel=0.005)
    east_m, north_m = map(float, field(page.get_by_role("group", name="Pump"), "Coordinates").input_value().split(","))
    assert math.hypot(east_m, north_m) == pytest.approx(ground_m(town, ends[0]), abs=1)
    assert tiles
