"""A view's `surface`, and what is said of the search for bridges, through whole inspections."""

import numpy as np
import pytest

import thermo_pipeline as tp
from tests.inspections import codes, hand_flux, run, scene, shoot, wall
from tests.support import shared

SKY, RAIL = (0, 0, 80, 15, -20), (0, 40, 80, 3, 22)


def test_only_the_surface_is_averaged_and_the_rest_is_shown(tmp_path):
    shoot(tmp_path / "a.jpg", scene(60, SKY, RAIL))
    result = run(
        tmp_path, wall(views=[{"image": "a.jpg", "surface": "auto"}]), wall("All", views=[{"image": "a.jpg"}])
    )
    assert result.zones[0].heat_flux_w_m2 == pytest.approx(hand_flux(60), rel=0.001)
    assert result.zones[1].mean_temperature_c == pytest.approx((42 * 60 - 15 * 20 + 3 * 22) / 60, abs=0.05)
    assert np.array_equal(result.picture(0, 0).left_out, scene(60, SKY, RAIL) < 60)
    assert result.picture(1, 0).left_out is None
    assert [each.zone for each in result.warnings if each.code == "obstruction"] == ["All"]


@pytest.mark.parametrize(
    ("surface", "mean_c"),
    [([[10, 30]], 110), ([70, 30], 45), ([[10, 30], [70, 30]], (30 * 110 + 50 * 45) / 80)],
)
def test_points_settle_an_ambiguous_picture(tmp_path, surface, mean_c):
    shoot(tmp_path / "a.jpg", scene(45, (0, 0, 30, 60, 110)))
    assert "surface_ambiguous" in codes(run(tmp_path, wall(views=[{"image": "a.jpg", "surface": "Auto"}])))
    result = run(tmp_path, wall(views=[{"image": "a.jpg", "surface": surface}]))
    assert "surface_ambiguous" not in codes(result)
    assert result.zones[0].mean_temperature_c == pytest.approx(mean_c, abs=1)  # less the pixels at the edge


def test_the_process_says_whether_plant_is_hot_or_cold(tmp_path):
    shoot(tmp_path / "a.jpg", scene(21, (0, 5, 80, 20, 60), (0, 35, 80, 20, 5)))
    views = [{"image": "a.jpg", "surface": "auto"}]
    zones = (wall(str(process_c), views=views, process_temperature=process_c) for process_c in (150, -10))
    assert [zone.mean_temperature_c for zone in run(tmp_path, *zones).zones] == pytest.approx(
        [60, 5], abs=0.1
    )


def test_a_listed_bridge_is_surface_however_cool_it_looks(tmp_path):
    shoot(tmp_path / "a.jpg", scene(60, (30, 20, 20, 20, 30)))
    bridge = {
        "name": "Bright hatch",
        "emissivity": 0.1,
        "views": [{"image": "a.jpg", "rectangle": [30, 20, 20, 20]}],
    }
    (zone,) = run(
        tmp_path, wall(area=48, views=[{"image": "a.jpg", "surface": "auto"}], bridges=[bridge])
    ).zones
    assert zone.bridges[0].area_m2 == pytest.approx(4)


@pytest.mark.parametrize(
    ("surface", "message"),
    [
        ("yes", "must be `auto`"),
        ([], "must be `auto`"),
        ([[1, 2, 3]], "must be a point"),
        ([[200, 30]], "does not fit a.jpg.*outside the 80 × 60"),
        ([[70, 30]], "outside the region"),
    ],
)
def test_a_surface_that_cannot_be_used(tmp_path, surface, message):
    shoot(tmp_path / "a.jpg", scene(60))
    with pytest.raises(tp.ConfigError, match=f"surface.*{message}"):
        run(tmp_path, wall(views=[{"image": "a.jpg", "rectangle": [0, 0, 50, 60], "surface": surface}]))


def iso_10211(folder, name, air_c, coefficient):
    view = {"image": str(shared(f"field/iso10211/{name}.csv")), "unit": "degC"}
    zone = wall(area=1, emissivity=0.01, views=[view])
    return run(folder, zone, conditions={"air_temperature": air_c, "convection": coefficient})


@pytest.mark.parametrize(
    ("name", "coefficient", "excess_w"), [("case2_outer", 16.62, 6.13), ("case4_outer", 9.953, 1.71)]
)
def test_the_excess_of_iso_10211(tmp_path, name, coefficient, excess_w):
    # The standard's heat flow, less the one-dimensional flow.
    result = iso_10211(tmp_path, name, 0, coefficient)
    (bridge,) = result.zones[0].bridges
    assert bridge.excess_w == pytest.approx(excess_w, rel=0.1)
    assert bridge.excess_interval_w[0] < excess_w < bridge.excess_interval_w[1]
    assert "no_sound_surface" not in codes(result)


def test_a_bridge_that_is_spread_over_the_whole_face_is_not_passed_in_silence(tmp_path):
    assert "no_sound_surface" in codes(iso_10211(tmp_path, "case2_inner", 20, 9.034))


def real(folder, image, air_c, **view):
    zone = wall(views=[{"image": str(shared(f"cameras/{image}")), **view}], emissivity=0.95)
    return run(folder, zone, conditions={"air_temperature": air_c}).zones[0]


@pytest.mark.parametrize("view", [{}, {"surface": [[60, 10]]}])
def test_the_wall_behind_a_radiator_is_the_finding(tmp_path, view):
    outline = [[2, 2], [127, 2], [117, 41], [115, 72], [2, 58]]
    (bridge,) = real(tmp_path, "flir/e30bx_radiator_through_wall.jpg", -2, polygon=outline, **view).bridges
    assert bridge.mean_temperature_c > 5  # the wall above it is at -2 °C


def test_missing_ceiling_insulation_is_no_part_of_the_design(tmp_path):
    outline = [[2, 2], [317, 2], [317, 69], [119, 123], [2, 75]]
    bridges = real(tmp_path, "fluke/flex_insulation_void.is2", 22, polygon=outline).bridges
    assert {bridge.category for bridge in bridges} <= {"operational", None}
    assert len(bridges) >= 2


@pytest.mark.parametrize("view", [{}, {"surface": "auto"}])
@pytest.mark.parametrize("air_c", [-22, -27, -33])
def test_warm_mains_are_found_on_frozen_ground(tmp_path, view, air_c):
    zone = real(tmp_path, "flir/xt2_heating_mains.jpg", air_c, **view)
    assert zone.mean_temperature_c < -20
    assert max(bridge.max_temperature_c for bridge in zone.bridges) == zone.max_temperature_c
    assert zone.bridges[0].mean_temperature_c > 20
