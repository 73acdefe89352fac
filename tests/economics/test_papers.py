"""Figures of three studies from their own inputs; docs/reference/heat.md names them. Errata use the corrected value."""

import numpy as np
import pytest

from thermo_pipeline.economics.tariffs import ENERGY_UNITS_GJ, heat_gj_per_year, price_per_gj_of_heat
from thermo_pipeline.economics.thickness import cost_curve
from thermo_pipeline.heat import steam
from thermo_pipeline.heat.construction import Construction, Layer
from thermo_pipeline.heat.insulation import equivalent_thickness_m, insulation_efficiency, solve_balance
from thermo_pipeline.heat.leaks import leak_flow, leak_heat_loss_w
from thermo_pipeline.heat.materials import MATERIALS, Material
from thermo_pipeline.heat.pipes import dn_outer_diameter_m, pipe_loss_w
from thermo_pipeline.heat.surface import Body, Exposure

WOOL = Material.constant("wool", 0.04)


def still(air_c, emissivity, convection="default"):
    return Exposure(
        air_temperature_c=air_c,
        surroundings_temperature_c=air_c,
        emissivity=emissivity,
        convection=convection,
    )


def pipe(diameter_m, *layers):
    return Construction(Body("pipe", diameter_m, diameter_m), layers)


@pytest.mark.parametrize(
    ("convection", "emissivity", "total_kw"),
    [("default", 0.9, 978), ("default", 0.3, 583), ("pchelkin", 0.9, 1044), ("pchelkin", 0.3, 649)],
)
def test_boiler(convection, emissivity, total_kw):
    # Table 1 as walls: height, air, then area and temperature of cladding and bridges. The totals are an
    # independent recomputation on CoolProp's air, since the paper gives its own only in a figure.
    height, air_c, *parts = np.array(
        [
            (8.1, 15.2, 155, 57, 35, 100),
            (7.75, 21.6, 204, 77, 42, 82),
            (4.85, 26.6, 131, 76, 43, 78),
            (6.3, 31.1, 331, 84, 62, 95),
            (4.85, 26.6, 70, 69, 25, 79),
            (6.55, 22.1, 115, 60, 25, 75),
            (6, 36, 290, 84, 0, 84),
            (1.6, 35.2, 63, 93, 0, 93),
            (1, 26, 0, 120, 15, 120),
        ]
    ).T
    flux = still(air_c, emissivity, convection).flux(np.array(parts[1::2]), Body("wall", height, height))
    assert np.sum(flux.total_w_m2 * parts[::2]) / 1000 == pytest.approx(total_kw, rel=0.003)


def test_steam_lines_bare_loss_and_its_cost():
    # Section 4.1 prints 203.6 kW; its inputs give 123.8 + 78.2. Its cost omits a factor 3.6 and radiation.
    line = pipe(0.148)
    flux = still(20, 0.8, 14).flux(156, line.bare_body)
    assert np.array(flux) * 65 == pytest.approx([123_800, 78_200], rel=1e-3)
    price = price_per_gj_of_heat(298, "t_steam", efficiency=0.8, heat_content_gj=2.2)
    assert heat_gj_per_year(203_600, 5800) * price == pytest.approx(575_840, abs=5)
    assert pipe_loss_w(line, 140, 156, still(20, 0.8)) == pytest.approx(139_600, rel=0.003)
    assert steam.latent_heat_kj_kg(steam.saturation_pressure_pa(156)) == pytest.approx(2095, abs=0.5)


def test_steam_lines_jacket_radiates_at_its_own_temperature():
    # Printed as 88.1 kW, with radiation at the steam's temperature; at the measured 40 °C it is 12.2.
    jacket = still(20, 0.8, "default").flux(40, pipe(0.148).bare_body)
    assert jacket.total_w_m2 * 65 == pytest.approx(12_200, rel=0.01)


def test_steam_lines_table_2():
    # The outer coefficient is printed as 14; 14.49 is what its bare loss implies.
    air = still(25, 0, 14.49)
    bare_w, insulated_w = (
        pipe_loss_w(line, 200, 180, air) for line in (pipe(0.1), pipe(0.1, Layer(WOOL, 0.05)))
    )
    kwh = heat_gj_per_year(np.array([bare_w, insulated_w]), 8000) / ENERGY_UNITS_GJ["kWh"]
    assert kwh == pytest.approx([1_128_674, 86_324], rel=0.002)
    price = price_per_gj_of_heat(7930, "t_fuel", efficiency=0.85, heat_content_gj=41.868)  # 10,000 kcal/kg
    assert heat_gj_per_year(bare_w - insulated_w, 8000) * price == pytest.approx(836_022, rel=0.002)


def test_steam_lines_economic_thickness_is_38_mm():
    thickness_m = np.array([19, 25, 32, 38, 50]) / 1000
    installed, printed_w = [29.6, 42.3, 49.7, 62.3, 174.3], [37, 30, 26, 23, 20]
    printed = cost_curve(thickness_m, installed, printed_w, cost_per_w_year=16.4 / 5, years=5)
    assert printed.total_cost == pytest.approx([635.8, 533.7, 475.5, 440, 501.8], abs=0.61)

    per_w_year = heat_gj_per_year(1, 4000) * price_per_gj_of_heat(0.75, "kWh", efficiency=0.8)
    assert 5 * per_w_year == pytest.approx(18.75)  # printed as 16.4
    ours_w = pipe_loss_w(pipe(dn_outer_diameter_m(50), Layer(WOOL, thickness_m)), 1, 100, still(20, 0.9))
    assert ours_w == pytest.approx(printed_w, rel=0.06)  # read off a chart there
    ours = cost_curve(thickness_m, installed, ours_w, cost_per_w_year=per_w_year, years=5)
    assert printed.economic_thickness_m == ours.economic_thickness_m == 0.038


def test_steam_lines_saving_from_insulation():
    # Table 5, in kWh a year for 30.48 m, over a whole year and with no boiler efficiency.
    loss_w = np.dot([264, 61, 47], [83_505, 140_640, 121_595]) / 30.48 / 8.76
    saving = heat_gj_per_year(0.92 * loss_w, 8760) * price_per_gj_of_heat(0.15, "kWh", efficiency=1)
    assert round(saving) == 164_528


def test_steam_lines_leaks():
    pressure_pa = 75 * 6894.757 + steam.ATMOSPHERE_PA
    holes_m = np.array([6, 5, 4, 4, 3, 1]) / 32 * 0.0254
    flow = leak_flow(holes_m, pressure_pa, discharge_coefficient=0.73).steam_kg_per_h
    # Table 6 follows Napier's rule, in lb/h. The fifth hole is printed as 15.4.
    assert flow / 0.45359237 == pytest.approx([93, 64.5, 41.3, 41.3, 23.2, 2.58], rel=0.01)

    printed_kg_per_h = 42.1 + 29.3 + 18.7 + 18.7 + 6.9 + 1.1
    content_gj = steam.saturated_vapour(pressure_pa).enthalpy_kj_kg / 1000
    price = price_per_gj_of_heat(410, "t_steam", efficiency=0.8, heat_content_gj=content_gj)
    assert round(heat_gj_per_year(leak_heat_loss_w(printed_kg_per_h, pressure_pa), 5800) * price) == 277_750


def test_digester():
    # Sizes and temperatures are only in its figures. We assume 4 m by 30 m at 160 °C, and check its ratios:
    # intact glass wool loses 0.17 t/h where the degraded loses 4, and new rock wool would lose 0.12.
    wall = [Layer(MATERIALS["stainless_steel"], 0.00635), Layer(MATERIALS["carbon_steel"], 0.0254)]
    glass, rock = Material.constant("glass", 0.046), Material.constant("rock", 0.033)
    design = Construction.from_bore(Body("vessel", 30, 4), [Layer(glass, 0.0508)], wall)
    air = still(19.6, 0.75, 25)
    intact, renewed, thin, bare = (
        solve_balance(design.with_insulation(*layers), 160, air).flux_on_bare_w_m2
        for layers in (design.insulation, [Layer(rock, 0.0508)], [Layer(rock, 0.0254)], [])
    )
    assert round(0.17 * renewed / intact, 2) == 0.12
    degraded = intact * 4 / 0.17
    assert round(insulation_efficiency(renewed, degraded), 2) == 0.97  # the abstract's 99 % is against bare
    assert thin < 0.1 * degraded < bare

    surface_c = np.linspace(20, 160, 1401)
    flux = air.flux(surface_c, design.outer_body).total_w_m2
    measured = np.argmin(np.abs(flux * design.area_ratio - degraded))
    assert 0 < equivalent_thickness_m(design, 160, surface_c[measured], flux[measured]) < 0.04 * 0.0508


def test_digester_steam_and_its_cost():
    # 4 t/h at 9.35 USD/t, all year, whatever a tonne holds.
    loss_w = 4000 / 3600 * 2e6
    assert steam.steam_equivalent_t_per_h(loss_w, 2000) == pytest.approx(4)
    price = price_per_gj_of_heat(9.35, "t_steam", efficiency=0.8, heat_content_gj=2)
    assert heat_gj_per_year(loss_w, 8760) * price == pytest.approx(4 * 8760 * 9.35)
