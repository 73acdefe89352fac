"""CO2 from burning common fuels (IPCC 2006 defaults; see docs/reference/data.md)."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fuel:
    """A fuel's CO2 per GJ of net calorific value. Inventories report biogenic CO2 apart from fossil.

    `net_share` is its net calorific value over its gross one.
    """

    co2_kg_per_gj: float
    biogenic: bool = False
    net_share: float = 0.95


FUELS: dict[str, Fuel] = {
    "natural_gas": Fuel(56.1, net_share=0.8965),
    "lpg": Fuel(63.1, net_share=0.92),
    "diesel": Fuel(74.1),
    "gas_oil": Fuel(74.1),
    "fuel_oil": Fuel(77.4),
    "coal": Fuel(94.6),
    "sub_bituminous_coal": Fuel(96.1),
    "anthracite": Fuel(98.3),
    "lignite": Fuel(101.0),
    "peat": Fuel(106.0),
    "wood": Fuel(112.0, biogenic=True),
    "black_liquor": Fuel(95.3, biogenic=True),
    "bagasse": Fuel(100.0, biogenic=True),
    "solid_biomass": Fuel(100.0, biogenic=True),
}
