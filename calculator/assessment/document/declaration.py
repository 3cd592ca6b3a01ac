"""What is declared about an input. Pages, tables, warnings and the list of assumptions all derive from this."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, get_args

from calculator.assessment.document.model import MethodKey

Kind = Literal["text", "prose", "number", "choice", "several", "flag", "day", "days", "clock", "json", "points"]
EVERY_METHOD: tuple[MethodKey, ...] = get_args(MethodKey)


class Lowers(NamedTuple):
    """Says that an input can make a result look better, so that a checker is told what it is worth."""

    words: str
    """The assumption. For an item, `{value}` stands for what was entered."""
    cautious: Any
    """The value that takes the assumption back."""
    clears: tuple[str, ...] = ()
    """Other fields that must be empty for the cautious value to count."""

    def values_for(self, attribute: str) -> dict[str, Any]:
        return {**dict.fromkeys(self.clears), attribute: self.cautious}


@dataclass(frozen=True)
class Input:
    path: str
    """Where it lies in its part of the document, with dots between the steps."""
    label: str
    kind: Kind = "number"
    unit: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    former_choices: Mapping[str, str] = field(default_factory=dict)
    """The labels that exports from earlier releases hold, where those have changed."""
    hint: str = ""
    per_receiver: bool = False
    default: Any = None
    """What a blank stands for, where the input may be left blank."""
    scale: float = 1
    """What one of its `unit` is in the document, which is always metric."""
    ask: str = ""
    """What to say when it is needed and blank."""

    methods: tuple[MethodKey, ...] = ()
    """The methods that read it, under which the page draws it among its part's details.

    Empty for the core inputs, which every method reads and the templates place.
    """
    called: str = ""
    """Its name in the warning that a method does not use it. The label, if blank."""
    has_own_place: bool = False
    """A template places it, although it has `methods`."""
    rare: bool = False
    """A table has its column only when it is in use."""
    featured_by: tuple[MethodKey, ...] = ()
    """The methods that always show a rare input."""

    lowers: Lowers | None = None
    lowers_vibration: Lowers | None = None
    shapes_level: bool = False
    """A receiver with a fault in it gets no level, and not only no verdict."""
    shapes_vibration: bool = False
    raises_limit: bool = False
    """A project's change to it can need the council's agreement."""
    varies_with_site: bool = False
    """It depends on where the work is, so each Schedule sets it, and not the project."""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def attribute(self) -> str:
        """Its field on the options, or on the receiver, item or source: "ambient_db" for "ambient_db.night"."""
        return self.path.removeprefix("options.").partition(".")[0]

    @property
    def cautious_values(self) -> dict[str, Any]:
        """The change to its part that takes back what it assumes about noise."""
        return self.lowers.values_for(self.attribute) if self.lowers else {}

    @property
    def name_in_messages(self) -> str:
        return self.called or self.label.lower()

    def read_by(self, method_key: str) -> bool:
        return not self.methods or method_key in self.methods

    def in_details_of(self, method_key: str) -> bool:
        """Whether the page draws it by itself under this method."""
        return method_key in (*self.methods, *self.featured_by) and not self.has_own_place


# One point is a part's `position`, and more are its `route`.
PLACE = Input(
    "place",
    "Coordinates",
    "points",
    unit="m",
    rare=True,
    shapes_level=True,
    shapes_vibration=True,
    varies_with_site=True,
)
PLACE_FIELDS = ("place", "position", "route")
