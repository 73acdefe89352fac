"""Pictures that are made again from a stored result, against those of the run itself."""

import numpy as np

import thermo_pipeline as tp
from tests.support import ROOT
from thermo_pipeline.pipeline.comparison.images import Archive


def test_frames_and_stitched_maps_come_back_as_they_were_measured():
    result = tp.analyse(ROOT / "configs" / "boiler_house.yaml", detect=False)
    restored = Archive([ROOT / "configs"]).restore(tp.Result.model_validate_json(result.to_json()))
    assert any(view.frames for zone in result.zones for view in zone.views)
    for place, zone in enumerate(result.zones):
        for index in range(len(zone.views)):
            measured, found = result.picture(place, index), restored.picture(place, index)
            error_k = np.abs(found.temperature_c - measured.temperature_c)[measured.region]
            # Where a map's frames overlap, the other one may be shown, with its own noise.
            assert np.percentile(error_k, 95) < (0.5 if zone.views[index].frames else 1e-9)
