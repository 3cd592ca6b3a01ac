"""The periods worked as lines to read: one for each limit that was set against a level."""

from collections.abc import Iterator
from typing import NamedTuple

from calculator.assessment import Result, formatting
from calculator.assessment.criteria.bands import band_name
from calculator.assessment.criteria.periods import Period
from calculator.assessment.document.noise_inputs import USES
from calculator.assessment.results.outcomes import Outcome


class PeriodLine(NamedTuple):
    name: str
    basis: str
    limit: str
    margin: str
    tone: str


def period_lines(outcome: Outcome) -> Iterator[PeriodLine]:
    for judged in outcome.periods:
        period = judged.period
        basis = []
        if period.measure != "LAeq":
            basis.append(f"{period.measure} {formatting.level(judged.laeq_db)}")
        period_h = other_period_h(outcome, period)
        if period_h and judged.laeq_db != outcome.laeq:
            basis.append(f"{formatting.level(judged.laeq_db)} over {formatting.plain(period_h)} h")
        if period.basis:
            basis.append(period.basis)
        yield _line(period.name, "; ".join(basis), period.laeq_db, judged.laeq_margin_db)

        if judged.lafmax_margin_db is not None:
            name = f"… loudest instant, {maximum_words(outcome)} LAFmax"
            yield _line(name, "", period.lafmax_db, judged.lafmax_margin_db)


def other_period_h(outcome: Outcome, period: Period) -> float | None:
    """The hours that rows are averaged over in this period, where the outcome's own level took others."""
    period_h = outcome.run.options_during(period).assessment_period_h
    if all(part.options.assessment_period_h == period_h for part in outcome.run.parts):
        return None
    return period_h


def maximum_words(outcome: Outcome) -> str:
    """Its LAFmax, with "at least" where that is only a lower bound."""
    level = formatting.level(outcome.lafmax_at_least)
    return f"at least {level}" if outcome.lafmax_is_bound else level


def _line(name: str, basis: str, limit_db: float | None, margin_db: float | None) -> PeriodLine:
    limit = "none" if limit_db is None else formatting.plain(limit_db)
    if margin_db is None:
        return PeriodLine(name, basis, limit, "", "open")
    tone = "over" if margin_db < 0 else "within"
    return PeriodLine(name, basis, limit, formatting.margin(margin_db), tone)


def band_lines(result: Result) -> list[tuple[str, str, str, str]]:
    """The hours, the buildings and the two limits of each of the project's own bands."""
    lines = []
    for band in result.document.limits.bands:
        buildings = "all buildings" if set(band.uses) == set(USES) else formatting.listed(band.uses)
        laeq = "the standard’s LAeq" if band.laeq_db is None else f"{formatting.plain(band.laeq_db)} dB LAeq"
        lafmax = "no LAFmax limit" if band.lafmax_db is None else f"{formatting.plain(band.lafmax_db)} dB LAFmax"
        lines.append((band_name(band), buildings, laeq, lafmax))
    return lines
