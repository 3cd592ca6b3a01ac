"""The manager's terms set against the council's answers: which are in force, which wait, and which were declined."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Literal, NamedTuple

from pydantic_core import to_jsonable_python

from calculator.assessment import formatting
from calculator.assessment.document.model import Receiver
from calculator.exchange.inputs.diff import Change, changes
from calculator.projects.project_terms import MARGIN, OPTIONS_TO_AGREE, RESPITE, Terms, judged_as
from calculator.projects.relaxing import relaxes, relaxes_at


@dataclass(frozen=True)
class Term:
    """One thing that the council can agree or decline alone, with the value that the manager gave it."""

    kind: Literal["margin", "option", "period", "bands", "neighbour", "respite"]
    which: str
    """The option's or the respite setting's name, the period's key or the address's id."""
    name: str
    value: Any

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.which}"

    @cached_property
    def value_text(self) -> str:
        """An answer holds only while this stays the same."""
        value = judged_as(Receiver(), self.value) if self.kind == "neighbour" else self.value
        return json.dumps(to_jsonable_python(value, exclude_none=True), sort_keys=True)

    def put_in(self, terms: Terms) -> Terms:
        if self.kind == "margin":
            return terms.model_copy(update={"margin_db": self.value})
        if self.kind == "option":
            return terms.with_options(**{self.which: self.value})
        if self.kind == "respite":
            return terms.with_respite(**{self.which: self.value})
        if self.kind == "bands":
            return terms.with_limits(bands=self.value)
        if self.kind == "period":
            periods = {**terms.limits.periods, self.which: self.value}
            if self.value is None:
                del periods[self.which]
            return terms.with_limits(periods=periods)
        return _with_receivers(terms, {self.which: self.value})


def _with_receivers(terms: Terms, changed: Mapping[str, Receiver]) -> Terms:
    receivers = [changed.get(receiver.address_id, receiver) for receiver in terms.receivers]
    return terms.model_copy(update={"receivers": tuple(receivers)})


class Declined(NamedTuple):
    term: Term
    who: str
    reason: str


class Agreement:
    """`answers` holds each refusal by its term's key: the `value` that was refused, `who` refused it, the `reason`."""

    def __init__(self, terms: Terms, agreed: Terms, answers: Mapping[str, Mapping[str, str]]) -> None:
        self._terms = terms
        in_force, relaxed = _in_force(terms, agreed)
        self.in_force = in_force.model_copy(update={"respite": terms.respite})
        for name in terms.respite.relaxes(agreed.respite):
            self.in_force = self.in_force.with_respite(**{name: getattr(agreed.respite, name)})
            relaxed.append(Term("respite", name, RESPITE[name].label, getattr(terms.respite, name)))
        self._receivers_in_force = self.in_force.by_address_id()
        self.waiting: list[Term] = []
        self.declined: list[Declined] = []
        for term in relaxed:
            answer = answers.get(term.key)
            if answer and answer["value"] == term.value_text:
                self.declined.append(Declined(term, answer["who"], answer["reason"]))
            else:
                self.waiting.append(term)

    @cached_property
    def proposed(self) -> Terms:
        """The terms that would be in force if the council agreed all that waits."""
        return self.with_terms(self.waiting)

    def with_terms(self, chosen: Iterable[Term]) -> Terms:
        terms = self.in_force
        receivers = {}
        for term in chosen:
            # There can be thousands, so they go in together.
            if term.kind == "neighbour":
                receivers[term.which] = term.value
                continue
            terms = term.put_in(terms)
            if term.kind in ("period", "bands") and self._terms.limits.reason:
                terms = terms.with_limits(reason=self._terms.limits.reason)
        return _with_receivers(terms, receivers)

    def changes(self, term: Term) -> list[Change]:
        """What agreeing this one term would change."""
        if term.kind == "neighbour":
            before = self.in_force.receiver_in_words(self._receivers_in_force[term.which])
            return changes({term.name: before}, {term.name: self.in_force.receiver_in_words(term.value)})
        after = self.with_terms([term])
        found = changes(self.in_force.described(), after.described())
        if term.kind == "period" and term.which in after.limits.by_background:
            # To agree such a limit is to agree the levels that it follows.
            part = after.periods[term.which].part
            for receiver in after.receivers:
                level_db = getattr(receiver.background_db, part)
                if level_db is not None:
                    found.append(Change(f"Background at {receiver.name}", "", f"{formatting.plain(level_db)} dB"))
        return found


def _in_force(terms: Terms, agreed: Terms) -> tuple[Terms, list[Term]]:
    """The terms with each relaxed one put back as it was agreed, and those that were put back."""
    if not relaxes(terms, agreed):
        return terms, []

    # Most addresses are classed alike, so each class is compared once.
    @cache
    def is_relaxed(facts: Receiver, agreed_facts: Receiver) -> bool:
        return relaxes_at(agreed, facts, agreed, agreed_facts)

    home = Receiver()
    agreed_receivers = agreed.by_address_id()
    receivers = []
    relaxed_neighbours = []
    for receiver in terms.receivers:
        # Until the council agrees otherwise, a neighbour is a home with the lowest limits.
        as_agreed = judged_as(receiver, agreed_receivers.get(receiver.address_id, home))
        if receiver != as_agreed and is_relaxed(judged_as(home, receiver), judged_as(home, as_agreed)):
            name = f"Neighbour “{receiver.name}”"
            relaxed_neighbours.append(Term("neighbour", receiver.address_id, name, receiver))
            receivers.append(as_agreed)
        else:
            receivers.append(receiver)
    in_force = agreed.model_copy(update={"receivers": tuple(receivers)})
    in_force = in_force.with_options(holiday_region=terms.options.holiday_region)

    relaxed = []
    for term in _settings(terms):
        tried = term.put_in(in_force)
        if tried != in_force and relaxes(tried, agreed):
            relaxed.append(term)
        else:
            in_force = tried

    keeps_agreed_limits = agreed.limits.given and any(term.kind in ("period", "bands") for term in relaxed)
    if not in_force.limits.given:
        in_force = in_force.with_limits(reason="")
    elif not keeps_agreed_limits:
        in_force = in_force.with_limits(reason=terms.limits.reason)
    return in_force, relaxed + relaxed_neighbours


def _settings(terms: Terms) -> list[Term]:
    """Every term but the neighbours."""
    found = [Term("margin", MARGIN.path, "The margin", terms.margin_db)]
    for option, name in OPTIONS_TO_AGREE.items():
        found.append(Term("option", option, name, getattr(terms.options, option)))
    for key, period_name in terms.period_names.items():
        found.append(Term("period", key, f"Limits for {period_name}", terms.limits.periods.get(key)))
    found.append(Term("bands", "all", "Limits with their own hours", terms.limits.bands))
    return found
