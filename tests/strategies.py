"""Random documents that are complete enough to calculate, as the plain data that a user would send."""

from datetime import date, timedelta

from hypothesis import strategies as st

from calculator.assessment.timetable import WEEKDAYS

# Text that a spreadsheet would run, convert or split, or that our own tables use as a title.
AWKWARD_NAMES = [
    "=1+1",
    "'=SUM(A1)",
    "-5 dB",
    "@home",
    "+64 9",
    '="007"',
    "{=A1}",
    "Tōtara; Rātā",
    'Saw, 12" blade',
    "two\nlines",
    "tab\there",
    "1/2",
    "007",
    "TRUE",
    "#N/A",
    "_x0041_",
    "<r>R&D</r>",
    "https://example.org",
    "Equipment",
    "Totals",
    "挖掘機",
]
REFERENCES = ["C.2.14", "C.5.1", "C.4.76", "C.2.34", "C.6.21", "D.6.23", "D.7.114"]

names = st.sampled_from(AWKWARD_NAMES) | st.text(st.characters(categories="LNPS") | st.just(" "), max_size=12)


def numbers(low, high):
    """Round ones as people type them, and ones that need every digit."""
    return st.integers(low, high) | st.floats(low, high)


def each_or_one(values, receivers):
    return values | st.lists(values, min_size=receivers, max_size=receivers)


_LEVELS = st.one_of(
    st.fixed_dictionaries({"lp_10m": numbers(40, 110)}),
    st.fixed_dictionaries({"lwa": numbers(70, 135)}),
    st.fixed_dictionaries({"lp_50ft": numbers(40, 110)}),
    st.fixed_dictionaries({"lp_measured": numbers(60, 110), "measured_at_m": numbers(1, 50)}),
    st.fixed_dictionaries({"ref": st.sampled_from(REFERENCES)}, optional={"lp_10m": numbers(95, 110)}),
)
_MOVEMENTS = st.one_of(
    st.just({}),
    st.fixed_dictionaries({"movement": st.just("slow"), "site_length_m": numbers(1, 2000)}),
    st.fixed_dictionaries({"movement": st.just("fast"), "speed_kmh": numbers(5, 100)}),
)


@st.composite
def items(draw, receivers):
    optional = {
        "name": names,
        "quantity": numbers(1, 60),
        "time_pct": numbers(1, 100) | st.just(0.5),
        "lmax_10m": numbers(110, 125),
        "screening_db": each_or_one(numbers(0, 20), receivers),
        "screening_kind": each_or_one(st.sampled_from(["", "partial", "enclosure"]), receivers),
        "included": st.sampled_from([True, True, False]),
    }
    own = st.fixed_dictionaries({"distance_m": each_or_one(numbers(1, 3000), receivers)}, optional=optional)
    return draw(_LEVELS) | draw(_MOVEMENTS) | draw(own)


@st.composite
def hours(draw):
    first = date(2027, 3, 1) + timedelta(draw(st.integers(0, 10)))
    clocks = st.sampled_from(["00:00", "06:30", "07:30", "12:15", "18:00", "21:00"])
    return {
        "first_day": str(first),
        # At least three weeks, so that each weekday is worked even when Easter is skipped.
        "last_day": str(first + timedelta(draw(st.integers(21, 160)))),
        "start": draw(clocks),
        "end": draw(clocks),
        "days": draw(st.lists(st.sampled_from(WEEKDAYS), min_size=1, unique=True)),
        "skip_holidays": draw(st.booleans()),
    }


_BACKGROUND = st.fixed_dictionaries(dict.fromkeys(("day", "evening", "night"), numbers(30, 70)))
_RECEIVERS = st.fixed_dictionaries(
    {"background_db": _BACKGROUND},
    optional={"name": names, "use": st.sampled_from(["residential", "commercial"]), "facade": st.booleans()},
)
_PERIOD_LIMITS = st.one_of(
    st.fixed_dictionaries({"laeq_db": numbers(40, 90)}, optional={"lafmax_db": numbers(60, 100)}),
    st.fixed_dictionaries({"above_background_db": numbers(0, 20)}),
)
_SETTINGS = {
    "title": names,
    "options": st.fixed_dictionaries({}, optional={"duration": st.sampled_from(["short", "typical", "long"])}),
    "limits": st.fixed_dictionaries(
        {
            "reason": st.just("Condition 4, “night works”"),
            "periods": st.dictionaries(st.sampled_from(["weekday_night", "business_day"]), _PERIOD_LIMITS),
        }
    ),
}


@st.composite
def documents(draw):
    receivers = draw(st.lists(_RECEIVERS, min_size=1, max_size=3))
    activity = st.fixed_dictionaries(
        {"items": st.lists(items(len(receivers)), min_size=1, max_size=3)}, optional={"name": names, "hours": hours()}
    )
    activities = draw(st.lists(activity, min_size=1, max_size=3))
    if len(activities) > 1 and draw(st.booleans()):
        activities[-1]["never_with"] = [0]
    return {"receivers": receivers, "activities": activities, **draw(st.fixed_dictionaries({}, optional=_SETTINGS))}
