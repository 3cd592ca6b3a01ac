"""The periods worked as lines to read: one for each limit that was set against a level."""

from collections.abc import Iterator
from typing import NamedTuple

from calculator.assessment import formatting
from calculator.assessment.results.outcomes import Outcome


class PeriodLine(NamedTuple):
    name: str
    basis: str
    limit: str
    margin: str
    tone: str


def period_lines(outcome: Outcome) -> Iterator[PeriodLine]:
    for each in outcome.periods:
        period = each.period
        averaged = f"{period.measure} {formatting.level(each.laeq_db)}" * (period.measure != "LAeq")
        yield _line(period.name, "; ".join(filter(None, (averaged, period.basis))), period.laeq_db, each.laeq_margin_db)
        if each.lafmax_margin_db is not None:
            yield _line(
                f"… loudest instant, {formatting.level(outcome.lafmax)} LAFmax",
                "",
                period.lafmax_db,
                each.lafmax_margin_db,
            )


def _line(name: str, basis: str, limit_db: float | None, margin_db: float | None) -> PeriodLine:
    limit = "none" if limit_db is None else formatting.plain(limit_db)
    if margin_db is None:
        return PeriodLine(name, basis, limit, "", "open")
    return PeriodLine(name, basis, limit, formatting.margin(margin_db), "over" if margin_db < 0 else "within")
