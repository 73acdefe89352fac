"""Typed values that can be read in two ways. Both readings follow from the text, and are visible in each case."""

import random

import pytest

import thermo_pipeline as tp
from tests.support import ROOT
from thermo_pipeline.config.loading import load_inspection
from thermo_pipeline.config.units import split_quantity

FILE = """\
conditions: {air_temperature: 20}
energy: {hours_per_year: 8000, price: 9, per: GJ}
zones:
  - name: Wall
    geometry: {shape: wall, height: 8, area: 10}
    emissivity: 0.9
    surface_temperature: 55
    notes: none
    bridges:
      - {name: Seam, area: 1, surface_temperature: 100, repair_cost: 90}
"""


def cautions(old, new):
    assert old in FILE
    return [each.message for each in load_inspection("i.yaml", FILE.replace(old, new, 1)).cautions]


@pytest.mark.parametrize("mark", [" ", "\xa0", "\u202f", "\u2009", "'", "’", "´", "`", "_", ".", ",", "٬"])
def test_every_thousands_separator(mark):
    decimal = "," if mark == "." else "."
    assert split_quantity(f"1{mark}250{mark}000 kg") == (1_250_000, "kg")
    assert split_quantity(f"1{mark}250{decimal}5") == (1250.5, "")


@pytest.mark.parametrize("text", ["1,25,000", "125.000,-", "125'000.–", "125 000,--"])
def test_lakhs_and_round_prices(text):
    assert split_quantity(text) == (125_000, "")


@pytest.mark.parametrize(
    ("old", "new", "taken", "other"),
    [
        ("area: 10", "area: 1.250", "1.25", "1250"),
        ("area: 10", "area: 21.234 ft²", "21.2340 ft2", "21234 ft2"),
        ("area: 10", 'area: "10.000"', "10", "10000"),
        ("area: 10", "<<: {area: 1.250}", "1.25", "1250"),
        ("area: 10", 'area: 120.000, elevation: "0,5"', "120", "120000"),
        ("cost: 90", "cost: 12.500", "12.5", "12500"),
        ("price: 9", "price: 1.100", "1.1", "1100"),
        ("height: 8", "height: 2.500 mm", "2.5 mm", "2500 mm"),
        ("notes: none", "process_temperature: 1.100", "1.1", "1100"),
        ("notes: none", "steam_pressure: 1.200 kPa gauge", "1.2 kPa gauge", "1200 kPa gauge"),
        ("zones:", "materials: {brick: {conductivity: {200: 0.2, 1.000: 0.3}}}\nzones:", "1", "1000"),
        ("Wall", "Boiler #2 front wall", "“Boiler”", "“Boiler #2 front wall”"),
        ("Wall", "Pump # 4A", "“Pump”", "“Pump # 4A”"),
        ("Wall", "Line #north", "“Line”", "“Line #north”"),
        ("Wall", "!Hot spot", "“spot”", "“!Hot spot”"),
        ("Wall", "!!Hot spot", "“spot”", "“!!Hot spot”"),
        ("Wall", "! Hot", "“Hot”", "“! Hot”"),
        ("Wall", "&Co wall #2", "“wall”", "“&Co wall #2”"),
        ("Seam", "&Co seam", "“seam”", "“&Co seam”"),
        ("none", "#3 burner leaks", "blank", "“#3 burner leaks”"),
        ("none", "!urgent", "blank", "“!urgent”"),
        ("zones:", "inspection:\n  not_inspected:\n    - Bay #4\nzones:", "“Bay”", "“Bay #4”"),
    ],
)
def test_both_readings_are_given_and_quotes_settle_a_name(old, new, taken, other):
    (message,) = cautions(old, new)
    assert f"read as {taken}, not as {other}." in message
    if other.startswith("“"):
        assert not cautions(old, new.replace(other[1:-1], f'"{other[1:-1]}"'))


@pytest.mark.parametrize(("typed", "settled"), [("1.250", "1.25"), ("1.234", "1.2340"), ("20.000", "20")])
def test_the_decimal_reading_can_be_confirmed(typed, settled):
    assert cautions("area: 10", f"area: {typed}")[0].endswith(f"If not, write {settled}.")
    assert not cautions("area: 10", f"area: {settled}")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("height: 8", "height: 2.438"),
        ("0.9", "1.000"),
        ("price: 9", "price: 0.125"),
        ("area: 10", "area: 1.250e1"),
        ("55", "55.125"),
        ("55", "55 #measured"),
        ("0.9", "&paint 0.9"),
        ("Wall", "2.100 Pump house"),
        ("Wall", "Wall # by the door"),
        ("Wall", "Wall      # 2 were seen"),
        ("Wall", "R&D wall#2, hot! *new*"),
        ("Wall", '"Wall" #2'),
        ("Wall", "!!str 12"),
        ("Wall", "&name Wall\n    <<: {notes: *name}"),
    ],
)
def test_what_has_one_reading_is_not_doubted(old, new):
    assert not cautions(old, new)


@pytest.mark.parametrize("path", sorted((ROOT / "configs").glob("*.yaml")), ids=lambda path: path.stem)
def test_nor_are_the_examples(path):
    assert not load_inspection(path).cautions


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("8000", "8.000", "read as 8, not as 8000"),
        ("area: 10", "area: 1.250 ft2", "more than the zone's 0.116129 m². `area` has 1.250 ft2"),
        ("55", "1,250", "Write 1.25 or 1250"),
        ("area: 10", "area: 1,250", "as 1.25 or as 1250"),
        ("Wall", "#2 boiler", '"#2 boiler"'),
        ("Wall", "*Hot spot", 'name: "*Hot spot"'),
        ("Wall", "* hot", 'name: "* hot"'),
        ("Wall", "Boiler: front", 'name: "Boiler: front"'),
        ("Wall", "[old] wall", 'name: "[old] wall"'),
        ("Wall", '"A" wall', r'name: "\"A\" wall"'),
        ("Wall", "> 60 °C", 'name: "> 60 °C"'),
        ("Seam", "Seam #2", 'name: "Seam #2"'),
        ("Seam", "Seam: left", 'name: "Seam: left"'),
        ("- name: Wall", "- name: B #1\n  - name: B #2", '"B #2"'),
    ],
)
def test_a_refusal_shows_the_other_reading(old, new, words):
    with pytest.raises(tp.ConfigError) as caught:
        cautions(old, new)
    assert words in str(caught.value)


def test_a_run_keeps_the_first_reading_and_names_the_line_and_the_zone(tmp_path):
    (tmp_path / "i.yaml").write_text(FILE.replace("area: 10", "area: 1.250"), encoding="utf-8")
    result = tp.analyse(tmp_path / "i.yaml")
    first = result.warnings[0]
    assert (result.zones[0].area_m2, first.code, first.level, first.zone) == (
        1.25,
        "ambiguous_value",
        "caution",
        "Wall",
    )
    assert first.message.startswith("i.yaml, line 5: `area` has 1.250")


def test_a_damaged_file_is_read_or_refused():
    chance, refused = random.Random(1), 0
    for _ in range(300):
        text = list(FILE)
        for _ in range(chance.randint(1, 3)):
            text[chance.randrange(len(text))] += chance.choice(
                [" #1", "!", "&a ", "*a", ": ", ".000", "\n", "{", "? "]
            )
        try:
            load_inspection("i.yaml", "".join(text))
        except tp.ConfigError:
            refused += 1
    assert 0 < refused < 300


def test_a_cut_name_is_doubted_in_unsaved_edits_until_it_is_changed():
    saved = load_inspection("i.yaml", FILE.replace("Wall", "Wall #2")).document
    assert "“Wall #2”" in load_inspection("i.yaml", FILE, saved=saved).cautions[0].message
    assert not load_inspection("i.yaml", FILE.replace("Wall", '"Wall #2"'), saved=saved).cautions


def test_labels_that_the_file_tells_apart_by_capitals_are_doubted(tmp_path):
    (tmp_path / "a.csv").touch()
    view = (
        "{image: a.csv, polygon: [[1.125, 0], [9, 0], [9, 9]], exclude: [{annotation: {file: a, label: %s}}]}"
    )
    text = FILE.replace("surface_temperature: 55", f"views: [{view % 'pipe'}, {view % 'Pipe'}]")
    (caution,) = load_inspection(tmp_path / "i.yaml", text).cautions
    assert "“pipe” and “Pipe” are read as one" in caution.message
