"""All the links of a map made to fit together, so that neither place nor temperature drifts along a strip."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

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
_BULGE = 0.02
"""How far a lens usually moves the corners of a picture, as a share of their distance from its middle."""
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
    face squarely, unless known rectangles say otherwise. The lens's distortion is fitted too, or it would curl
    a strip up; each frame then gets the homography that is nearest to it.
    """
    fit = _Fit(shapes, links, rectangles)
    state, damping = _State(start, 0.0), 1e-3
    for done in range(_ROUNDS):
        if done >= 2:
            fit.learn_squeeze(state)
        trial = fit.stepped(state, damping)
        gain = fit.cost(state) - fit.cost(trial)
        if not gain > 0:
            damping *= 100
            continue
        state, damping = trial, max(damping / 10, 1e-6)
        if gain < 1e-2 and done >= 2:
            break
    squares = np.abs(fit.misses_px(state, state)) ** 2
    misses_px = np.sqrt(np.bincount(fit.link, squares) / np.bincount(fit.link))
    nearest = fit.moved(state.homographies, state.bulge / 2 * np.eye(3).ravel()[:8])
    return nearest, dict(zip(links, misses_px.tolist(), strict=True))


class _State(NamedTuple):
    homographies: FloatArray
    bulge: float


class _Fit:
    """Damped Gauss-Newton. A step moves each frame in its own pixels, so that far ones are no worse conditioned.

    Points are complex numbers here. Each frame is a rectangle that the map should keep, and so is each known one.
    """

    def __init__(
        self, shapes: Sequence[planes.Shape], links: Links, rectangles: Sequence[Rectangle | None]
    ) -> None:
        self.middles = np.array(shapes) @ (0.5j, 0.5)
        self.from_unit = np.array([planes.shift(each.real, each.imag, abs(each)) for each in self.middles])
        self.pairs = np.array(list(links)).T
        self.link = np.repeat(np.arange(len(links)), [each.points.shape[1] for each in links.values()])
        self.points = np.concatenate([each.points for each in links.values()], axis=1) @ (1, 1j)
        scatter_px = [
            np.std(planes.carried(each.homography, each.points[1]) - each.points[0])
            for each in links.values()
        ]
        self.weight = 1 / np.maximum(2 * np.array(scatter_px), _LEAST_SCATTER_PX)[self.link]
        known = {index: each for index, each in enumerate(rectangles) if each}
        self.owner = np.array([*range(len(shapes)), *known])
        self.corners = np.array(
            [*map(planes.corners, shapes), *(each.corners for each in known.values())]
        ) @ (1, 1j)
        sides = np.diff(self.corners, axis=1)
        aspects = [*(rows / columns for rows, columns in shapes), *(each.aspect for each in known.values())]
        self.aspect = aspects * np.sign((sides[:, 1] / sides[:, 0]).imag)  # some are listed anticlockwise
        errors = [each.error_px for each in known.values()] / np.abs(sides[len(shapes) :]).min(axis=1)
        self.doubt = np.array(
            [[3 * _SQUEEZE, _KEYSTONE]] * len(shapes) + [[error, error] for error in errors]
        )

    def learn_squeeze(self, state: _State) -> None:
        """From the frames themselves. The choice of a plane takes four of their degrees of freedom."""
        count = len(self.middles)
        squares = np.abs(self._faults(state)[:count, 0]) ** 2
        self.doubt[:count, 0] = np.sqrt((squares.sum() + _SQUEEZE**2) / (2 * count - 3))

    def misses_px(self, first: _State, second: _State) -> NDArray[Any]:
        """For each point of each link, in the link's first frame. Each end of the links has a state of its own."""
        between = np.linalg.solve(first.homographies[self.pairs[0]], second.homographies[self.pairs[1]])
        here, there = self._straightened(self.points, self.pairs[:, self.link], first.bulge)
        return np.asarray(_each_carried(between[self.link], there) - here)

    def _straightened(self, points: NDArray[Any], frames: NDArray[Any], bulge: float) -> NDArray[Any]:
        outward = points - self.middles[frames]
        return np.asarray(points + bulge * outward * np.abs(outward / self.middles[frames]) ** 2)

    def _faults(self, state: _State) -> NDArray[Any]:
        """Each rectangle's squeeze and keystone on the map."""
        corners = self._straightened(self.corners, self.owner[:, None], state.bulge)
        a, b, c, d = _each_carried(state.homographies[self.owner, None], corners).T
        across, down = (b - a + c - d) / 2, (d - a + c - b) / 2
        keystone = (a - b + c - d) / across / np.sqrt(np.abs(self.aspect))
        return np.column_stack([np.log(down / (1j * self.aspect * across)), keystone])

    def _residuals(self, first: _State, second: _State) -> FloatArray:
        weighed = self.misses_px(first, second) * self.weight, (self._faults(first) / self.doubt).ravel()
        return np.append(np.concatenate(weighed).view(float), first.bulge / _BULGE)

    def cost(self, state: _State) -> float:
        with np.errstate(all="ignore"):
            return float((self._residuals(state, state) ** 2).sum())

    def moved(self, homographies: FloatArray, step: FloatArray) -> FloatArray:
        change = np.eye(3) + np.pad(np.atleast_2d(step), ((0, 0), (0, 1))).reshape(-1, 3, 3)
        return np.asarray(homographies @ self.from_unit @ change @ np.linalg.inv(self.from_unit))

    def stepped(self, state: _State, damping: float) -> _State:
        """A residual depends on two frames at most, so one nudge of all frames gives a slope for each."""
        from scipy.sparse import coo_array

        now, (first, second) = self._residuals(state, state), self.pairs[:, self.link].repeat(2, axis=1)
        first = np.concatenate([first, self.owner.repeat(4)])
        bulged = state._replace(bulge=state.bulge + _NUDGE)
        nudges = [(self._residuals(bulged, bulged), np.full(now.size, 8 * len(self.middles)))]
        for index, step in enumerate(_NUDGE * np.eye(8)):
            moved = state._replace(homographies=self.moved(state.homographies, step))
            nudges.append((self._residuals(moved, state), 8 * first + index))
            nudges.append((self._residuals(state, moved), 8 * second + index))
        entries = [((after - now)[: at.size] / _NUDGE, np.arange(at.size), at) for after, at in nudges]
        slopes, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        steps = _solved(coo_array((slopes, (rows, columns))), -now, damping)
        return _State(self.moved(state.homographies, steps[:-1].reshape(-1, 8)), state.bulge + steps[-1])


def _each_carried(homographies: NDArray[Any], points: NDArray[Any]) -> NDArray[Any]:
    x, y, depth = (
        homographies[..., row, 0] * points.real
        + homographies[..., row, 1] * points.imag
        + homographies[..., row, 2]
        for row in range(3)
    )
    return np.asarray((x + 1j * y) / depth)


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
