"""What a project's Schedules share."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Self

import pydantic

from calculator.assessment import Document, InvalidDocumentError, Result, assess, formatting
from calculator.assessment.criteria.bands import band_name
from calculator.assessment.criteria.periods import Period
from calculator.assessment.document.input_lists import RAISE_LIMITS
from calculator.assessment.document.model import Activity, Options, PeriodLimit, ProjectLimits, Receiver
from calculator.assessment.document.values import Part, between
from calculator.assessment.methods import METHODS, Method
from calculator.assessment.programme.respite import RespiteRule
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.diff import Described, in_words
from calculator.exchange.inputs.spec import Field

MARGIN = Field(
    "margin_db",
    "The council sees a Schedule that is over by at least",
    unit="dB",
    hint="This is the project’s margin. At 0 the council sees every Schedule that is over the limits at all.",
)
RESPITE = {
    "most_in_a_row": Field("respite.most_in_a_row", "Most nights over the limits in a row"),
    "most_in_a_week": Field("respite.most_in_a_week", "Most nights over the limits in any 7 days"),
    "most_in_a_month": Field("respite.most_in_a_month", "Most nights over the limits in any 30 days"),
    "relocation_db": Field("respite.relocation_db", "Night level at which relocation is offered", unit="dB"),
}
"""The inputs of the respite rule, by their names in it."""
OPTIONS_TO_AGREE = {
    "duration": "The duration of the works",
    "fta_assessment": "The kind of assessment",
    "hk_arithmetic": "The arithmetic",
    "permit_days": "The permit’s length",
}
"""The options that can raise a limit, each with its name as a term. A Schedule cannot set them for itself."""
_SET_BY_PROJECT = (*[f"options.{name}" for name in OPTIONS_TO_AGREE], "options.holiday_region", "limits.reason")
_LONG_PERMIT_DAYS = 365.0
STATED_FACTS = ("height_m", "structure", "foundation", "storeys")
"""What a project may state of a building. Where it does not, each Schedule does."""
_LIMIT_FACTS = ("use", *RAISE_LIMITS)
_PLAIN_HOME = Receiver()


def limit_fields(period_keys: Iterable[str]) -> list[Field]:
    """The inputs that set a project's own limits for these periods."""
    specs = []
    for key in period_keys:
        for name in noise_specs.PERIOD_LIMIT:
            specs.append(noise_specs.limit_field(key, name))
    return specs


def judged_as(receiver: Receiver, other: Receiver) -> Receiver:
    """The receiver, with the other's values for whatever can raise its limits."""
    return receiver.model_copy(update={name: getattr(other, name) for name in _LIMIT_FACTS})


def limit_facts(facts: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a receiver's facts that can raise its limits, where they differ from a plain home's."""
    given = {name: facts[name] for name in _LIMIT_FACTS if name in facts}
    if not given:
        return {}
    return Receiver.model_validate(given).model_dump(mode="json", exclude_defaults=True)


class Terms(Part):
    method: str = "nzs6803"
    # The guide's model conditions take works to be long unless they say otherwise.
    options: Options = pydantic.Field(default=Options(duration="long"), validate_default=True)
    limits: ProjectLimits = ProjectLimits()
    margin_db: Annotated[float, between(0, 30, "a margin", "dB")] = 0
    respite: RespiteRule = RespiteRule()
    receivers: tuple[Receiver, ...] = ()
    """The addresses that are not plain homes. They are stored with the addresses, and an agreement puts them here.

    In a revision from before addresses had ids, these are all the project's neighbours, known by name.
    """

    @pydantic.field_validator("options")
    @classmethod
    def _long_permit_unless_stated(cls, options: Options, info: pydantic.ValidationInfo) -> Options:
        """With no length, a Schedule's own few dates would earn it the higher limits of a short permit."""
        if options.permit_days is None and info.data.get("method") == "hk":
            return options.model_copy(update={"permit_days": _LONG_PERMIT_DAYS})
        return options

    def with_options(self, **changes: object) -> Self:
        return self.model_copy(update={"options": self.options.model_copy(update=changes)})

    def with_limits(self, **changes: object) -> Self:
        return self.model_copy(update={"limits": self.limits.model_copy(update=changes)})

    def with_respite(self, **changes: object) -> Self:
        return self.model_copy(update={"respite": self.respite.model_copy(update=changes)})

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
            if not spec.varies_with_site and spec.path != "address_id" and self.rules.reads(spec.path):
                specs.append(noise_specs.for_method(spec, self.rules))
        return specs

    @property
    def blank(self) -> Document:
        """A document with this method and these options, and no plant."""
        return Document.model_validate({"method": self.method, "options": self.options, "activities": [Activity()]})

    def absent_from(self, document: Document) -> list[str]:
        """The names of the neighbours that a revision left out, if it is from before addresses had ids."""
        present = {formatting.folded(receiver.name) for receiver in document.receivers}
        absent = []
        for receiver in self.receivers:
            if formatting.folded(receiver.name) not in present:
                absent.append(receiver.name)
        return absent

    def sets(self, receiver: Receiver) -> bool:
        """Whether a neighbour in a revision with these terms took its facts from the project."""
        if receiver.address_id:
            return True
        name = formatting.folded(receiver.name)
        return any(not known.address_id and formatting.folded(known.name) == name for known in self.receivers)

    def by_address_id(self) -> dict[str, Receiver]:
        return {receiver.address_id: receiver for receiver in self.receivers}

    def for_neighbours_of(self, document: Document) -> Self:
        """Without the addresses that the document does not have."""
        ids = {receiver.address_id for receiver in document.receivers}
        return self.model_copy(
            update={"receivers": tuple(known for known in self.receivers if known.address_id in ids)}
        )

    def applied_to(self, document: Document) -> Document:
        """The same work, judged by these limits."""
        known = self.by_address_id()
        receivers = []
        for receiver in document.receivers:
            if receiver.address_id:
                receivers.append(judged_as(receiver, known.get(receiver.address_id, _PLAIN_HOME)))
            else:
                receivers.append(receiver)
        options = {name: getattr(self.options, name) for name in (*OPTIONS_TO_AGREE, "holiday_region")}
        return document.with_options(**options).model_copy(
            update={"receivers": tuple(receivers), "limits": self.limits}
        )

    def judge(self, document: Document) -> Result | None:
        """None if these limits cannot be applied, as when they follow a background level that is not known."""
        try:
            return assess(self.applied_to(document))
        except InvalidDocumentError:
            return None

    def week(self, receiver: Receiver) -> tuple[Period, ...]:
        """Every period of the week, with the limits that these terms give a neighbour."""
        return tuple(self.rules.week(self.blank.model_copy(update={"limits": self.limits}), receiver))

    @property
    def periods(self) -> dict[str, Period]:
        """The periods that can have limits of their own. An option that leaves one out does not lose its limit."""
        with_no_options = self.blank.model_copy(update={"options": Options()})
        return self.rules.all_periods(with_no_options) | self.rules.all_periods(self.blank)

    def _period_keys(self, use: str) -> set[str]:
        receiver = Receiver.model_validate({"use": use})
        return {period.key for period in self.rules.periods(self.blank, receiver)}

    @property
    def period_names(self) -> dict[str, str]:
        """A period that both kinds of business share, and homes do not, is marked as theirs."""
        for_businesses = self._period_keys("commercial") & self._period_keys("industrial")
        for_businesses -= self._period_keys("residential")
        names = {}
        for key, period in self.periods.items():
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

    def bands_in_words(self) -> Described:
        """By number, because their order matters. A missing limit is named, since it can be what relaxes them."""
        uses = noise_specs.uses(self.rules)
        described = {}
        for number, band in enumerate(self.limits.bands, 1):
            texts = {"When": band_name(band), "Buildings": "all"}
            if set(band.uses) != set(uses):
                texts["Buildings"] = "; ".join(uses[use] for use in band.uses)
            texts["LAeq limit"] = _decibels(band.laeq_db) or "the standard’s"
            if self.rules.reads("lmax_10m"):
                texts["LAFmax limit"] = _decibels(band.lafmax_db) or "none"
            described[f"Own hours {number}"] = texts
        return described

    def receiver_in_words(self, receiver: Receiver) -> dict[str, str]:
        return in_words(self.receiver_fields, noise_specs.values_of(receiver, noise_specs.RECEIVER))

    def described(self) -> Described:
        """The terms in words, for showing what changed."""
        specs = [*self.setting_fields, MARGIN, *RESPITE.values()]
        paths = [spec.path for spec in specs]
        described = {"Terms": in_words(specs, noise_specs.values_of(self, paths))}
        described.update(self._limits_in_words())
        described.update(self.bands_in_words())
        return described


def _decibels(limit_db: float | None) -> str:
    return "" if limit_db is None else f"{formatting.plain(limit_db)} dB"
