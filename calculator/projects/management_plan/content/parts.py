"""What the sections are built from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from django.urls import reverse

from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.projects.management_plan.outline import Gap
from calculator.projects.models import Project


@dataclass
class Content:
    """A section's figures and gaps."""

    project: Project
    blocks: list[Block] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)

    def gap(self, text: str, url_name: str) -> None:
        self.gaps.append(Gap(text, reverse(url_name, args=[self.project.id])))

    def table(self, caption: str, columns: Mapping[str, float], rows: Iterable[Sequence[str]]) -> None:
        """Left out if it has no rows."""
        block = model.table(columns, rows)
        if block["rows"]:
            self.blocks.append(block | {"caption": caption})

    def say(self, text: str) -> None:
        self.blocks.append(model.paragraph(text))

    def note(self, text: str) -> None:
        self.blocks.append(model.paragraph(text, small=True))

    def listing(self, title: str, lines: Iterable[str]) -> None:
        """Each line once, under a heading. Left out if there are none."""
        distinct = list(dict.fromkeys(lines))
        if distinct:
            self.blocks += [model.heading(title, 3), model.bullets(distinct)]
