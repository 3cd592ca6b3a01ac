"""What a project's Schedules share, and whether a change to it needs the council's agreement."""

import math
from collections.abc import Iterable, Iterator
from typing import Annotated

from calculator.assessment import Document, InvalidDocumentError, Result, assess, formatting
from calculator.assessment.criteria.periods import with_project_limits
from calculator.assessment.document import noise_inputs
from calculator.assessment.document.input_lists import RAISE_LIMITS
from calculator.assessment.document.model import Activity, Options, PeriodLimit, ProjectLimits, Receiver
from calculator.assessment.document.values import Part, between
from calculator.assessment.methods import METHODS, Method
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.diff import Described, in_words
from calculator.exchange.inputs.spec import Field

MARGIN = Field(
    "margin_db",
    "The council sees a Schedule that is over by at least",
    unit="dB",
    hint="At 0 it sees every Schedule that is over the limits at all.",
)
_SET_BY_PROJECT = ("options.duration", "options.holiday_region", "limits.reason")


def limit_fields(period_keys: Iterable[str]) -> list[Field]:
    """The inputs that set a project's own limits for these periods."""
    specs = []
    for key in period_keys:
        for name in noise_specs.PERIOD_LIMIT:
            specs.append(noise_specs.limit_field(key, name))
    return specs


def _judged_as(receiver: Receiver, other: Receiver) -> Receiver:
    """The receiver, with the other's values for whatever can raise its limits."""
    return receiver.model_copy(update={name: getattr(other, name) for name in RAISE_LIMITS})


class Terms(Part):
    method: str = "nzs6803"
    # The guide's model conditions take works to be long unless they say otherwise.
    options: Options = Options(duration="long")
    limits: ProjectLimits = ProjectLimits()
    margin_db: Annotated[float, between(0, 30, "a margin", "dB")] = 0
    receivers: tuple[Receiver, ...] = ()

    @property
    def rules(self) -> Method:
        return METHODS[self.method]

    @property
    def setting_fields(self) -> list[Field]:
        """The settings that the project fixes for every Schedule."""
        specs = []
        for path in _SET_BY_PROJECT:
            if self.rules.reads(path):
                specs.append(noise_specs.for_method(noise_specs.SETTINGS[path], self.rules))
        return specs

    @property
    def receiver_fields(self) -> list[Field]:
        """What is true of a neighbour whichever Schedule it is in."""
        specs = []
        for spec in noise_specs.RECEIVER.values():
            if not spec.varies_with_site and self.rules.reads(spec.path):
                specs.append(noise_specs.for_method(spec, self.rules))
        return specs

    @property
    def blank(self) -> Document:
        """A document with this method and these options, and no plant."""
        return Document.model_validate({"method": self.method, "options": self.options, "activities": [Activity()]})

    def absent_from(self, document: Document) -> list[str]:
        """The names of the project's neighbours that a prediction leaves out."""
        present = {formatting.folded(receiver.name) for receiver in document.receivers}
        absent = []
        for receiver in self.receivers:
            if formatting.folded(receiver.name) not in present:
                absent.append(receiver.name)
        return absent

    def receiver(self, name: str) -> Receiver | None:
        """The project's neighbour of this name, if it has one."""
        wanted = formatting.folded(name)
        for receiver in self.receivers:
            if formatting.folded(receiver.name) == wanted:
                return receiver
        return None

    def applied_to(self, document: Document) -> Document:
        """The same work, judged by these limits."""
        receivers = []
        for receiver in document.receivers:
            known = self.receiver(receiver.name)
            receivers.append(_judged_as(receiver, known) if known else receiver)
        options = document.options.model_copy(
            update={"duration": self.options.duration, "holiday_region": self.options.holiday_region}
        )
        return document.model_copy(update={"receivers": tuple(receivers), "options": options, "limits": self.limits})

    def judge(self, document: Document) -> Result | None:
        """None if these limits cannot be applied, as when they follow a background level that is not known."""
        try:
            return assess(self.applied_to(document))
        except InvalidDocumentError:
            return None

    def relaxes(self, agreed: "Terms") -> bool:
        """Whether anything is allowed that `agreed` did not allow."""
        if self.margin_db > agreed.margin_db:
            return True
        # With any neighbour's background unknown, such a limit could come to anything.
        for key in self.limits.by_background:
            if self.limits.periods[key] != agreed.limits.periods.get(key):
                return True

        # One unnamed neighbour of each use stands for those that a Schedule may add.
        receivers = [Receiver.model_validate({"use": use}) for use in noise_inputs.USES]
        receivers += self.receivers
        for receiver in receivers:
            as_agreed = _judged_as(receiver, agreed.receiver(receiver.name) or Receiver())
            for new_db, agreed_db in zip(self._limits_db(receiver), agreed._limits_db(as_agreed), strict=True):
                if new_db > agreed_db:
                    return True
        return False

    def _limits_db(self, receiver: Receiver) -> Iterator[float]:
        """Every limit of every period, with infinity for none."""
        for standard_period in self.rules.periods(self.blank, receiver):
            period = with_project_limits(standard_period, self.limits, receiver)
            for limit_db in (period.laeq_db, period.lafmax_db):
                yield math.inf if limit_db is None else limit_db

    def _period_keys(self, use: str) -> set[str]:
        receiver = Receiver.model_validate({"use": use})
        return {period.key for period in self.rules.periods(self.blank, receiver)}

    @property
    def period_names(self) -> dict[str, str]:
        """A period that both kinds of business share, and homes do not, is marked as theirs."""
        for_businesses = self._period_keys("commercial") & self._period_keys("industrial")
        for_businesses -= self._period_keys("residential")
        names = {}
        for key, period in self.rules.all_periods(self.blank).items():
            names[key] = f"{period.name} (businesses)" if key in for_businesses else period.name
        return names

    def _limits_in_words(self) -> Described:
        """The standard's limits too, so that a change shows what it replaces, and what a shorter duration is worth."""
        names = self.period_names
        described = {}
        for key, period in self.rules.all_periods(self.blank).items():
            own = self.limits.periods.get(key, PeriodLimit())
            if own.above_background_db is None:
                average = _decibels(own.laeq_db or period.laeq_db)
            else:
                average = f"background + {_decibels(own.above_background_db)}"
            maximum = _decibels(own.lafmax_db or period.lafmax_db)
            described[names[key]] = {f"{period.measure} limit": average, "LAFmax limit": maximum}
        return described

    def receiver_in_words(self, receiver: Receiver) -> dict[str, str]:
        return in_words(self.receiver_fields, noise_specs.values_of(receiver, noise_specs.RECEIVER))

    def described(self, *, neighbours: bool = True) -> Described:
        """The terms in words, for showing what changed."""
        specs = [*self.setting_fields, MARGIN]
        paths = [spec.path for spec in specs]
        described = {"Terms": in_words(specs, noise_specs.values_of(self, paths))}
        described.update(self._limits_in_words())
        if neighbours:
            for receiver in self.receivers:
                described[f"Neighbour “{receiver.name}”"] = self.receiver_in_words(receiver)
        return described


def _decibels(limit_db: float | None) -> str:
    return "" if limit_db is None else f"{formatting.plain(limit_db)} dB"
