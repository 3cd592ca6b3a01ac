"""How a file was understood, and what the user must still settle."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from calculator.assessment import Document
from calculator.exchange.importing.columns import Column

Choices: TypeAlias = Mapping[str, str]
"""The user's answers and corrections: "sheet", "decimal", "times", "merge", "distance", "column.B", "row.7"."""

# The kinds of line.
ITEM = "item"
GROUP = "activity"
SKIP = "skip"


class Question(NamedTuple):
    key: str
    text: str
    options: Mapping[str, str]
    suggested: str = ""
    """The answer that holds unless the user gives another."""

    @property
    def on_command_line(self) -> str:
        """The question, with the argument that gives each answer."""
        flag, _, subject = self.key.partition(".")
        lines = [f"{self.text} Settle it with one of:"]
        for answer, words in self.options.items():
            argument = f"{subject}={answer}" if subject else answer
            lines.append(f"  --{flag} {argument}   {words}")
        return "\n".join(lines)


@dataclass
class Line:
    """One row of the file."""

    number: int
    cells: list[str]
    kind: str
    meaning: str = ""
    """How it was understood, in words for the user."""

    @property
    def key(self) -> str:
        """Its key among the choices."""
        return f"row.{self.number}"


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
    matches: list[str] = field(default_factory=list)
    """A sentence for each name that was matched to a library entry."""
    unused_columns: str = ""
    """The notice that names them, which may explain a gap."""
    lacks_distances: bool = False
    groups: int = 0

    def ask(self, choices: Choices, question: Question) -> str:
        """The user's answer, or "" with the question noted."""
        answer = choices.get(question.key, "")
        if answer in question.options:
            self.answered.append(question)
            return answer
        self.questions.append(question)
        return ""

    def is_asking(self, key: str) -> bool:
        """Whether an open question has this key."""
        return any(question.key == key for question in self.questions)
