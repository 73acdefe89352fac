"""Figures as PNG or JPEG files, which every version of Word can show."""

import io
import json
from collections.abc import Callable, Iterator, Sequence

from PIL import Image

from thermo_pipeline.report.document import Figure
from thermo_pipeline.report.renderers.typesetting import typeset
from thermo_pipeline.report.words import clean

_TEMPLATE = """
#set page(width: auto, height: auto, margin: 0pt, fill: white)
#for (svg, width) in json(bytes(sys.inputs.figures)) { page(image(bytes(svg), format: "svg", width: width * 1pt)) }
"""
_CHART_ZOOM, _PICTURE_ZOOM = 2.0, 1.4
"""Pixels for each of the page's 1,000: about 290 and 200 to the inch."""
_AT_ONCE, _IN_A_PROCESS = 8, 48


def rasters(figures: Sequence[Figure], notify: Callable[[str], object]) -> Iterator[bytes]:
    """One file for each figure: a JPEG if it holds a picture, or else a PNG."""
    notices: list[str] = []
    for start in range(0, len(figures), _IN_A_PROCESS):
        some = figures[start : start + _IN_A_PROCESS]
        pages = [
            (clean(each.svg), each.width * (_PICTURE_ZOOM if _pictorial(each) else _CHART_ZOOM))
            for each in some
        ]
        jobs = [
            {"figures": json.dumps(pages[first : first + _AT_ONCE], ensure_ascii=False)}
            for first in range(0, len(pages), _AT_ONCE)
        ]
        for figure, png in zip(some, typeset(_TEMPLATE, jobs, "png", notices.append), strict=True):
            yield _jpeg(png) if _pictorial(figure) else png
    for notice in notices[:1]:
        notify(f"Word file's charts: {notice}")


def _pictorial(figure: Figure) -> bool:
    return "data:image/jpeg" in figure.svg


def _jpeg(png: bytes) -> bytes:
    stream = io.BytesIO()
    with Image.open(io.BytesIO(png)) as image:
        image.convert("RGB").save(stream, "JPEG", quality=80)
    return stream.getvalue()
