"""Template tags for the live regions, and filters for messages and report blocks."""

from html import escape

from django import template
from django.template import Context
from django.utils.safestring import SafeString

from calculator.exchange.report.model import Block, svg_with_picture
from calculator.worksheet.draft.model import field_for
from calculator.worksheet.page.equipment import ItemRow
from calculator.worksheet.page.limits import BandRow
from calculator.worksheet.page.plan import PlanCard
from calculator.worksheet.page.regions import render_doubts, render_region
from calculator.worksheet.page.vibration import SourceRow

_MOST_NARROW_COLUMNS = 4
_LONGEST_NARROW_CELL = 60

register = template.Library()


def _live(name: str, css_class: str, html: SafeString) -> SafeString:
    return SafeString(f'<div id="live-{escape(name)}" class="{escape(css_class)}">{html}</div>')


@register.simple_tag(takes_context=True)
def region(context: Context, name: str, css_class: str = "", **more_context: object) -> SafeString:
    """A live region, filled as it is now."""
    return _live(name, css_class, render_region(context["page"], name, **more_context))


@register.simple_tag(takes_context=True)
def row_region(context: Context, row: ItemRow | SourceRow | BandRow, name: str, css_class: str = "") -> SafeString:
    """A live region of one row, filled as it is now."""
    return _live(f"{row.id}-{name}", css_class, render_region(context["page"], name, row=row))


@register.simple_tag(takes_context=True)
def doubts(context: Context, part: str) -> SafeString:
    """The live region for a part's questions. It must follow the `details` that unfolds those that do not decide."""
    return _live(f"{part}-doubts", "doubts", render_doubts(context["page"], part))


@register.simple_tag
def standing(plan: PlanCard, part: str) -> SafeString:
    """The live region under a thing's line in the site plan's list."""
    return _live(f"{part}-placed", "standing live-figures", plan.standing(part))


@register.filter
def field_label(key: str) -> str:
    """An input's label and a colon, to go before a message about it."""
    field = field_for(key)
    return f"{field.label}: " if field else ""


@register.filter
def drawn(block: Block, pictures_url: str) -> SafeString:
    """A drawing of our own, in which users' text is already escaped."""
    return SafeString(svg_with_picture(block, pictures_url + block.get("key", "")))


@register.filter
def is_wide(table: Block) -> bool:
    """Whether a report's table needs more than a phone's width: it has many columns, or four with sentences."""
    if len(table["headings"]) != _MOST_NARROW_COLUMNS:
        return len(table["headings"]) > _MOST_NARROW_COLUMNS
    return any(len(str(cell)) > _LONGEST_NARROW_CELL for row in table["rows"] for cell in row)


@register.filter
def paired(headings: list[str], cells: list[str]) -> list[tuple[str, str]]:
    return list(zip(headings, cells, strict=True))
