import pytest

from equipment_library.catalogue import Entry, estimates, packaged_catalogue
from equipment_library.catalogue.kinds import Size, kind_named, kind_of, kinds, labels, size_named


def test_every_packaged_entry_has_a_label_and_no_other():
    assert set(labels()) == {entry.ref for entry in packaged_catalogue()}


def test_every_estimate_has_a_kind():
    for name, estimated in estimates.KINDS.items():
        entry = packaged_catalogue().find(f"F.1 {name} 20 {estimated.unit}")
        assert kind_of(entry), name


def test_traits_are_only_those_that_the_doubts_read():
    used = set()
    for kind in kinds().values():
        used |= kind.traits
    assert used == {
        "lorry", "passes", "grader", "creeps", "tall",
        "impact_piling", "vibratory_piling", "bored_piling", "vibrating_roller", "mounted_breaker",
    }  # fmt: skip


@pytest.mark.parametrize(
    ("ref", "key"),
    [
        ("C.1.8", "power_pack"),
        ("C.3.5", "power_pack"),
        ("C.3.9", "press_in_piling"),
        ("C.4.29", "concrete_pump"),
        ("C.5.5", "compressor"),
        ("C.5.23", "static_roller"),
        ("C.5.31", "paver"),
        ("C.10.6", "loader"),
        ("C.12.11", "impact_piling"),
        ("C.12.41", "cfa_piling"),
        ("C.12.74", "dynamic_compaction"),
        ("D.4.53", "vibratory_piling"),
        ("NM.10", "vibrating_roller"),
        ("F.1 non-vibrating roller 80 kW", "static_roller"),
        ("F.1 lift truck 80 kW", "forklift"),
    ],
)
def test_an_entry_is_what_was_measured_whatever_it_is_called(ref, key):
    assert kind_of(packaged_catalogue().find(ref)).key == key


def test_a_projects_own_entry_is_judged_by_its_name():
    assert kind_of(Entry(ref="P.1", source="project", equipment="Our paver", lp_10m=75)).key == "paver"


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("Road planer, 17 t", "planer"),
        ("20t digger x2", "excavator"),
        ("Trucks", "lorry"),
        ("Truck and trailer", "lorry"),
        ("Truck mounted concrete pump", "concrete_pump"),
        ("Excavator loading trucks", "excavator"),
        ("Excavator with hydraulic breaker", "mounted_breaker"),
        ("Breaker mounted on excavator", "mounted_breaker"),
        ("Breaker (hand-held)", "hand_breaker"),
        ("Roller, vibration off", "static_roller"),
        ("Pile driver (vibratory)", "vibratory_piling"),
        ("Press-in piling rig", "press_in_piling"),
        ("Power pack for piling hammer", "power_pack"),
        ("Water cart", "water_cart"),
    ],
)
def test_a_plain_name_has_a_kind(name, key):
    assert kind_named(name).key == key


@pytest.mark.parametrize("name", ["", "Roller door", "Paint roller", "Excavator and truck", "Piling rig", "Item 3"])
def test_an_unsure_name_has_none(name):
    assert kind_named(name) is None


def test_a_size_is_read_from_a_name():
    assert size_named("Road planer, 17 tonne") == Size(17, "t")
    assert size_named("60kVA genset") == Size(60, "kVA")
    assert size_named("2 trucks") is None
