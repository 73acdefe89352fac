"""Whether the range from a few views holds the mean of all the pictures taken round a real furnace."""

import numpy as np
import pytest

from tests.inspections import run
from tests.support import shared

CONDITIONS = {"air_temperature": 28, "wind_speed": 0}


@pytest.mark.parametrize("views", [1, 2, 3, 5])
def test_the_range_holds_a_real_rings_mean(tmp_path, views):
    held = []
    for ring in ("ring_a", "ring_b"):
        folder, random = shared(f"field/many_views/{ring}"), np.random.default_rng(views)
        names = sorted(path.name for path in folder.iterdir())
        picks = (
            [[name] for name in names]
            if views == 1
            else [random.choice(names, views, replace=False) for _ in range(15)]
        )
        zones = [
            {
                "name": str(number),
                "geometry": {"shape": "vessel", "diameter": 10, "height": 3},
                "emissivity": 0.9,
                "detection": False,
                "views": [{"image": str(name), "surface": "auto"} for name in pick],
            }
            for number, pick in enumerate([names, *picks])
        ]
        whole, *few = run(tmp_path, *zones, conditions=CONDITIONS, images=str(folder)).zones
        held += [
            low <= whole.heat_loss_w <= high for low, high in (zone.heat_loss_interval_w for zone in few)
        ]
    print(f"{views} views: held {sum(held)} of {len(held)}")
    assert np.mean(held) >= 0.9
