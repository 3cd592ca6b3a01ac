"""A revision's frozen figures, each beside the one that this release calculates from the same inputs."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from calculator.assessment import Result
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.exporting.result_json import result_data
from calculator.projects.schedules import corrections
from calculator.projects.schedules.corrections import Correction, Data

_PERIOD_FIGURES = {
    "laeq_limit": "limit",
    "laeq_margin": "margin",
    "lafmax_limit": "LAFmax limit",
    "lafmax_margin": "LAFmax margin",
}


class Comparison(NamedTuple):
    label: str
    frozen: float | None
    fresh: float | None
    causes: set[Correction]
    """The corrections that explain a difference, if there is one."""
    unit: str = "dB"

    @property
    def same(self) -> bool:
        return not corrections.differ(self.frozen, self.fresh)

    @property
    def moved_by(self) -> list[Correction]:
        return [] if self.same else [correction for correction in Correction if correction in self.causes]


class Recalculation:
    def __init__(self, frozen: Data, result: Result) -> None:
        """`frozen` is the result as JSON data."""
        self._document = result.document
        self._is_corrected = frozen["software"] == corrections.CORRECTED_SOFTWARE
        self.compared: list[Comparison] = []
        self._other_causes = corrections.of_doubts(result)

        fresh = result_data(result, advice_too=False)
        frozen_outcomes = [*frozen["results"], *frozen["combined"]]
        fresh_outcomes = [*fresh["results"], *fresh["combined"]]
        outcomes = [*result.results, *result.combined]
        for index in range(max(len(frozen_outcomes), len(fresh_outcomes))):
            old = frozen_outcomes[index] if index < len(frozen_outcomes) else None
            new = fresh_outcomes[index] if index < len(fresh_outcomes) else None
            if old and new and _same_rows(old, new):
                self._add(self._of_outcome(outcomes[index], old, new))
                continue
            if old:
                self._add([Comparison(f"{place(old)}: level", old["laeq"], None, set())])
            if new:
                self._add([Comparison(f"{place(new)}: level", None, new["laeq"], set())])

    @property
    def differing(self) -> list[Comparison]:
        return [comparison for comparison in self.compared if not comparison.same]

    @property
    def corrections(self) -> list[Correction]:
        """Those that moved a figure or the verdict."""
        if not self._is_corrected:
            return []
        found = set(self._other_causes)
        for comparison in self.differing:
            found.update(comparison.causes)
        return [correction for correction in Correction if correction in found]

    @property
    def unexplained(self) -> list[Comparison]:
        return [comparison for comparison in self.differing if not comparison.causes]

    def _add(self, comparisons: Iterable[Comparison]) -> None:
        for comparison in comparisons:
            if comparison.frozen is None and comparison.fresh is None:
                continue
            self.compared.append(comparison if self._is_corrected else comparison._replace(causes=set()))

    def _of_outcome(self, outcome: Outcome, frozen: Data, fresh: Data) -> Iterator[Comparison]:
        where = place(frozen)
        rows = []
        of_rows: set[Correction] = set()
        for row, (item, old, new) in enumerate(zip(outcome.run.items, frozen["items"], fresh["items"], strict=True), 1):
            causes = corrections.of_row(self._document, item, old, new)
            rows.append(Comparison(f"{where}: {row}. {old['name']}", old["laeq"], new["laeq"], causes))
            if item.included:
                of_rows |= causes

        yield Comparison(f"{where}: level", frozen["laeq"], fresh["laeq"], of_rows)
        yield Comparison(f"{where}: loudest instant", frozen["lafmax"], fresh["lafmax"], of_rows)
        if "lafmax_at_least" in frozen:
            label = f"{where}: loudest instant, at least"
            yield Comparison(label, frozen["lafmax_at_least"], outcome.lafmax_at_least, of_rows)
        yield from rows
        yield from self._of_periods(outcome, frozen, fresh, of_rows)
        for row, (old, new) in enumerate(zip(frozen["vibration"], fresh["vibration"], strict=True), 1):
            label = f"{where}: vibration {row}. {old['name']}"
            yield Comparison(label, old["ppv_mm_s"], new["ppv_mm_s"], set(), "mm/s")
            self._other_causes |= corrections.of_vibration(old, new)

    def _of_periods(
        self, outcome: Outcome, frozen: Data, fresh: Data, of_rows: set[Correction]
    ) -> Iterator[Comparison]:
        of_periods = corrections.of_periods(self._document, frozen, fresh)
        old_periods = _periods_by_key(frozen)
        new_periods = _periods_by_key(fresh)
        for key, period in (new_periods | old_periods).items():
            for figure, name in _PERIOD_FIGURES.items():
                old = old_periods.get(key, {}).get(figure)
                new = new_periods.get(key, {}).get(figure)
                causes = set(of_periods)
                if figure.endswith("margin"):
                    causes |= of_rows
                if figure == "lafmax_margin" and (outcome.lafmax_at_least or 0) > (outcome.lafmax or 0):
                    causes.add(Correction.LAFMAX_BOUND)
                yield Comparison(f"{place(frozen)}: {period['name']}, {name}", old, new, causes)


def place(outcome: Data) -> str:
    return f"{outcome['activity']} at {outcome['receiver']}"


def _same_rows(frozen: Data, fresh: Data) -> bool:
    if place(frozen) != place(fresh):
        return False
    return len(frozen["items"]) == len(fresh["items"]) and len(frozen["vibration"]) == len(fresh["vibration"])


def _periods_by_key(outcome: Data) -> dict[str, Data]:
    return {period["key"]: period for period in [*outcome["periods"], *outcome["long_term"]]}
