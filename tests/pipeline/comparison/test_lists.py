"""Leaks and fittings in a comparison. Expected values are from CoolProp's steam and `hand_flux`."""

from math import pi

import pytest
from CoolProp.CoolProp import PropsSI

from tests.inspections import COST_PER_W, ENERGY, FIXED, STILL_AIR, codes, hand_flux, run
from tests.pipeline.comparison.test_changes import WINTER, both, pipe, reading  # noqa: F401
from tests.support import ROOT
from thermo_pipeline.pipeline.comparison import compare

# ruff: noqa: F811

W_PER_KG_H = (PropsSI("H", "P", 6e5, "Q", 1, "Water") - PropsSI("H", "T", 288.15, "Q", 0, "Water")) / 3600
BARE_W = (
    pi * 0.1143 * hand_flux(180, 0.8)
)  # A valve is a metre of bare DN 100, and a tenth of that when covered.


def leaks(keys=None, **flows):
    entries = [{"name": name, "flow": f"{flow} kg/h", "pressure": "6 bara"} for name, flow in flows.items()]
    return {"leaks": [each | (keys or {}) for each in entries]}


def valves(*entries):
    return pipe(40, 0.2, 0.9) | {"fittings": [{"kind": "valve", "size": "DN 100"} | each for each in entries]}


def test_a_sealed_leak_counts_at_the_new_prices_and_a_new_one_against_it(both):
    then = leaks(Gland=10, Trap=5) | {"energy": ENERGY | {"price": 1, "hours_per_year": 100}}
    found = both(reading(90), reading(40), then, leaks(Trap=5, Flange=2) | {"energy": ENERGY})
    assert [each.verdict for each in found.leaks] == ["within_uncertainty", "decay", "saving"]
    assert [each.saving_w for each in found.leaks] == pytest.approx(
        [0, -2 * W_PER_KG_H, 10 * W_PER_KG_H], rel=1e-3
    )
    assert found.listed.saving_per_year == pytest.approx(8 * W_PER_KG_H * COST_PER_W, rel=1e-3)
    # ±40 % of the 10 and of the 2 kg/h, in quadrature; the leak that was carried over adds nothing.
    half_w = found.listed.saving_interval_w[1] - found.listed.saving_w
    assert half_w == pytest.approx(0.4 * 104**0.5 * W_PER_KG_H, rel=0.02)
    assert found.net.saving_w == pytest.approx(10 * (hand_flux(90) - hand_flux(40)))
    assert found.overall.saving_w == pytest.approx(found.net.saving_w + found.listed.saving_w)
    assert (found.overall.zones, found.overall.leaks, found.overall.verdict) == (1, 3, "saving")


def test_a_leak_keeps_its_own_hours_and_steam_is_priced_by_the_tonne(both):
    energy = {"hours_per_year": 8000, "price": 30, "per": "t_steam", "steam_pressure": "6 bara"}
    found = both(reading(50), reading(50), leaks({"hours_per_year": 2000}, Gland=10), energy=energy)
    assert found.listed.saving_per_year == pytest.approx(10 * 2000 / 1000 * 30)


@pytest.mark.parametrize(
    ("then", "now"), [({"Gland": 10}, {"Gland": 8}), ({"Gland": 10}, {"Valve gland": 10})]
)
def test_another_guess_at_a_leak_or_another_name_for_it_is_no_saving(both, then, now):
    assert both(reading(50), reading(50), leaks(**then), leaks(**now)).overall.verdict == "within_uncertainty"


@pytest.mark.parametrize(
    ("zones", "unseen", "counted"),
    [
        (["Wall", "Roof"], ["The gland, which is boxed in"], False),
        (["Wall", "Roof"], ["Steam leaks"], False),
        (["Wall", "Roof"], ["England line"], True),
        (["Wall"], [], False),
        (["Wall"], ["Roof"], True),
    ],
)
def test_a_leak_that_may_not_have_been_looked_at_is_not_sealed(both, zones, unseen, counted):
    old, new = ([reading(50, name) for name in names] for names in (["Wall", "Roof"], zones))
    found = both(old, new, leaks(Gland=10), {"inspection": {"not_inspected": unseen}})
    assert (found.listed is not None, "leak_not_inspected" not in codes(found)) == (counted, counted)


def test_a_leak_renamed_in_a_partial_survey_is_no_decay(both):
    found = both([reading(50), reading(50, "Roof")], reading(50), leaks(Gland=10), leaks(Packing=10))
    assert (found.listed.verdict, found.overall.verdict) == ("not_verified", "not_verified")


def test_a_cover_counts_apart_from_the_surface(both):
    found = both(valves({}), valves({"covered": True}), energy=ENERGY)
    assert (found.zones[0].verdict, found.net.saving_w) == ("within_uncertainty", pytest.approx(0, abs=1e-3))
    assert (found.fittings[0].verdict, found.fittings[0].measured) == ("saving", False)
    assert found.overall.saving_per_year == pytest.approx(0.9 * BARE_W * COST_PER_W, rel=1e-4)
    assert both(valves({"covered": True}), valves({})).fittings[0].verdict == "decay"


def test_one_valve_of_ten_is_covered_on_a_colder_day(both):
    found = both(valves({"count": 10}), valves({"count": 9}, {"covered": True}), now={"conditions": WINTER})
    (entry,) = found.fittings
    assert (entry.name, entry.new_covered, entry.verdict) == ("10 valves", 1, "saving")
    assert entry.saving_w == pytest.approx(0.9 * pi * 0.1143 * hand_flux(180, 0.8, air_c=0))


@pytest.mark.parametrize("new", [{}, {"size": "DN 50"}, {"equivalent_length": 0.3}])
def test_weather_or_a_corrected_size_is_no_cover(both, new):
    assert both(valves({}), valves(new), {"conditions": WINTER}).listed.saving_w == 0


@pytest.mark.parametrize("now", [(), ({"count": 1},), ({"count": 3, "covered": True},)])
def test_a_valve_that_leaves_or_joins_the_list_is_not_counted(both, now):
    found = both(valves({"count": 2}), valves(*now))
    assert (found.listed, codes(found)) == (None, {"fittings_not_compared"})


def test_a_measured_valve_is_brought_into_the_new_weather(both):
    old, new = (valves({"surface_temperature": t, "emissivity": 0.8}) for t in (180, 30))
    entry = both(old, new, now={"conditions": WINTER}).fittings[0]
    saving_w = pi * 0.1143 * (hand_flux(180, 0.8, air_c=0) - hand_flux(30, 0.8, air_c=0))
    assert (entry.verdict, entry.saving_w) == ("saving", pytest.approx(saving_w, rel=1e-3))
    assert both(old, new, now={"conditions": FIXED | {"wind_speed": 5}}).fittings[0].verdict == "not_verified"


def test_a_result_of_the_first_release_has_its_leak_sealed(tmp_path):
    released = ROOT / "tests/released/v1"
    same = compare(released, released)
    assert (same.overall.saving_w, same.leaks[0].verdict) == (0, "within_uncertainty")
    unseen = {"not_inspected": [zone.name for zone in same.zones]}
    found = compare(released, run(tmp_path, reading(50, "Elsewhere"), inspection=unseen))
    assert found.listed.saving_per_year == pytest.approx(same.leaks[0].old_cost_per_year)


def test_a_covers_year_is_the_climates(tmp_path):
    """In one weather, the saving should be the difference between the two reports' own years."""
    sections = {"conditions": STILL_AIR, "climate": {"air_temperature": 5, "wind_speed": 3}, "energy": ENERGY}
    old, new = (run(tmp_path, valves({"count": 4, "covered": each}), **sections) for each in (False, True))
    (entry,) = compare(old, new).fittings
    assert entry.saving_per_year > 1.3 * entry.saving_w * COST_PER_W
    # A result does not keep the valve's diameter, and the wind takes more from it than from the wider jacket.
    assert 0.85 < entry.saving_per_year / (old.totals.cost_per_year - new.totals.cost_per_year) <= 1
