"""The inspector's logo, and the firm's Word template."""

import io
import zipfile

from thermo_pipeline.config.loading import InspectionFile
from thermo_pipeline.pipeline.log import Log
from thermo_pipeline.results.inspection import Stationery

_LOGO_PX = (1200, 400)
_MOST_TEMPLATE_BYTES = 100_000_000
_TYPES = "[Content_Types].xml"


def load_stationery(file: InspectionFile, log: Log) -> Stationery:
    """What the inspection names. A file that will not do is a problem now, before the images are read."""
    return Stationery(_logo_png(file, log), _template_docx(file, log))


def _logo_png(file: InspectionFile, log: Log) -> bytes | None:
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


def _template_docx(file: InspectionFile, log: Log) -> bytes | None:
    """A .dotx differs from a .docx only in the type that it declares."""
    name = file.inspection.report.template
    if name is None:
        return None
    import docx

    buffer = io.BytesIO()
    try:
        with zipfile.ZipFile(file.folder / name) as source, zipfile.ZipFile(buffer, "w") as target:
            if sum(part.file_size for part in source.infolist()) > _MOST_TEMPLATE_BYTES:
                raise OSError(None, "over 100 MB when unpacked")
            for part in source.namelist():
                data = source.read(part)
                target.writestr(
                    part, data.replace(b"template.main", b"document.main") if part == _TYPES else data
                )
        docx.Document(buffer)
    except Exception as error:  # zipfile, lxml and python-docx each have their own
        cause = getattr(error, "strerror", None) or "not a Word file without macros or a password"
        message = f"{name} cannot be read ({cause}). Give a .docx or .dotx file, relative to this one."
        log.problem(("report", "template"), message)
        return None
    return buffer.getvalue()
