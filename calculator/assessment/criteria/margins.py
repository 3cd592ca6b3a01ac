"""A level set against the limits of the periods worked."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from calculator.acoustics.decibels import round_half_up
from calculator.assessment.criteria.periods import Period


def margin_db(level_db: float | None, limit_db: float | None) -> float | None:
    """How far under the limit a level is, once rounded to a whole decibel. Negative when over."""
    return None if level_db is None or limit_db is None else limit_db - round_half_up(level_db)


class PeriodVerdict(NamedTuple):
    period: Period
    laeq_db: float | None
    """The level that this period's limit is set against."""
    laeq_margin_db: float | None
    lafmax_margin_db: float | None

    @property
    def margin_db(self) -> float | None:
        margins = [margin for margin in (self.laeq_margin_db, self.lafmax_margin_db) if margin is not None]
        return min(margins, default=None)

    @property
    def exceeds(self) -> bool:
        return (self.margin_db or 0) < 0


def judge(period: Period, laeq_db: float | None, lafmax_db: float | None, every_maximum_known: bool) -> PeriodVerdict:
    max_margin_db = margin_db(lafmax_db, period.lafmax_db)
    # An item with no maximum could be the loudest, so a known maximum can fail but cannot pass.
    if max_margin_db is not None and max_margin_db >= 0 and not every_maximum_known:
        max_margin_db = None
    return PeriodVerdict(period, laeq_db, margin_db(laeq_db, period.laeq_db), max_margin_db)


def worst_margin_db(verdicts: Sequence[PeriodVerdict]) -> float | None:
    return min((margin for verdict in verdicts if (margin := verdict.margin_db) is not None), default=None)


def any_exceeds(judged: Collection[bool | None]) -> bool | None:
    """True if anything is over, and False only if there is something and all of it was judged."""
    return True if True in judged else None if None in judged or not judged else False
