"""What one Schedule adds to its project's programme, beside every other that is submitted or approved."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import cached_property

from calculator.assessment import Result, formatting
from calculator.assessment.everyday import dates_words
from calculator.assessment.programme.additions import Additions, additions
from calculator.assessment.programme.clashes import Clash, clashes_of
from calculator.assessment.programme.footprint import Footprint, footprint, planned_days, reserve_days
from calculator.assessment.programme.respite import Breach, RespiteRule
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.projects.addresses.book import book_of
from calculator.projects.models import Schedule, State
from calculator.projects.schedules.footprints import job_name, project_jobs

_MOST_NAMED = 8


class Adding:
    def __init__(self, schedule: Schedule, result: Result, rule: RespiteRule) -> None:
        """`result` has the cautious answer to each point to check."""
        project = schedule.project
        self.result = result
        self.name = job_name(schedule)
        self.rule = rule
        book = book_of(project)
        self.keys = []
        for receiver in result.document.receivers:
            self.keys.append(
                receiver.address_id if receiver.address_id in book.receivers else book.id_for(receiver.name)
            )
        self.own = footprint(result, self.keys)

        jobs = project_jobs(project)
        self._schedules = jobs.schedules
        if schedule.state in (State.APPROVED, State.ACCEPTED):
            # Its nights may since have been postponed.
            self.own = jobs.footprints.get(self.name, self.own)
        self.others = {}
        for name, job in jobs.footprints.items():
            # Nights worked under an earlier revision count, unless this one holds them too.
            is_repeat = jobs.schedules[name].pk == schedule.pk and not set(job.days).isdisjoint(self.own.days)
            if name != self.name and not is_repeat:
                self.others[name] = job
        self._left_out = [(other, why) for other, why in jobs.left_out if other.pk != schedule.pk]

    @property
    def is_placed(self) -> bool:
        return any(self.keys) and len(self.own.days) > 0

    @cached_property
    def added(self) -> Additions:
        return additions(self.others, self.name, self.own, self.rule)

    @cached_property
    def _with_reserve(self) -> Footprint:
        """As if every reserve date were worked too."""
        reserve = reserve_days(self.result)
        if not any(reserve.values()):
            return self.own
        worked = {}
        for activity_index, days in planned_days(self.result).items():
            worked[activity_index] = sorted({*days, *reserve.get(activity_index, ())})
        return footprint(self.result, self.keys, worked)

    def over_together(self, margin_db: float = 0) -> dict[str, Clash]:
        """The addresses that reach the margin only when this work and the rest are heard together."""
        if not self.is_placed or not self.others:
            return {}
        return clashes_of(self._with_reserve, self.others, margin_db)

    @cached_property
    def clashes(self) -> dict[str, Clash]:
        return self.over_together()

    @property
    def clashes_by_receiver(self) -> dict[int, Clash]:
        return {index: self.clashes[key] for index, key in enumerate(self.keys) if key in self.clashes}

    @cached_property
    def breaches(self) -> list[Breach]:
        """Other work on the same nights does not excuse a breach that it would make alone."""
        if not self.is_placed:
            return []
        return self.added.breaches or additions({}, self.name, self.own, self.rule).breaches

    @property
    def warning(self) -> str:
        """What the Schedule's own verdict cannot show. Empty if there is nothing."""
        sentences = []
        if self.clashes:
            addresses = formatting.counted(len(self.clashes), "address", "addresses")
            sentences.append(f"Together with other work, it puts {addresses} over the limits.")
        if self.breaches:
            count = len({breach.key_index for breach in self.breaches})
            addresses = formatting.counted(count, "address", "addresses")
            sentences.append(f"It breaks the project’s respite rule at {addresses}.")
        return " ".join(sentences)

    def names_of(self, keys: Sequence[str]) -> str:
        receiver_indexes = {key: index for index, key in enumerate(self.keys)}
        names = [self.result.document.receiver_name(receiver_indexes[key]) for key in keys]
        return formatting.listed(names, _MOST_NAMED)

    @cached_property
    def blocks(self) -> list[Block]:
        if not self.is_placed:
            cause = "it has no dates" if any(self.keys) else "none of its neighbours is one of the project’s addresses"
            return [model.paragraph(f"This Schedule is left out of the programme’s sums, because {cause}.")]
        blocks = [model.paragraph(self.added.sentences)]
        lines = [*self._clash_lines(), *self._breach_lines()]
        if lines:
            blocks.append(model.bullets(lines))
        blocks.append(self._alongside())
        for other, why in sorted(self._left_out, key=lambda pair: pair[0].number):
            extent = "partly left out" if job_name(other) in self.others else "left out"
            blocks.append(model.paragraph(f"{job_name(other)} is {extent} of these sums. {why}"))
        strangers = [self.result.document.receiver_name(index) for index, key in enumerate(self.keys) if not key]
        if strangers:
            names = formatting.listed(strangers, _MOST_NAMED)
            blocks.append(model.paragraph(f"Not among the project’s addresses, so left out of these sums: {names}."))
        return blocks

    def _clash_lines(self) -> list[str]:
        if not self.clashes:
            return []
        days: set[date] = set()
        for clash in self.clashes.values():
            days.update(clash.days)
        when = dates_words(sorted(days))
        if self._with_reserve is not self.own:
            when += " (reserve dates included)"
        return [f"Over only together with other work, on {when}: {self.names_of(list(self.clashes))}."]

    def _breach_lines(self) -> list[str]:
        keys_by_words: dict[str, list[str]] = {}
        for breach in self.breaches:
            keys_by_words.setdefault(breach.words, []).append(self.own.keys[breach.key_index])
        lines = []
        for words, keys in keys_by_words.items():
            lines.append(f"{words}, at {self.names_of(keys)}.")
        return lines

    def _alongside(self) -> Block:
        """The work that shares its dates, or the dates of a breach."""
        spans = {(breach.first_day, breach.last_day) for breach in self.breaches}
        breach_days: set[date] = set()
        for first_day, last_day in spans:
            breach_days.update(first_day + timedelta(offset) for offset in range((last_day - first_day).days + 1))
        breach_keys = {self.own.keys[breach.key_index] for breach in self.breaches}
        rows = []
        for name, job in self.others.items():
            in_breach = not breach_days.isdisjoint(job.days) and not breach_keys.isdisjoint(job.keys)
            if in_breach or name in self.added.alongside:
                other = self._schedules[name]
                rows.append((f"{name}: {other.title}", other.location, dates_words(job.days)))
        if not rows:
            return model.paragraph("No other Schedule in the programme shares its dates.")
        return model.table({"Other work": 4, "Where": 3, "When": 3}, rows)
