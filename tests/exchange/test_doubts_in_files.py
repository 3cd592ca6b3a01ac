"""The amber verdict, its questions and the bound on LAFmax, in every output."""

import math

import pytest

from calculator.assessment import assess
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.exporting.terminal_text import write_text
from calculator.exchange.report.calculation import calculation_report
from calculator.exchange.report.doubts import doubt_blocks
from calculator.exchange.report.site_plan import plan_blocks
from tests.builders import GUIDE_ROWS, activity, assessed, document, hours, machine
from tests.exchange.lists import document_of
from tests.exchange.test_reports import READERS
from tests.spreadsheets import opened, table

CHECK = "Check before relying on it"
LONG = {"duration": "long"}
PLANER = {"name": "Planer", "ref": "C.5.7", "movement": "slow", "site_length_m": 300, "distance_m": 20}
MILLING = document(PLANER, hours=hours(), options=LONG)
# Guide equation 7 for 82 dB at 20 m, on 300 m and on the 50 m that a planer creeps along. The limit is 70 dB.
ENTERED_DB = 85 - 20 * math.log10(2) + 10 * math.log10(0.07 + 0.6**15)
CAUTIOUS_DB = 85 - 20 * math.log10(2) + 10 * math.log10(0.07 + 0.6**2.5)
OUTPUTS = ("text", "csv", "xlsx", "pdf", "docx")


def words_in(result, output):
    if output == "text":
        return write_text(result)
    content = EXPORTS[output].write(result)
    if output == "csv":
        return content.decode()
    if output != "xlsx":
        return " ".join(READERS[output](content).split())
    texts = []
    for sheet in opened(content):
        for row in sheet.values:
            texts += [cell for cell in row if isinstance(cell, str)]
    return " ".join(texts)


def confirmed(data, reason="Timed on site"):
    result = assessed(data)
    return assess(result.doubts[0].confirmed(result.document, reason))


def test_the_result_gives_the_verdict_and_both_figures():
    data = result_data(assessed(MILLING))
    assert (data["verdict"], data["exceeds"], data["results"][0]["verdict"]) == ("check", False, "check")
    [doubt] = data["doubts"]
    assert (doubt["field"], doubt["decides"], doubt["confirmation"]) == ("activities.0.items.0", True, None)
    assert [doubt["entered_value"], doubt["cautious_value"]] == pytest.approx([ENTERED_DB, CAUTIOUS_DB])
    assert doubt["effect_db"] == pytest.approx(CAUTIOUS_DB - ENTERED_DB)


def test_a_key_from_the_result_confirms_the_doubt():
    [doubt] = result_data(assessed(MILLING))["doubts"]
    data = result_data(assessed({**MILLING, "confirmations": [{"doubt": doubt["key"], "reason": "Timed"}]}))
    assert (data["verdict"], data["doubts"][0]["confirmation"]) == ("within", "Timed")


@pytest.mark.parametrize("output", OUTPUTS)
def test_amber_is_said_in_words_with_its_question(output):
    text = words_in(assessed(MILLING), output)
    for words in (CHECK, "cover all 300 m", f"{ENTERED_DB:.0f} dB", f"{CAUTIOUS_DB:.0f} dB"):
        assert words in text
    assert "Within the limits" not in text


@pytest.mark.parametrize("output", OUTPUTS)
def test_a_confirmation_gives_its_reason_and_effect(output):
    text = words_in(confirmed(MILLING), output)
    for words in ("Within the limits", "Timed on site", f"{CAUTIOUS_DB - ENTERED_DB:.1f} dB"):
        assert words in text
    assert CHECK not in text


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
@pytest.mark.parametrize(
    "row",
    [
        PLANER,
        # A workbook cannot hold all of this speed's digits.
        {"ref": "C.2.14", "movement": "fast", "speed_kmh": 34.486432536332586, "quantity": 4, "distance_m": 20},
    ],
)
def test_a_confirmation_still_holds_after_import(ending, row):
    result = confirmed(document(row, hours=hours(), options=LONG))
    again = assess(document_of(EXPORTS[ending].write(result)))
    assert (again.verdict, again.doubts[0].confirmation) == ("Within the limits", "Timed on site")


@pytest.mark.parametrize("output", OUTPUTS)
def test_vibration_in_doubt_is_not_shown_as_a_pass(output):
    # Table 13 gives 0.43 mm/s steady and 0.61 starting up. A floor about doubles them, and its limit is 1 mm/s.
    roller = {"model": "vibratory_compaction", "drums": 2, "amplitude_mm": 0.6, "drum_width_m": 1.7, "distance_m": 55}
    result = assessed({"activities": [activity(vibration=[roller], hours=hours())]})
    assert result.exceeds is False
    text = words_in(result, output)
    assert text.count(CHECK) >= 2
    assert "Within Category A" not in text


def test_a_doubt_that_cannot_decide_stays_with_the_working():
    result = assessed(document({**PLANER, "distance_m": 150}, hours=hours()))
    assert doubt_blocks(result) == []
    text = words_in(result, "pdf")
    assert text.index("Working") < text.index("cover all 300 m")


def test_the_guide_example_has_nothing_beside_its_verdict():
    assert doubt_blocks(assessed(document(*GUIDE_ROWS, hours=hours()))) == []


def test_warnings_follow_the_verdict_and_are_given_once():
    data = document(machine(distance_m=[5, 6, 50]), hours=hours(), receivers=[{"name": name} for name in "ABC"])
    _, callout, heading, bullets, *_ = calculation_report(assessed(data)).blocks
    assert (callout["kind"], heading["text"]) == ("callout", "Warnings")
    [warning] = bullets["lines"]
    assert warning.startswith("Machine, at A and B: Closer than 10 m")


def test_the_plan_marks_amber_by_shape_too():
    planer = {**PLANER, "distance_m": None, "position": [0, 0]}
    result = assessed(document(planer, hours=hours(), options=LONG, receivers=[{"position": [0, 20]}]))
    [block] = plan_blocks(result)
    # The question mark's hook, on the neighbour and in the legend.
    assert block["svg"].count("a2.6 2.4 0 1 1") == 2


def test_a_maximum_is_never_shown_below_the_average():
    # Ten machines of 70 dB make 80 dB, though each has a maximum of only 73 dB.
    result = assessed(document(machine(70, quantity=10, lmax_10m=70), hours=hours("21:00", "23:00")))
    [entry] = result_data(result)["results"]
    assert [entry["lafmax"], entry["lafmax_at_least"]] == pytest.approx([73, 80])
    for output in ("text", "pdf", "docx"):
        text = words_in(result, output)
        assert "at least 80 dB" in text
        assert "73 dB" not in text
    [total] = table(opened(EXPORTS["xlsx"].write(result)), "Totals")
    assert (total["LAFmax (dB)"] or None, total["LAFmax is at least (dB)"]) == (None, pytest.approx(80))


def test_a_predicted_maximum_is_not_called_a_bound():
    text = write_text(assessed(document(machine(70, lmax_10m=80), hours=hours())))
    assert "83 dB" in text
    assert "at least" not in text


def test_shifts_are_counted_from_their_starts():
    week = {"first_day": "2027-03-01", "last_day": "2027-03-05"}
    activities = [
        activity(machine(), hours=hours("21:00", "05:00", **week)),
        activity(machine(), hours=hours("23:00", "02:00", **week, days=["tue", "thu"])),
        activity(machine()),
    ]
    data = result_data(assessed({"activities": activities}), advice_too=False)
    assert [entry["shifts"] for entry in data["results"]] == [5, 2, None]
    assert [entry["shifts"] for entry in data["combined"]] == [2]


def test_overlapping_work_has_a_setback_of_its_own():
    # 70 dB is passed at 70.5: by 80 dB at 10 m within 29.9 m, and by two such machines within 42.2 m.
    works = [activity(machine(80), name=name, hours=hours()) for name in ("Dig", "Cut")]
    result = assessed({"activities": works, "options": LONG})
    data = result_data(result)
    assert [setback["distance_m"] for setback in data["setbacks"]] == [30, 30]
    [together] = data["combined_setbacks"]
    assert (together["activity"], together["distance_m"], together["at_least"]) == ("Dig + Cut", 43, False)
    for output in OUTPUTS:
        assert "43 m" in words_in(result, output)


def test_a_setback_is_for_the_neighbour_that_needs_the_most():
    row = machine(80, distance_m=[5, 200], screening_db=[10, 0])
    result = assessed(document(row, hours=hours(), options=LONG, receivers=[{"name": "Screened"}, {"name": "Open"}]))
    [setback] = result_data(result)["setbacks"]
    assert (setback["receiver"], setback["distance_m"]) == ("Open", 30)
    assert "screened as for Open" in words_in(result, "pdf")


@pytest.mark.parametrize("output", OUTPUTS)
def test_a_setback_from_the_bound_says_at_least(output):
    # While it cuts, 95 dB at 10 m falls below 85.5 at 29.9 m. Its average is met at 10 m.
    result = assessed(document(machine(95, time_pct=0.3), hours=hours(), options=LONG))
    assert "at least 30 m" in words_in(result, output)


def test_a_suggestion_gives_the_verdict_on_the_whole_job():
    pile = {"model": "vibratory_piling", "distance_m": 5}
    for vibration, verdicts in (([], {"within"}), ([pile], {"over"})):
        data = {"activities": [activity(machine(72), hours=hours(), vibration=vibration)], "options": LONG}
        suggestions = result_data(assessed(data))["suggestions"]
        assert {suggestion["verdict"] for suggestion in suggestions if not suggestion["exceeds"]} == verdicts


@pytest.mark.parametrize("output", ["text", "csv", "xlsx"])
def test_several_changes_at_once_are_each_listed(output):
    result = assessed(document(machine(90, name="Saw"), machine(90, name="Drill"), hours=hours(), options=LONG))
    together = result_data(result)["suggestions"][-1]
    assert (together["kind"], len(together["changes"])) == ("together", 4)
    for change in together["changes"]:
        assert f"{change}." in words_in(result, output)


def test_setbacks_that_are_left_out_are_owned_up_to():
    # Each of 30 shifts starts a minute after the last, so 57 different sets overlap.
    works = [activity(machine(), hours=hours(f"08:{minute:02}", f"16:{minute:02}")) for minute in range(30)]
    assert "Of 57 sets of overlapping work, only the worst" in write_text(assessed({"activities": works}))
