"""Made walls, and overlapping frames cut from any picture, with the truth about where each lies."""

import cv2
import numpy as np


def mottle(shape, sigma_px, rng):
    """A smooth random pattern with a standard deviation of 1."""
    pattern = cv2.GaussianBlur(rng.standard_normal(shape, np.float32), (0, 0), sigma_px)
    return pattern / pattern.std()


def made_wall(shape, seed, *, stains_k=0.4, stain_px=3.0, dents=0.0, ribs_k=0.5, screws_k=0.0, base_c=50.0):
    """Ribbed cladding, stained and dented in a way that only this seed gives. `dents` is per pixel. [°C]"""
    rng = np.random.default_rng(seed)
    y, x = np.ogrid[: shape[0], : shape[1]]
    screws = cv2.GaussianBlur(((y % 48 < 3) & (x % 32 < 3)).astype(np.float32), (0, 0), 0.8)
    marks = stains_k * (mottle(shape, stain_px, rng) + mottle(shape, 4 * stain_px, rng))
    if dents:
        points = (rng.random(shape) < dents) * rng.normal(0, 40, shape)
        marks += cv2.GaussianBlur(points.astype(np.float32), (0, 0), 2)
    return base_c + marks + (ribs_k * np.sin(x * np.pi / 8)).astype(np.float32) + screws_k * screws


def cut(picture, shape, centre, rng, *, turn_deg=6.0, zoom=0.08, keystone=0.04, field_deg=25.0, noise_k=0.06):
    """A frame round an ``(x, y)``, as a hand-held camera takes it, and its homography into the picture.

    The turn, zoom and keystone are drawn evenly up to these. The keystone is that of a tilted lens with this field
    of view, and so shortens the surface too: 0.04 is a tilt of 10°. What lies beyond the picture is NaN.
    """
    angle, factor = np.radians(rng.uniform(-turn_deg, turn_deg)), 1 + rng.uniform(-zoom, zoom)
    cos, sin, half = factor * np.cos(angle), factor * np.sin(angle), np.array(shape[::-1]) / 2
    lean, focal_px = np.eye(3), half.max() / np.tan(np.radians(field_deg / 2))
    lean[2, :2] = rng.uniform(-keystone, keystone, 2) / half.max()
    tilt = focal_px * lean[2, :2]  # its length is the tangent of the angle
    lean[:2, :2] += np.outer(tilt, tilt) / (1 + np.sqrt(1 + tilt @ tilt))
    centred = np.array([[1, 0, -half[0]], [0, 1, -half[1]], [0, 0, 1]])
    homography = np.array([[cos, -sin, centre[0]], [sin, cos, centre[1]], [0, 0, 1]]) @ lean @ centred
    centres = np.stack(np.meshgrid(np.arange(shape[1]), np.arange(shape[0])), axis=-1) + 0.5
    where = cv2.perspectiveTransform(centres, homography) - 0.5
    left = max(int(where[..., 0].min()) - 2, 0)  # OpenCV's remap takes no picture over 32,767 wide
    part = np.asarray(picture[:, left : int(where[..., 0].max()) + 3], np.float32)
    where = (where - (left, 0)).astype(np.float32)
    frame = cv2.remap(part, where, None, cv2.INTER_LINEAR, borderValue=np.nan)
    return frame + noise_k * rng.standard_normal(shape, np.float32), homography


def tiles(picture, rows, columns, overlap, seed, *, margin=0.0, drift_k=1.0, **camera):
    """Frames in rows and columns that span the picture less a margin, and their homographies into it.

    Each is off by up to `drift_k`, and these offsets have a mean of nil.
    """
    rng = np.random.default_rng(seed)
    whole, counts = np.array(picture.shape), np.array([rows, columns])
    size = (whole * (1 - 2 * margin) / (1 + (counts - 1) * (1 - overlap))).astype(int)
    offsets_k = rng.uniform(-drift_k, drift_k, rows * columns)
    frames, homographies = [], []
    for place, offset_k in zip(np.ndindex(rows, columns), offsets_k - offsets_k.mean(), strict=True):
        centre = whole * margin + size * (0.5 + np.array(place) * (1 - overlap))
        frame, homography = cut(picture, tuple(size), centre[::-1], rng, **camera)
        frames.append(frame + np.float32(offset_k))
        homographies.append(homography)
    return frames, homographies
