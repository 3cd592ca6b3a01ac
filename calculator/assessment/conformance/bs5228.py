"""The examples and tables of BS 5228-1 Annexes E and F."""

from collections.abc import Iterator

from calculator.assessment import Result
from calculator.assessment.conformance.case import (
    SATURDAY,
    SUNDAY,
    THURSDAY,
    Case,
    Data,
    Section,
    limit,
    row,
    shift,
    slow_factor,
    total,
    works,
)
from calculator.assessment.formatting import capitalised
from calculator.assessment.methods.bs5228_criteria import INSULATION

_BREAKER = {"lp_10m": 83, "distance_m": 35, "duration_h": 3}
_OFFICES = works(
    "bs5228",
    {"lp_10m": 71, "distance_m": 25, "screening_db": 5, "duration_h": 8},
    {"lp_10m": 65, "distance_m": 35, "duration_h": 3},
    _BREAKER,
    _BREAKER,
    {"lwa": 99, "distance_m": 20, "movement": "slow", "site_length_m": 30, "duration_h": 4},
    options={"assessment_period_h": 10},
)
_HAULAGE = (
    {"lwa": 108, "distance_m": 50, "movement": "fast", "quantity": 24, "speed_kmh": 25},
    {"lwa": 113, "distance_m": 50, "movement": "fast", "quantity": 2, "speed_kmh": 7},
)
_OPEN_ROAD = works("bs5228", *_HAULAGE, receivers=[{"facade": False}])
_MACHINE = {"lp_10m": 80, "distance_m": 10}

# The period, its hours, and the thresholds of categories A, B and C.
_TABLE_E1 = (
    ("night", shift(THURSDAY, "23:00", "07:00"), "Nights 23:00–07:00", (45, 50, 55)),
    ("evening", shift(THURSDAY, "19:00", "23:00"), "Weekdays 19:00–23:00", (55, 60, 65)),
    ("evening", shift(SATURDAY, "13:00", "23:00"), "Saturdays 13:00–23:00", (55, 60, 65)),
    ("evening", shift(SUNDAY, "07:00", "23:00"), "Sundays 07:00–23:00", (55, 60, 65)),
    ("day", shift(THURSDAY, "07:00", "19:00"), "Weekdays 07:00–19:00", (65, 70, 75)),
    ("day", shift(SATURDAY, "07:00", "13:00"), "Saturdays 07:00–13:00", (65, 70, 75)),
)
# The day, the times, the averaging time in hours and the trigger level.
TABLE_E2 = (
    (THURSDAY, "07:00", "08:00", 1, 70),
    (THURSDAY, "08:00", "18:00", 10, 75),
    (THURSDAY, "18:00", "19:00", 1, 70),
    (THURSDAY, "19:00", "22:00", 3, 65),
    (THURSDAY, "22:00", "07:00", 1, 55),
    (SATURDAY, "07:00", "08:00", 1, 70),
    (SATURDAY, "08:00", "13:00", 5, 75),
    (SATURDAY, "13:00", "14:00", 1, 70),
    (SATURDAY, "14:00", "22:00", 3, 65),
    (SATURDAY, "22:00", "07:00", 1, 55),
    (SUNDAY, "07:00", "21:00", 1, 65),
    (SUNDAY, "21:00", "07:00", 1, 55),
)
_DAY_NAMES = {THURSDAY: "Weekdays", SATURDAY: "Saturdays", SUNDAY: "Sundays"}
# A machine, and the table's figure or formula for that size. A formula is worked out and rounded.
_TABLE_F1 = (
    ("vibrating roller 8 kW", "", 108),
    ("vibrating roller 70 kW", "", 109),
    ("vibrating roller 100 kW", "89 + 11 log P", 111),
    ("tracked dozer 55 kW", "", 106),
    ("tracked dozer 100 kW", "87 + 11 log P", 109),
    ("wheeled loader 55 kW", "", 104),
    ("wheeled loader 100 kW", "85 + 11 log P", 107),
    ("mobile crane 55 kW", "", 104),
    ("mobile crane 100 kW", "85 + 11 log P", 107),
    ("excavator 15 kW", "", 96),
    ("excavator 100 kW", "83 + 11 log P", 105),
    ("hand-held breaker 15 kg", "", 107),
    ("hand-held breaker 25 kg", "94 + 11 log m", 109),
    ("hand-held breaker 40 kg", "96 + 11 log m", 114),
    ("tower crane 100 kW", "98 + log P", 100),
    ("generator 2 kVA", "97 + log P", 97),
    ("generator 10 kVA", "98 + log P", 99),
    ("generator 100 kVA", "97 + log P", 99),
    ("compressor 15 kW", "", 99),
    ("compressor 100 kW", "97 + 2 log P", 101),
)
_TABLE_F2 = {
    0.5: "1.00", 0.7: "0.80", 1: "0.63", 1.5: "0.50", 2: "0.40", 3: "0.28", 4: "0.20",
    5: "0.16", 6: "0.13", 7: "0.10", 8: "0.09", 9: "0.08", 10: "0.08", 10.1: "0.06",
}  # fmt: skip


def tenth_day(hours: Data, around_db: int) -> Data:
    """Nine loud days, then this shift, heard at a whole decibel louder by each of eleven neighbours."""
    distances_m = [10 * 10 ** (below_db / 20) for below_db in range(11)]
    nine_days = {**shift("2027-03-01", "09:00", "12:00"), "last_day": "2027-03-09"}
    return {
        "method": "bs5228",
        "receivers": [{"facade": False}] * len(distances_m),
        "activities": [
            {"hours": hours, "items": [{"lp_10m": around_db + 5, "distance_m": distances_m}]},
            {"hours": nine_days, "items": [{"lp_10m": 100, "distance_m": 10}]},
        ],
    }


def insulation_trigger(result: Result) -> float | None:
    """The loudest that the tenth day can be without making a neighbour eligible."""
    spared_db = []
    for receiver_index in range(len(result.document.receivers)):
        insulation = next(found for found in result.findings(receiver_index) if found.name == INSULATION)
        if not insulation.exceeds:
            spared_db.append(result.outcome(0, receiver_index).laeq or 0)
    return max(spared_db, default=None)


def _sound_power(result: Result) -> float | None:
    entry = result.document.activities[0].items[0].entry
    return entry.lwa if entry else None


def _abc_cases() -> Iterator[Case]:
    for part, hours, name, limits_db in _TABLE_E1:
        for category, limit_db in zip("ABC", limits_db, strict=True):
            document = works("bs5228", _MACHINE, hours=hours, receivers=[{"ambient_db": {part: limit_db - 5}}])
            yield Case(f"{name}, category {category}", str(limit_db), document, limit)


def _trigger_cases() -> Iterator[Case]:
    for day, start, end, _, level_db in TABLE_E2:
        document = tenth_day(shift(day, start, end), level_db)
        yield Case(f"{_DAY_NAMES[day]} {start}–{end}", str(level_db), document, insulation_trigger)


def _sound_power_cases() -> Iterator[Case]:
    for machine, formula, power_db in _TABLE_F1:
        place = capitalised(machine)
        if formula:
            place += f" ({formula})"
        yield Case(place, str(power_db), works("bs5228", {"ref": f"F.1 {machine}", "distance_m": 10}), _sound_power)


def _slow_plant_cases() -> Iterator[Case]:
    for ratio, factor in _TABLE_F2.items():
        place = "Ratio over 10" if ratio > 10 else f"Ratio {ratio:g}"
        document = works("bs5228", {**_MACHINE, "movement": "slow", "site_length_m": 10 * ratio})
        yield Case(place, factor, document, slow_factor)


SECTIONS = (
    Section(
        "BS 5228-1 example 1: an office development",
        "Ten-hour façade levels in dB, from F.2.7.1.",
        [
            Case("Table F.4: excavator", "60", _OFFICES, row(0)),
            Case("Table F.4: compressor", "52", _OFFICES, row(1)),
            Case("Table F.4: each breaker", "70", _OFFICES, row(2)),
            Case("Table F.5: loader", "61", _OFFICES, row(4)),
            Case(
                "Total",
                "74",
                _OFFICES,
                total,
                "The standard adds levels that it has already rounded, with the whole decibels of "
                "Table F.3. We add the unrounded levels as energy, by its equation F.8.",
            ),
        ],
    ),
    Section(
        "BS 5228-1 example 2: a haul road",
        "Levels in dB, from F.2.7.2.",
        [
            Case("Dump trucks, free field", "58", _OPEN_ROAD, row(0)),
            Case("Grader, free field", "58", _OPEN_ROAD, row(1)),
            Case("Both, free field", "61", _OPEN_ROAD, total),
            Case("Both, at the façade", "64", works("bs5228", *_HAULAGE), total),
        ],
    ),
    Section(
        "BS 5228-1 Table E.1: ABC thresholds",
        "The limit in dB for a shift that fills the period, at an ambient level in each category.",
        list(_abc_cases()),
    ),
    Section(
        "BS 5228-1 Table E.2: noise insulation triggers",
        "The loudest that a tenth day's work can be, in dB, without making the dwelling eligible.",
        list(_trigger_cases()),
    ),
    Section(
        "BS 5228-1 Table F.1: sound power from size",
        "Sound power in dB, Stage I. Where the table prints a formula, its figure is that formula's, rounded.",
        list(_sound_power_cases()),
    ),
    Section(
        "BS 5228-1 Table F.2: slow-moving plant",
        "The correction factor for each ratio of site length to distance.",
        list(_slow_plant_cases()),
    ),
)
