"""What a key of the result says about its unit."""

from thermo_pipeline.report import units as u
from thermo_pipeline.report.study_units import DURATION, SPECIFIC_ENERGY
from thermo_pipeline.report.words import spoken

# The first ending that fits is taken.
_ENDINGS = {
    "_w_m2": u.FLUX,
    "_m2": u.AREA,
    "_w": u.SMALL_POWER,
    "_c": u.TEMPERATURE,
    "_k": u.DIFFERENCE,
    "_m_s": u.SPEED,
    "_m": u.LENGTH,
    "_gj_per_year": u.ENERGY,
    "_t_per_year": u.YEARLY_MASS,
    "_kg_per_h": u.FLOW,
    "_t_per_h": u.LARGE_FLOW,
    "_h": DURATION,
    "_kj_kg": SPECIFIC_ENERGY,
    "_w_m2k": u.COEFFICIENT,
    "_t_per_gj": u.CO2_FACTOR,
    "_per_gj": u.HEAT_PRICE,
    "_per_year": u.YEARLY_MONEY,
    "_years": u.YEARS,
    "_deg": u.Quantity(u.Unit("°")),
}
_SHARES = ("share", "efficiency", "relative_humidity", "weight", "discount_rate", "chance_of_paying")
_TITLES = {
    "npv": "Net present value",
    "cost": "Investment",
    "cumulative_cost": "Cumulative investment",
    "sha256": "SHA-256",
    "sufficient_99_allowance_k": "Allowance sufficient for 99 % of the time",
    "excess_air_share": "Excess air",
    "hours_per_year": "Running time",
}


def quantity_of(key: str) -> u.Quantity | None:
    """The kind of figure under this key; None for text, counts and plain ratios."""
    if key == "hours_per_year":
        return u.HOURS
    if key.endswith("thickness_m"):
        return u.THICKNESS
    if key.endswith(("cost", "npv")):
        return u.MONEY
    return u.SHARE if key.endswith(_SHARES) else _ENDINGS.get(_ending(key))


def heading(key: str, units: u.Units) -> str:
    """The key in words, with the reader's unit.

    >>> heading("heat_flux_w_m2", u.Units("us"))
    'Heat flux (Btu/h·ft²)'
    """
    title = _TITLES.get(key) or spoken(key.removesuffix(_ending(key)))
    return units.label(title, quantity) if (quantity := quantity_of(key)) else title


def _ending(key: str) -> str:
    return next((ending for ending in _ENDINGS if key.endswith(ending)), "")
