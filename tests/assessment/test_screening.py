import pytest

from calculator.assessment.document.screen_presets import PRESETS
from tests.builders import GUIDE_ROWS, document, machine, outcome, refusals


@pytest.mark.parametrize(
    ("kind", "reduction_db"),
    [
        # NZTA guide section 4 and BS 5228-1 F.2.2.2.
        ("partial", 5),
        ("hidden", 10),
        # BS 5228-1 Table B.4.
        ("shed_open", 1),
        ("shed_side", 9),
        ("shed_rear", 14),
        ("shed_screened", 10),
        # BS 5228-1 Table B.1.
        ("shed", 15),
        ("boxed", 20),
    ],
)
def test_presets_are_the_published_figures(kind, reduction_db):
    assert PRESETS[kind].reduction_db == reduction_db


@pytest.mark.parametrize("row", GUIDE_ROWS, ids=lambda row: row["name"])
def test_screening_comes_straight_off_every_movement(row):
    assert outcome(row).laeq - outcome({**row, "screening_db": 7}).laeq == pytest.approx(7)


@pytest.mark.parametrize(("reduction_db", "warned"), [(15, False), (15.1, True), (20, True)])
def test_barrier_over_the_guides_practical_limit_is_warned_of(reduction_db, warned):
    assert any("seldom" in text for text in outcome(machine(screening_db=reduction_db)).warnings) is warned


def test_barrier_over_the_guides_theoretical_limit_is_refused_at_that_neighbour():
    found = refusals(document(machine(screening_db=[20, 20.1]), receivers=[{}, {}]))
    assert list(found) == ["activities.0.items.0.screening_db.1"]
    assert "name it an enclosure" in found["activities.0.items.0.screening_db.1"]


def test_enclosure_may_give_more():
    found = outcome(machine(80, screening_db=25, screening_kind="enclosure"))
    assert found.laeq == pytest.approx(55)
    assert "well-sealed" in found.warnings[0]


@pytest.mark.parametrize(("reduction_db", "label"), [(10, "completely hidden"), (12, "typed figure")])
def test_working_names_a_preset_only_with_its_own_figure(reduction_db, label):
    steps = outcome(machine(screening_db=reduction_db, screening_kind="hidden")).items[0].steps
    assert f"screening ({label})" in [step.label for step in steps]
