"""A view as pictures: false colour with its scale and outlines, the camera's photo, and pointer data."""

import base64
import html
import io
import json
import math
import zlib
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from thermo_pipeline.arrays import BoolArray
from thermo_pipeline.report.document import Figure
from thermo_pipeline.report.graphics.palette import PALETTE
from thermo_pipeline.report.language import tr
from thermo_pipeline.report.units import TEMPERATURE, Units
from thermo_pipeline.results.inspection import Picture
from thermo_pipeline.results.records import Interval

SMALL, MEDIUM, LARGE, MAP = (422, 400), (500, 330), (600, 520), (934, 760)
"""The room for a thermogram. Its photo takes what that leaves of the page's width, and a panorama all of it."""
_PAGE_PX, _GAP_PX = 1000, 22
_SCALE_PX = 66
_MARGIN_PX = 8
_LONGEST_SIDE_PX = 800
_MOST_BRIDGES = 40
_LEAST_SPAN_K = 4.0
_GREY = 150
_LEFT_OUT = np.array([45, 85, 95], np.uint8)
_BRIDGE_COLOUR = "#3de0f5"
_BADGE_PX = 10
_STEPS_PER_DEGREE = 10


class Focus(NamedTuple):
    """The one bridge to outline, and what to write at its hottest or coldest point."""

    bridge: int
    label: str


def shared_scale(pictures: Sequence[Picture], units: Units) -> Interval:
    """The ends of one colour scale for these views, in the reader's degrees. Stray pixels do not stretch it."""
    known = [each.temperature_c[each.region & np.isfinite(each.temperature_c)] for each in pictures]
    ends = [np.percentile(values, (0.2, 99.95)) for values in known if values.size]
    low, high = (np.min(ends), np.max(ends)) if ends else (0.0, 0.0)
    # The room below keeps sound surface from being as black as what lies behind it.
    room = max(0.1 * (high - low), (_LEAST_SPAN_K - (high - low)) / 2)
    low, high = low - room, max(high, low - room + _LEAST_SPAN_K)
    return math.floor(units.convert(TEMPERATURE, low)), math.ceil(units.convert(TEMPERATURE, high))


def view_figures(
    picture: Picture,
    name: str,
    scale: Interval,
    units: Units,
    most_bytes: int,
    *,
    room: tuple[int, int] = SMALL,
    prefix: str = "",
    focus: Focus | None = None,
) -> list[Figure]:
    """The thermogram upright, and the photo if there is one, in about `most_bytes` before base64.

    Each bridge's number follows `prefix`.
    """
    turns, photo = picture.image.quarter_turns, _photo(picture)
    unit = units.unit(TEMPERATURE)
    degrees = picture.temperature_c * unit.factor + unit.offset
    upright = np.rot90(degrees, -turns)
    panorama = photo is None and upright.shape[1] > 2 * upright.shape[0]
    zoom = min((_PAGE_PX - _SCALE_PX if panorama else room[0]) / upright.shape[1], room[1] / upright.shape[0])
    width, height = upright.shape[1] * zoom, upright.shape[0] * zoom
    left_out = np.zeros_like(picture.region) if picture.left_out is None else picture.left_out
    bridges = np.rot90(picture.bridges, -turns)
    if focus:
        bridges = np.where(bridges == focus.bridge, bridges, 0)
    parts = (
        _image(
            _jpeg(_false_colour(upright, scale, np.rot90(left_out, -turns)), most_bytes // 4), width, height
        ),
        *_outlines(np.rot90(picture.region | left_out, -turns), bridges, zoom, prefix),
        *_peaks(picture, zoom, focus),
        *(_cross(-upright if picture.cold else upright, bridges > 0, zoom, focus.label) if focus else ()),
        *_colour_bar(scale, unit.symbol, width + 8, max(height, 120)),
    )
    readout = _readout(degrees, turns, unit.symbol, most_bytes // 2)
    figures = [
        _figure(parts, width + _SCALE_PX, max(height, 120), tr("Thermogram {name}", name=name), readout)
    ]
    if photo is not None:
        zoom = min((_PAGE_PX - _GAP_PX - figures[0].width - 1) / photo.shape[1], height / photo.shape[0])
        size = photo.shape[1] * zoom, photo.shape[0] * zoom
        figures.append(
            _figure([_image(_jpeg(photo, most_bytes // 4), *size)], *size, tr("Photo of {name}", name=name))
        )
    return figures


def logo_figure(png: bytes | None) -> Figure | None:
    """A logo at the size of a letterhead."""
    if png is None:
        return None
    with Image.open(io.BytesIO(png)) as logo:
        zoom = min(230 / logo.width, 80 / logo.height)
        size = logo.width * zoom, logo.height * zoom
    return _figure([_image(png, *size)], *size, "Logo")


def _figure(
    parts: Sequence[str], width: float, height: float, description: str, readout: str | None = None
) -> Figure:
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" font-family="DejaVu Sans, Verdana, sans-serif" font-size="13" '
        f'viewBox="0 {-_MARGIN_PX} {width:.2f} {height + 2 * _MARGIN_PX:.2f}">{"".join(parts)}</svg>'
    )
    return Figure(svg, math.ceil(width), description, readout=readout)


def _image(data: bytes, width: float, height: float, x: float = 0) -> str:
    kind = "png" if data.startswith(b"\x89PNG") else "jpeg"
    return (
        f'<image x="{x:.2f}" width="{width:.2f}" height="{height:.2f}" preserveAspectRatio="none" '
        f'href="data:image/{kind};base64,{base64.b64encode(data).decode()}"/>'
    )


def _inferno(levels: NDArray[Any]) -> NDArray[Any]:
    return cv2.cvtColor(cv2.applyColorMap(levels.astype(np.uint8), cv2.COLORMAP_INFERNO), cv2.COLOR_BGR2RGB)


def _false_colour(degrees: NDArray[Any], scale: Interval, left_out: BoolArray) -> NDArray[Any]:
    unknown = np.isnan(degrees)
    levels = np.clip((degrees - scale[0]) * (255 / (scale[1] - scale[0])) + 0.5, 0, 255)
    rgb = _inferno(np.ascontiguousarray(np.where(unknown, 0, levels)))
    rgb[unknown] = _GREY
    if left_out.any():  # hatched, so that it shows in a grey print too
        rows, columns = (np.arange(side) * 40 / max(degrees.shape) for side in degrees.shape)
        stripes = (rows[:, None] + columns) % 1 < 0.3
        cv2.copyTo(rgb // 4 + _LEFT_OUT, left_out.astype(np.uint8), rgb)
        rgb[left_out & stripes] += np.uint8(35)
    # Small sensors are enlarged here, where a JPEG's blocks would otherwise be enlarged with them.
    if (factor := 640 // max(degrees.shape)) > 1:
        return cv2.resize(rgb, None, fx=factor, fy=factor, interpolation=cv2.INTER_LINEAR)
    return rgb


def _jpeg(rgb: NDArray[Any], most_bytes: int) -> bytes:
    image = Image.fromarray(np.ascontiguousarray(rgb))
    for side, quality in ((_LONGEST_SIDE_PX, 88), (640, 70), (480, 60), (320, 50)):
        image.thumbnail((side, side))
        stream = io.BytesIO()
        image.save(stream, "JPEG", quality=quality)
        if stream.tell() <= most_bytes:
            break
    return stream.getvalue()


def _photo(picture: Picture) -> NDArray[Any] | None:
    photo = picture.image.photo()
    if photo is None:
        return None
    rgb = photo.rgb
    if photo.thermal_box:
        x, y, width, height = map(round, photo.thermal_box)
        cropped = rgb[max(y, 0) : max(y + height, 0), max(x, 0) : max(x + width, 0)]
        rgb = cropped if cropped.size else rgb
    if (factor := _LONGEST_SIDE_PX / max(rgb.shape)) < 1:
        rgb = np.asarray(cv2.resize(rgb, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA), np.uint8)
    return np.rot90(rgb, -picture.image.quarter_turns)


def _outlines(region: BoolArray, bridges: NDArray[Any], zoom: float, prefix: str) -> Iterator[str]:
    if not region.all():
        yield _outline(region, zoom, 'stroke="#fff" stroke-dasharray="6 4"')
    numbers = np.unique(bridges[bridges > 0])
    if numbers.size:
        yield _outline(bridges > 0, zoom, f'stroke="{_BRIDGE_COLOUR}"')
    taken: list[tuple[float, float]] = []
    for number in numbers[:_MOST_BRIDGES]:
        half = max(_BADGE_PX, 4 * len(f"{prefix}{number}") + 4)
        x, y = _badge_place(bridges == number, zoom, half, taken)
        taken.append((x, y))
        yield (
            f'<rect x="{x - half:.1f}" y="{y - _BADGE_PX:.1f}" width="{2 * half}" height="{2 * _BADGE_PX}" '
            f'rx="{_BADGE_PX}" fill="{_BRIDGE_COLOUR}" stroke="#000" stroke-width=".6"/>'
            f'<text x="{x:.1f}" y="{y + 4.5:.1f}" text-anchor="middle" font-size="12" font-weight="bold" '
            f'fill="#000">{prefix}{number}</text>'
        )


def _peaks(picture: Picture, zoom: float, focus: Focus | None) -> Iterator[str]:
    """A ring round each of the bridges' hottest points."""
    shown = (points for number, points in picture.peaks.items() if not focus or number == focus.bridge)
    for x, y in (point for points in shown for point in points):
        rows, columns = picture.region.shape
        for _ in range(picture.image.quarter_turns % 4):
            x, y, rows, columns = rows - y, x, columns, rows
        ring = f'<circle cx="{x * zoom:.1f}" cy="{y * zoom:.1f}" r="5" fill="none" '
        yield f'{ring}stroke="#000" stroke-width="2.6"/>{ring}stroke="{_BRIDGE_COLOUR}" stroke-width="1.2"/>'


def _cross(degrees: NDArray[Any], within: BoolArray, zoom: float, label: str) -> Iterator[str]:
    """Cross-hairs on the highest value, and a label on the side that has more room."""
    values = np.where(within & np.isfinite(degrees), degrees, -np.inf)
    if not np.isfinite(values.max()):
        return
    row, column = divmod(int(values.argmax()), values.shape[1])
    x, y, width = (column + 0.5) * zoom, (row + 0.5) * zoom, 9 * len(label) + 10
    arms = f'<path d="M{x - 15:.1f},{y:.1f}h10m10,0h10M{x:.1f},{y - 15:.1f}v10m0,10v10" '
    yield f'{arms}stroke="#000" stroke-width="4"/>{arms}stroke="#fff" stroke-width="2"/>'
    left = x + 14 if 2 * column < values.shape[1] else x - 14 - width
    top = y + 10 if y + 34 < values.shape[0] * zoom else y - 32
    yield (
        f'<rect x="{left:.1f}" y="{top:.1f}" width="{width}" height="22" rx="3" fill="#000" fill-opacity=".75"/>'
        f'<text x="{left + width / 2:.1f}" y="{top + 16:.1f}" text-anchor="middle" font-size="14" '
        f'font-weight="bold" fill="#fff">{html.escape(label)}</text>'
    )


def _outline(mask: BoolArray, zoom: float, stroke: str) -> str:
    """Contours run through pixel centres, so they are traced at twice the size to follow the edges."""
    doubled = cv2.resize(
        np.ascontiguousarray(mask, np.uint8), None, fx=2, fy=2, interpolation=cv2.INTER_NEAREST
    )
    contours = cv2.findContours(doubled, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]
    path = ""
    for contour in sorted(contours, key=len, reverse=True)[: 4 * _MOST_BRIDGES]:
        points = (cv2.approxPolyDP(contour, 1.2, closed=True).reshape(-1, 2) + 0.5) * zoom / 2
        path += "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points.tolist()) + "Z"
    line = f'<path d="{path}" fill="none" stroke-linejoin="round" '
    return f'{line}stroke="#000" stroke-opacity=".45" stroke-width="2.6"/>{line}{stroke} stroke-width="1.3"/>'


def _badge_place(
    mask: BoolArray, zoom: float, half: float, taken: Sequence[tuple[float, float]]
) -> tuple[float, float]:
    """Touching the bridge's outline, inside the picture, and clear of other numbers if that can be."""
    rows, columns = np.nonzero(mask)
    places = []
    for across, down in ((1, -1), (-1, -1), (1, 1), (-1, 1)):
        corner = np.argmax(across * columns + down * rows)
        x, y = (columns[corner] + 0.5) * zoom + (half - 3) * across, (rows[corner] + 0.5) * zoom + 7 * down
        side, edge = half + 2, _BADGE_PX + 2
        places.append(
            (min(max(x, side), mask.shape[1] * zoom - side), min(max(y, edge), mask.shape[0] * zoom - edge))
        )
    clear = (
        (x, y)
        for x, y in places
        if all(abs(x - a) > 2 * half or abs(y - b) > 2 * _BADGE_PX for a, b in taken)
    )
    return next(clear, places[0])


def _colour_bar(scale: Interval, symbol: str, x: float, height: float) -> Iterator[str]:
    stream = io.BytesIO()
    Image.fromarray(_inferno(np.arange(255, -1, -1)[:, None])).save(stream, "PNG")
    yield _image(stream.getvalue(), 12, height, x)
    low, high = scale
    step = next(
        s * 10**power for power in range(12) for s in (1, 2, 5) if s * 10**power * height > 40 * (high - low)
    )
    label = f'<text x="{x + 18:.1f}" fill="{PALETTE["muted"]}" '
    yield f'{label}y="10">{symbol}</text>'
    for tick in range(math.ceil(low / step) * step, math.floor(high) + 1, step):
        y = (high - tick) / (high - low) * height
        if y > 22:
            yield f'<path d="M{x + 12:.1f},{y:.1f}h4" stroke="{PALETTE["muted"]}"/>'
            yield f'{label}y="{y + 4.5:.1f}">{str(tick).replace("-", "−")}</text>'


def _readout(degrees: NDArray[Any], turns: int, symbol: str, most_bytes: int) -> str:
    """Tenths of a degree above the lowest, from 1, as differences in two planes of bytes, deflated.

    Zero is no measurement. If that is too long, only every `stride`-th row and column is kept.
    """
    known = np.isfinite(degrees)
    lowest, highest = (degrees[known].min(), degrees[known].max()) if known.any() else (0.0, 0.0)
    lowest = math.floor(lowest)
    per_degree = min(_STEPS_PER_DEGREE, 65534 / max(highest - lowest, 1))
    steps = np.where(known, np.round((degrees - lowest) * per_degree) + 1, 0).astype(np.uint16)
    stride = 1
    while True:
        differences = np.diff(steps[::stride, ::stride].ravel(), prepend=np.uint16(0)).view(np.int16)
        folded = ((differences << 1) ^ (differences >> 15)).astype("<i2")
        packer = zlib.compressobj(strategy=zlib.Z_RLE)
        packed = packer.compress(folded.view(np.uint8).reshape(-1, 2).T.tobytes()) + packer.flush()
        if len(packed) <= most_bytes:
            break
        stride = max(stride + 1, math.ceil(stride * math.sqrt(len(packed) / most_bytes)))
    rows, columns = degrees.shape
    about = {"rows": rows, "columns": columns, "stride": stride, "turns": turns, "symbol": symbol}
    return json.dumps(
        about | {"lowest": lowest, "perDegree": per_degree, "data": base64.b64encode(packed).decode()}
    )
