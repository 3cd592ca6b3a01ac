"""A project's programme, summed once for a page or an export."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple
from uuid import UUID

import numpy as np

from calculator.assessment import formatting
from calculator.assessment.everyday import dates_words
from calculator.assessment.programme.eligibility import Eligibility, annex_e4
from calculator.assessment.programme.respite import breaches, relocations
from calculator.assessment.programme.sums import Programme
from calculator.projects.models import Member, Role, Schedule
from calculator.projects.offer_models import Offer
from calculator.projects.schedules.footprints import project_jobs


class Place(NamedTuple):
    id: UUID
    name: str


class Job(NamedTuple):
    name: str
    schedule: Schedule
    days: Sequence[date]
    """On which its shifts start."""

    @property
    def dates(self) -> str:
        return dates_words(self.days)


class Trigger(NamedTuple):
    """Why an address is due an offer."""

    place: Place
    rule: str
    words: str


class Outlook:
    """`places` are the columns of `sums`: the addresses in use, unless others are given."""

    def __init__(self, member: Member, *, what_if: bool = False, places: Sequence[Place] | None = None) -> None:
        self.member = member
        self.project = member.project
        self.what_if = what_if and member.role != Role.COUNCIL
        self.rule = self.project.in_force.respite
        if places is None:
            places = [Place(*row) for row in self.project.addresses.filter(retired=False).values_list("id", "name")]
        self.places = places
        found = project_jobs(self.project, what_if=self.what_if, visible_to=member)
        self.left_out = found.left_out
        self.left_out_count = len({schedule for schedule, _ in found.left_out})
        self.sums = Programme(found.footprints, [str(place.id) for place in places])
        self.jobs = {}
        for name, footprint in sorted(found.footprints.items(), key=lambda pair: pair[1].days[:1]):
            self.jobs[name] = Job(name, found.schedules[name], footprint.days)

    @cached_property
    def rows_by_day(self) -> dict[date, int]:
        return {day: row for row, day in enumerate(self.sums.days)}

    @cached_property
    def worst_first(self) -> list[int]:
        """The columns of the addresses that get any night work: most nights over, then furthest over."""
        worst_db = np.fmax.reduce(self.sums.night_excess_db, axis=0, initial=-np.inf)
        heard = ~np.isnan(self.sums.night_db).all(axis=0)
        order = np.lexsort((-worst_db, -self.sums.nights_over))
        return [int(column) for column in order[heard[order]]]

    @property
    def has_respite_rule(self) -> bool:
        rule = self.rule
        return any((rule.most_in_a_row, rule.most_in_a_week, rule.most_in_a_month))

    @property
    def rule_words(self) -> str:
        rule = self.rule
        limits = []
        for most, span in (
            (rule.most_in_a_row, "in a row"),
            (rule.most_in_a_week, "in any 7 days"),
            (rule.most_in_a_month, "in any 30 days"),
        ):
            if most is not None:
                limits.append(f"{formatting.counted(int(most), 'night')} {span}")
        respite = "No respite rule is set."
        if limits:
            respite = f"An address may be over the limits for at most {formatting.listed(limits)}."
        if rule.relocation_db is None:
            return f"{respite} No level is set for relocation."
        return f"{respite} The night level for offering relocation is {formatting.plain(rule.relocation_db)} dB."

    @cached_property
    def respite(self) -> list[Trigger]:
        by_column = defaultdict(list)
        for breach in breaches(self.sums, self.rule):
            when = f"{formatting.day(breach.first_day)} to {formatting.day(breach.last_day)}"
            by_column[breach.key_index].append(f"{breach.words} ({when}).")
        columns = sorted(by_column, key=lambda column: -self.sums.nights_over[column])
        return [Trigger(self.places[column], "Respite", " ".join(by_column[column])) for column in columns]

    @cached_property
    def relocation(self) -> list[Trigger]:
        found = []
        for due in relocations(self.sums, self.rule):
            words = f"Up to {formatting.level(due.level_db)}, on {dates_words(due.days)}."
            found.append(Trigger(self.places[due.key_index], "Relocation", words))
        return found

    @cached_property
    def annex_e4(self) -> list[Trigger]:
        """Those who are eligible come first."""
        counts = annex_e4(self.sums)
        return [Trigger(self.places[count.key_index], f"Annex E.4: {count.name}", _days(count)) for count in counts]

    @property
    def triggers(self) -> list[Trigger]:
        return self.relocation + self.respite + self.annex_e4

    @cached_property
    def offers(self) -> dict[UUID, list[Offer]]:
        by_address = defaultdict(list)
        for offer in Offer.objects.filter(address__project=self.project).select_related("address"):
            by_address[offer.address_id].append(offer)
        return dict(by_address)

    @cached_property
    def over_by_day(self) -> list[tuple[Place, int]]:
        """Each address that is over outside the night, with its count of days, the most first."""
        days_over = (self.sums.day_excess_db > 0).sum(axis=0)
        found = [(self.places[column], int(days_over[column])) for column in np.flatnonzero(days_over).tolist()]
        return sorted(found, key=lambda pair: -pair[1])

    @property
    def tone(self) -> str:
        """Never green: the programme knows only the addresses that each Schedule assessed."""
        if self.sums.over.any() or self.over_by_day or self.relocation:
            return "over"
        return "check" if self.left_out else "open"

    @property
    def headline(self) -> str:
        sentences = ["What if the drafts go ahead?"] if self.what_if else []
        sentences.append(self._nights_sentence())
        if self.over_by_day:
            sentences.append(f"Outside the night, the work is over the limits at {_addresses(len(self.over_by_day))}.")
        if self.respite:
            sentences.append(f"The respite rule is broken at {_addresses(len(self.respite))}.")
        if self.relocation:
            sentences.append(f"Relocation is to be offered at {_addresses(len(self.relocation))}.")
        if self.left_out:
            sentences.append(f"This leaves out all or part of {formatting.counted(self.left_out_count, 'Schedule')}.")
        return " ".join(sentences)

    def _nights_sentence(self) -> str:
        if not self.jobs:
            return "No Schedule is in the programme yet."
        schedules = formatting.counted(len({job.schedule for job in self.jobs.values()}), "Schedule")
        over_count = int(np.count_nonzero(self.sums.nights_over))
        if not over_count:
            return f"With {schedules}, no address that was assessed is over the limits at night."
        nights = formatting.counted(int(self.sums.over.any(axis=1).sum()), "night")
        words = f"With {schedules}, the work is over the limits at {_addresses(over_count)}, on {nights} in all."
        column = int(self.sums.longest_run.argmax())
        if self.sums.longest_run[column] > 1:
            words += f" The longest run is {self.sums.longest_run[column]} nights, at {self.places[column].name}."
        return words


def _addresses(count: int) -> str:
    return formatting.counted(count, "address", "addresses")


def _days(count: Eligibility) -> str:
    return (
        f"{'Eligible' if count.eligible else 'Too few days to be eligible'}: over the trigger on "
        f"{formatting.counted(count.in_15_days, 'day')} in 15, and {count.in_6_months} in 6 months."
    )
