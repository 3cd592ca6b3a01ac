"""What holds under every method."""

from math import log10

import pytest

from calculator.assessment.analysis.setbacks import setbacks
from calculator.assessment.methods import METHODS
from tests.builders import document, hours, machine, outcome, refusals

# An input, where it goes, the one method that reads it, and the words for it.
PARTICULAR = [
    ("item", {"lmax_10m": 95}, "nzs6803", "maximum levels"),
    ("options", {"duration": "long"}, "nzs6803", "the duration of the works"),
    ("receiver", {"soft_ground_pct": 100}, "bs5228", "soft ground"),
    ("receiver", {"ambient_db": {"evening": 70}}, "bs5228", "ambient levels"),
    ("receiver", {"ground_factor": 0.5}, "fta", "the ground factor"),
    ("options", {"fta_assessment": "general"}, "fta", "the general assessment"),
    ("receiver", {"barrier": "substantial"}, "hk", "a substantial barrier"),
    ("receiver", {"area_rating": "C"}, "hk", "the area rating"),
]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("part", "values", "owner", "words"), PARTICULAR)
def test_an_input_either_counts_or_is_said_not_to(method, part, values, owner, words):
    def run(item=None, receiver=None, options=None):
        row = machine(distance_m=100, **item or {})
        found = outcome(
            row, hours=hours("19:00", "20:00"), method=method, receivers=[receiver or {}], options=options or {}
        )
        return (found.laeq, found.lafmax, found.limit), " ".join(found.warnings)

    (before, _), (after, warnings) = run(), run(**{part: values})
    assert (before != after, f"not used by {METHODS[method].name}: {words}" in warnings) == (
        method == owner,
        method != owner,
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("ref", "at_10m_db"), [("C.2.14", 79), ("FTA.11", 85 + 20 * log10(1.524)), ("CNP 081", 112 - 28)]
)
def test_any_library_entry_works_in_any_method(method, ref, at_10m_db):
    found = outcome({"ref": ref, "distance_m": 100}, method=method, receivers=[{"facade": False}])
    assert found.laeq == pytest.approx(round(at_10m_db) - 20 if method == "hk" else at_10m_db - 20)


@pytest.mark.parametrize("method", ["bs5228", "fta", "hk"])
def test_a_limit_for_a_new_zealand_period_is_refused_and_not_ignored(method):
    limits = {"reason": "Condition 3", "periods": {"weekday_night": {"laeq_db": 40}}}
    (message,) = refusals(document(machine(), method=method, limits=limits)).values()
    assert "has no such period" in message


@pytest.mark.parametrize(
    ("method", "receiver", "options"),
    [
        ("bs5228", {"soft_ground_pct": 60, "ambient_db": {"night": 57.5}}, {}),
        ("fta", {"ground_factor": 0.5}, {}),
        ("fta", {}, {"fta_assessment": "general"}),
        ("hk", {"area_rating": "C", "barrier": "substantial"}, {}),
    ],
)
def test_a_setback_is_the_first_metre_that_passes(method, receiver, options):
    def at(distance_m):
        rows = [{"lwa": 112, "quantity": 3, "distance_m": distance_m}, {"lwa": 108, "distance_m": distance_m}]
        return outcome(*rows, hours=hours("21:00", "02:00"), method=method, receivers=[receiver], options=options)

    furthest_m = max(each.activity_m for each in setbacks(at(20)))
    assert (at(furthest_m - 1).exceeds, at(furthest_m).exceeds) == (True, False)
