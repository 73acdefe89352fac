"""Total emissivities of common surfaces near room temperature. docs/reference/data.md gives the source."""

SURFACE_EMISSIVITY: dict[str, float] = {
    "aluminium_polished": 0.04,
    "aluminium_sheet": 0.1,
    "aluminium_oxidised": 0.15,  # the middle of 0.1 to 0.2
    "aluminium_paint": 0.5,
    "aluminium_zinc": 0.06,
    "galvanised_new": 0.1,
    "galvanised_dull": 0.3,
    "stainless_new": 0.2,
    "stainless_oxidised": 0.32,
    "iron": 0.8,
    "steel": 0.8,
    "painted_metal": 0.8,
    "canvas": 0.8,  # the middle of 0.7 to 0.9
    "pvc": 0.9,
    "mastic": 0.9,
    "all_service_jacket": 0.9,
}
