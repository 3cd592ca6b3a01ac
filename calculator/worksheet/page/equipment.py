"""A row of the equipment table."""

from functools import cached_property
from typing import TYPE_CHECKING

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from calculator.assessment import Problem, formatting
from calculator.assessment.results.item_results import ItemResult
from calculator.exchange.inputs import noise_specs
from calculator.worksheet.page.inputs import Inputs

if TYPE_CHECKING:
    from calculator.worksheet.page.page import Page


class Row:
    def __init__(self, page: "Page", part: str, result: ItemResult) -> None:
        self.page, self.id, self.result, self.item = page, part, result, result.item

    @cached_property
    def inputs(self) -> Inputs:
        return Inputs(self.page.form, self.id, self.page.receiver, self.result.name)

    @property
    def problems(self) -> dict[str, Problem]:
        return self.page.problems_of(self.id)

    @property
    def summary(self) -> str:
        item, level_db = self.item, self.item.level_10m_db
        origin = item.entry.ref if item.entry and item.typed_10m_db is None else "your level"
        words = [] if level_db is None else [self.page.method.source_level(level_db), origin]
        if self.result.screening_db:
            words.append(f"screened {formatting.plain(self.result.screening_db, 1)} dB")
        return " · ".join(words)

    @property
    def derived(self) -> list[tuple[str, str, str, str]]:
        """Each input that a worked-out figure stands in for: its name and label, the figure and where that is from."""
        each, unit = self.result, self.page.method.length_unit
        origin = each.distance_from or "from the plan"
        return [
            (
                name,
                noise_specs.ITEM[name].label,
                f"{formatting.plain(value, 0)}° in view"
                if name == "angle_of_view_deg"
                else formatting.length(value, unit),
                origin,
            )
            for name, value in (each.measured if each.distance_from or self.item.route else {}).items()
            if "screening" not in name
        ]

    @property
    def working(self) -> SafeString:
        steps = (
            (formatting.signed(step.db) if n else formatting.fixed(step.db), step.label, step.source)
            for n, step in enumerate(self.result.steps)
        )
        return format_html_join("", '<tr><td>{}</td><th scope="row">{}</th><td>{}</td></tr>', steps)

    @property
    def level(self) -> SafeString:
        """Every row's share changes with every keystroke, so this is built without a template."""
        laeq, share = self.result.laeq, self.result.share
        if laeq is None:
            return SafeString('<span class="none">No figure</span>')
        if share is None:
            return format_html("<s>{}</s><small>switched off</small>", formatting.level(laeq))
        percent = "&lt;1" if share < 0.005 else formatting.fixed(100 * share, 0)
        counting = f"<small>{self.result.counting}</small>" if self.result.counting else ""
        return SafeString(
            f'<b>{formatting.level(laeq)}</b>{counting}<span class="share">'
            f'<svg viewBox="0 0 100 10" preserveAspectRatio="none" '
            f'aria-hidden="true"><rect width="{100 * share:.0f}" height="10"/></svg>'
            f'<small>{percent}%<span class="sr"> of the total</span></small></span>'
        )
