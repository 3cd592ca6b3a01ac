"""What a built plan is made of."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from calculator.exchange.report.model import Block


class Gap(NamedTuple):
    """Something that the guide asks for and the project does not yet hold."""

    text: str
    url: str
    """Where it is filled in."""


class Section(NamedTuple):
    key: str
    title: str
    starting_text: str
    """Our wording, fitted to the project. It holds no figure, so it cannot go out of date once accepted."""
    own_text: str | None
    """What the manager wrote or accepted. None until they do."""
    blocks: Sequence[Block]
    """The figures and tables that follow the words."""
    gaps: Sequence[Gap] = ()

    @property
    def text(self) -> str:
        return self.starting_text if self.own_text is None else self.own_text


class Condition(NamedTuple):
    text: str
    section_key: str
    """Of the section that meets it, or empty."""


class Outline(NamedTuple):
    sections: Sequence[Section]
    conditions: Sequence[Condition]
    credits: Sequence[str]
    images: Mapping[str, bytes] = {}
