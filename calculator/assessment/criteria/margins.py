"""A level set against the limits of one period."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Floats, round_half_up, whole
from calculator.assessment.criteria.periods import Period


def margin_db(level_db: float | None, limit_db: float | None) -> float | None:
    """How far under the limit a level is, once rounded to a whole decibel. Negative when over."""
    if level_db is None or limit_db is None:
        return None
    return limit_db - round_half_up(level_db)


def least_margin_db(margins_db: Iterable[float | None]) -> float | None:
    """The smallest of the margins that are known."""
    return min((margin for margin in margins_db if margin is not None), default=None)


class PeriodMargins(NamedTuple):
    period: Period
    laeq_db: float | None
    """The level that this period's limit is set against."""
    laeq_margin_db: float | None
    lafmax_margin_db: float | None

    @property
    def margin_db(self) -> float | None:
        return least_margin_db((self.laeq_margin_db, self.lafmax_margin_db))

    @property
    def exceeds(self) -> bool:
        return (self.margin_db or 0) < 0


def margins_in(
    period: Period, laeq_db: float | None, lafmax_db: float | None, every_maximum_known: bool
) -> PeriodMargins:
    lafmax_margin_db = margin_db(lafmax_db, period.lafmax_db)
    # An item with no maximum could be the loudest, so a known maximum can fail but cannot pass.
    if lafmax_margin_db is not None and lafmax_margin_db >= 0 and not every_maximum_known:
        lafmax_margin_db = None
    return PeriodMargins(period, laeq_db, margin_db(laeq_db, period.laeq_db), lafmax_margin_db)


def margins_db(period: Period, laeq_db: Floats, lafmax_db: Floats, every_maximum_known: bool) -> Floats:
    """The `margin_db` of `margins_in`, for many receivers at once. NaN stands for None."""
    of_maximum_db = (period.lafmax_db or np.nan) - whole(lafmax_db)
    if not every_maximum_known:
        of_maximum_db = np.where(of_maximum_db < 0, of_maximum_db, np.nan)
    laeq_limit_db = np.nan if period.laeq_db is None else period.laeq_db
    return np.asarray(np.fmin(laeq_limit_db - whole(laeq_db), of_maximum_db))
