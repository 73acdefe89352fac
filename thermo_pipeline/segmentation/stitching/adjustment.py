"""All the links of a map made to fit together, so that neither place nor temperature drifts along a strip."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.segmentation.stitching import planes
from thermo_pipeline.segmentation.stitching.links import Link

Links = Mapping[tuple[int, int], Link]

_KEYSTONE = 0.08
"""How much a hand-held frame's opposite sides usually differ on the surface, as a share."""
_SQUEEZE = 0.01
"""How far its aspect is from its own: far less, as that goes with the square of the tilt. The frames may show more."""
_LEAST_SCATTER_PX = 0.15
_ROUNDS = 25
_NUDGE = 1e-6
_OFFSET_PULL = 0.002
"""A link measures a drift to about 0.05 K, and the drifts themselves are about 1 K: the ratio, squared."""


@dataclass(frozen=True)
class Rectangle:
    """Four points round something that is known to be a rectangle, and its second side over its first.

    `error_px` is how far off the points may be.
    """

    corners: tuple[tuple[float, float], ...]
    aspect: float
    error_px: float = 0.3


def adjusted(
    start: FloatArray, shapes: Sequence[planes.Shape], links: Links, rectangles: Sequence[Rectangle | None]
) -> tuple[FloatArray, dict[tuple[int, int], float]]:
    """Each frame's homography into the map, by least squares, and how far each link is then from closing. [px]

    Links say nothing of the plane that the map is drawn in. It is the one that the frames, on the whole,
    face squarely, unless known rectangles say otherwise.
    """
    fit = _Fit(shapes, links, rectangles)
    homographies, damping = start, 1e-3
    for done in range(_ROUNDS):
        if done >= 2:
            fit.learn_squeeze(homographies)
        trial = fit.stepped(homographies, damping)
        gain = fit.cost(homographies) - fit.cost(trial)
        if not gain > 0:
            damping *= 100
            continue
        homographies, damping = trial, max(damping / 10, 1e-6)
        if gain < 1e-2 and done >= 2:
            break
    misses = fit.misses_px(homographies[fit.pairs[:, 0]], homographies[fit.pairs[:, 1]])
    squares = np.bincount(fit.link, (misses**2).sum(axis=1)) / np.bincount(fit.link)
    return homographies, dict(zip(links, np.sqrt(squares).tolist(), strict=True))


class _Fit:
    """Damped Gauss-Newton. A step moves each frame in its own pixels, so that far ones are no worse conditioned."""

    def __init__(
        self, shapes: Sequence[planes.Shape], links: Links, rectangles: Sequence[Rectangle | None]
    ) -> None:
        self.pairs = np.array(list(links))
        self.link = np.repeat(np.arange(len(links)), [each.points.shape[1] for each in links.values()])
        self.points = np.concatenate([each.points for each in links.values()], axis=1)
        scatter_px = [
            np.std(planes.carried(each.homography, each.points[1]) - each.points[0])
            for each in links.values()
        ]
        self.weight = 1 / np.maximum(2 * np.array(scatter_px), _LEAST_SCATTER_PX)[self.link, None]
        self.from_unit = np.array(
            [planes.shift(columns / 2, rows / 2, max(rows, columns) / 2) for rows, columns in shapes]
        )
        known = [(index, each) for index, each in enumerate(rectangles) if each]
        self.owner = np.array([*range(len(shapes)), *(index for index, _ in known)])
        self.corners = np.array([*map(planes.corners, shapes), *(each.corners for _, each in known)], float)
        self.aspect = np.array(
            [*(rows / columns for rows, columns in shapes), *(each.aspect for _, each in known)]
        )
        sides = np.diff(self.corners @ (1, 1j), axis=1)
        self.aspect *= np.sign((sides[:, 1] / sides[:, 0]).imag)  # some are listed anticlockwise
        errors = [each.error_px for _, each in known] / np.abs(sides[len(shapes) :]).min(axis=1)
        self.doubt = np.array(
            [[3 * _SQUEEZE, _KEYSTONE]] * len(shapes) + [[error, error] for error in errors]
        )

    def learn_squeeze(self, homographies: FloatArray) -> None:
        """From the frames themselves. The choice of a plane takes four of their degrees of freedom."""
        count = len(homographies)
        squeezes = (
            self._of_shapes(homographies[self.owner]).reshape(-1, 4)[:count, :2] * self.doubt[:count, :1]
        )
        self.doubt[:count, 0] = np.sqrt(((squeezes**2).sum() + _SQUEEZE**2) / (2 * count - 3))

    def misses_px(self, first: FloatArray, second: FloatArray) -> FloatArray:
        """For each point of each link, in the link's first frame."""
        between = np.linalg.solve(first, second)[self.link]
        return np.asarray(_each_carried(between, self.points[1]) - self.points[0])

    def _of_links(self, first: FloatArray, second: FloatArray) -> FloatArray:
        return np.asarray((self.misses_px(first, second) * self.weight).ravel())

    def _of_shapes(self, homographies: FloatArray) -> FloatArray:
        a, b, c, d = (_each_carried(homographies[:, None], self.corners) @ (1, 1j)).T
        across, down = (b - a + c - d) / 2, (d - a + c - b) / 2
        faults = np.column_stack(
            [
                np.log(down / (1j * self.aspect * across)),
                (a - b + c - d) / across / np.sqrt(np.abs(self.aspect)),
            ]
        )
        return np.asarray((faults / self.doubt).view(float).ravel())

    def cost(self, homographies: FloatArray) -> float:
        with np.errstate(all="ignore"):
            of_links, of_shapes = (
                self._of_links(*homographies[self.pairs.T]),
                self._of_shapes(homographies[self.owner]),
            )
            return float(of_links @ of_links + of_shapes @ of_shapes)

    def _moved(self, homographies: FloatArray, step: FloatArray) -> FloatArray:
        change = np.eye(3) + np.pad(np.atleast_2d(step), ((0, 0), (0, 1))).reshape(-1, 3, 3)
        return np.asarray(homographies @ self.from_unit @ change @ np.linalg.inv(self.from_unit))

    def stepped(self, homographies: FloatArray, damping: float) -> FloatArray:
        from scipy.sparse import coo_array

        first, second = self.pairs.T
        of_links, of_shapes = (
            self._of_links(homographies[first], homographies[second]),
            self._of_shapes(homographies[self.owner]),
        )
        link_rows, shape_rows = np.arange(of_links.size), of_links.size + np.arange(of_shapes.size)
        entries = []
        for index, step in enumerate(_NUDGE * np.eye(8)):
            moved = self._moved(homographies, step)
            for change, rows, frames in (
                (
                    self._of_links(moved[first], homographies[second]) - of_links,
                    link_rows,
                    first[self.link].repeat(2),
                ),
                (
                    self._of_links(homographies[first], moved[second]) - of_links,
                    link_rows,
                    second[self.link].repeat(2),
                ),
                (self._of_shapes(moved[self.owner]) - of_shapes, shape_rows, self.owner.repeat(4)),
            ):
                entries.append((change / _NUDGE, rows, 8 * frames + index))
        slopes, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        jacobian = coo_array((slopes, (rows, columns)))
        return self._moved(
            homographies, _solved(jacobian, -np.concatenate([of_links, of_shapes]), damping).reshape(-1, 8)
        )


def _each_carried(homographies: NDArray[Any], points: FloatArray) -> FloatArray:
    moved = (homographies[..., :2] * points[..., None, :]).sum(axis=-1) + homographies[..., 2]
    return np.asarray(moved[..., :2] / moved[..., 2:])


def _solved(matrix: Any, wanted: NDArray[Any], pull: float) -> FloatArray:
    """Sparse least squares, with each unknown pulled towards nil."""
    from scipy.sparse import eye_array
    from scipy.sparse.linalg import spsolve

    matrix = matrix.tocsr()
    normal = matrix.T @ matrix + pull * eye_array(matrix.shape[1])
    return np.asarray(spsolve(normal.tocsc(), matrix.T @ wanted), float)


def levelled_k(count: int, links: Links) -> FloatArray:
    """What to add to each frame so that it reads as its neighbours do. The mean is nil. [K]"""
    from scipy.sparse import coo_array

    rows, frames = np.arange(len(links)).repeat(2), np.ravel(list(links))
    differences = coo_array((np.tile([1.0, -1.0], len(links)), (rows, frames)), shape=(len(links), count))
    return _solved(differences, np.array([each.warmer_k for each in links.values()]), _OFFSET_PULL)
