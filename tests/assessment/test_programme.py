"""Several jobs together, against a brute force that goes minute by minute on a real clock."""

import json
import math
import random
from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from calculator.assessment.programme.additions import SensitiveTime, additions, better_starts, sensitive_clashes
from calculator.assessment.programme.eligibility import annex_e4
from calculator.assessment.programme.footprint import Footprint, footprint
from calculator.assessment.programme.respite import RespiteRule, breaches, relocations
from calculator.assessment.programme.sums import Programme
from calculator.cli import main
from tests.builders import activity, assessed, document, hours, machine

NEW_ZEALAND = ZoneInfo("Pacific/Auckland")
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
# Easter 2027, and Labour Day. The clocks go back on 4 April and forward on 26 September.
HOLIDAYS = {date(2027, 3, 26), date(2027, 3, 29), date(2027, 10, 25)}
HOUSES = ["a", "b", "c"]


def may(day):
    return date(2027, 5, day)


def nights(level_db, first, last, **fields):
    when = hours("21:00", "05:00", str(may(first)), str(may(last)), **fields)
    return document(machine(level_db), hours=when, receivers=[{"name": "2 Rimu Street"}])


def job(data, worked=None):
    return footprint(assessed(data), ["a"], worked)


def limit_db(moment):
    """The guide's Table 1, for a home and long works."""
    day = "sun" if moment.date() in HOLIDAYS else WEEKDAYS[moment.weekday()]
    if time(7, 30) <= moment.time() < time(18):
        return 55 if day == "sun" else 70
    if day in ("sat", "sun") or not time(6, 30) <= moment.time() < time(20):
        return 45
    return 55 if moment.hour < 12 else 65


def random_activity(chance, earliest):
    first_day = earliest + timedelta(chance.randrange(12))
    start, end = (f"{chance.randrange(24):02}:{chance.choice([0, 15, 40]):02}" for _ in range(2))
    days = WEEKDAYS if chance.random() < 0.5 else chance.sample(WEEKDAYS, 5)
    when = hours(start, end, str(first_day), str(first_day + timedelta(chance.randrange(4, 10))), days=days)
    when["skip_holidays"] = chance.random() < 0.3
    return when, [chance.uniform(36, 50) + chance.choice([0, 0, 22]) for _ in HOUSES]


def is_running(when, moment):
    start, end = time.fromisoformat(when["start"]), time.fromisoformat(when["end"])
    if start < end and not start <= moment.time() < end:
        return False
    if end <= moment.time() < start:
        return False
    day = moment.date() if moment.time() >= start else moment.date() - timedelta(1)
    if when["skip_holidays"] and day in HOLIDAYS:
        return False
    return when["first_day"] <= str(day) <= when["last_day"] and WEEKDAYS[day.weekday()] in when["days"]


def brute_force(work, earliest):
    loudest_db = defaultdict(lambda: -math.inf)
    over = set()
    for minute in range(24 * 1440):
        moment = (datetime.combine(earliest - timedelta(1), time(), UTC) + timedelta(minutes=minute)).astimezone(
            NEW_ZEALAND
        )
        running = [levels_db for when, levels_db in work if is_running(when, moment)]
        for house, levels_db in enumerate(zip(*running, strict=True)):
            level_db = 10 * math.log10(sum(10 ** (one / 10) for one in levels_db))
            is_night = not time(6, 30) <= moment.time() < time(20)
            day = moment.date() - timedelta(1 if moment.time() < time(6, 30) else 0)
            loudest_db[house, day, is_night] = max(loudest_db[house, day, is_night], level_db)
            if math.floor(level_db + 0.5) > limit_db(moment):
                over.add((house, day, is_night))
    return loudest_db, over


@pytest.mark.parametrize("seed", range(6))
def test_the_sums_agree_with_a_brute_force_across_midnight_holidays_and_daylight_saving(seed):
    chance = random.Random(seed)
    earliest = date(2027, 9, 18) if seed % 3 == 2 else date(2027, 3, 22)
    crews = [[random_activity(chance, earliest) for _ in range(chance.choice([1, 2]))] for _ in range(4)]
    jobs = {}
    for number, crew in enumerate(crews):
        activities = []
        for when, levels_db in crew:
            distances_m = [10 * 10 ** ((83 - level_db) / 20) for level_db in levels_db]
            activities.append(activity({"lp_10m": 80, "distance_m": distances_m}, hours=when))
        data = {"receivers": [{}] * 3, "activities": activities, "options": {"duration": "long"}}
        jobs[str(number)] = Footprint.from_bytes(footprint(assessed(data), HOUSES).to_bytes())
    programme = Programme(jobs, HOUSES)

    found_db = {}
    found_over = set()
    for is_night, levels, excesses in (
        (False, programme.day_db, programme.day_excess_db),
        (True, programme.night_db, programme.night_excess_db),
    ):
        for row, day in enumerate(programme.days):
            for house in range(3):
                if not math.isnan(levels[row, house]):
                    found_db[house, day, is_night] = levels[row, house]
                if excesses[row, house] > 0:
                    found_over.add((house, day, is_night))
    expected_db, expected_over = brute_force([part for crew in crews for part in crew], earliest)
    assert found_db == pytest.approx(dict(expected_db))
    assert found_over == expected_over
    for house in range(3):
        marks = "".join("x" if (house, day, True) in expected_over else " " for day in programme.days)
        assert programme.nights_over[house] == marks.count("x")
        assert programme.longest_run[house] == max(map(len, marks.split()), default=0)


def test_activities_that_never_run_at_once_are_not_summed():
    data = nights(44, 3, 4)
    data["activities"].append({**data["activities"][0], "never_with": [0]})
    assert Programme({"x": job(data)}, ["a"]).loudest_db[0] == pytest.approx(44)


def test_a_reserve_date_is_judged_at_once_but_summed_only_when_worked():
    by_day = hours("08:00", "17:00", str(may(6)), str(may(7)))
    assert not assessed(document(machine(60), hours=by_day)).exceeds
    assert assessed(document(machine(60), hours={**by_day, "reserve_days": [str(may(9))]})).exceeds
    data = nights(60, 3, 4, reserve_days=[str(may(6))])
    assert job(data).days == [may(3), may(4)]
    assert Programme({"x": job(data, {0: [may(3), may(6)]})}, ["a"]).over[:, 0].tolist() == [True, False, False, True]


def test_a_line_that_is_put_off_takes_its_stretches_in_turn():
    zone = {"points": [[0, 0], [2000, 0]], "advances": True}
    work = activity({"lp_10m": 72}, zone=zone, hours=hours("21:00", "05:00", str(may(3)), str(may(4))))
    data = {"receivers": [{"position": [1900, 30]}], "activities": [work]}
    assert Programme({"x": job(data, {0: [may(4), may(5)]})}, ["a"]).over[:, 0].tolist() == [False, True]


RULE = RespiteRule(most_in_a_row=4, most_in_a_week=5, most_in_a_month=7, relocation_db=65)


def test_the_respite_rule_and_relocation():
    jobs = {"x": job(nights(60, 3, 7)), "y": job(nights(64.6, 9, 9)), "z": job(nights(60, 30, 31))}
    programme = Programme(jobs, ["a"])
    found = {breach.kind: (breach.count, breach.first_day, breach.last_day) for breach in breaches(programme, RULE)}
    assert found == {
        "most_in_a_row": (5, may(3), may(7)),
        "most_in_a_week": (6, may(3), may(9)),
        "most_in_a_month": (8, may(3), may(31)),
    }
    assert [relocation.days for relocation in relocations(programme, RULE)] == [[may(9)]]
    assert breaches(programme, RespiteRule()) == relocations(programme, RespiteRule()) == []


def test_clearing_or_raising_a_part_of_the_rule_relaxes_it():
    assert RespiteRule(most_in_a_row=5, most_in_a_week=4, relocation_db=60).relaxes(RULE) == [
        "most_in_a_row",
        "most_in_a_month",
    ]


def test_what_a_job_adds():
    others = {
        "Schedule 1": job(nights(60, 1, 2)),
        "Schedule 2": job(nights(44, 3, 9)),
        "Schedule 3": job(nights(60, 5, 5)),
    }
    added = additions(others, "Schedule 4", job(nights(44, 3, 4)), RULE)
    assert added.sentences == (
        "With Schedule 4, 1 address goes over on 3 and 4 May 2027; 1 reaches five nights in a row. "
        "1 is over only with the other work that is on. That breaks the respite rule at 1 address."
    )
    assert added.alongside == ["Schedule 2"]


def test_a_breach_that_was_there_already_is_not_its_doing():
    assert additions({"x": job(nights(60, 1, 6))}, "y", job(nights(60, 20, 20)), RULE).breaches == []


@pytest.mark.parametrize(
    ("sensitive", "clashes"),
    [
        (SensitiveTime(may(5), may(5)), True),
        (SensitiveTime(may(5), may(9), "09:00", "15:00"), False),
        (SensitiveTime(may(1), may(2), "22:00", "06:00"), False),
        (SensitiveTime(may(1), may(3), "22:00", "06:00"), True),
        (SensitiveTime(may(6), may(9)), False),
    ],
)
def test_a_sensitive_time(sensitive, clashes):
    assert bool(sensitive_clashes(job(nights(60, 3, 4)), {"a": [sensitive]})) == clashes


def test_the_nearest_starts_keep_the_rule_and_miss_the_exams():
    others = {"x": job(nights(60, 7, 9))}
    exams = {"a": [SensitiveTime(may(12), may(13))]}
    found = better_starts(assessed(nights(60, 10, 11)), ["a"], others, RespiteRule(most_in_a_row=3), exams, may(8))
    # Starting on the 8th shares its two nights with the other job, and so adds none.
    assert found == [may(8), may(14), may(15)]


def test_annex_e4_counts_the_days_of_every_job():
    # Table E.2 gives 55 dB at night, so 60 dB counts for insulation, and not for rehousing.
    jobs = {str(first): job({**nights(60, first, first + 4), "method": "bs5228"}) for first in (3, 10)}
    assert [tuple(found)[1:] for found in annex_e4(Programme(jobs, ["a"]))] == [
        ("Noise insulation (E.4)", 10, 10, True)
    ]


def test_the_command_matches_names_and_says_what_it_leaves_out(tmp_path, capsys):
    other = {**nights(44, 5, 9), "receivers": [{"name": " 2 RĪMU  street"}]}
    files = []
    for name, data in (
        ("a", nights(44, 3, 6)),
        ("b", other),
        ("c", document(machine(90), receivers=[{"name": "Shop"}])),
    ):
        files.append(tmp_path / f"{name}.json")
        files[-1].write_text(json.dumps(data))
    assert main(["programme", *map(str, files), "--format", "json"]) == 0
    data = json.loads(capsys.readouterr().out)
    house, shop = data["neighbours"]
    assert (house["nights_over"], house["loudest_laeq"]) == (2, pytest.approx(44 + 10 * math.log10(2)))
    assert (shop["nights_over"], data["left_out"][0]["why"]) == (None, "Activity 1 has no dates.")
    assert main(["programme", *map(str, files)]) == 0
    assert "2 Rimu Street  2" in capsys.readouterr().out
    files[0].write_text(json.dumps({**nights(44, 3, 6), "method": "fta"}))
    assert main(["programme", *map(str, files)]) == 1
    assert "must share a method" in capsys.readouterr().err
