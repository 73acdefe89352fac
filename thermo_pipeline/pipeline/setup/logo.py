"""The inspector's logo."""

import io

from thermo_pipeline.config.loading import InspectionFile
from thermo_pipeline.pipeline.log import Log

_LOGO_PX = (1200, 400)


def logo_png(file: InspectionFile, log: Log) -> bytes | None:
    """The logo that the inspection names, as a PNG of a size fit for a page."""
    name = file.inspection.inspection.logo
    if name is None:
        return None
    from PIL import Image, ImageOps

    try:
        with Image.open(file.folder / name, formats=["PNG", "JPEG", "GIF", "BMP", "WEBP"]) as opened:
            logo = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        cause = getattr(error, "strerror", None) or "not a picture"
        message = f"{name} cannot be read ({cause}). Give a PNG or JPEG file, relative to this one."
        log.problem(("inspection", "logo"), message)
        return None
    logo.thumbnail(_LOGO_PX)
    buffer = io.BytesIO()
    logo.save(buffer, "PNG")
    return buffer.getvalue()
