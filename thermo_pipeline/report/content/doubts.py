"""What each warning means for the client, and how much it may move a figure."""

from typing import NamedTuple

from thermo_pipeline.report.language import later
from thermo_pipeline.results.records import ResultWarning


class Doubt(NamedTuple):
    """`weight` is a rough share of its zones' loss that may be wrong. It is our judgement, and only sets an order."""

    weight: float
    for_client: str | None


_KINDS = {
    "ambiguous_value hot_air unusual_price unit_assumed setting_looks_like_kelvin hours_beyond_months": Doubt(
        2, later("A value that was entered is unusual, or can be read in two ways. The figures depend on it.")
    ),
    "air_above_picture surface_beyond_process spot_beyond_process flow_against_process bare_but_cool "
    "envelope_wrong_way": Doubt(
        1,
        later(
            "The measured temperatures do not fit what was stated about the surface. Do not rely on its figures."
        ),
    ),
    "area_differs seen_area_exceeds_zone map_scales_disagree": Doubt(
        0.5, later("The size of the surface does not agree with its dimensions or its pictures.")
    ),
    "shiny_surface": Doubt(
        0.5,
        later(
            "The surface is bright metal, which a thermal camera reads poorly. Hot spots may be reflections."
        ),
    ),
    "small_rise": Doubt(
        0.5, later("The surface is so near to the air's temperature that its loss is poorly known.")
    ),
    "envelope_small_difference": Doubt(
        0.5, later("Inside and outside differed too little for a reliable survey of a building.")
    ),
    "year_is_survey year_not_carried": Doubt(
        0.4,
        later(
            "The yearly figures take the weather of the survey for the whole year. Outdoors that can be 40\xa0% off, "
            "and for a building far more."
        ),
    ),
    "heat_gain_not_priced total_leaves_out_zone no_running_hours": Doubt(
        0.4,
        later("A price, a fuel or the running hours are missing, so a yearly total leaves this zone out."),
    ),
    "obstruction surface_ambiguous bare_diluted": Doubt(
        0.3,
        later(
            "In some pictures the surface is hard to tell from the sky, the background or things in front."
        ),
    ),
    "wind": Doubt(
        0.3, later("There was wind. It evens out temperatures, hides defects, and makes the loss less sure.")
    ),
    "too_few_pixels": Doubt(
        0.3, later("A picture was taken from too far away, so the loss may be understated.")
    ),
    "views_disagree": Doubt(
        0.3, later("The pictures differ widely, and may not stand for the whole surface.")
    ),
    "bridge_may_count_twice close_up_in_zone fitting_may_count_twice views_overlap frame_not_placed several_maps "
    "map_not_flat": Doubt(0.3, later("Part of the loss may be counted twice.")),
    "emissivity_from_file table_not_corrected": Doubt(
        0.2, later("The camera's own emissivity was used, and may not suit this surface.")
    ),
    "area_from_views": Doubt(0.2, later("Only the surface that the pictures show is counted.")),
    "default_wind_speed": Doubt(
        0.2, later("The air was taken to be still. A draught would mean a higher loss.")
    ),
    "default_efficiency": Doubt(
        0.15,
        later("The boiler's own losses are not in the price of heat, so the true cost is probably higher."),
    ),
    "no_sound_surface close_up_diluted bridges_omitted": Doubt(
        0.1, later("Some defects may be missed or understated, as the pictures show no clear sound surface.")
    ),
    "out_of_range_pixels capped_values": Doubt(
        0.1, later("Parts of some pictures are outside the camera's range.")
    ),
    "condensation_left_out": Doubt(
        0.1, later("Water condenses on the surface. The heat that it adds is not counted.")
    ),
    "unverified_camera unverified_range unverified_transmission unverified_settings unverified_emissivity "
    "fitted_calibration fitted_calibration_extrapolated scale_mismatch byte_order_guessed air_path_ignored": Doubt(
        0.1,
        later("The temperatures of these camera files are not fully checked against the maker's software."),
    ),
    "default_fitting_length": Doubt(
        0.1,
        later("The loss of valves, flanges and supports is estimated from typical sizes, and not measured."),
    ),
    "default_discharge_coefficient": Doubt(
        0.1, later("A leak's flow is estimated from the size of its hole, and may be less.")
    ),
    "default_year_sky default_year_wind default_terrain default_height weather_gaps_filled": Doubt(
        0.1, later("Some of the year's weather at the surface is estimated.")
    ),
    "no_solution_pixels junk_pixels missing_values zero_padding table_short": Doubt(
        0.05, later("Parts of some pictures hold no measurement.")
    ),
    "thinner_than_touch_limit touch_limit_unreachable": Doubt(
        0.05, later("Even with new insulation the surface would be too hot to touch.")
    ),
    "above_service_limit": Doubt(
        0.05, later("The present insulation is hotter than its material is made for.")
    ),
    "no_room_humidity": Doubt(0.05, later("The room's humidity is not known, so mould was not judged.")),
    "biogenic_co2": Doubt(0.01, later("The CO₂ includes that of biomass, which many schemes count as nil.")),
    # The report says these elsewhere, or they do not limit a figure.
    "saturated_pixels no_process_temperature insulation_unknown taken_as_bare": Doubt(0.2, None),
    "heat_gain finding_unmatched bridge_without_excess unused_dimension elevation_outside_profile slender_pipe "
    "offer_above_service_limit conductivity_extrapolated config_encoding window_in_file sequence_incomplete "
    "stored_transmission_ignored unverified_date map_drift map_coarsened": Doubt(0.02, None),
}
DOUBTS = {code: doubt for codes, doubt in _KINDS.items() for code in codes.split()}
OF_STUDIES = ("study_", "balance_", "boiler_", "dryer_", "log_", "tube")
"""How the codes start whose cautions stand in a study's own section."""
_OTHER = Doubt(0.1, later("The inspector has a further doubt about these measurements, and can explain it."))


def doubt(warning: ResultWarning) -> Doubt:
    """No caution is kept from the client for want of a sentence."""
    if warning.level == "skipped":
        return Doubt(1, None)
    unlisted = _OTHER if warning.level == "caution" and not warning.code.startswith(OF_STUDIES) else None
    return DOUBTS.get(warning.code) or unlisted or Doubt(0.05 * (warning.level != "note"), None)


def zones_of(warning: ResultWarning) -> tuple[str, ...]:
    """The zones that it names; none if it is general."""
    return (warning.zone,) if warning.zone else warning.zones
