"""The Equipment card: a row for each item of the selected activity."""

from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import NamedTuple

from django.utils.html import format_html
from django.utils.safestring import SafeString

from calculator.assessment import formatting
from calculator.assessment.document.model import Item
from calculator.assessment.document.starters import STARTERS
from calculator.assessment.results.item_results import ItemResult
from calculator.exchange.inputs import noise_specs
from calculator.worksheet.draft.model import key_of
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page import problems
from calculator.worksheet.page.inputs import Form, Inputs
from calculator.worksheet.page.problems import Problems
from calculator.worksheet.page.selection import Selection, selected_outcome


class DerivedFigure(NamedTuple):
    """A worked-out figure that is shown in place of an input."""

    input_name: str
    label: str
    figure: str
    origin: str


@dataclass
class ItemRow:
    id: str
    result: ItemResult
    receiver_id: str
    reading: Reading
    form: Form

    @property
    def item(self) -> Item:
        return self.result.item

    @property
    def inputs(self) -> Inputs:
        return Inputs(self.form, self.id, self.receiver_id, about=self.result.name)

    @property
    def plan_inputs(self) -> SafeString:
        """Inputs that bear only on a row on the plan. A cautious answer can set them, so they can be unset here."""
        specs = []
        if self.item.route or self.reading.draft[key_of(self.id, "covers_m")]:
            specs.append(noise_specs.ITEM["covers_m"])
        if self.item.above_barriers or (self.item.outline and self.reading.barriers):
            specs.append(noise_specs.ITEM["above_barriers"])
        return self.inputs.controls(specs)

    @cached_property
    def problems(self) -> Problems:
        return problems.of_part(self.reading, self.id, self.receiver_id)

    @property
    def name_in_notice(self) -> str:
        """What "Removed ..." calls the row. A typed name can change without its button being redrawn."""
        return self.result.name if self.item.entry else "the row"

    @cached_property
    def library_name(self) -> str:
        """The library's name for the machine, where the row has been given another."""
        item = self.item
        if item.entry is None or item.full_label == item.label:
            return ""
        return item.entry.title

    @property
    def summary(self) -> str:
        """The line under the item's name: its level, where that is from, and any screening."""
        item = self.item
        phrases = []
        if item.level_10m_db is not None:
            phrases.append(str(self.reading.result.method.source_level(item.level_10m_db)))
            if item.entry and item.typed_10m_db is None:
                phrases.append(item.entry.ref)
            else:
                phrases.append("your level")
        if self.result.screening_db:
            phrases.append(f"screened {formatting.plain(self.result.screening_db, 1)} dB")
        return " · ".join(phrases)

    @property
    def derived(self) -> list[DerivedFigure]:
        if not self.result.distance_from and not self.item.route:
            return []
        origin = self.result.distance_from or "from the plan"
        figures = []
        for name, value in self.result.measured.items():
            if "screening" in name:
                continue
            if name == "angle_of_view_deg":
                figure = f"{formatting.plain(value, 0)}° in view"
            else:
                figure = formatting.length(value, self.reading.result.method.length_unit)
            figures.append(DerivedFigure(name, noise_specs.ITEM[name].label, figure, origin))
        return figures

    @property
    def working(self) -> SafeString:
        """A table row for each step. The first is a level, and the rest are corrections to it."""
        rows_html = ""
        for step_index, step in enumerate(self.result.steps):
            figure = formatting.fixed(step.db) if step_index == 0 else formatting.signed(step.db)
            rows_html += f'<tr><td>{figure}</td><th scope="row">{escape(step.label)}</th>'
            rows_html += f"<td>{escape(step.source)}</td></tr>"
        return SafeString(rows_html)

    @property
    def level(self) -> SafeString:
        """Every row's share changes with every keystroke, so this is built without a template."""
        laeq = self.result.laeq
        share = self.result.share
        if laeq is None:
            return SafeString('<span class="none">No figure</span>')
        if share is None:
            return format_html("<s>{}</s><small>switched off</small>", formatting.level(laeq))
        percent = "&lt;1" if share < 0.005 else formatting.fixed(100 * share, 0)
        counting = f"<small>{self.result.counting}</small>" if self.result.counting else ""
        return SafeString(
            f'<b>{formatting.level(laeq)}</b>{counting}<span class="share">'
            f'<svg viewBox="0 0 100 10" preserveAspectRatio="none" aria-hidden="true">'
            f'<rect width="{100 * share:.0f}" height="10"/></svg>'
            f'<small>{percent}%<span class="sr"> of the total</span></small></span>'
        )


@dataclass
class EquipmentCard:
    reading: Reading
    selection: Selection
    form: Form

    starters = STARTERS

    @cached_property
    def rows(self) -> list[ItemRow]:
        item_ids = self.reading.items[self.selection.activity_index]
        item_results = selected_outcome(self.reading, self.selection).items
        rows = []
        for item_id, item_result in zip(item_ids, item_results, strict=True):
            rows.append(ItemRow(item_id, item_result, self.selection.receiver_id, self.reading, self.form))
        return rows

    @property
    def activity_inputs(self) -> Inputs:
        return Inputs(self.form, self.selection.activity_id)

    @property
    def is_unchecked_starter(self) -> bool:
        """Whether the rows are a starter's typical plant that nobody has checked yet."""
        return bool(self.reading.draft[key_of(self.selection.activity_id, "starter")])

    @property
    def plan_measures_every_row(self) -> bool:
        receiver = self.reading.document.receivers[self.selection.receiver_index]
        if not receiver.position:
            return False
        return all(row.item.outline for row in self.rows)
