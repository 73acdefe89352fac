"""The tube-bank model against energy closure, ht's effectiveness-NTU relations, and CoolProp."""

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from tests.plant.studies import CONFIGS, example, refusal, run, warned
from thermo_pipeline.errors import RangeError
from thermo_pipeline.heat.steam import saturation_temperature_c, steam_state
from thermo_pipeline.plant import tube_transfer
from thermo_pipeline.plant.flue_gas import Gas
from thermo_pipeline.plant.gas_field import GasField
from thermo_pipeline.plant.tube_bank import Inlets, solve_tube_bank
from thermo_pipeline.plant.tube_layout import Bank, Layout

GAS = Gas(carbon_dioxide=0.13, water=0.22, nitrogen=0.62, oxygen=0.03)
GAS_KG = {"CO2": 0.13 * 44.01, "Water": 0.22 * 18.015, "Nitrogen": 0.62 * 28.013, "Oxygen": 0.03 * 32.0}


def gas_j_kg(celsius):
    return sum(kg * PropsSI("H", "T", celsius + 273.15, "P", 1e3, f) for f, kg in GAS_KG.items()) / sum(
        GAS_KG.values()
    )


def steam_j_kg(celsius, pressure_pa=6301325):
    return PropsSI("H", "T", celsius + 273.15, "P", pressure_pa, "Water")


def solve(passes, segments, counter, steam_kg_s, gas_kg_s=4.0, **options):
    """Inlets only 10 K apart, so that the properties are as constant as the textbook's relations need."""
    bank = Bank("A", 20, 2, passes, 0.0445, 0.0046, 0.07, 30, 0.002, 1.0, 0.7, counter)
    inlets = Inlets(steam_kg_s, 5e5, 500, GAS, 510, GasField.straight(gas_kg_s, segments, passes))
    return solve_tube_bank(Layout([bank], [0], 4, 4, segments), inlets, **options)


@pytest.mark.parametrize("steam_kg_s", [1.0, 2.3, 8.0])
@pytest.mark.parametrize("kind", ["counterflow", "parallel", "crossflow"])
def test_effectiveness_ntu(kind, steam_kg_s):
    solved = (
        solve(1, 20, False, steam_kg_s)
        if kind == "crossflow"
        else solve(40, 1, kind != "parallel", steam_kg_s)
    )
    steam_w_k = steam_kg_s * (steam_j_kg(510, 5e5) - steam_j_kg(500, 5e5)) / 10
    least, most = sorted((steam_w_k, 4 * (gas_j_kg(510) - gas_j_kg(500)) / 10))
    if kind == "crossflow":
        kind += ", mixed Cmin" if least == steam_w_k else ", mixed Cmax"
    expected = ht.effectiveness_from_NTU(solved.conductance_w_k.sum() / least, least / most, kind)
    assert solved.steam_heat_w / (10 * least) == pytest.approx(
        expected, rel=0.004
    )  # the gas's fit is within 0.3 %


def test_an_endless_bank_brings_the_lesser_stream_to_the_others_inlet():
    assert solve(300, 2, True, 0.5).steam_outlet_c == pytest.approx(510, abs=0.01)
    assert solve(300, 2, True, 20.0).gas_outlet_c == pytest.approx(500, abs=0.01)


def test_no_convergence_is_an_error():
    with pytest.raises(RangeError, match=r"did not converge in 2 iterations: row \d of A"):
        solve(4, 4, True, 2.0, most_iterations=2)


def test_correlations_against_ht():
    for reynolds in (300, 5e3, 1e5):
        expected = ht.Nu_HEDH_tube_bank(reynolds, 0.7, 0.05, 20, 0.1, 0.1)
        assert tube_transfer.nusselt_inline_bank_gnielinski(reynolds, 0.7, 2, 2) == pytest.approx(expected)
    expected = ht.turbulent_Gnielinski(4e5, 1.1, fd=0.0137)  # the Moody chart's smooth pipe
    assert tube_transfer.nusselt_duct_gnielinski(4e5, 1.1) == pytest.approx(expected, rel=0.005)


def test_gas_radiation_by_hand():
    # Smith's weights at 1000 K for H2O : CO2 = 2 are 0.3451, 0.2632 and 0.0660; here pL is 0.3 atm m.
    emissivity = 0.3451 * 0.1184 + 0.2632 * 0.8584 + 0.0660
    gas = Gas(carbon_dioxide=0.1, water=0.2, nitrogen=0.7)
    flux = 1000 * tube_transfer.gas_radiation_w_m2k(gas, 1.0, 726.85, -273.15, 1.0)
    assert flux == pytest.approx(emissivity * 56704, rel=1e-3)


@pytest.mark.parametrize(
    ("mpa", "superheat_k", "lowest"), [(4, 1, 0.98), (9, 1, 0.94), (14, 1, 0.85), (18, 50, 0.96)]
)
def test_steam_properties_against_coolprop(mpa, superheat_k, lowest):
    """seuif97's conductivity is low near saturation at high pressure; docs/reference/plant.md quotes these figures."""
    celsius = saturation_temperature_c(mpa * 1e6) + superheat_k
    ours, oracle = (
        steam_state(mpa * 1e6, celsius),
        {k: PropsSI(k, "T", celsius + 273.15, "P", mpa * 1e6, "Water") for k in "CVL"},
    )
    assert (1000 * ours.heat_capacity_kj_kg_k, ours.viscosity_pa_s) == pytest.approx(
        (oracle["C"], oracle["V"]), rel=0.005
    )
    assert lowest < ours.conductivity_w_mk / oracle["L"] < 1.001


def model(field=None, first=(), **keys):
    data = example("superheater")["tube_bank"]
    data["gas"]["flow_field"] = field
    data["banks"][0] = data["banks"][0] | dict(first)
    return data | keys


def fields(folder, **grids):
    for name, grid in grids.items():
        np.savetxt(folder / f"{name}.csv", grid, delimiter=";", fmt="%.3f")
    return {name: f"{name}.csv" for name in grids}


def eddy():
    """Gas that enters by the floor and the front, round a closed eddy, with a still corner."""
    stream = np.tile(np.linspace(0, 60, 7)[:, None], 17)
    stream[:, :4] *= np.linspace(0.5, 1, 4)
    stream[3:5, 8:11] += 45
    stream[1, 14:] = 0
    return {"along": np.diff(stream, axis=0), "upward": np.diff(stream, axis=1)}


@pytest.mark.parametrize("flow", ["straight", "recirculating", "eddy"])
def test_energy_closes_by_coolprop(tmp_path, flow):
    field = {
        "straight": None,
        "recirculating": {"along": str(CONFIGS.parent / "data/superheater/synthetic_flow_field.csv")},
        "eddy": fields(tmp_path, **eddy()),
    }[flow]
    found = run(tmp_path, tube_bank=model(field)).plant.tube_bank
    _, secondary, tertiary = found.banks
    inlet_w = 120 * PropsSI("H", "P", 6301325, "Q", 1, "Water") + secondary.spray_t_per_h * steam_j_kg(130)
    steam_w = (found.steam_outlet_t_per_h * steam_j_kg(found.steam_outlet_c) - inlet_w) / 3.6
    assert steam_w == pytest.approx(found.heat_w, rel=1e-3)
    assert 60 * (gas_j_kg(920) - gas_j_kg(found.gas_outlet_c)) == pytest.approx(found.heat_w, rel=3e-3)
    assert sum(bank.heat_w for bank in found.banks) == pytest.approx(found.heat_w, rel=1e-5)
    assert abs(found.closure_w) < 1e-6 * found.heat_w
    assert secondary.steam_outlet_c > tertiary.steam_inlet_c == pytest.approx(400, abs=0.01)
    assert all(cell.gas_c <= 920 for cell in found.cells)


def test_metal_and_deposit_by_hand(tmp_path):
    found = run(tmp_path, tube_bank=model()).plant.tube_bank
    cell = next(cell for cell in found.cells if cell.bank == "Secondary")
    per_metre_w = cell.heat_flux_w_m2 * np.pi * 0.0445
    assert cell.deposit_c - cell.metal_c == pytest.approx(
        per_metre_w * np.log(56.5 / 44.5) / (2 * np.pi), abs=0.05
    )
    k, mu, prandtl = (
        PropsSI(key, "T", cell.steam_c + 273.15, "P", 6301325, "Water") for key in ("L", "V", "Prandtl")
    )
    nusselt = ht.turbulent_Dittus_Boelter(4 * (120 / 3.6 / 88) / (np.pi * 0.0353 * mu), prandtl)
    rise_k = per_metre_w * (1 / (np.pi * nusselt * k) + np.log(44.5 / 35.3) / (2 * np.pi * 30))
    assert cell.metal_c - cell.steam_c == pytest.approx(rise_k, rel=0.05)  # another correlation than ours


def test_an_even_field_is_straight_flow_and_recirculation_costs_heat(tmp_path):
    def heat_w(field):
        return run(tmp_path, tube_bank=model(field)).plant.tube_bank.heat_w

    straight_w = heat_w(None)
    assert heat_w(fields(tmp_path, along=np.ones((10, 17)))) == pytest.approx(straight_w)
    back = fields(
        tmp_path,
        along=np.array([[3] * 17] * 2 + [[3 - n / 4 for n in range(17)]])
        + np.outer([1, 0, 0], np.arange(17) / 4),
    )
    assert heat_w(back) < straight_w
    result = run(tmp_path, tube_bank=model(back | {"return_temperature": 290}, {"metal_limit": 450}))
    assert "cools it" in warned(result, "tube_bank_reversed")
    assert "Secondary" in warned(result, "tube_bank_metal_limit")
    assert abs(result.plant.tube_bank.closure_w) < 100


def test_a_rounded_field_is_made_to_conserve_mass():
    random = np.random.default_rng(0)
    field = GasField.balanced(
        50, *(grid * random.uniform(0.995, 1.005, grid.shape) for grid in eddy().values())
    )
    assert np.diff(field.along_kg_s) == pytest.approx(np.diff(field.upward_kg_s, axis=0), abs=1e-8)
    assert field.along_kg_s[:, -1].sum() == pytest.approx(50)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (model(steam={"flow": "2 t/h", "pressure": "62 barg"}), "would pass 800 °C"),
        (model(steam={"flow": 30, "pressure": "62 barg", "temperature": 200}), "is water"),
        (model(gas=model()["gas"] | {"temperature": 250}), "no hotter than the steam"),
        (model(first={"attemperator": {"flow": "60 t/h", "water_temperature": 130}}), "leave the steam wet"),
        (
            model(first={"attemperator": {"outlet_temperature": 250, "water_temperature": 130}}),
            "boils at 279",
        ),
        (model(first={"diameter": 44.5}), "millimetres"),
        (model(first={"pitch": "50 mm"}), "overlap"),
        (model(first={"deposit_conductivity": None}), "`deposit` needs it"),
        (model(width=1), "no room"),
        (model(steam_order=["Primary"]), "each bank once"),
        (model({"along": "none.csv"}), "none.csv: is not a file"),
    ],
    ids=range(11),
)
def test_refusals(tmp_path, data, words):
    assert words in refusal(tmp_path, tube_bank=data)


@pytest.mark.parametrize(
    ("grids", "words"),
    [
        ({"along": np.ones((4, 16))}, "need 4 rows of 17"),
        ({"along": -np.ones((4, 17))}, "no fresh gas"),
        ({"along": np.zeros((4, 17))}, "no fresh gas"),
        ({"along": np.eye(4, 17)}, "does not conserve mass"),
        ({"along": np.ones((4, 17)), "upward": np.eye(5, 16)}, "the cell in row"),
        ({"along": np.full((4, 17), np.nan) + np.eye(4, 17)}, "holds no numbers"),
    ],
)
def test_unusable_fields(tmp_path, grids, words):
    assert words in refusal(tmp_path, tube_bank=model(fields(tmp_path, **grids)))
