"""How a file was understood, and what the user must still settle."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from calculator.assessment import Document
from calculator.exchange.importing.plant_list.headings import Column

Choices: TypeAlias = Mapping[str, str]
"""The user's answers and corrections: "sheet", "decimal", "times", "merge", "distance", "column.B", "row.7"."""

ITEM, GROUP, SKIP = "item", "activity", "skip"


class Question(NamedTuple):
    key: str
    text: str
    options: Mapping[str, str]

    @property
    def on_command_line(self) -> str:
        flag, _, subject = self.key.partition(".")
        ways = (
            f"  --{flag} {subject + '=' if subject else ''}{value}   {words}" for value, words in self.options.items()
        )
        return "\n".join([f"{self.text} Settle it with one of:", *ways])


@dataclass
class Line:
    """One row of the file."""

    number: int
    cells: list[str]
    kind: str
    meaning: str = ""


@dataclass
class Understanding:
    document: Document | None = None
    """None while there is a question or a fault."""
    columns: list[Column] = field(default_factory=list)
    """Empty for our own files, which need no mapping."""
    lines: list[Line] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    answered: list[Question] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    """Values that the list does not give. The page can take them later; the command cannot."""
    notices: list[str] = field(default_factory=list)
    groups: int = 0

    def ask(self, choices: Choices, question: Question) -> str:
        """The user's answer, or "" with the question noted."""
        answer = choices.get(question.key, "")
        (self.answered if answer in question.options else self.questions).append(question)
        return answer if answer in question.options else ""
