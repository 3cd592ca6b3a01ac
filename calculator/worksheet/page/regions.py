"""The live regions: the parts of the page that change as a person types.

The region "verdict" is the element with the id "live-verdict", and templates/worksheet/regions/verdict.html fills it,
both in the whole page and in the answer to a keystroke. A row's regions have the row's id in theirs: "live-i3-notes".
No region may hold an input, because replacing an input moves the caret. The one exception is a question's reason,
which comes and goes with its question: static/worksheet/view.js keeps its text and its caret.
"""

from collections.abc import Collection
from functools import cache

from django.template import Context, Engine, Template
from django.utils.safestring import SafeString

from calculator.worksheet.draft.model import DOC
from calculator.worksheet.page.doubts_html import doubts_html
from calculator.worksheet.page.page import Page

# What an edit to an item's inputs cannot change.
_CARD_REGIONS = (
    "tabs",
    "plant_title",
    "title_notes",
    "when_notes",
    "receiver_title",
    "receiver_notes",
    "limit_notes",
    "method_notes",
)
_ITEM_REGIONS = ("about", "derived", "notes", "working")
_SOURCE_REGIONS = ("source_title", "source_result", "source_working")


@cache
def _template(name: str) -> Template:
    """Django's own lookup takes as long as a small region does to fill, and a long sheet has a thousand."""
    return Engine.get_default().get_template(f"worksheet/regions/{name}.html")


def render_region(page: Page, name: str, **context: object) -> SafeString:
    return _template(name).render(Context({"page": page, **context}))


def render_doubts(page: Page, part: str) -> SafeString:
    """The questions beside a row, or beside the dates for `DOC`."""
    return doubts_html(page.doubts.beside(part), editable=page.editable)


def changed_regions(page: Page, changed_parts: Collection[str]) -> SafeString:
    """Swaps for every region that can have changed, given that only these parts' inputs did."""
    regions = {"headline": render_region(page, "headline"), "verdict": render_region(page, "verdict")}
    if page.selection.many_activities or page.selection.many_receivers:
        regions["matrix"] = render_region(page, "matrix")
    if page.selection.on_plan:
        regions.update(_plan_regions(page))
    else:
        regions.update(_table_regions(page, changed_parts))
    return _swaps(regions)


def advice_regions(page: Page) -> SafeString:
    """Swaps for the regions that are too slow to work out on every keystroke."""
    regions = {"help": render_region(page, "help")}
    if page.selection.on_plan:
        regions["scene"] = render_region(page, "scene", scene=page.scene_at_rest)
    else:
        regions["setbacks"] = render_region(page, "setbacks")
    return _swaps(regions)


def _plan_regions(page: Page) -> dict[str, SafeString]:
    regions = {
        "tabs": render_region(page, "tabs"),
        "title_notes": render_region(page, "title_notes"),
        # Finer contours follow with the advice.
        "scene": render_region(page, "scene", scene=page.scene_while_moving),
    }
    for part in page.plan.things:
        regions[f"{part}-placed"] = page.plan.standing(part)
    return regions


def _table_regions(page: Page, changed_parts: Collection[str]) -> dict[str, SafeString]:
    only_items_changed = all(part.startswith("i") for part in changed_parts)
    regions = {}
    if not only_items_changed:
        for name in _CARD_REGIONS:
            regions[name] = render_region(page, name)
        if page.vibration.rows:
            regions["surveys"] = render_region(page, "surveys")
        regions.update(_band_regions(page))

    # Under a method whose rows interact, one row's inputs bear on the working and the messages of the others.
    every_item_changed = not only_items_changed or page.method.rows_interact
    for item_row in page.equipment.rows:
        regions[f"{item_row.id}-level"] = item_row.level
        if every_item_changed or item_row.id in changed_parts:
            for name in _ITEM_REGIONS:
                regions[f"{item_row.id}-{name}"] = render_region(page, name, row=item_row)

    if not only_items_changed:
        for source_row in page.vibration.rows:
            for name in _SOURCE_REGIONS:
                regions[f"{source_row.id}-{name}"] = render_region(page, name, row=source_row)

    # Any row's inputs can decide whether another row's doubt matters.
    item_ids = [item_row.id for item_row in page.equipment.rows]
    source_ids = [source_row.id for source_row in page.vibration.rows]
    for part in (*item_ids, *source_ids, DOC):
        regions[f"{part}-doubts"] = render_doubts(page, part)
    return regions


def _band_regions(page: Page) -> dict[str, SafeString]:
    # Where a project sets the limits, the page has no table of them.
    if not page.limits.bands or page.sheet.overrides.name:
        return {}
    regions = {"limit_week": render_region(page, "limit_week")}
    for band_row in page.limits.bands:
        regions[f"{band_row.id}-band_notes"] = render_region(page, "band_notes", row=band_row)
    return regions


def _swaps(regions: dict[str, SafeString]) -> SafeString:
    """For each region, an element that htmx swaps into the one with its id."""
    swaps = []
    for name, html in regions.items():
        swaps.append(f'<div id="live-{name}" hx-swap-oob="innerHTML">{html}</div>')
    return SafeString("".join(swaps))
