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
_SQUEEZE, _LEAST_SQUEEZE = 0.02, 0.0003
"""How far its aspect may be from what that tilt explains, until the frames themselves show how far it is."""
_FOCAL, _FOCAL_DOUBT = 5.0, 8.0
"""The square of a lens's focal length over half the picture's diagonal: 13 for 25° across, and 4 for 45°."""
_BULGE = 0.02
"""How far a lens usually moves the corners of a picture, as a share of their distance from its middle."""
_CORNER_PX = 0.5
"""How far off a rectangle's corners may be."""
_BY_CHANCE = (0.005, 0.02), (4.0, 30.0)
"""A true rectangle adds about 4 to the misfit. For these unexplained squeezes, so much more is allowed: the worse
the frames fit one plane, the less they say about it."""
_LEAST_SCATTER_PX = 0.15
_ROUNDS = 25
_NUDGE = 1e-6
_DAMPING = 1e-6
_OFFSET_PULL = 0.002
"""A link measures a drift to about 0.05 K, and the drifts themselves are about 1 K: the ratio, squared."""


@dataclass(frozen=True)
class Rectangle:
    """Four points round something that is known to be a rectangle, and its second side over its first.

    One that is not `drawn` is a frame that is taken to be square on. That is dropped if the others gainsay it.
    """

    corners: tuple[tuple[float, float], ...]
    aspect: float
    drawn: bool = True


def adjusted(
    start: FloatArray, shapes: Sequence[planes.Shape], links: Links, rectangles: Sequence[Rectangle | None]
) -> tuple[FloatArray, dict[tuple[int, int], float]]:
    """Each frame's homography into the map, by least squares, and how far each link is then from closing. [px]

    Links alone say nothing of the plane that the map is drawn in. It is the one in which every frame could be a
    tilted view through the same lens, and among such the one that they face most squarely, unless known rectangles
    say otherwise. The lens's distortion is fitted too, or it would curl a strip up; each frame then gets the
    homography that is nearest to it.
    """
    fit = _Fit(shapes, links, [])
    state = fit.settled(_State(start, 0.0, _FOCAL), learning=True)
    drawn = [each if each and each.drawn else None for each in rectangles]
    if any(rectangles):
        squared = _Fit(shapes, links, rectangles, fit.doubt[0, 0])
        trial = squared.settled(state, learning=False)
        allowed = np.interp(fit.doubt[0, 0], *_BY_CHANCE) + 4 * sum(map(bool, rectangles))
        if squared.misfit(trial) - fit.misfit(state) < allowed:
            state = trial
        elif any(drawn):
            state = _Fit(shapes, links, drawn).settled(state, learning=True)
    squares = np.abs(fit.misses_px(state, state)) ** 2
    misses_px = np.sqrt(np.bincount(fit.link, squares) / np.bincount(fit.link))
    nearest = fit.moved(state.homographies, state.bulge / 2 * np.eye(8)[2])
    return nearest, dict(zip(links, misses_px.tolist(), strict=True))


class _State(NamedTuple):
    homographies: FloatArray
    bulge: float
    focal: float


class _Fit:
    """Gauss-Newton, with each frame's step in its own size, so that far ones are no worse conditioned.

    Points are complex numbers here. Each frame is a rectangle that the map should keep, and so is each known one.
    """

    def __init__(
        self,
        shapes: Sequence[planes.Shape],
        links: Links,
        rectangles: Sequence[Rectangle | None],
        squeeze: float = _SQUEEZE,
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
        errors = _CORNER_PX / np.abs(sides[len(shapes) :]).min(axis=1)
        self.doubt = np.array([[squeeze, _KEYSTONE]] * len(shapes) + [[error, error] for error in errors])

    def settled(self, state: _State, *, learning: bool) -> _State:
        """The best state near this one. A step that overshoots is halved."""
        for _ in range(_ROUNDS):
            step, before = self._step(state), self.cost(state)
            trials = (self._after(state, step / 2**halvings) for halvings in range(8))
            state = next((each for each in trials if self.cost(each) < before), state)
            gain, doubt = before - self.cost(state), self.doubt[0, 0]
            if learning and gain < before / 10:
                self._learn_squeeze(state)
            if gain < 0.05 and abs(self.doubt[0, 0] / doubt - 1) < 0.1:
                break
        return state

    def _learn_squeeze(self, state: _State) -> None:
        """From the frames themselves. The choice of a plane takes four of their degrees of freedom."""
        count = len(self.middles)
        free, squares = 2 * count - 3, (np.abs(self._unexplained_squeeze(state)) ** 2).sum()
        self.doubt[:count, 0] = max(np.sqrt(squares / free + (_SQUEEZE / free**2) ** 2), _LEAST_SQUEEZE)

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
        squeeze = np.log(down / (1j * self.aspect * across))
        squeeze[: len(self.middles)] = self._unexplained_squeeze(state)
        return np.column_stack([squeeze, keystone])

    def _unexplained_squeeze(self, state: _State) -> NDArray[Any]:
        """A camera that is tilted sees the surface shortened along the tilt, by an amount that its keystone fixes."""
        unit = state.homographies @ self.from_unit
        unit = unit / unit[:, 2:, 2:]
        lean = unit[:, 2, :2] @ (1, 1j)
        by_x, by_y = ((unit[:, :2, :2] - unit[:, :2, 2:] * unit[:, 2:, :2]).swapaxes(1, 2) @ (1, 1j)).T
        secant = np.sqrt(np.maximum(1 + state.focal * np.abs(lean) ** 2, 0))
        return np.asarray(
            2 * ((by_x + 1j * by_y) / (by_x - 1j * by_y) - state.focal * (lean / (1 + secant)) ** 2)
        )

    def _residuals(self, first: _State, second: _State) -> FloatArray:
        weighed = self.misses_px(first, second) * self.weight, (self._faults(first) / self.doubt).ravel()
        return np.append(
            np.concatenate(weighed).view(float), (first.bulge / _BULGE, (first.focal - _FOCAL) / _FOCAL_DOUBT)
        )

    def cost(self, state: _State) -> float:
        with np.errstate(all="ignore"):
            return float((self._residuals(state, state) ** 2).sum())

    def misfit(self, state: _State) -> float:
        """The cost, less that of the frames' tilts: a camera that pans from one spot may meet the surface at any."""
        return self.cost(state) - float(
            (np.abs(self._faults(state)[: len(self.middles), 1] / _KEYSTONE) ** 2).sum()
        )

    def moved(self, homographies: FloatArray, step: FloatArray) -> FloatArray:
        """Shifted, turned and zoomed on the map, but squeezed and tilted in the frame.

        The far end of a strip moves by many frames in one step, and a shift within a tilted frame is far from linear.
        """
        shift, factor, squeeze, lean = np.broadcast_to(step, (len(homographies), 8)).copy().view(complex).T
        middles, ends = (_each_carried(homographies, self.middles * each) for each in (1, 2))
        shift = shift * (ends - middles) - factor * middles
        nil = np.zeros(len(shift))
        on_map = [[factor.real, -factor.imag, shift.real], [factor.imag, factor.real, shift.imag], [nil] * 3]
        in_frame = [
            [squeeze.real, squeeze.imag, nil],
            [squeeze.imag, -squeeze.real, nil],
            [lean.real, lean.imag, nil],
        ]
        left, right = np.eye(3) + np.moveaxis(np.array([on_map, in_frame]), -1, 1)
        return np.asarray(left @ homographies @ self.from_unit @ right @ np.linalg.inv(self.from_unit))

    def _step(self, state: _State) -> FloatArray:
        """A residual depends on two frames at most, so one nudge of all frames gives a slope for each."""
        from scipy.sparse import coo_array

        now, (first, second) = self._residuals(state, state), self.pairs[:, self.link].repeat(2, axis=1)
        first = np.concatenate([first, self.owner.repeat(4)])
        lenses = [_State(state.homographies, *(state[1:] + step)) for step in _NUDGE * np.eye(2)]
        nudges = [
            (self._residuals(lens, lens), np.full(now.size, 8 * len(self.middles) + index))
            for index, lens in enumerate(lenses)
        ]
        for index, step in enumerate(_NUDGE * np.eye(8)):
            moved = state._replace(homographies=self.moved(state.homographies, step))
            nudges.append((self._residuals(moved, state), 8 * first + index))
            nudges.append((self._residuals(state, moved), 8 * second + index))
        entries = [((after - now)[: at.size] / _NUDGE, np.arange(at.size), at) for after, at in nudges]
        slopes, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        slopes[columns < 4] = 0  # the first frame holds the map's place, turn and size
        return _solved(coo_array((slopes, (rows, columns))), -now, _DAMPING)

    def _after(self, state: _State, step: FloatArray) -> _State:
        return _State(self.moved(state.homographies, step[:-2].reshape(-1, 8)), *(state[1:] + step[-2:]))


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
