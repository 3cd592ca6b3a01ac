"""Meter logs. The samples are our own, laid out as each maker's are described, and the sums are worked here."""

import csv
import io
import json
import random
from datetime import datetime, timedelta
from math import log10

import openpyxl
import pytest

from calculator.assessment import parse_document
from calculator.assessment.document.model import Receiver
from calculator.assessment.measurements.corrections import Conditions, corrected, drifted
from calculator.assessment.measurements.judging import Limits
from calculator.assessment.measurements.logs import Exclusion, MeterLog, summary
from calculator.assessment.measurements.vibration import Component, VibrationEvent, judged_vibration
from calculator.cli import main
from calculator.exchange.importing.meters import read_log
from calculator.exchange.importing.meters.stamps import stamp_reader
from calculator.exchange.inputs.parsing import UnreadableError

HOME = Limits(parse_document({"activities": [{}]}), Receiver())
START = datetime(2027, 5, 17, 19, 45)
MINUTE = timedelta(minutes=1)
LEVELS_DB = [round(48 + 14 * (8 <= number < 23) + number % 4 * 1.1, 1) for number in range(30)]
ROWS = [(START + number * MINUTE, level_db, round(level_db + 7, 1)) for number, level_db in enumerate(LEVELS_DB)]


def average(levels_db):
    return 10 * log10(sum(10 ** (level_db / 10) for level_db in levels_db) / len(levels_db))


def table(top, row, bottom=()):
    return [*top, *[row(*values) for values in ROWS], *bottom]


LAYOUTS = {
    "NTi XL2": table(
        [
            ["XL2 Broadband Logging:"],
            ["# Time"],
            ["", "Start:", "2027-05-17, 19:45:00"],
            ["# Broadband LOG Results"],
            ["", "Date", "Time", "Timer", "LAeq", "LAeq_dt", "LAFmax", "LAFmax_dt"],
            ["", "", "", "", *(["[dB]"] * 4)],
        ],
        lambda at, level, top: ["", (at + MINUTE).date(), (at + MINUTE).time(), "00:09:00", 40.0, level, 99.0, top],
        [[], ["# Broadband LOG Results over whole log period"], ["", "2027-05-17", "20:15:00", "", 90, 90, 90, 90]],
    ),
    "Brüel & Kjær": table(
        [["Project Name", "Start Time", "Elapsed Time", "LCeq", "LAeq", "LASmax", "LAFmax", "exclude"]],
        lambda at, level, top: ["Site", at, "00:01:00", 80.0, level, 50.0, top, 0],
    ),
    "Larson Davis": table(
        [["Record Type", "Date/Time", "1/3 LAeq 8.0", "LAeq", "LApk", "LAFmax", "1/3 LAeq 10.0"]],
        lambda at, level, top: ["", at, -20.5, level, 95.0, top, 3.5],
        [["Stop", START + 30 * MINUTE, "", "", "", "", ""]],
    ),
    "Cirrus": table(
        [["Date", "Time", "LAFMax", "LAIMax", "LAeqI", "LAeq"]],
        lambda at, level, top: [at.date(), at.time(), top, 88.0, 77.0, level],
    ),
    "Noise Sentry": table(
        [["logger 7"], [], ["Time (Date hh:mm:ss.ms)", " L-Max dB -A ", " LEQ dB -A ", " L-Min dB -A "]],
        lambda at, level, top: [at, top, level, 30.0],
    ),
    "Rion": table(
        [["CSV"], ["Address", "Start Time", "Leq(Sub)", "Lmax(Main)", "Leq(Main)"]],
        lambda at, level, top: [at.minute, at, "-.-", top, level],
    ),
    "Svantek": table(
        [["", "", "P1 (A, Fast)", "P1 (A, Fast)"], ["No.", "Date & time", "LAFmax (TH) [dB]", "LAeq (TH) [dB]"]],
        lambda at, level, top: [at.minute, at, top, level],
    ),
    "A table": table(
        [["Logger at the fence"], ["From", "To", "LAeq,1min (dB)", "Limit LAeq", "LAFmax (dB)"]],
        lambda at, level, top: [at, at + MINUTE, level, 45, top],
        [["Overall", "", 58.0, "", 72.0]],
    ),
}
SPELLINGS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%y", "%A, %d %B %Y", "%Y/%m/%d"]


def saved(rows, separator="\t", day="%Y-%m-%d", clock="%H:%M:%S", comma=False, encoding="utf-8"):
    def text(cell):
        if isinstance(cell, float):
            return str(cell).replace(".", ",") if comma else cell
        if hasattr(cell, "strftime"):
            return cell.strftime(" ".join([day] * hasattr(cell, "year") + [clock] * hasattr(cell, "hour")))
        return cell

    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows([text(cell) for cell in row] for row in rows)
    return file.getvalue().encode(encoding)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def summed(content, exclusions=(), **choices):
    log = MeterLog.from_bytes(read_log("log", content, choices).log.to_bytes())
    return summary(log, HOME, exclusions=exclusions)


def assert_is_the_sample(found):
    assert (found.laeq_db, found.minutes) == pytest.approx((average(LEVELS_DB), 30))
    assert found.lafmax_db == pytest.approx(max(LEVELS_DB) + 7)
    assert found.loudest_15_min_db == pytest.approx(average(LEVELS_DB[8:23]))
    assert [(one.start, one.limit.laeq_db) for one in found.intervals] == [(START, 70), (START + 15 * MINUTE, 45)]
    assert [one.laeq_db for one in found.intervals] == pytest.approx([average(LEVELS_DB[:15]), average(LEVELS_DB[15:])])


@pytest.mark.parametrize("meter", LAYOUTS)
def test_each_meter_is_read_however_a_spreadsheet_saves_it_again(meter):
    assert read_log("log", saved(LAYOUTS[meter]), {}).meter.startswith(meter)
    assert_is_the_sample(summed(workbook(Sheet=LAYOUTS[meter])))
    chance = random.Random(meter)
    for _ in range(25):
        way = {
            "separator": chance.choice("\t;,"),
            "day": chance.choice(SPELLINGS),
            "clock": chance.choice(["%H:%M:%S", "%H:%M", "%I:%M:%S %p", "%H:%M:%S.000"]),
            "comma": chance.random() < 0.5,
            "encoding": chance.choice(["utf-8", "utf-8-sig", "utf-16"]),
        }
        assert_is_the_sample(summed(saved(LAYOUTS[meter], **way)))


def test_a_norsonic_workbook_joins_its_runs_and_leaves_out_their_summary():
    def profile(rows):
        return [["Profile"], [None, "LAeq", "LAFmax"], *[list(row) for row in rows]]

    content = workbook(Global=profile([(START, 90, 99)]), Profile1=profile(ROWS[:12]), Profile2=profile(ROWS[12:]))
    assert_is_the_sample(summed(content))


def test_an_xl2_report_gives_each_rows_own_start_and_stop():
    rows = table(
        [["", "Start", "", "Stop", ""], ["", "Date", "Time", "Date", "Time", "LAeq", "LAFmax"]],
        lambda at, level, top: ["", at.date(), at.time(), at.date(), (at + MINUTE).time(), level, top],
    )
    assert_is_the_sample(summed(saved(rows)))


def plain(rows, headings=("Time", "LAeq"), **way):
    return saved([headings, *rows], **way)


def test_newest_first():
    assert_is_the_sample(summed(plain(ROWS[::-1], ("Time", "LAeq", "LAFmax"))))


def test_an_unsure_date_order_is_asked_about_unless_the_log_runs_into_the_next_day():
    late = [(datetime(2027, 5, 4, 23, 58) + number * MINUTE, 50.0) for number in range(4)]
    (question,) = read_log("log", plain(late[:2], day="%d/%m/%Y"), {}).questions
    assert question.options == {"day-first": "4 May 2027", "month-first": "5 Apr 2027"}
    assert summed(plain(late[:2], day="%d/%m/%Y"), dates="month-first").intervals[0].start.month == 4
    assert summed(plain(late, day="%m/%d/%Y")).intervals[0].start == datetime(2027, 5, 4, 23, 45)


@pytest.mark.parametrize("headings", [("Time", "LAeq north", "LAeq south"), ("Time", "Wind", "Level (dB)")])
def test_an_unsure_column_is_asked_about(headings):
    assert [question.key for question in read_log("log", plain(ROWS, headings), {}).questions] == ["laeq"]
    assert summed(plain(ROWS, headings), laeq="3").laeq_db == pytest.approx(average(LEVELS_DB) + 7)


def test_seconds_that_a_spreadsheet_dropped():
    seconds = [(START + timedelta(seconds=number), 70.0 if number < 60 else 50.0) for number in range(900)]
    found = summed(plain(seconds, clock="%H:%M"))
    assert (found.laeq_db, found.minutes) == pytest.approx((average([70] + [50] * 14), 15))


def test_a_gap_is_shown_and_is_not_taken_for_silence_or_for_sound():
    found = summed(plain([row[:2] for row in ROWS[:5] + ROWS[12:]]))
    assert found.gaps == [(START + 5 * MINUTE, START + 12 * MINUTE)]
    first = found.intervals[0]
    assert (first.minutes, first.laeq_db) == pytest.approx((8, average(LEVELS_DB[:5] + LEVELS_DB[12:15])))
    assert "8 minutes" in first.note


def test_a_level_with_an_exponent_and_a_row_with_none():
    found = read_log("log", plain([(START, "4.05E+01"), (START + MINUTE, "n/a")]), {})
    assert (found.log.laeq_db.tolist(), "no level in 1 row" in found.notes[0]) == ([40.5], True)


def test_the_hour_that_daylight_saving_repeats_is_shown_twice():
    hour = [datetime(2027, 4, 4, 2) + number * MINUTE for number in range(60)]
    found = summed(plain([(at, 40.0) for at in hour] + [(at, 60.0) for at in hour]))
    assert [(round(one.laeq_db), one.repeated) for one in found.intervals] == [(40, False)] * 4 + [(60, True)] * 4
    assert (found.minutes, found.gaps) == (120, [])


def test_an_overload_cannot_pass_and_an_exclusion_is_left_out():
    rows = [(at, level, "Yes" if at == START else "", int(at.minute == 50)) for at, level, _ in ROWS]
    content = plain(rows, ("Time", "LAeq", "Overload", "Exclude"))
    assert summed(content).intervals[0].judgement.status.exceeds is None
    assert read_log("log", content, {}).log.marked[0][:2] == (START + 5 * MINUTE, START + 6 * MINUTE)
    found = summed(content, [Exclusion(START + 8 * MINUTE, START + 23 * MINUTE, "Siren")])
    assert (found.laeq_db, found.minutes) == pytest.approx((average(LEVELS_DB[:8] + LEVELS_DB[23:]), 15))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "not a meter log"),
        (b"PK\x03\x04", "damaged workbook"),
        (b"Name,Qty\nDigger,2", "no table was found"),
        (b"Time,LCeq\n2027-05-17 20:00,70", "no column of LAeq"),
        (b"Time,LAeq\n20:00,50\n20:01,51", "no dates"),
        (b"Time,LAeq\n2027-05-17 20:00,50,5\n2027-05-17 20:01,51,5", "more cells than"),
        (b"Time,LAeq\n2027-05-17 20:00,50\n2027-05-17 20:01,505", "Row 3: 505 is no sound level"),
        (b"Time,LAeq\n2027-05-17 20:00,50\n2027-05-17 20:61,51", "Row 3"),
        (b"Time,LAeq\n2027-05-17 20:00,50\n2027-05-17 20:01,loud", "is no number"),
        (b"Time,LAeq\n2027-05-17 20:00,50\n2027-05-17 20:01" + b" " * 30_000 + b"!,51", "Row 3"),
        (b"Time,LAeq,LZeq_dt\n2027-05-17 20:00,50,60", "running level"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_log_says_why(content, words):
    with pytest.raises(UnreadableError, match=words):
        read_log("log", content, {})


def test_the_size_limit():
    assert_is_the_sample(summed((saved(LAYOUTS["Cirrus"]) + b"#\n").ljust(50 * 2**20, b"\n")))
    with pytest.raises(UnreadableError, match="limit of 50 MB"):
        read_log("log", bytes(50 * 2**20 + 1), {})


def test_corrections_come_in_order_and_only_two_change_the_maximum():
    found = corrected(70, 80, Conditions(residual_db=64, event_minutes=3, measured_m=10, facade_m=40, free_field=True))
    steps_db = [10 * log10(1 - 10**-0.6), 10 * log10(3 / 15), -20 * log10(4), 3]
    assert [step.db for step in found.steps] == pytest.approx(steps_db)
    assert (found.laeq_db, found.lafmax_db) == pytest.approx((70 + sum(steps_db), 80 + sum(steps_db[2:])))
    assert (drifted(94.0, 95.0), drifted(94.0, 92.9)) == (False, True)


@pytest.mark.parametrize(("level_db", "exceeds"), [(44.0, False), (60.0, None)])
def test_near_the_residual_sound_a_reading_can_pass_but_not_fail(tmp_path, capsys, level_db, exceeds):
    (tmp_path / "log.csv").write_bytes(plain([(at, level_db) for at, _, _ in ROWS[15:]]))
    assert main(["measure", str(tmp_path / "log.csv"), "--residual", str(level_db - 2), "--format", "json"]) == 0
    (interval,) = json.loads(capsys.readouterr().out)["intervals"]
    assert (interval["laeq"], interval["exceeds"]) == (pytest.approx(level_db), exceeds)


def test_an_instantel_file_in_inches(tmp_path, capsys):
    rows = [["", "", "Tran", "", "Vert", "", "Long", ""], ["Date", "Time", *["PPV", "Freq"] * 3]]
    rows += [["", "", *["in/s", "Hz"] * 3], [START.date(), START.time(), 0.1, 12, 0.5, 30, 0.2, ">100"]]
    (event,) = read_log("log", saved(rows, ","), {}).events
    assert (event.moment, event.greatest) == (START, ("Vertical", pytest.approx(12.7), 30))
    (tmp_path / "log.csv").write_bytes(saved(rows))
    assert main(["measure", str(tmp_path / "log.csv"), "--vibration", "blasting"]) == 0
    assert "Over Category B" in capsys.readouterr().out


def test_vibration_is_judged_by_its_greatest_component_at_its_frequency():
    event = VibrationEvent(START, [Component("Vertical", 11, 30), Component("Transverse", 9, 5)])
    found = judged_vibration(event, Receiver(occupied=False), "foundation", kind="transient")
    # At 30 Hz, Table 4 is three fifths of the way from 20 to 50, and DIN 4150-3 half way from 5 to 15.
    assert [(line.limit_mm_s, line.is_over) for line in found.lines] == [(5, True), (38, False), (10, True)]
    assert found.judgement.category == "A"


@pytest.mark.parametrize(("hour", "category"), [(12, ""), (22, "A")])
def test_a_reading_on_the_floor_takes_its_own_hours_limit_and_no_factor(hour, category):
    event = VibrationEvent(START.replace(hour=hour), [Component("Vertical", 0.8, None)])
    assert judged_vibration(event, Receiver(), "floor").judgement.category == category


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2027-05-03 22:15:37", ("2027-05-03", 80_137, False)),
        ("22:15", ("", 80_100, False)),
        ("2027-05-03T22:15:37+12:45", ("2027-05-03", 80_137, False)),
        ("2027-05-03T22:15:37+00:00", ("2027-05-03", 80_137, True)),
        ("3/5/2027 10:15:37 pm", ("3/5/2027", 80_137, False)),
        ("2027-05-03 22:75:37", None),
    ],
)
def test_reading_a_minute_once_keeps_each_rows_own_time(text, expected):
    assert stamp_reader()(text) == expected
