from django import template
from django.template import Context
from django.utils.html import format_html
from django.utils.safestring import SafeString

from calculator.exchange.report.model import Block, svg_with_picture
from calculator.worksheet.draft.model import field_for
from calculator.worksheet.page.page import ROW_REGIONS, SOURCE_REGIONS
from calculator.worksheet.page.plan import PlanView

register = template.Library()


@register.simple_tag(takes_context=True)
def region(context: Context, name: str, css: str = "") -> SafeString:
    """A live region, filled as it is now."""
    row = context["row"] if name in (*ROW_REGIONS, *SOURCE_REGIONS) else None
    region_id = f"{row.id}-{name}" if row else name
    return format_html('<div id="live-{}" class="{}">{}</div>', region_id, css, context["page"].region(name, row))


@register.simple_tag
def standing(plan: PlanView, part: str) -> SafeString:
    return format_html('<div id="live-{}-placed" class="standing live-figures">{}</div>', part, plan.standing(part))


@register.filter
def field_label(key: str) -> str:
    field = field_for(key)
    return f"{field.label}: " if field else ""


@register.filter
def drawn(block: Block, pictures_url: str) -> SafeString:
    """A drawing of our own, in which users' text is already escaped."""
    return SafeString(svg_with_picture(block, pictures_url + block.get("key", "")))


@register.filter
def paired(headings: list[str], cells: list[str]) -> list[tuple[str, str]]:
    return list(zip(headings, cells, strict=True))
