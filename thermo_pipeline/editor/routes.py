"""What the page can ask for."""

import base64
import binascii
import io
from pathlib import Path
from typing import Any, get_args

from flask import Blueprint, Response, abort, request, send_file, send_from_directory

from thermo_pipeline.config.bridges import CATEGORIES
from thermo_pipeline.economics.fuels import FUELS
from thermo_pipeline.economics.tariffs import ENERGY_UNITS_GJ
from thermo_pipeline.editor import assessing, feedback, grouping, pictures
from thermo_pipeline.editor.guards import REPORT_POLICY
from thermo_pipeline.editor.schema import schema
from thermo_pipeline.editor.workspace import Workspace, parsed
from thermo_pipeline.errors import ConfigError
from thermo_pipeline.files import printable, write_files
from thermo_pipeline.heat.emissivity import SURFACE_EMISSIVITY
from thermo_pipeline.heat.materials import INSULATION, MATERIALS
from thermo_pipeline.heat.surface import Shape
from thermo_pipeline.report import outputs

Json = dict[str, Any]

_STATIC = Path(__file__).with_name("static")
# Windows takes these from its registry, where .js is often text/plain, which a browser refuses for a module.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".html": "text/html", ".svg": "image/svg+xml"}
_REPORT_FORMATS = ["json", "csv", "html"]
_CHOICES = {
    "shapes": get_args(Shape),
    "categories": CATEGORIES,
    "emissivities": SURFACE_EMISSIVITY,
    "fuels": list(FUELS),
    "materials": list(INSULATION),
    "wall_materials": list(MATERIALS),
    "price_units": [*ENERGY_UNITS_GJ, "t_steam", "t_fuel", "m3_fuel"],
    "formats": list(outputs.FILES),
}
_CALLS = (
    *("open", "matches", "grids", "glances", "groups"),
    *("preview", "edges", "exclusion", "zone", "check", "review"),
    *("read", "attach", "save", "download", "build"),
)


class Routes:
    """The page's requests. Those under api/ are POSTs of JSON, so that each must show its Origin."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._executor = feedback.Remembering()
        self._built: dict[str, bytes] = {}

    def blueprint(self) -> Blueprint:
        """The routes, for Flask."""
        routes = Blueprint("editor", __name__)
        routes.add_url_rule("/", view_func=self.page)
        routes.add_url_rule("/static/<path:name>", view_func=self.page)
        for view in (self.thumbnail, self.photo, self.report):
            routes.add_url_rule(f"/{view.__name__}", view_func=view)
        for name in _CALLS:
            routes.add_url_rule(f"/api/{name}", view_func=getattr(self, name), methods=["POST"])
        return routes

    def page(self, name: str = "index.html") -> Response:
        """One of the page's own files."""
        return send_from_directory(_STATIC, name, mimetype=_TYPES.get(Path(name).suffix))

    def thumbnail(self) -> Response:
        """An image, small."""
        jpeg = pictures.thumbnail(*self._image(request.args["image"]))
        return Response(jpeg, mimetype="image/jpeg", headers={"Cache-Control": "private, max-age=600"})

    def photo(self) -> Response:
        """An image's photo, or no content."""
        jpeg = pictures.photo_jpeg(pictures.read_image(*self._image(request.args["image"])))
        return Response(jpeg, 200 if jpeg else 204, mimetype="image/jpeg")

    def report(self) -> Response:
        """A file of the report that was built last; by default its web page."""
        name = request.args.get("file", "report.html")
        if name not in self._built:
            abort(404, "No report has been built yet.")
        page = name.endswith(".html")
        response = send_file(io.BytesIO(self._built[name]), "text/html" if page else None, not page, name)
        response.headers.update({"Content-Security-Policy": REPORT_POLICY, "Cache-Control": "no-store"})
        return response

    def open(self) -> Json:
        """The file as it is on disk, its images, and what the forms offer."""
        return self._workspace.open() | {"choices": _CHOICES, "schema": schema()}

    def matches(self) -> Json:
        """The images of each pattern."""
        return self._workspace.matches(list(map(str, _sent("patterns", list))))

    def grids(self) -> Json:
        """The width, height and quarter turns of each image. A plain photo has None; a damaged file, nothing."""
        return {name: each.grid for name, each in self._glances("images").items() if not each.fault}

    def glances(self) -> Json:
        """What the light table shows of each file."""
        return {
            name: {
                "thermal": each.found is not None,
                "taken_at": each.found and each.found.taken_at and f"{each.found.taken_at:%Y-%m-%d %H:%M:%S}",
                "hottest_c": each.hottest_c,
                "fault": each.fault,
            }
            for name, each in self._glances("images").items()
        }

    def groups(self) -> Json:
        """The zones that some images seem to make."""
        found = [each.found for each in self._glances("images").values() if each.found]
        rows = []
        for group in grouping.propose(grouping.without_exports(found), self._overlap):
            images = [str(each.name) for each in group.pictures]
            rows.append({"name": group.name, "basis": group.basis, "stitch": group.stitch, "images": images})
        return {"groups": rows}

    def preview(self) -> Json:
        """One image as a zone sees it."""
        data = _one_zone() if _sent("data", dict | None) else None
        return feedback.image_preview(self._workspace, _sent("image", str), data)

    def edges(self) -> Json:
        """The two sides of a pipe or a vessel, from its mask."""
        return {"edges": feedback.proposed_edges(self._workspace, _one_zone(), _sent("upright", bool))}

    def exclusion(self) -> Json:
        """The outline of the thing at the first point. The other points are on sound surface."""
        try:
            point, *sound = ((float(x), float(y)) for x, y in _sent("points", list))
        except (TypeError, ValueError):
            abort(400, "The request lacks `points`.")
        return {"polygons": feedback.proposed_exclusion(self._workspace, _one_zone(), point, sound)}

    def zone(self) -> Json:
        """One zone's figures."""
        return feedback.zone_figures(self._workspace, _one_zone(), self._executor, _stop_if_abandoned)

    def check(self) -> Json:
        """What is wrong or doubtful among the typed values."""
        return assessing.check(self._workspace.checked(_sent("data", dict)), self._workspace.document)

    def review(self) -> Json:
        """The findings and actions of all finished zones; or the problems that stop them."""
        try:
            return assessing.overview(
                *assessing.assess(self._workspace, _sent("data", dict), self._executor, _stop_if_abandoned)
            )
        except ConfigError as error:
            return {"problems": assessing.problem_rows(error.problems)}

    def read(self) -> Json:
        """The data of another inspection file, which the user chose in the browser."""
        return {"data": parsed(_uploaded(), _sent("name", str)).data}

    def attach(self) -> Json:
        """Copy a file that the user chose in the browser into the inspection's folder."""
        return {"name": self._workspace.attach(_sent("name", str), _uploaded())}

    def save(self) -> Json:
        """Write the edits to the file."""
        return {"version": self._workspace.save(_sent("version", str), _sent("data", dict))}

    def download(self) -> Response:
        """The edits as a file, for when they cannot be saved."""
        content = self._workspace.version_with(_sent("version", str), _sent("data", dict))
        return Response(content, mimetype="application/yaml")

    def build(self) -> Json:
        """Run what is finished of the saved file, and write the report in a folder beside it."""
        workspace, version = self._workspace, _sent("version", str)
        formats = outputs.parse_formats(",".join(map(str, _sent("formats", list | None) or _REPORT_FORMATS)))
        data = workspace.saved_data(version)
        result, unfinished = assessing.assess(workspace, data, self._executor, _stop_if_abandoned, version)
        faults = self._glances("unplaced") if _sent("unplaced", list | None) else {}
        result = assessing.with_shortfall(
            result, unfinished, {name: each.fault for name, each in faults.items() if each.fault}
        )
        files = outputs.render(result, formats)
        folder = workspace.path.with_name(f"{workspace.path.stem}-report")
        write_files(folder, files)
        self._built = files
        return {"folder": printable(str(folder)), "complete": result.complete, "files": list(files)}

    def _glances(self, key: str) -> dict[str, pictures.Glance]:
        glances = {}
        for name in map(str, _sent(key, list)):
            _stop_if_abandoned()
            glances[name] = pictures.glance(*self._image(name))
        return glances

    def _overlap(self, one: grouping.Found, other: grouping.Found) -> bool:
        _stop_if_abandoned()
        return pictures.overlap(*(self._workspace.image_path(str(each.name)) for each in (one, other)))

    def _image(self, name: str) -> tuple[Path, str]:
        return self._workspace.image_path(name), name


def _sent(key: str, kind: Any) -> Any:
    body = request.get_json()
    if not isinstance(body, dict) or not isinstance(body.get(key), kind):
        abort(400, f"The request lacks `{key}`.")
    return body.get(key)


def _uploaded() -> bytes:
    try:
        return base64.b64decode(_sent("content", str), validate=True)
    except (binascii.Error, ValueError):
        abort(400, "The request lacks `content`.")


def _one_zone() -> Json:
    data: Json = _sent("data", dict)
    match data.get("zones"):
        case [dict()]:
            return data
    abort(400, "The request must hold one zone.")


def _stop_if_abandoned(_done: int = 0, _total: int = 0) -> None:
    """The page drops a request as soon as a later edit makes it stale."""
    if request.environ["waitress.client_disconnected"]():
        abort(408)
