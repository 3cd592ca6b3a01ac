"""Site words, and how sure a match is."""

import json
import re

import pytest

from calculator.cli import main
from equipment_library.catalogue import Entry, packaged_catalogue
from equipment_library.catalogue.data_files import packaged_rows
from equipment_library.catalogue.kinds import kind_of, kinds
from equipment_library.catalogue.matching import match
from equipment_library.catalogue.site_words import key_of, models, terms
from equipment_library.catalogue.words import tokens_of

LIBRARY = packaged_catalogue()


def test_no_site_word_has_two_meanings():
    rows_by_key = {}
    clashes = []
    for number, row in enumerate(packaged_rows("labels/site_words.csv")):
        assert set(row.get("kinds", "").split()) <= set(kinds())
        assert row["fit"] in ("plain", "general", "wide", "stand_in")
        for word in row["words"].split("; "):
            if rows_by_key.setdefault(key_of(tokens_of(word)), number) != number:
                clashes.append(word)
    assert clashes == []


def test_every_site_word_finds_its_own_kind():
    astray = []
    for word, meaning in terms().items():
        entry = match(word, LIBRARY).entry
        found = kind_of(entry).key if entry else None
        if found not in (meaning.kinds or (None,)):
            astray.append((word, found))
    assert astray == []


def test_every_model_is_put_into_a_site_word():
    assert {model.word for model in models()} <= set(terms())


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("2x 13t digger", "^tracked excavator"),
        ("pecker", "breaker"),
        ("20t digger c/w hammer", "breaker"),
        ("digger + muncher", "pulverizer"),
        ("excavator loading trucks", "excavator"),
        ("kango hammer", "hand-held"),
        ("drop hammer", "drop hammer$"),
        ("vibro pile hammer", "vibratory piling"),
        ("six-wheeler", "lorry"),
        ("Jack Hammers", "hand-held"),
        ("day maker", "lighting"),
        ("sheepsfoot roller", "pad foot"),
        ("Soilmec R622", "soilmec r622"),
    ],
)
def test_plain_names_are_sure(text, name):
    found = match(text, LIBRARY)
    assert re.search(name, found.entry.equipment.lower())
    assert found.sure
    assert found.entry not in found.alternatives


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("piling rig", "more than one machine"),
        ("digger and truck", "more than one machine"),
        ("diamond blade saw", "more than one machine: concrete saw"),
        ("900t roller", "near 900 t"),
        ("stump grinder", "has no stump grinder"),
        ("excavater", "Read as “excavator”"),
        ("flurble crane", "“flurble” means nothing"),
    ],
)
def test_doubtful_names_say_why(text, why):
    found = match(text, LIBRARY)
    assert found.entry
    assert not found.sure
    assert why in found.why


@pytest.mark.parametrize("text", ["", "dagger", "pickle", "roster", "paint roller", "TBM", "portaloo"])
def test_no_lookalike_is_returned(text):
    assert match(text, LIBRARY)[:3] == (None, False, [])


@pytest.mark.parametrize(("text", "weight_t"), [("PC200-8", 20), ("Cat 330", 30), ("ZX135US", 13.5), ("D6 dozer", 20)])
def test_a_model_number_gives_a_size(text, weight_t):
    assert match(text, LIBRARY).entry.weight_t == pytest.approx(weight_t, rel=0.4)


@pytest.mark.parametrize("text", ["13t digger", "bobcat", "genset", "roller", "crane", "drop hammer", "concrete saw"])
def test_the_quietest_never_leads(text):
    found = LIBRARY.look_up(text)
    assert found.spread.low_db < found.entries[0].level_10m_db <= found.spread.high_db


def test_a_projects_own_machine_leads_under_any_name_and_needs_no_stand_in():
    own = [
        Entry(ref="P.1", source="project", equipment="Our 13t digger", lp_10m=60),
        Entry(ref="P.2", source="project", equipment="Stump grinder", lp_10m=85),
    ]
    catalogue = LIBRARY.extended(own)
    assert match("14 tonne excavator", catalogue).entry.ref == "P.1"
    assert match("45t excavator", catalogue).entry.ref != "P.1"
    assert match("stump grinder", catalogue)[:2] == (own[1], True)


def test_typical_values_are_marked():
    entry = LIBRARY.find("nsw 4")
    assert (entry.lwa, entry.level_10m_db) == (116, 88)
    assert "not a measurement" in entry.origin.name


@pytest.mark.usefixtures("library")
def test_the_spread_is_shown_everywhere(client, capsys):
    # The two skid steers: NM.2 at 61 dB, and NSW.19 at 107 dB of sound power, less 28.
    spread = "2 entries, 61 to 79 dB"
    assert spread in client.get("/sheets/search", {"q": "bobcat"}).text
    assert spread in client.get("/library/", {"q": "bobcat"}).text
    assert main(["find", "bobcat"]) == 0
    assert spread in capsys.readouterr().out

    answer = client.get("/api/v1/equipment", {"q": "skid steer"}).json()
    assert answer["spread"] == {"entries": 2, "low_db": 61, "high_db": 79}
    assert main(["find", "skid", "steer", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out) == answer


def test_find_says_when_a_word_means_nothing(capsys):
    assert main(["find", "xylophone"]) == 1
    assert "means nothing" in capsys.readouterr().err
