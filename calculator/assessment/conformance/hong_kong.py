"""Tables 1, 2, 4 and 5 of the GW-TM."""

from collections.abc import Iterator

import numpy as np

from calculator.acoustics.hong_kong import pair_sums
from calculator.assessment import Result
from calculator.assessment.conformance.case import (
    SUNDAY,
    THURSDAY,
    Case,
    Data,
    Reader,
    Section,
    limit,
    shared,
    shift,
    works,
)

_POWER_DB = 110
_MACHINE = {"lwa": _POWER_DB, "distance_m": 50}
_TABLE_1 = {"rural": "ABB", "low_density": "ABC", "urban": "BCC", "other": "BBC"}
_INFLUENCES = {"none": "not affected", "indirect": "indirectly affected", "direct": "directly affected"}
_TABLE_2 = (
    ("Evenings 19:00–23:00", shift(THURSDAY, "19:00", "23:00"), (60, 65, 70)),
    ("Sundays 07:00–23:00", shift(SUNDAY, "07:00", "23:00"), (60, 65, 70)),
    ("A general holiday 07:00–23:00", shift("2027-10-01", "07:00", "23:00"), (60, 65, 70)),
    ("Nights 23:00–07:00", shift(THURSDAY, "23:00", "07:00"), (45, 50, 55)),
)
_TABLE_4 = (
    (0, 0.5, "3.0"),
    (1, 1.5, "2.5"),
    (2, 3, "2.0"),
    (3.5, 4.5, "1.5"),
    (5, 7, "1.0"),
    (7.5, 12, "0.5"),
    (12.5, 40, "0"),
)
# The first and last metre of each row, and its correction.
_TABLE_5 = (
    (0, 0, 8), (1, 1, 8), (2, 2, 14), (3, 3, 18), (4, 4, 20), (5, 5, 22), (6, 6, 24), (7, 7, 25), (8, 8, 26),
    (9, 9, 27), (10, 10, 28), (11, 11, 29), (12, 12, 30), (13, 13, 30), (14, 14, 31), (15, 16, 32), (17, 18, 33),
    (19, 21, 34), (22, 23, 35), (24, 26, 36), (27, 29, 37), (30, 33, 38), (34, 37, 39), (38, 41, 40), (42, 47, 41),
    (48, 52, 42), (53, 59, 43), (60, 66, 44), (67, 74, 45), (75, 83, 46), (84, 93, 47), (94, 105, 48),
    (106, 118, 49), (119, 132, 50), (133, 148, 51), (149, 166, 52), (167, 187, 53), (188, 210, 54), (211, 235, 55),
    (236, 264, 56), (265, 300, 57),
)  # fmt: skip


def _rating(result: Result) -> str:
    return result.results[0].procedure[1].value


def _addition(least_db: float, most_db: float) -> Reader:
    # A result keeps only the rounded total, so the halves are read from the function that makes it.
    lower_db = -np.arange(least_db, most_db + 0.25, 0.5)
    return lambda _: shared(next(pair_sums(np.vstack([np.zeros_like(lower_db), lower_db]))).tolist())


def _across(first_m: int, last_m: int) -> Data:
    """A neighbour at each whole metre, and at the ends of what rounds to them."""
    distances_m = [max(0.1, first_m - 0.5), *range(max(1, first_m), last_m + 1), last_m + 0.49]
    return works("hk", {**_MACHINE, "distance_m": distances_m}, receivers=[{"facade": False}] * len(distances_m))


def _correction(result: Result) -> float | str:
    return shared([_POWER_DB - (outcome.laeq or 0) for outcome in result.results])


def _rating_cases() -> Iterator[Case]:
    for area, ratings in _TABLE_1.items():
        for (influence, words), rating in zip(_INFLUENCES.items(), ratings, strict=True):
            document = works("hk", _MACHINE, receivers=[{"area_type": area, "influence": influence}])
            yield Case(f"{area.replace('_', ' ').capitalize()}, {words}", rating, document, _rating)


def _basic_level_cases() -> Iterator[Case]:
    for name, hours, limits_db in _TABLE_2:
        for rating, limit_db in zip("ABC", limits_db, strict=True):
            receivers = [{"area_rating": rating}]
            document = works("hk", _MACHINE, hours=hours, receivers=receivers, options={"permit_days": 15})
            yield Case(f"{name}, rating {rating}", str(limit_db), document, limit)


def _addition_cases() -> Iterator[Case]:
    for least_db, most_db, added in _TABLE_4:
        place = "More than 12 dB apart" if least_db > 12 else f"{least_db:g} to {most_db:g} dB apart"
        yield Case(place, added, works("hk", _MACHINE), _addition(least_db, most_db))


def _distance_cases() -> Iterator[Case]:
    for first_m, last_m, less_db in _TABLE_5:
        place = f"{first_m} m" if first_m == last_m else f"{first_m} to {last_m} m"
        yield Case(place, str(less_db), _across(first_m, last_m), _correction)


SECTIONS = (
    Section(
        "GW-TM Table 1: area sensitivity ratings",
        "The rating for each kind of area and effect of an influencing factor.",
        list(_rating_cases()),
    ),
    Section(
        "GW-TM Table 2: Basic Noise Levels",
        "The limit in dB, for a permit of more than 14 days.",
        list(_basic_level_cases()),
    ),
    Section(
        "GW-TM Table 4: adding two levels",
        "What is added to the higher level, in dB, at every half decibel of difference.",
        list(_addition_cases()),
    ),
    Section(
        "GW-TM Table 5: distance",
        "What comes off the sound power, in dB, at every whole metre of the row.",
        list(_distance_cases()),
    ),
)
