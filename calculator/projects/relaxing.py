"""Whether one set of terms allows anything that another does not."""

import math
from functools import lru_cache

from calculator.assessment.criteria.periods import Period
from calculator.assessment.document.model import Options, Receiver
from calculator.assessment.document.noise_inputs import USES
from calculator.projects.project_terms import Terms, judged_as

# Each changes how a level is reached, so comparing limits would not show all that it allows.
_OTHER_PROCEDURES = ("fta_assessment", "hk_arithmetic")
_MOST_SENSITIVE_FIRST = ("residential", "commercial", "industrial")


def relaxes(terms: Terms, agreed: Terms) -> bool:
    """Whether `terms` allow anything, at any neighbour and any minute of the week, that `agreed` does not."""
    if terms.margin_db > agreed.margin_db:
        return True
    for name in _OTHER_PROCEDURES:
        if getattr(terms.options, name) not in (getattr(agreed.options, name), getattr(Options(), name)):
            return True
    if _frees_a_background_limit(terms, agreed):
        return True

    # One unnamed neighbour of each use stands for those that a Schedule may add.
    pairs = set()
    for use in USES:
        unnamed = Receiver.model_validate({"use": use})
        pairs.add((unnamed, unnamed))
    home = Receiver()
    agreed_receivers = agreed.by_address_id()
    for receiver in terms.receivers:
        as_agreed = agreed_receivers.get(receiver.address_id, home)
        pairs.add((judged_as(home, receiver), judged_as(home, as_agreed)))
    return any(relaxes_at(terms, receiver, agreed, as_agreed) for receiver, as_agreed in pairs)


def relaxes_at(terms: Terms, receiver: Receiver, agreed: Terms, as_agreed: Receiver) -> bool:
    """The same, for the limits at one neighbour."""
    # A workplace has higher criteria for vibration too, whatever its noise limits.
    if _MOST_SENSITIVE_FIRST.index(receiver.use) > _MOST_SENSITIVE_FIRST.index(as_agreed.use):
        return True
    return _week_is_higher(terms.week(receiver), agreed.week(as_agreed))


def _frees_a_background_limit(terms: Terms, agreed: Terms) -> bool:
    """With any neighbour's background unknown, such a limit could come to anything."""
    for key in terms.limits.by_background:
        if terms.limits.periods[key] != agreed.limits.periods.get(key):
            return True
        if agreed.limits.bands and terms.limits.bands != agreed.limits.bands:
            return True
    return False


@lru_cache(maxsize=256)
def _week_is_higher(week: tuple[Period, ...], agreed_week: tuple[Period, ...]) -> bool:
    for period in week:
        for agreed_period in agreed_week:
            if _apply_together(period, agreed_period) and _is_higher(period, agreed_period):
                return True
    return False


def _apply_together(period: Period, other: Period) -> bool:
    """Whether both limit the same thing at some minute of the week."""
    if period.long_term != other.long_term:
        return False
    for window in period.windows:
        for other_window in other.windows:
            same_day = window.day_kinds & other_window.day_kinds
            if same_day and window.start_min < other_window.end_min and other_window.start_min < window.end_min:
                return True
    return False


def _is_higher(period: Period, agreed: Period) -> bool:
    # An average that takes in time not worked allows more than a band's limit on the level while working.
    if agreed.band_index is not None and agreed.measure == "LAeq" and period.measure != "LAeq":
        return True
    if (period.laeq_db or math.inf) > (agreed.laeq_db or math.inf):
        return True
    return (period.lafmax_db or math.inf) > (agreed.lafmax_db or math.inf)
