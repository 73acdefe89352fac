"""A picture that is analysed twice: cut into frames and stitched, and uncut."""

import json
from typing import NamedTuple

import cv2
import numpy as np

import thermo_pipeline as tp
from benchmarks.stitching.tiles import tiles
from thermo_pipeline.segmentation.stitching import planes

PIXEL_M = 0.01
MAIN_SHARE = 0.1
"""Of a zone's excess: a bridge with this much is a main one."""
_REACH_PX = 3


def pictures_in(folder):
    """The temperatures of a folder's camera files, by their names and in that order. [°C]"""
    return {path.stem: tp.read(path).temperature_c() for path in sorted(folder.glob("*.[jJ][pP][gG]"))}


def damaged(picture):
    """With a hatch at (300, 185), a seam and a soft patch. The picture must be 420 × 660 or thereabouts."""
    added, (y, x) = np.zeros(picture.shape), np.ogrid[: picture.shape[0], : picture.shape[1]]
    added[185:235, 300:360] = 45
    added[90:330, 520:526] = 30
    added += 25 * np.exp(-((x - 150) ** 2 + (y - 120) ** 2) / 2 / 13**2)
    return cv2.GaussianBlur(picture + added, (0, 0), 0.8)


class Both(NamedTuple):
    """The two zones' result, and each image's homography into the picture."""

    result: tp.Result
    into_picture: dict[str, np.ndarray]

    @property
    def joined(self):
        """Whether the frames became one view."""
        return len(self.result.zones[0].views) == 1

    def error(self, figure):
        """Of one of the zone's figures, as a share."""
        ours, uncut = (getattr(zone, figure) for zone in self.result.zones)
        return abs(ours - uncut) / max(abs(uncut), 1)

    @property
    def same_count(self):
        """Whether both have as many bridges."""
        return len({len(zone.bridges) for zone in self.result.zones}) == 1

    @property
    def same_places(self):
        """Whether the hottest point of each main bridge of either is at a bridge of the other."""
        for number, zone in enumerate(self.result.zones):
            outlined, _ = self.outlines(1 - number)
            for bridge in zone.bridges:
                point = planes.carried(self.into_picture[bridge.image], bridge.point_px)
                near = np.linalg.norm(outlined - point, axis=1) < _REACH_PX
                if bridge.excess_w > MAIN_SHARE * zone.bridge_excess_w and not near.any():
                    return False
        return True

    def outlines(self, zone):
        """The ``(x, y)`` in the picture of each pixel in a zone's bridges, and that bridge's number."""
        (view,), labels = self.result.zones[zone].views, self.result.picture(zone, 0).bridges
        onto = self.into_picture[(view.frames or [view])[0].image]
        if view.frames:
            onto = onto @ np.linalg.inv(np.reshape(view.frames[0].to_map, (3, 3)))
        return planes.carried(onto, np.argwhere(labels)[:, ::-1] + 0.5), labels[labels > 0]


def both_ways(folder, picture, rows, columns, overlap, seed, scaled=0):
    """From frames, with a scale on one, and from as much of the uncut picture as they show."""
    frames, truth = tiles(picture, rows, columns, overlap, seed, margin=0.06)
    seen = np.any(
        [
            planes.warped(np.isfinite(f).view("u1"), h, picture.shape)
            for f, h in zip(frames, truth, strict=True)
        ],
        axis=0,
    )
    left, top, width, height = cv2.boundingRect(seen.view("u1"))
    images = {f"f{number}.npy": frame for number, frame in enumerate(frames)}
    into_picture = dict(zip(images, truth, strict=True))
    views = [_view(folder, name, frame) for name, frame in images.items()]
    ends = [[share * frames[0].shape[1], frames[0].shape[0] / 2] for share in (0.1, 0.9)]
    length_px = np.linalg.norm(np.subtract(*planes.carried(truth[scaled], ends)))
    views[scaled]["scale"] = {"line": ends, "length": float(length_px * PIXEL_M)}
    uncut = _view(
        folder, "uncut.npy", np.where(seen, picture, np.nan)[top : top + height, left : left + width]
    )
    uncut["scale"] = {"line": [[0, 0], [100, 0]], "length": 100 * PIXEL_M}
    wall = {"emissivity": 0.9, "geometry": {"shape": "wall", "height": 2}}
    zones = [
        wall | {"name": "Map", "views": views, "stitch": True},
        wall | {"name": "Uncut", "views": [uncut]},
    ]
    conditions = {"air_temperature": 20, "convection": 10}
    (folder / "inspection.yaml").write_text(json.dumps({"conditions": conditions, "zones": zones}))
    return Both(tp.analyse(folder / "inspection.yaml"), into_picture | {"uncut.npy": planes.shift(left, top)})


def _view(folder, name, values_c):
    np.save(folder / name, values_c)
    return {"image": name, "unit": "degC"}
