"""What a project's Schedules share, and whether a change to it needs the council's agreement."""

import math
from collections.abc import Iterator
from typing import Annotated

from calculator.assessment import Document, InvalidDocumentError, Result, assess, formatting
from calculator.assessment.criteria.periods import with_project_limits
from calculator.assessment.document.model import Activity, Options, PeriodLimit, ProjectLimits, Receiver
from calculator.assessment.document.values import Part, between
from calculator.assessment.methods import METHODS, Method, reads
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.diff import Described, in_words
from calculator.exchange.inputs.spec import Field
from calculator.exchange.inputs.vibration_specs import BUILDING

MARGIN = Field(
    "margin_db",
    "The council sees a Schedule that is over by at least",
    unit="dB",
    hint="At 0 it sees every Schedule that is over the limits at all.",
)
_SET_BY_PROJECT = ("options.duration", "options.holiday_region", "limits.reason")
# These depend on where the work is, so the same neighbour has other values in another Schedule.
_SET_BY_SCHEDULE = (
    *(each.path for each in BUILDING),
    *("facade", "place", "height_m", "soft_ground_pct", "ground_factor"),
    *("boundary_m", "site_depth_m", "site_width_m", "barrier", "other_permits_db"),
)
_RAISE_LIMITS = (
    "background_db",
    "ambient_db",
    "ambient_ldn_db",
    "near_main_road",
    "area_rating",
    "area_type",
    "influence",
)


def _judged_as(receiver: Receiver, other: Receiver) -> Receiver:
    return receiver.model_copy(update={name: getattr(other, name) for name in _RAISE_LIMITS})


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
        return [
            noise_specs.for_method(noise_specs.SETTINGS[path], self.rules)
            for path in _SET_BY_PROJECT
            if reads(self.rules, path)
        ]

    @property
    def receiver_fields(self) -> list[Field]:
        """What is true of a neighbour whichever Schedule it is in."""
        own = (spec for spec in noise_specs.RECEIVER.values() if spec.path not in _SET_BY_SCHEDULE)
        return [noise_specs.for_method(spec, self.rules) for spec in own if reads(self.rules, spec.path)]

    @property
    def blank(self) -> Document:
        return Document.model_validate({"method": self.method, "options": self.options, "activities": [Activity()]})

    def absent_from(self, document: Document) -> list[str]:
        """The names of the project's neighbours that a prediction leaves out."""
        named = {formatting.folded(each.name) for each in document.receivers}
        return [each.name for each in self.receivers if formatting.folded(each.name) not in named]

    def receiver(self, name: str) -> Receiver | None:
        return next((each for each in self.receivers if formatting.folded(each.name) == formatting.folded(name)), None)

    def applied_to(self, document: Document) -> Document:
        """The same work, judged by these limits."""
        receivers = tuple(
            _judged_as(each, known) if (known := self.receiver(each.name)) else each for each in document.receivers
        )
        options = document.options.model_copy(
            update={"duration": self.options.duration, "holiday_region": self.options.holiday_region}
        )
        return document.model_copy(update={"receivers": receivers, "options": options, "limits": self.limits})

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
        if any(self.limits.periods[key] != agreed.limits.periods.get(key) for key in self.limits.by_background):
            return True
        for receiver in (*(Receiver.model_validate({"use": use}) for use in noise_specs.USES), *self.receivers):
            before = _judged_as(receiver, agreed.receiver(receiver.name) or Receiver())
            if any(new > old for new, old in zip(self._limits_db(receiver), agreed._limits_db(before), strict=True)):
                return True
        return False

    def _limits_db(self, receiver: Receiver) -> Iterator[float]:
        for period in self.rules.periods(self.blank, receiver):
            own = with_project_limits(period, self.limits, receiver)
            yield from (math.inf if limit_db is None else limit_db for limit_db in (own.laeq_db, own.lafmax_db))

    @property
    def period_names(self) -> dict[str, str]:
        """A period that both kinds of business share, and homes do not, is marked as theirs."""
        home, shop, factory = (
            {period.key for period in self.rules.periods(self.blank, Receiver(use=use))}
            for use in ("residential", "commercial", "industrial")
        )
        theirs, periods = (shop & factory) - home, self.rules.all_periods(self.blank)
        return {key: period.name + " (businesses)" * (key in theirs) for key, period in periods.items()}

    def _limits_in_words(self) -> Described:
        """The standard's limits too, so that a change shows what it replaces, and what a shorter duration is worth."""
        found, names = {}, self.period_names
        for key, period in self.rules.all_periods(self.blank).items():
            own = self.limits.periods.get(key, PeriodLimit())
            average = _decibels(own.laeq_db or period.laeq_db)
            if own.above_background_db is not None:
                average = f"background + {_decibels(own.above_background_db)}"
            maximum = _decibels(own.lafmax_db or period.lafmax_db)
            found[names[key]] = {f"{period.measure} limit": average, "LAFmax limit": maximum}
        return found

    def described(self, *, neighbours: bool = True) -> Described:
        specs = [*self.setting_fields, MARGIN]
        return {
            "Terms": in_words(specs, noise_specs.values_of(self, [spec.path for spec in specs])),
            **self._limits_in_words(),
            **{
                f"Neighbour “{each.name}”": in_words(
                    self.receiver_fields, noise_specs.values_of(each, noise_specs.RECEIVER)
                )
                for each in self.receivers
                if neighbours
            },
        }


def _decibels(limit_db: float | None) -> str:
    return "" if limit_db is None else f"{formatting.plain(limit_db)} dB"
